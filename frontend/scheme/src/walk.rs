//! Ways through the syntax tree that lowering and the views share.

use rustc_hash::FxHashSet;

use crate::ast::{Declaration, Expr, Kind, Program};
pub(crate) use kleene_kernel::walk::{descendants, mentions, reference};

/// What gets one line of an analysis: each form of a bare file, or all of a wrapped program.
pub(crate) fn units(program: &Program) -> impl Iterator<Item = &[Expr]> {
    program.forms.chunks(if program.is_wrapped { program.forms.len() } else { 1 })
}

/// The variables that `expr` itself binds.
pub(crate) fn declarations(expr: &Expr) -> Vec<&Declaration> {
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
pub(crate) fn defined_name(form: &Expr) -> Option<&str> {
    if let Kind::Define(binding) = &form.kind { Some(&binding.declaration.name) } else { None }
}

/// Every name that a program binds or refers to.
pub(crate) struct UsedNames<'p>(FxHashSet<&'p str>);

impl<'p> UsedNames<'p> {
    pub(crate) fn of(program: &'p Program) -> Self {
        let mut names = FxHashSet::default();
        for expr in descendants(&program.forms) {
            names.extend(declarations(expr).into_iter().map(|bound| bound.name.as_str()));
            names.extend(reference(expr).map(|(name, _)| name));
        }
        UsedNames(names)
    }

    /// `name`, with as many `_` as it takes to differ from them all.
    pub(crate) fn fresh(&self, name: impl Into<String>) -> String {
        let mut name = name.into();
        while self.0.contains(name.as_str()) {
            name.push('_');
        }
        name
    }
}
