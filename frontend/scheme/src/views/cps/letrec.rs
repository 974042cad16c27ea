//! Converts `letrec`, whose right sides can no longer make calls.
//!
//! It is cut into nested scopes: a `letrec` for each run of simple right sides, and a `let` for the
//! result of each serious one. A variable that is mentioned outside its new scope is *early*. It is
//! bound around them all and assigned in its turn, with a flag that says when that has happened.

use std::ptr;

use rustc_hash::FxHashSet;

use super::block::Step;
use super::convert::Converter;
use super::facts::Facts;
use crate::ast::{Binding, Declaration, Expr, Kind, Program};
use crate::views::build;
use crate::views::resolve::Meaning;

pub(super) type EarlyVariables = FxHashSet<*const Declaration>;

impl Converter<'_> {
    pub(super) fn letrec(&mut self, bindings: &[Binding], steps: &mut Vec<Step>) {
        let mut placeholders = Vec::new();
        for Binding { declaration, .. } in bindings {
            if self.early.contains(&ptr::from_ref(declaration)) {
                let flag = self.names.next("ready");
                let unset = |name| build::binding(name, build::boolean(false));
                placeholders.extend([unset(&declaration.name), unset(&flag)]);
                self.unready.insert(declaration, flag);
            }
        }
        steps.extend((!placeholders.is_empty()).then_some(Step::Let(placeholders)));
        for group in groups(bindings, self.facts) {
            let scope =
                if self.facts.is_serious(&group[0].value) { Step::Let } else { Step::Letrec };
            let bindings = group.iter().map(|binding| self.initialise(binding, steps)).collect();
            steps.push(scope(bindings));
        }
    }

    fn initialise(&mut self, binding: &Binding, steps: &mut Vec<Step>) -> Binding {
        let (name, value) = (&binding.declaration.name, self.head(&binding.value, steps).code);
        let Some(flag) = self.unready.remove(&ptr::from_ref(&binding.declaration)) else {
            return build::binding(name, value);
        };
        let assignments =
            vec![build::assign(name, value), build::assign(&flag, build::boolean(true))];
        build::binding(&self.names.next("val"), build::bind(Vec::new(), assignments))
    }
}

/// `(if flag x (letrec ((x x)) x))`, which fails as reading `x` too early does.
pub(super) fn checked_read(name: &str, flag: &str) -> Expr {
    let read = || build::variable(name);
    let failure = build::expr(Kind::Letrec(vec![build::binding(name, read())], vec![read()]));
    build::conditional(build::variable(flag), read(), failure)
}

/// The bindings of each new scope.
fn groups<'b>(bindings: &'b [Binding], facts: &Facts) -> impl Iterator<Item = &'b [Binding]> {
    bindings.chunk_by(|one, next| !facts.is_serious(&one.value) && !facts.is_serious(&next.value))
}

pub(super) fn early_variables(program: &Program, facts: &Facts) -> EarlyVariables {
    let mut search = Search { facts, mentioned: FxHashSet::default(), early: FxHashSet::default() };
    program.forms.iter().for_each(|form| search.visit(form));
    search.early
}

struct Search<'f> {
    facts: &'f Facts<'f>,
    mentioned: FxHashSet<*const Declaration>,
    early: EarlyVariables,
}

impl Search<'_> {
    fn visit(&mut self, expr: &Expr) {
        if let Some(Meaning::Local(address)) = self.facts.resolution.meaning(expr) {
            self.mentioned.insert(address.declaration);
        }
        let Kind::Letrec(bindings, body) = &expr.kind else {
            return expr.parts().into_iter().for_each(|part| self.visit(part));
        };
        for group in groups(bindings, self.facts) {
            if self.facts.is_serious(&group[0].value) {
                self.visit(&group[0].value);
                self.open_scope(group);
            } else {
                self.open_scope(group);
                group.iter().for_each(|binding| self.visit(&binding.value));
            }
        }
        body.iter().for_each(|part| self.visit(part));
    }

    fn open_scope(&mut self, group: &[Binding]) {
        let declarations = group.iter().map(|binding| ptr::from_ref(&binding.declaration));
        self.early.extend(declarations.filter(|declaration| self.mentioned.contains(declaration)));
    }
}
