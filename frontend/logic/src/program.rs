//! A program, or a module of the library: its predicates and its queries.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::ast::{Sentence, Term};
use crate::operators::Operators;
use kleene_common::Source;

#[derive(Clone, Default)]
pub(crate) struct Program {
    pub(crate) clauses: Vec<Sentence>,
    /// By name and arity.
    predicates: FxHashMap<String, BTreeMap<usize, Definition>>,
    pub(crate) queries: Vec<Query>,
    /// Those of a session's earlier entries. They have run, and may have left clauses behind.
    pub(crate) past: Vec<Query>,
    pub(crate) is_session: bool,
    /// Goals that it holds as data for the library to call, such as the conditions of its tests.
    pub(crate) stored_goals: Vec<Term>,
    /// The operators before its first query runs.
    pub(crate) operators: Operators,
    /// The names that it has given to `use_module(library(…))`.
    pub(crate) imports: Vec<String>,
}

#[derive(Clone, Default)]
pub(crate) struct Definition {
    /// Indices into the program's clauses.
    pub(crate) clauses: Vec<usize>,
    pub(crate) storage: Storage,
    pub(crate) tabling: Option<Tabling>,
    pub(crate) is_multifile: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Storage {
    #[default]
    Static,
    Dynamic,
    /// The program's text asserts it, but it does not exist until then.
    Asserted,
}

#[derive(Clone)]
pub(crate) enum Tabling {
    /// Every answer is kept.
    Variant,
    /// One answer is kept for each value of the arguments that are variables in this head. Each other
    /// argument says how two values are made one.
    Moded(Term),
}

#[derive(Clone)]
pub(crate) struct Query {
    pub(crate) goal: Sentence,
    pub(crate) purpose: Purpose,
    /// Its text, if that is not in the file.
    pub(crate) source: Option<Source>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Its answers are printed.
    Question,
    /// It runs once. If it fails or meets an error, that is a warning.
    Directive,
    /// It runs once, and then the program halts.
    Main,
    /// It has run in an earlier entry of a session, and runs again, without a word, to set up a view.
    Replay,
    /// It runs once, and prints a view.
    View,
}

impl Program {
    /// The clause's head must have a name.
    pub(crate) fn add(&mut self, clause: Sentence) {
        let ((name, arguments), index) =
            (clause.head().functor().expect("it has"), self.clauses.len());
        self.declare(name, arguments.len()).clauses.push(index);
        self.clauses.push(clause);
    }

    pub(crate) fn declare(&mut self, name: &str, arity: usize) -> &mut Definition {
        self.predicates.entry(name.to_owned()).or_default().entry(arity).or_default()
    }

    pub(crate) fn definition(&self, name: &str, arity: usize) -> Option<&Definition> {
        self.predicates.get(name)?.get(&arity)
    }

    pub(crate) fn arities(&self, name: &str) -> impl Iterator<Item = usize> + use<'_> {
        self.predicates.get(name).into_iter().flat_map(|arities| arities.keys().copied())
    }

    /// The name and the arity of each predicate, in order.
    pub(crate) fn indicators(&self) -> Vec<(&str, usize)> {
        let arities =
            self.predicates.keys().flat_map(|it| self.arities(it).map(move |n| (&**it, n)));
        let mut all = Vec::from_iter(arities);
        all.sort_unstable();
        all
    }
}
