//! Ways through an expression.

use kleene_common::Span;

use crate::ast::{Expr, Kind};

/// These expressions and all within them, each before its parts.
pub fn descendants(exprs: &[Expr]) -> impl Iterator<Item = &Expr> {
    let mut pending: Vec<&Expr> = exprs.iter().rev().collect();
    std::iter::from_fn(move || {
        let expr = pending.pop()?;
        pending.extend(expr.parts().into_iter().rev());
        Some(expr)
    })
}

/// The variable that `expr` itself reads or assigns, and where it is named.
pub fn reference(expr: &Expr) -> Option<(&str, Span)> {
    match &expr.kind {
        Kind::Variable(name) => Some((name, expr.span)),
        Kind::Set(binding) => Some((&binding.declaration.name, binding.declaration.span)),
        _ => None,
    }
}

/// The names that `expr` reads or assigns, whatever binds them.
pub fn mentions(expr: &Expr) -> impl Iterator<Item = &str> {
    descendants(std::slice::from_ref(expr)).filter_map(|part| Some(reference(part)?.0))
}
