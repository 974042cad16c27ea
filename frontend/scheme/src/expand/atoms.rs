//! The values of numbers, characters and strings, as the top rung writes them.

use dashu_int::IBig;

use crate::number::quotient;
use crate::parse::not_supported;
use kleene_common::Span;
use kleene_common::tokens::Parsed;
use kleene_kernel::datum::Data;

/// `#e1e1000000` would take long to work out.
const LARGEST_EXACT_EXPONENT: usize = 10_000;

const CHARACTER_NAMES: [(&str, char); 15] = [
    ("space", ' '),
    ("newline", '\n'),
    ("linefeed", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("nul", '\0'),
    ("null", '\0'),
    ("alarm", '\u{7}'),
    ("backspace", '\u{8}'),
    ("vtab", '\u{b}'),
    ("page", '\u{c}'),
    ("escape", '\u{1b}'),
    ("esc", '\u{1b}'),
    ("delete", '\u{7f}'),
    ("rubout", '\u{7f}'),
];

/// The number that a word is, if it is one.
pub(super) fn number(word: &str, span: Span) -> Option<Parsed<Data>> {
    if !word.starts_with(|first: char| first.is_ascii_digit() || "+-.#".contains(first)) {
        return None;
    }
    let lowered = word.to_ascii_lowercase();
    let (mut rest, mut radix, mut exactness) = (lowered.as_str(), 10, None);
    while let [b'#', letter, ..] = *rest.as_bytes() {
        match letter {
            b'x' => radix = 16,
            b'o' => radix = 8,
            b'b' => radix = 2,
            b'd' => radix = 10,
            b'e' | b'i' => exactness = Some(letter == b'e'),
            _ => return None,
        }
        rest = &rest[2..];
    }
    Some(Ok(match (real(rest, radix), exactness) {
        (None, _) => {
            return is_complex(rest, radix).then(|| Err(not_supported("a complex number", span)));
        }
        (Some(Data::Float(_)), Some(true)) => exact_decimal(rest)?,
        (Some(Data::Integer(n)), Some(false)) => Data::Float(quotient(&n, &IBig::ONE)),
        (Some(Data::Ratio(above, below)), Some(false)) if !below.is_zero() => {
            Data::Float(quotient(&above, &below))
        }
        (Some(number), _) => number,
    }))
}

fn real(word: &str, radix: u32) -> Option<Data> {
    let natural = |text: &str| {
        let is_digits = !text.is_empty() && text.chars().all(|digit| digit.is_digit(radix));
        is_digits.then(|| IBig::from_str_radix(text, radix).ok()).flatten()
    };
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let signed = |n: IBig| if word.starts_with('-') { -n } else { n };
    match (word, unsigned.split_once('/')) {
        ("+inf.0", _) => Some(Data::Float(f64::INFINITY)),
        ("-inf.0", _) => Some(Data::Float(f64::NEG_INFINITY)),
        ("+nan.0" | "-nan.0", _) => Some(Data::Float(f64::NAN)),
        (_, Some((above, below))) => Some(Data::Ratio(signed(natural(above)?), natural(below)?)),
        _ if let Some(n) = natural(unsigned) => Some(Data::Integer(signed(n))),
        _ if radix == 10
            && unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') =>
        {
            word.parse().ok().map(Data::Float)
        }
        _ => None,
    }
}

/// `+i` alone stays a name, as it has always been here.
fn is_complex(word: &str, radix: u32) -> bool {
    let Some((parts, sign)) =
        word.strip_suffix('i').and_then(|it| Some((it, it.rfind(['+', '-'])?)))
    else {
        return false;
    };
    let is_part = |part: &str| real(part, radix).is_some();
    let (real_part, imaginary) = parts.split_at(sign);
    is_part(real_part) && (imaginary.len() == 1 || is_part(imaginary))
        || real_part.is_empty() && is_part(imaginary)
}

fn exact_decimal(word: &str) -> Option<Data> {
    let (digits, exponent) = word.split_once('e').unwrap_or((word, "0"));
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let exponent = exponent.parse::<isize>().ok()?.checked_sub_unsigned(places)?;
    let size = Some(exponent.unsigned_abs()).filter(|&size| size <= LARGEST_EXACT_EXPONENT)?;
    let (whole, scale) = (digits.replace('.', "").parse::<IBig>().ok()?, IBig::from(10).pow(size));
    Some(if exponent < 0 { Data::Ratio(whole, scale) } else { Data::Integer(whole * scale) })
}

/// The character that `#\name` is.
pub(super) fn character(name: &str) -> Option<char> {
    let named = CHARACTER_NAMES.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    let coded = || match name.strip_prefix(['x', 'u', 'U']) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => u32::from_str_radix(name, 8).ok().filter(|_| name.len() == 3),
    };
    name.parse().ok().or(named.map(|(_, character)| character)).or_else(|| char::from_u32(coded()?))
}

pub(super) fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (meaning, length) = escaped(escape)?;
        text += plain;
        text.extend(meaning);
        rest = &escape[length..];
    }
    Some(text + rest)
}

/// The meaning and the length of what follows a backslash.
fn escaped(text: &str) -> Option<(Option<char>, usize)> {
    let digits = |start: usize, radix: u32, most: usize| {
        text[start..].chars().take(most).take_while(|it| it.is_digit(radix)).count()
    };
    let code = |start: usize, radix: u32, most: usize| {
        let end = start + digits(start, radix, most);
        Some((Some(char::from_u32(u32::from_str_radix(&text[start..end], radix).ok()?)?), end))
    };
    let meaning = match text.chars().next()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'a' => '\u{7}',
        'b' => '\u{8}',
        'v' => '\u{b}',
        'f' => '\u{c}',
        'e' => '\u{1b}',
        same @ ('"' | '\\' | '\'' | '|') => same,
        // R7RS ends the digits with a semicolon, and Racket takes two at most.
        'x' if text[1 + digits(1, 16, 8)..].starts_with(';') => {
            return code(1, 16, 8).map(|(it, end)| (it, end + 1));
        }
        'x' => return code(1, 16, 2),
        'u' => return code(1, 16, 4),
        'U' => return code(1, 16, 8),
        '0'..='7' => return code(0, 8, 3),
        _ => {
            let next_line = text.trim_start_matches([' ', '\t']).strip_prefix('\n')?;
            return Some((None, text.len() - next_line.trim_start_matches([' ', '\t']).len()));
        }
    };
    Some((Some(meaning), 1))
}
