//! Data as `write` gives them.

use std::fmt::{self, Display, Formatter, Write};

use crate::number::{quotient, show_double};
use kleene_kernel::datum::{Data, Datum};
use kleene_kernel::read::CHARACTER_NAMES;

pub(crate) struct Written<'d>(pub(crate) &'d Datum, pub(crate) Numbers);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Numbers {
    /// As a run prints them, so that `2.0` is `2`.
    Printed,
    /// So that each reads back as the number that it is.
    Faithful,
}

impl Display for Written<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let &Written(datum, numbers) = self;
        let item = |f: &mut Formatter, item| Written(item, numbers).fmt(f);
        match &datum.kind {
            Data::Integer(n) => write!(f, "{n}"),
            Data::Float(x) if numbers == Numbers::Faithful => f.write_str(&double_literal(*x)),
            Data::Float(x) => f.write_str(&show_double(*x)),
            Data::Ratio(above, below) if numbers == Numbers::Faithful || below.is_zero() => {
                write!(f, "{above}/{below}")
            }
            Data::Ratio(above, below) if (above % below).is_zero() => (above / below).fmt(f),
            Data::Ratio(above, below) => f.write_str(&show_double(quotient(above, below))),
            Data::Boolean(truth) => f.write_str(boolean(*truth)),
            Data::Character(character) => {
                match CHARACTER_NAMES.into_iter().find(|(_, named)| named == character) {
                    Some((name, _)) => write!(f, "#\\{name}"),
                    None => write!(f, "#\\{character}"),
                }
            }
            Data::Text(text) => escaped(f, text),
            Data::Symbol(name) => f.write_str(name),
            Data::Keyword(name) => write!(f, "#:{name}"),
            Data::Made(maker, parts) => {
                write!(f, "#<{}", maker.trim_start_matches("literal-"))?;
                parts.iter().try_for_each(|part| write!(f, " {}", Written(part, numbers)))?;
                f.write_str(">")
            }
            Data::List(items, tail) => {
                f.write_char('(')?;
                spaced(f, items, item)?;
                if let Some(tail) = tail {
                    write!(f, " . {}", Written(tail, numbers))?;
                }
                f.write_char(')')
            }
            Data::Vector(items) => {
                f.write_str("#(")?;
                spaced(f, items, item)?;
                f.write_char(')')
            }
        }
    }
}

fn double_literal(double: f64) -> String {
    // Only a literal that is too big reads as an infinity.
    format!("{double:?}").replace("inf", "1e999")
}

pub(crate) fn boolean(truth: bool) -> &'static str {
    if truth { "#t" } else { "#f" }
}

/// A string in quotes, with its escapes.
pub(crate) fn escaped(f: &mut Formatter, text: &str) -> fmt::Result {
    f.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\t' | '\r' => write!(f, "{}", character.escape_default())?,
            _ => f.write_char(character)?,
        }
    }
    f.write_char('"')
}

/// Writes `items` with a space between each two.
pub(crate) fn spaced<T>(
    f: &mut Formatter,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Formatter, T) -> fmt::Result,
) -> fmt::Result {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            f.write_char(' ')?;
        }
        write(f, item)?;
    }
    Ok(())
}
