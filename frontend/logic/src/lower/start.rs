//! What the support code is told before the first query runs.

use std::collections::BTreeMap;

use kleene_ir::terms::Term as Code;
use kleene_ir::{Atom, Token};

use super::Lowering;
use super::dialect::Calls;
use crate::ast::Term;
use crate::check::{is_left_out, likely_meant};
use crate::goal::{Predicate, Scope};
use crate::library::{self, Class, MODULES};
use crate::program::Storage;
use crate::reach::{Feature, Reach};

impl<'p> Lowering<'p> {
    /// Comes last, when every atom is known.
    pub(super) fn start(&mut self, reach: &Reach<'p>) -> Vec<Code> {
        let mut calls = Vec::from_iter(self.advice(reach));
        if self.has(Feature::Attributes) {
            let hooks =
                reach.attribute_modules().into_iter().map(|index| self.hooks(index)).collect();
            let hooks = self.constant_list("hooks", hooks);
            calls.push(self.support.call("set-attribute-hooks", [hooks.into()]));
        }
        if self.has(Feature::Atoms) || self.keeps_state() {
            self.support.link();
            let atoms = self.constant_list("atoms", self.support.dialect.atoms.clone());
            calls.insert(0, self.support.call("enter-atoms", [atoms.into()]));
        }
        calls
    }

    /// What to say of each unknown predicate that may be called.
    fn advice(&mut self, reach: &Reach<'p>) -> Option<Code> {
        let undefined = reach
            .undefined
            .iter()
            .filter_map(|&(goal, arity)| Some((goal.functor()?.0, Some(arity))));
        let names =
            BTreeMap::from_iter(reach.called_names().map(|name| (name, None)).chain(undefined));
        let mut advice = Vec::new();
        for (name, arity) in names {
            let text = match is_left_out(self.program, name) {
                true => Some(Token::False.into()),
                false => {
                    likely_meant(self.program, name, arity).map(|text| self.support.ir.text(text))
                }
            };
            advice.extend(
                text.map(|text| [self.atom(name), text]).map(|it| self.record("advice", it)),
            );
        }
        let advice = (!advice.is_empty()).then(|| self.constant_list("advice", advice))?;
        Some(self.support.call("take-advice", [advice.into()]))
    }

    /// `hooks(Module, Unify, Goals)`.
    fn hooks(&mut self, module: usize) -> Atom {
        let [unify, goals] = MODULES[module].attribute_hooks().expect("it has them");
        let [name, module, unify, goals] =
            ["hooks", MODULES[module].name, unify, goals].map(|it| self.atom(it));
        self.record("compound", [name, Token::Nil.into(), module, unify, goals])
    }

    /// Enters the predicates that a program can ask about, with the clauses that it can read. In a session,
    /// what the earlier entries have left takes the place of their clauses.
    pub(super) fn start_database(
        &mut self,
        reach: &Reach<'p>,
        origins: &'p [Term],
        resumes: bool,
    ) -> Vec<Code> {
        let mut calls = Vec::new();
        if self.has(Feature::Database) {
            let mut predicates = Vec::new();
            for (name, arity) in self.program.indicators() {
                let predicate =
                    self.program.resolve(name, arity, Scope::Program).expect("it is there");
                if predicate.definition.storage != Storage::Asserted && !library::is_hidden(name) {
                    predicates.push(self.stored(predicate, origins));
                }
            }
            let core =
                MODULES.iter().filter(|it| it.class == Class::Core).flat_map(|it| it.exports());
            let callable = reach.callable.iter().filter(|it| it.1.scope != Scope::Program);
            for (name, arity) in
                callable.map(|it| *it.0).chain(core.map(|(name, arity)| (name as &str, arity)))
            {
                let parts = [
                    self.atom(name),
                    Atom::Int(arity as i64),
                    self.atom("system"),
                    Token::Nil.into(),
                ];
                predicates.push(self.record("declaration", parts));
            }
            let predicates = self.constant_list("predicates", predicates);
            calls.push(self.support.call("enter-predicates", [predicates.into()]));
        }
        if resumes && self.keeps_state() {
            let entry = self.files.own().newest();
            let operands =
                [entry.range.start as i64, entry.range.end as i64, entry.is_typed().into()];
            calls.push(self.support.call("resume-session", operands.map(super::int)));
        }
        calls
    }

    /// Whether this is an entry of a session that has changed the database or a setting, or may do so now.
    fn keeps_state(&self) -> bool {
        self.program.is_session && (self.has(Feature::Updates) || self.has(Feature::Settings))
    }

    fn stored(&mut self, predicate: Predicate<'p>, origins: &'p [Term]) -> Atom {
        let kind = match predicate.definition.storage {
            _ if predicate.definition.tabling.is_some() && !self.is_stored(predicate) => "tabled",
            Storage::Static => "static",
            _ => "dynamic",
        };
        let mut clauses = Vec::new();
        for &index in &predicate.definition.clauses {
            if kind != "dynamic" && !self.has(Feature::Inspection) {
                break;
            }
            let clause = &self.program.clauses[index];
            let body = match clause.body() {
                Some(body) => self.constant(body),
                None => self.atom("true"),
            };
            let origin = match origins.get(index) {
                Some(origin) => self.constant(origin),
                None => Atom::Int(clause.term.span.range().start as i64),
            };
            let size = Atom::Int(clause.variables.len() as i64);
            let parts = [self.constant(clause.head()), body, size, origin];
            clauses.push(self.record("rule", parts));
        }
        let [name, kind] = [predicate.name, kind].map(|it| self.atom(it));
        let clauses = self.constant_list(predicate.name, clauses);
        self.record("declaration", [name, Atom::Int(predicate.arity as i64), kind, clauses])
    }
}
