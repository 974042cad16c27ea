//! The formats of `Printf`, which are taken apart at compile time.

use crate::parse::unsupported;
use crate::types::Decl;
use kleene_common::{Diagnostic, Span};

/// The greatest width or precision.
const WIDEST: i64 = 10_000;

pub(crate) enum Piece {
    Text(Vec<u8>),
    Conversion(Conversion),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Conversion {
    pub(crate) letter: u8,
    pub(crate) pads_right: bool,
    pub(crate) pads_with_zeros: bool,
    pub(crate) shows_plus: bool,
    pub(crate) width: i64,
    pub(crate) precision: Option<i64>,
}

impl Conversion {
    /// The type of its argument, if its letter is in the subset.
    pub(crate) fn takes(self) -> Option<Decl> {
        match self.letter {
            b'd' | b'i' | b'x' | b'X' | b'o' => Some(Decl::INT),
            b's' | b'S' => Some(Decl::STRING),
            b'c' => Some(Decl::CHAR),
            b'b' => Some(Decl::BOOL),
            b'f' | b'e' | b'g' => Some(Decl::FLOAT),
            _ => None,
        }
    }

    /// Whether it is nothing but its letter.
    pub(crate) fn is_plain(self) -> bool {
        self == Conversion { letter: self.letter, ..Conversion::default() }
    }
}

pub(crate) fn parse(mut format: &[u8], span: Span) -> Result<Vec<Piece>, Diagnostic> {
    let mut pieces = Vec::new();
    while let Some(&byte) = format.split_off_first() {
        let whole = format;
        let conversion = (byte == b'%').then(|| conversion(&mut format));
        match (conversion, pieces.last_mut()) {
            (Some(None), _) => {
                return Err(Diagnostic::error("this format ends within a conversion")
                    .at(span, "")
                    .hint("a percent sign is written `%%`"));
            }
            (Some(Some(Conversion { letter: b'!', .. })), _) => {}
            (Some(Some(conversion)), _) if conversion.letter != b'%' => {
                let is_modest = conversion.width.max(conversion.precision.unwrap_or(0)) <= WIDEST;
                if conversion.takes().is_none() || !is_modest {
                    let written = whole[..whole.len() - format.len()].escape_ascii();
                    return Err(unsupported(&format!("the conversion `%{written}`"), span));
                }
                pieces.push(Piece::Conversion(conversion));
            }
            (_, Some(Piece::Text(text))) => text.push(byte),
            _ => pieces.push(Piece::Text(vec![byte])),
        }
    }
    Ok(pieces)
}

/// Takes what follows a `%`.
fn conversion(format: &mut &[u8]) -> Option<Conversion> {
    let mut conversion = Conversion::default();
    loop {
        match format.first()? {
            b'-' => conversion.pads_right = true,
            b'0' => conversion.pads_with_zeros = true,
            b'+' => conversion.shows_plus = true,
            _ => break,
        }
        format.split_off_first();
    }
    conversion.width = number(format);
    if let Some(rest) = format.strip_prefix(b".") {
        *format = rest;
        conversion.precision = Some(number(format));
    }
    conversion.letter = *format.split_off_first()?;
    Some(conversion)
}

fn number(format: &mut &[u8]) -> i64 {
    let mut value = 0;
    while let [digit @ b'0'..=b'9', rest @ ..] = *format {
        (value, *format) = ((10 * value + i64::from(digit - b'0')).min(WIDEST + 1), rest);
    }
    value
}
