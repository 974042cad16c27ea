//! The variables of a program, the constant that each has at the point reached, and what is known.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::phrase::Phrase;
use kleene_common::Span;
use kleene_common::proof::{Known, Moment, Obligation, Observed, Proof};
use kleene_common::scopes::Scopes;

/// An index into [`State::values`].
pub(super) type Variable = usize;

pub(super) struct State<'s> {
    pub(super) proof: Proof,
    pub(super) known: Known,
    /// Each variable's name and constant.
    values: Vec<(&'s str, Phrase)>,
    /// The earlier constants, for going back.
    undo: Vec<(Variable, Phrase)>,
    versions: FxHashMap<&'s str, usize>,
    /// The globals and ghosts that have been mentioned, each with its first constant.
    globals: BTreeMap<&'s str, (Variable, Phrase)>,
    /// Commands see the locals. Annotations also see quantified variables and the names of variants.
    pub(super) locals: Scopes<'s, Variable>,
    pub(super) annotated: Scopes<'s, Variable>,
    helpers: Vec<&'static str>,
}

/// A point to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) known: Known,
    changes: usize,
    variables: usize,
}

impl Mark {
    /// Whether a variable is as old as this point.
    pub(super) fn has(self, variable: Variable) -> bool {
        variable < self.variables
    }
}

impl<'s> State<'s> {
    pub(super) fn new() -> State<'s> {
        let (proof, values, undo, versions, globals, helpers) = Default::default();
        let (locals, annotated) = (Scopes::new(), Scopes::new());
        State { proof, known: None, values, undo, versions, globals, locals, annotated, helpers }
    }

    /// Has later queries start with these definitions.
    pub(super) fn use_helper(&mut self, definitions: &'static str) {
        if !self.helpers.contains(&definitions) {
            self.helpers.push(definitions);
            self.proof.declarations.push(definitions.to_owned());
        }
    }

    /// A constant of which nothing is known. It is shown with a subscript unless it is `plain`.
    pub(super) fn constant(&mut self, name: &'s str, plain: bool) -> Phrase {
        // The prefix keeps the user's names apart from the solver's.
        let smt = if plain {
            format!("c{}_{name}", self.proof.declarations.len())
        } else {
            format!("v{}_{name}", *self.versions.entry(name).and_modify(|it| *it += 1).or_insert(1))
        };
        self.proof.declarations.push(format!("(declare-const {smt} Int)\n"));
        let subscript =
            |digit: char| char::from_u32(u32::from(digit) - u32::from('0') + u32::from('₀'));
        let version = if plain { String::new() } else { self.versions[name].to_string() };
        Phrase::constant(
            smt,
            String::from_iter(name.chars().chain(version.chars().filter_map(subscript))),
        )
    }

    pub(super) fn new_variable(&mut self, name: &'s str, value: Phrase) -> Variable {
        self.values.push((name, value));
        self.values.len() - 1
    }

    pub(super) fn global(&mut self, name: &'s str) -> Variable {
        if !self.globals.contains_key(name) {
            let first = self.constant(name, true);
            let variable = self.new_variable(name, first.clone());
            self.globals.insert(name, (variable, first));
        }
        self.globals[name].0
    }

    /// What a name is in a command.
    pub(super) fn variable(&mut self, name: &'s str) -> Variable {
        self.locals.get(name).copied().unwrap_or_else(|| self.global(name))
    }

    pub(super) fn value(&self, variable: Variable) -> Phrase {
        self.values[variable].1.clone()
    }

    /// Gives a variable a new constant, and gives that.
    pub(super) fn forget(&mut self, variable: Variable) -> Phrase {
        let constant = self.constant(self.values[variable].0, false);
        self.undo
            .push((variable, std::mem::replace(&mut self.values[variable].1, constant.clone())));
        constant
    }

    pub(super) fn know(&mut self, fact: Phrase) {
        self.known = self.proof.learn(self.known, fact.into());
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { known: self.known, changes: self.undo.len(), variables: self.values.len() }
    }

    /// Goes back, and gives the latest constant of each variable that had changed.
    pub(super) fn rewind(&mut self, mark: Mark) -> BTreeMap<Variable, Phrase> {
        let mut latest = BTreeMap::new();
        for (variable, earlier) in self.undo.drain(mark.changes..).rev() {
            let later = std::mem::replace(&mut self.values[variable].1, earlier);
            latest.entry(variable).or_insert(later);
        }
        self.known = mark.known;
        latest
    }

    /// The names that an annotation sees here, with their constants.
    pub(super) fn moment(&self, when: &'static str) -> Moment {
        let globals = self.globals.iter().map(|(&name, &(variable, _))| (name, variable));
        let inner =
            self.annotated.names().filter_map(|name| Some((name, *self.annotated.get(name)?)));
        let visible: BTreeMap<&str, Variable> = globals.chain(inner).collect();
        moment(when, visible.into_iter().map(|(name, variable)| (name, &self.values[variable].1)))
    }

    /// The globals and ghosts, as the program finds them.
    pub(super) fn start(&self) -> Moment {
        moment(Moment::START, self.globals.iter().map(|(&name, (_, first))| (name, first)))
    }

    /// Adds to the newest stage that one of `goals` follows from what is known, and gives that obligation.
    pub(super) fn require(
        &mut self,
        place: Option<Span>,
        [kind, failure]: [&'static str; 2],
        goals: Vec<Phrase>,
        moments: Vec<Moment>,
    ) -> &mut Obligation {
        let (declared, goals) =
            (self.proof.declarations.len(), goals.into_iter().map(Into::into).collect());
        let (known, own_declaration) = (self.known, String::new());
        let stage = self.proof.stages.last_mut().expect("a stage has been started");
        stage.push_mut(Obligation {
            place,
            kind,
            failure,
            declared,
            own_declaration,
            known,
            goals,
            moments,
        })
    }
}

fn moment<'a>(when: &'static str, values: impl Iterator<Item = (&'a str, &'a Phrase)>) -> Moment {
    let observed = |(name, value): (&str, &Phrase)| Observed {
        name: name.to_owned(),
        value: value.smt.clone(),
        is_set: None,
    };
    Moment { when, variables: values.map(observed).collect() }
}
