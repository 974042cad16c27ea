//! Format strings. The checker reads one for its type, and lowering turns a simple one into plain code. Any other
//! is its own text at run time, where the library reads it again.

use crate::parse::unsupported;
use crate::types::Decl;
use kleene_common::{Diagnostic, Span};

/// A wider field is left to the library.
const WIDEST: i64 = 10_000;

pub(crate) enum Piece {
    Text(Vec<u8>),
    Conversion(Conversion),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Conversion {
    pub(crate) letter: u8,
    /// The `l` or `L` of an `int32` or an `int64`.
    size: Option<u8>,
    pub(crate) pads_right: bool,
    pub(crate) pads_with_zeros: bool,
    pub(crate) shows_plus: bool,
    /// Whether it has `#` or a space.
    has_rare_flag: bool,
    /// Whether it has the `_` with which Scanf drops a value.
    is_dropped: bool,
    pub(crate) width: i64,
    pub(crate) precision: Option<i64>,
    /// How many of those two are `*`, and so are arguments.
    pub(crate) stars: usize,
}

/// What a conversion asks of the arguments.
pub(crate) enum Demand {
    Nothing,
    Value(Decl),
    /// `%a`: a printer and its value.
    Printed,
    /// `%t`.
    Action,
    /// `%r`: a reader, whose result is a value unless it is dropped.
    Reader {
        is_dropped: bool,
    },
}

impl Conversion {
    pub(crate) fn demand(self) -> Option<Demand> {
        let decl = match (self.letter, self.size) {
            (_, Some(b'l')) => Decl::INT32,
            (_, Some(_)) => Decl::INT64,
            (b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'n' | b'l' | b'L' | b'N', _) => Decl::INT,
            (b's' | b'S' | b'[', _) => Decl::STRING,
            (b'c' | b'C', _) => Decl::CHAR,
            (b'b' | b'B', _) => Decl::BOOL,
            (b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H', _) => Decl::FLOAT,
            (b'a', _) => return Some(Demand::Printed),
            (b't', _) => return Some(Demand::Action),
            (b'r', _) => return Some(Demand::Reader { is_dropped: self.is_dropped }),
            _ => return None,
        };
        Some(if self.is_dropped { Demand::Nothing } else { Demand::Value(decl) })
    }

    /// Whether lowering has code for it.
    pub(crate) fn is_simple(self) -> bool {
        b"dixXosScbBfeg".contains(&self.letter)
            && self.size.is_none()
            && !(self.has_rare_flag || self.is_dropped || self.stars > 0)
            && self.width.max(self.precision.unwrap_or(0)) <= WIDEST
    }

    /// Whether it is nothing but its letter.
    pub(crate) fn is_plain(self) -> bool {
        self == Conversion { letter: self.letter, ..Conversion::default() }
    }
}

pub(crate) fn parse(mut format: &[u8], span: Span) -> Result<Vec<Piece>, Diagnostic> {
    let mut pieces = Vec::new();
    while let Some(&first) = format.split_off_first() {
        let whole = format;
        let byte = match first {
            b'%' => {
                let conversion = conversion(&mut format).ok_or_else(|| {
                    let error = Diagnostic::error("this format ends within a conversion");
                    error.at(span, "").hint("a percent sign is written `%%`")
                })?;
                let written = whole[..whole.len() - format.len()].escape_ascii();
                match conversion.letter {
                    b'!' | b',' => continue,
                    letter @ (b'%' | b'@') => letter,
                    _ if conversion.size == Some(b'n') || b"({".contains(&conversion.letter) => {
                        return Err(unsupported(&format!("the conversion `%{written}`"), span));
                    }
                    _ if conversion.demand().is_none() => {
                        let error = Diagnostic::error(format!(
                            "invalid conversion `%{written}` in this format"
                        ));
                        return Err(error.at(span, "").hint("a percent sign is written `%%`"));
                    }
                    _ => {
                        pieces.push(Piece::Conversion(conversion));
                        continue;
                    }
                }
            }
            other => other,
        };
        match pieces.last_mut() {
            Some(Piece::Text(text)) => text.push(byte),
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
            b'#' | b' ' => conversion.has_rare_flag = true,
            b'_' => conversion.is_dropped = true,
            _ => break,
        }
        format.split_off_first();
    }
    conversion.width = number(format, &mut conversion.stars);
    if let Some(rest) = format.strip_prefix(b".") {
        *format = rest.strip_prefix(b"-").or(rest.strip_prefix(b"+")).unwrap_or(rest);
        let mut stars = 0;
        let precision = number(format, &mut stars);
        if !b"sSbB".contains(format.first()?) {
            (conversion.precision, conversion.stars) = (Some(precision), conversion.stars + stars);
        } else if conversion.width == 0 && conversion.stars == 0 {
            // Text has no precision, so one that is written stands in for a missing width.
            (conversion.width, conversion.stars) = (precision, stars);
            conversion.pads_right |= rest.starts_with(b"-");
        }
    }
    if let [b'l' | b'L' | b'n', b'd' | b'i' | b'u' | b'x' | b'X' | b'o', ..] = format {
        conversion.size = format.split_off_first().copied();
    }
    conversion.letter = *format.split_off_first()?;
    if conversion.letter == b'[' {
        // The first character of a set may be a `]`.
        let rest = format.strip_prefix(b"^").unwrap_or(format).get(1..)?;
        *format = &rest[rest.iter().position(|&byte| byte == b']')? + 1..];
    }
    Some(conversion)
}

fn number(format: &mut &[u8], stars: &mut usize) -> i64 {
    let mut value = 0;
    if let Some(rest) = format.strip_prefix(b"*") {
        (*format, *stars) = (rest, *stars + 1);
    }
    while let [digit @ b'0'..=b'9', rest @ ..] = *format {
        (value, *format) = ((10 * value + i64::from(digit - b'0')).min(WIDEST + 1), rest);
    }
    value
}
