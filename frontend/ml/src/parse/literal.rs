//! The values of numbers, characters and strings.

use super::{Parser, unsupported};
use crate::ast::Constant;
use crate::lex::Token;
use kleene_common::tokens::{Name, Parsed};
use kleene_common::{Diagnostic, Span};

impl Parser<'_> {
    /// Takes a constant without a sign, if one comes next.
    pub(super) fn constant(&mut self) -> Parsed<Option<Constant>> {
        let (text, span) = (self.tokens.text(), self.tokens.span());
        let constant = match self.tokens.peek() {
            Some(Token::Int) => Constant::Int(integer(text, 63).map(wrap).ok_or_else(|| {
                Diagnostic::error("this integer literal exceeds the range of type int")
                    .at(span, "an int has 63 bits")
            })?),
            Some(Token::Float) => {
                Constant::Float(text.replace('_', "").parse().expect("the lexer takes only floats"))
            }
            Some(Token::HexadecimalFloat) => Constant::Float(hexadecimal_float(text)),
            Some(Token::SizedInt) => sized_integer(Name { text, span })?,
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
        ("-", Constant::Int32(n)) => Some(Constant::Int32(n.wrapping_neg())),
        ("-", Constant::Int64(n)) => Some(Constant::Int64(n.wrapping_neg())),
        ("+", Constant::Int(_) | Constant::Int32(_) | Constant::Int64(_))
        | ("+" | "+.", Constant::Float(_)) => Some(constant.clone()),
        _ => None,
    }
}

/// A decimal may be as large as the magnitude of the least number, and the others may fill all the bits.
fn integer(text: &str, bits: u32) -> Option<i64> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let (radix, digits, most) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits, u64::MAX >> (64 - bits)),
        Some(("0o", digits)) => (8, digits, u64::MAX >> (64 - bits)),
        Some(("0b", digits)) => (2, digits, u64::MAX >> (64 - bits)),
        _ => (10, &text[..], 1 << (bits - 1)),
    };
    u64::from_str_radix(digits, radix).ok().filter(|&n| n <= most).map(u64::cast_signed)
}

fn sized_integer(Name { text, span }: Name) -> Parsed<Constant> {
    let (constant, name) = match text.split_at(text.len() - 1) {
        (digits, "l") => (integer(digits, 32).map(|n| Constant::Int32(n as i32)), "int32"),
        (digits, "L") => (integer(digits, 64).map(Constant::Int64), "int64"),
        _ => return Err(unsupported("nativeint", span)),
    };
    let message = format!("this integer literal exceeds the range of type {name}");
    constant.ok_or_else(|| Diagnostic::error(message).at(span, ""))
}

fn hexadecimal_float(text: &str) -> f64 {
    let text = text[2..].replace('_', "").to_ascii_lowercase();
    let (digits, power) = text.split_once('p').unwrap_or((&text, "0"));
    let huge = if power.starts_with('-') { i32::MIN } else { i32::MAX };
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let mut power = i64::from(power.parse().unwrap_or(huge)) - 4 * places as i64;
    let mut mantissa = 0u64;
    for digit in digits.chars().filter_map(|digit| digit.to_digit(16)) {
        // A digit that finds no room only decides which way a tie is rounded.
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            (mantissa, power) = (mantissa | u64::from(digit != 0), power + 4);
        }
    }
    // No factor alone may overflow.
    let power = power.clamp(-2000, 2000) as i32;
    mantissa as f64 * 2f64.powi(power / 2) * 2f64.powi(power - power / 2)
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
