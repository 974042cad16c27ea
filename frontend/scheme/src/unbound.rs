//! Finds the variables that nothing binds, whether or not a run would reach them.

use rustc_hash::FxHashSet;

use crate::ast::{Binding, Declaration, Expr, Kind, Program, Rung};
use crate::names;
use kleene_common::diagnostic::Errors;
use kleene_common::scopes::Scopes;
use kleene_common::{Diagnostic, Span};

/// One error for each such name, at its first use.
pub(crate) fn find(program: &Program) -> Errors {
    let mut finder =
        Finder { scopes: Scopes::new(), reported: FxHashSet::default(), errors: Errors::default() };
    names::predefined(program.rung).for_each(|name| finder.scopes.bind(name, Binder::Language));
    if program.rung == Rung::Scheme {
        program.flavour.names().for_each(|(name, _)| finder.scopes.bind(name, Binder::Language));
    }
    for form in &program.forms {
        if let Kind::Define(binding) = &form.kind {
            finder.bind([&binding.declaration]);
        }
    }
    finder.exprs(&program.forms);
    finder.errors
}

#[derive(PartialEq)]
enum Binder {
    Language,
    Program,
    Expansion,
}

struct Finder<'p> {
    scopes: Scopes<'p, Binder>,
    reported: FxHashSet<&'p str>,
    errors: Errors,
}

impl<'p> Finder<'p> {
    fn expr(&mut self, expr: &'p Expr) {
        let depth = self.scopes.depth();
        match &expr.kind {
            Kind::Variable(name) => self.reference(name, expr.span),
            Kind::Set(binding) => self.assignment(binding),
            Kind::Lambda(lambda) => {
                self.bind(lambda.params.iter().chain(&lambda.rest));
                self.exprs(&lambda.body);
            }
            Kind::Let(bindings, body) => {
                self.exprs(bindings.iter().map(|binding| &binding.value));
                self.bind(bindings.iter().map(|binding| &binding.declaration));
                self.exprs(body);
            }
            Kind::Letrec(bindings, _) => {
                self.bind(bindings.iter().map(|binding| &binding.declaration));
                self.exprs(expr.parts());
            }
            _ => self.exprs(expr.parts()),
        }
        self.scopes.leave(depth);
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'p Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn bind(&mut self, declarations: impl IntoIterator<Item = &'p Declaration>) {
        for Declaration { name, is_hidden, .. } in declarations {
            self.scopes.bind(name, if *is_hidden { Binder::Expansion } else { Binder::Program });
        }
    }

    fn assignment(&mut self, binding: &'p Binding) {
        let Declaration { name, span, .. } = &binding.declaration;
        if self.scopes.get(name) == Some(&Binder::Language) && self.reported.insert(name) {
            self.errors.report(|| {
                Diagnostic::error(format!("unbound variable: {name}"))
                    .at(*span, "`set!` assigns only what the program binds")
            });
        }
        self.reference(name, *span);
        self.expr(&binding.value);
    }

    fn reference(&mut self, name: &'p str, span: Span) {
        let Finder { scopes, reported, errors } = self;
        if scopes.get(name).is_none() && reported.insert(name) {
            errors.report(|| {
                let error = Diagnostic::error(names::unbound(name)).at(span, "");
                // A name from a higher rung is spelt well enough.
                if names::lowest_rung(name).is_some() {
                    return error;
                }
                let is_written = |known: &&str| scopes.get(known) != Some(&Binder::Expansion);
                error.suggest(name, scopes.names().filter(is_written))
            });
        }
    }
}
