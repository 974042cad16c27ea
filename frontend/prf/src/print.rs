//! Writes an expression with numbers in the place of its parameters.

use std::fmt::{Display, Formatter, Result};

use dashu_int::IBig;

use crate::ast::{Call, Expr, FunctionName, Kind};

/// An expression, and values for its first levels. The other variables keep their names.
#[derive(Clone, Copy)]
pub(crate) struct With<'a>(pub(crate) &'a Expr<'a>, pub(crate) &'a [IBig]);

/// A function and its arguments.
pub(crate) struct Applied<'a, T>(pub(crate) FunctionName<'a>, pub(crate) &'a [T]);

impl<T: Display> Display for Applied<'_, T> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match *self {
            Applied(name, [left, right]) if name.is_operator => {
                write!(f, "[{left} {} {right}]", name.text)
            }
            Applied(name, args) => {
                write!(f, "{name}({}", args[0])?;
                args[1..].iter().try_for_each(|arg| write!(f, ", {arg}"))?;
                f.write_str(")")
            }
        }
    }
}

impl Display for With<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let With(expr, values) = *self;
        if let Some(value) = expr.level().and_then(|level| values.get(level)) {
            return value.fmt(f);
        }
        let part = |f: &mut Formatter, part: &Expr, loosest: u8| match tightness(part) < loosest {
            true => write!(f, "({})", With(part, values)),
            false => With(part, values).fmt(f),
        };
        match &expr.kind {
            Kind::Number(n) => n.fmt(f),
            Kind::Variable(name, _) => f.write_str(name),
            Kind::Call(Call { name, args, .. }) => {
                Applied(*name, &args.iter().map(|arg| With(arg, values)).collect::<Vec<_>>()).fmt(f)
            }
            Kind::Not(operand) => f.write_str("!").and_then(|()| part(f, operand, tightness(expr))),
            Kind::And(parts) | Kind::Or(parts) => {
                parts.iter().enumerate().try_for_each(|(index, each)| {
                    if index > 0 {
                        f.write_str(if let Kind::And(_) = expr.kind { " && " } else { " || " })?;
                    }
                    part(f, each, tightness(expr) + 1)
                })
            }
            Kind::If(parts) => {
                f.write_str("if[")?;
                for [condition, value] in parts.as_chunks().0 {
                    write!(f, "{}: {}, ", With(condition, values), With(value, values))?;
                }
                write!(f, "{}]", With(&parts[parts.len() - 1], values))
            }
            Kind::Search(search) => {
                write!(f, "({} {}", if search.counts { "#" } else { "mu" }, search.variable.text)?;
                if let Some(bound) = &search.bound {
                    write!(f, " {} ", bound.relation())?;
                    part(f, &bound.limit, ATOM)?;
                }
                write!(f, ") {}", With(&search.body, values))
            }
        }
    }
}

const ATOM: u8 = 4;

fn tightness(expr: &Expr) -> u8 {
    match expr.kind {
        Kind::Search(_) => 0,
        Kind::Or(_) => 1,
        Kind::And(_) => 2,
        Kind::Not(_) => 3,
        _ => ATOM,
    }
}
