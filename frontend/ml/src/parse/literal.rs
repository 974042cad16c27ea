//! The values of numbers, characters and strings.

use kleene_ir::Atom;

use super::Parser;
use crate::ast::Constant;
use crate::lex::Token;
use kleene_common::tokens::{Name, Parsed};
use kleene_common::{Diagnostic, Span};

impl Parser<'_> {
    /// Takes a constant without a sign, if one comes next.
    pub(super) fn constant(&mut self) -> Parsed<Option<Constant>> {
        let (text, span) = (self.tokens.text(), self.tokens.span());
        let constant = match self.tokens.peek() {
            Some(Token::Int) => Constant::Int(integer(text).ok_or_else(|| {
                Diagnostic::error("this integer literal exceeds the range of type int")
                    .at(span, "an int has 63 bits")
            })?),
            Some(Token::Float) => {
                Constant::Float(text.replace('_', "").parse().expect("the lexer takes only floats"))
            }
            Some(Token::Char) => match unescape(Name { text, span })?[..] {
                [byte] => Constant::Char(byte),
                _ => {
                    return Err(Diagnostic::error("syntax error: a character must be one byte")
                        .at(span, "")
                        .hint("a string can hold any letter"));
                }
            },
            Some(Token::String) => Constant::String(unescape(Name { text, span })?.into()),
            Some(Token::RawString) => {
                let opening = text.find('|').expect("a raw string has its bars") + 1;
                Constant::String(text.as_bytes()[opening..text.len() - opening].into())
            }
            _ => return Ok(None),
        };
        self.tokens.advance();
        Ok(Some(constant))
    }
}

/// The constant that a sign and a number make together, if they do.
pub(super) fn signed(sign: &str, constant: &Constant) -> Option<Constant> {
    match (sign, constant) {
        ("-", Constant::Int(n)) => Some(Constant::Int(wrap(-n))),
        ("-" | "-.", Constant::Float(x)) => Some(Constant::Float(-x)),
        ("+", Constant::Int(_)) | ("+" | "+.", Constant::Float(_)) => Some(constant.clone()),
        _ => None,
    }
}

/// A decimal may be as large as the magnitude of `min_int`, and the others may fill all 63 bits.
fn integer(text: &str) -> Option<i64> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let radix = match text.get(..2) {
        Some("0x") => 16,
        Some("0o") => 8,
        Some("0b") => 2,
        _ => return text.parse().ok().filter(|&n| n <= -Atom::SMALL.start()).map(wrap),
    };
    i64::from_str_radix(&text[2..], radix).ok().map(wrap)
}

fn wrap(n: i64) -> i64 {
    n << 1 >> 1
}

/// The bytes between a literal's quotes. An unknown escape stands for itself, as in OCaml.
fn unescape(Name { text, span }: Name) -> Parsed<Vec<u8>> {
    let (mut bytes, mut rest) = (Vec::new(), &text[1..text.len() - 1]);
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        rest = &escape[escaped(escape, &mut bytes, span)?..];
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}

/// Adds the meaning of the escape that `text` starts with, and gives its length.
fn escaped(text: &str, bytes: &mut Vec<u8>, span: Span) -> Parsed<usize> {
    let number = |start: usize, end: usize, radix: u32| {
        let digits = text.get(start..end).filter(|digits| !digits.starts_with('+'))?;
        Some((u32::from_str_radix(digits, radix).ok()?, end))
    };
    let out_of_range = |length: usize| {
        let message = format!("syntax error: the escape `\\{}` is out of range", &text[..length]);
        Diagnostic::error(message).at(span, "")
    };
    let code = match text.as_bytes() {
        &[byte @ (b'\\' | b'"' | b'\'' | b' '), ..] => Some((byte.into(), 1)),
        [b'n', ..] => Some((10, 1)),
        [b't', ..] => Some((9, 1)),
        [b'r', ..] => Some((13, 1)),
        [b'b', ..] => Some((8, 1)),
        [b'x', ..] => number(1, 3, 16),
        [b'o', ..] => number(1, 4, 8),
        [b'\n', ..] => return Ok(text.len() - text[1..].trim_start_matches([' ', '\t']).len()),
        [b'u', b'{', more @ ..] => {
            let digits = more.iter().take(7).position(|&byte| byte == b'}');
            if let Some((code, end)) = digits.and_then(|digits| number(2, 2 + digits, 16)) {
                let character = char::from_u32(code).ok_or_else(|| out_of_range(end + 1))?;
                bytes.extend(character.to_string().bytes());
                return Ok(end + 1);
            }
            None
        }
        _ => number(0, 3, 10),
    };
    let (code, length) = code.unwrap_or((b'\\'.into(), 0));
    bytes.push(code.try_into().map_err(|_| out_of_range(length))?);
    Ok(length)
}
