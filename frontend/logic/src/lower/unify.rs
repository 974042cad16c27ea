//! Unification that is specialised to the term on one side.
//!
//! A structure has two versions: one reads a value that is there, and one builds the structure for
//! a variable. The occurs check then looks only at the variables that had values before.

use std::collections::BTreeSet;

use kleene_ir::terms::Term as Code;
use kleene_ir::{Atom, Prim};

use super::clause::{Clause, Value};
use super::dialect::Calls;
use super::{Lowering, int};
use crate::ast::{Kind, Term};

/// Each level of a structure repeats the building of those below, so a larger one is just built.
const LARGEST_SPECIALISED: usize = 24;

impl<'p> Clause<'_, 'p> {
    pub(super) fn equate(&mut self, left: &'p Term, right: &'p Term) {
        let is_new_to = |term: &Term, other: &Term| {
            self.as_new(term).is_some_and(|new| other.variables().all(|it| it != new))
        };
        let swaps =
            is_new_to(left, right) || !is_new_to(right, left) && right.as_variable().is_some();
        let (built, pattern) = if swaps { (right, left) } else { (left, right) };
        let value = self.value(built);
        self.unify(value, pattern);
    }

    pub(super) fn unify(&mut self, value: Code, pattern: &'p Term) {
        if let Some(new) = self.as_new(pattern) {
            self.set(new, value, false);
        } else if pattern.is_ground
            || pattern.parts().is_empty()
            || pattern.descendants().nth(LARGEST_SPECIALISED).is_some()
        {
            let is_unique =
                pattern.is_ground && pattern.parts().is_empty() && !self.lowering.is_boxed(pattern);
            let unify = match is_unique {
                true => "unify-atomic",
                false if self.is_number(pattern) => "unify-number",
                false => "unify",
            };
            let other = self.value(pattern);
            let unified = self.test(unify, [value, other]);
            self.require(unified);
        } else {
            self.structure(value, pattern, pattern.parts());
        }
    }

    /// `parts` are the arguments of `pattern`, or what is left of its items and tail.
    fn structure(&mut self, value: Code, pattern: &'p Term, parts: &'p [Term]) {
        let value = self.call("deref", [value]);
        let value = self.once(value);
        let variables: BTreeSet<usize> = parts.iter().flat_map(Term::variables).collect();
        let old: Vec<_> = variables.into_iter().filter(|&it| self.values[it].is_some()).collect();
        let matches = self.lowering.has_functor(value.clone(), pattern);
        let read = |this: &mut Self| this.read(&value, pattern, parts);
        self.fork(matches, parts, &read, &|this| this.write(&value, pattern, parts, &old));
    }

    fn read(&mut self, value: &Code, pattern: &'p Term, parts: &'p [Term]) {
        for (index, part) in parts.iter().enumerate() {
            let argument = self.lowering.argument(value.clone(), pattern, index);
            if index == 1 && parts.len() > 2 && matches!(pattern.kind, Kind::List(_)) {
                return self.structure(argument, pattern, &parts[1..]);
            }
            self.unify(argument, part);
        }
    }

    fn write(&mut self, variable: &Code, pattern: &'p Term, parts: &'p [Term], old: &[usize]) {
        let is_variable = self.test("cell?", [variable.clone()]);
        self.require(is_variable);
        let built = if let Kind::List(_) = pattern.kind {
            self.partial_list(parts)
        } else {
            self.value(pattern)
        };
        for &other in old {
            if let Some(Value { code, is_number: false }) = self.values[other].clone() {
                let is_outside = self.test("outside?", [variable.clone(), code]);
                self.require(is_outside);
            }
        }
        self.perform("bind", [variable.clone(), built]);
    }
}

impl<'p> Lowering<'p> {
    /// Whether `value`, which is dereferenced, has the principal functor of `pattern`.
    pub(super) fn has_functor(&mut self, value: Code, pattern: &'p Term) -> Code {
        match &pattern.kind {
            Kind::List(_) => Code::op(Prim::IsPair, [value]),
            Kind::Compound(name, arguments) if !arguments.is_empty() => {
                let operands = [value, self.atom(name).into(), int(arguments.len() as i64)];
                self.support.test("has-functor?", operands)
            }
            _ if self.is_boxed(pattern) => {
                let operands = [value, self.constant(pattern).into()];
                self.support.test("same-constant?", operands)
            }
            _ => Code::op(Prim::Same, [value, self.constant(pattern).into()]),
        }
    }

    /// The argument at `index` of a value that has the functor of `pattern`.
    pub(super) fn argument(&mut self, value: Code, pattern: &Term, index: usize) -> Code {
        match pattern.kind {
            Kind::List(_) => Code::op(if index == 0 { Prim::Car } else { Prim::Cdr }, [value]),
            _ => self.support.call("compound-argument", [value, int(index as i64)]),
        }
    }

    /// Whether a term is a constant of which there may be several copies.
    fn is_boxed(&mut self, term: &Term) -> bool {
        match &term.kind {
            Kind::Integer(n) => !matches!(self.support.ir.integer(n), Atom::Int(_)),
            kind => matches!(kind, Kind::Float(_) | Kind::Text(_)),
        }
    }
}
