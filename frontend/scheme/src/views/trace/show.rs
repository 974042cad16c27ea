//! Prints terms as code, and values as a run would in an error message.

use std::fmt::{self, Display, Formatter, Write};

use super::term::{Shape, Term};
use super::value::{Procedure, Value};
use crate::views::written::{boolean, escaped, spaced};

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut parts = &self.parts[..];
        match &self.shape {
            Shape::Value(value) => return code(f, value),
            Shape::Quotation(value) => return quotation(f, value),
            Shape::Local(name, _) => return f.write_str(name),
            Shape::Global(name) | Shape::Unbound(name) => return f.write_str(&name.text),
            Shape::If => f.write_str("(if ")?,
            Shape::Begin => f.write_str("(begin ")?,
            Shape::Apply => f.write_char('(')?,
            Shape::Lambda(params, _) => write!(f, "(lambda ({}) ", params.join(" "))?,
            Shape::Let(names) => {
                f.write_str("(let (")?;
                spaced(f, names.iter().zip(parts), |f, (name, value)| {
                    write!(f, "({name} {value})")
                })?;
                f.write_str(") ")?;
                parts = &parts[names.len()..];
            }
        }
        spaced(f, parts, |f, part| part.fmt(f))?;
        f.write_char(')')
    }
}

/// An expression that has this value.
fn code(f: &mut Formatter, mut value: &Value) -> fmt::Result {
    let mut open = 0;
    while let Value::Pair(pair) = value
        && value.holds_procedure()
    {
        f.write_str("(cons ")?;
        code(f, &pair.car)?;
        f.write_char(' ')?;
        (value, open) = (&pair.cdr, open + 1);
    }
    match value {
        Value::Procedure(_, Some(name)) | Value::Procedure(Procedure::Primitive(name), None) => {
            f.write_str(&name.text)?;
        }
        Value::Procedure(Procedure::Closure(lambda), None) => lambda.fmt(f)?,
        Value::Symbol(_) | Value::Empty | Value::Pair(_) => quotation(f, value)?,
        Value::Void => AsResult(value).fmt(f)?,
        Value::Number(_) | Value::Boolean(_) | Value::Text(_) => written(f, value)?,
    }
    f.write_str(&")".repeat(open))
}

fn quotation(f: &mut Formatter, value: &Value) -> fmt::Result {
    f.write_char('\'')?;
    written(f, value)
}

/// As `write` gives a value that holds no procedure.
fn written(f: &mut Formatter, value: &Value) -> fmt::Result {
    match value {
        Value::Text(text) => escaped(f, text),
        Value::Empty => f.write_str("()"),
        Value::Void => f.write_str("#<void>"),
        Value::Pair(_) => list(f, value, written),
        _ => AsResult(value).fmt(f),
    }
}

pub(super) struct AsResult<'v>(pub(super) &'v Value);

impl Display for AsResult<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.0 {
            Value::Number(number) => number.fmt(f),
            Value::Boolean(truth) => f.write_str(boolean(*truth)),
            Value::Text(text) => write!(f, "\"{text}\""),
            Value::Symbol(name) => f.write_str(name),
            Value::Empty => f.write_str("'()"),
            Value::Void => f.write_str("#void"),
            Value::Pair(_) => list(f, self.0, |f, item| AsResult(item).fmt(f)),
            Value::Procedure(Procedure::Primitive(name), _) => f.write_str(&name.text),
            Value::Procedure(Procedure::Closure(lambda), _) => match &lambda.shape {
                Shape::Lambda(_, Some(name)) => write!(f, "#<procedure:{name}>"),
                _ => f.write_str("#<procedure>"),
            },
        }
    }
}

fn list(
    f: &mut Formatter,
    mut rest: &Value,
    item: fn(&mut Formatter, &Value) -> fmt::Result,
) -> fmt::Result {
    let mut before = '(';
    while let Value::Pair(pair) = rest {
        f.write_char(before)?;
        item(f, &pair.car)?;
        (rest, before) = (&pair.cdr, ' ');
    }
    if !matches!(rest, Value::Empty) {
        f.write_str(" . ")?;
        item(f, rest)?;
    }
    f.write_char(')')
}
