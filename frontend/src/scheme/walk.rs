//! Ways through the syntax tree that lowering and the views share.

use rustc_hash::FxHashSet;

use crate::Span;
use crate::scheme::ast::{Declaration, Expr, Kind, Program};

/// What gets one line of an analysis: each form of a bare file, or all of a wrapped program.
pub(super) fn units(program: &Program) -> impl Iterator<Item = &[Expr]> {
    program.forms.chunks(if program.is_wrapped { program.forms.len() } else { 1 })
}

/// These expressions and all within them, each before its parts.
pub(super) fn descendants(exprs: &[Expr]) -> impl Iterator<Item = &Expr> {
    let mut pending: Vec<&Expr> = exprs.iter().rev().collect();
    std::iter::from_fn(move || {
        let expr = pending.pop()?;
        pending.extend(expr.parts().into_iter().rev());
        Some(expr)
    })
}

/// The variable that `expr` itself reads or assigns, and where it is named.
pub(super) fn reference(expr: &Expr) -> Option<(&str, Span)> {
    match &expr.kind {
        Kind::Variable(name) => Some((name, expr.span)),
        Kind::Set(binding) => Some((&binding.declaration.name, binding.declaration.span)),
        _ => None,
    }
}

/// The names that `expr` reads or assigns, whatever binds them.
pub(super) fn mentions(expr: &Expr) -> impl Iterator<Item = &str> {
    descendants(std::slice::from_ref(expr)).filter_map(|part| Some(reference(part)?.0))
}

/// The variables that `expr` itself binds.
pub(super) fn declarations(expr: &Expr) -> Vec<&Declaration> {
    match &expr.kind {
        Kind::Lambda(lambda) => lambda.params.iter().chain(&lambda.rest).collect(),
        Kind::Let(bindings, _) | Kind::Letrec(bindings, _) => {
            bindings.iter().map(|binding| &binding.declaration).collect()
        }
        Kind::Define(binding) => vec![&binding.declaration],
        _ => Vec::new(),
    }
}

/// The name that a top-level form defines.
pub(super) fn defined_name(form: &Expr) -> Option<&str> {
    if let Kind::Define(binding) = &form.kind { Some(&binding.declaration.name) } else { None }
}

/// Every name that a program binds or refers to.
pub(super) struct UsedNames<'p>(FxHashSet<&'p str>);

impl<'p> UsedNames<'p> {
    pub(super) fn of(program: &'p Program) -> Self {
        let mut names = FxHashSet::default();
        for expr in descendants(&program.forms) {
            names.extend(declarations(expr).into_iter().map(|bound| bound.name.as_str()));
            names.extend(reference(expr).map(|(name, _)| name));
        }
        UsedNames(names)
    }

    /// `name`, with as many `_` as it takes to differ from them all.
    pub(super) fn fresh(&self, name: impl Into<String>) -> String {
        let mut name = name.into();
        while self.0.contains(name.as_str()) {
            name.push('_');
        }
        name
    }
}
