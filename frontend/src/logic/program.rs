//! Sorts sentences into predicates and queries.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::ast::{Kind, Sentence, Term};
use super::lex::spell;
use super::parse::{self, not_supported};
use super::prompt::Predicates;
use crate::diagnostic::Errors;
use crate::tokens::Parsed;
use crate::{Diagnostic, Error, Source};

pub(super) static BUILTINS: LazyLock<Program> =
    LazyLock::new(|| Program::prelude(include_str!("prelude/builtins.pl")));
pub(super) static LIBRARY: LazyLock<Program> =
    LazyLock::new(|| Program::prelude(include_str!("prelude/library.pl")));

#[derive(Default)]
pub(super) struct Program {
    pub(super) clauses: Vec<Sentence>,
    /// The indices of the clauses, by name and arity.
    predicates: FxHashMap<String, BTreeMap<usize, Vec<usize>>>,
    pub(super) queries: Vec<Query>,
}

pub(super) struct Query {
    pub(super) goal: Sentence,
    /// A directive runs once, and prints no answer.
    pub(super) is_directive: bool,
    /// Its text, if that is not in the file.
    pub(super) source: Option<Source>,
}

impl Query {
    pub(super) fn given(text: &str) -> Parsed<Query> {
        let source = Source::new("<query>", text);
        let goal = parse::goal(&source).map_err(|error| error.within(&source))?;
        Ok(Query { goal, is_directive: false, source: Some(source) })
    }
}

impl Program {
    /// With `only_asks`, a last entry that was typed can be no fact.
    pub(super) fn load(source: &Source, only_asks: bool) -> Result<Program, Error> {
        let (mut program, mut errors) = (Program::default(), Errors::default());
        let (mut predicates, entries) = (Predicates::default(), source.entries());
        let files = Vec::from_iter(entries.iter().filter(|entry| !entry.is_typed()));
        for entry in entries {
            program.queries.clear();
            let is_replaced = files.iter().any(|later| later.reloads(entry));
            for mut sentence in parse::sentences(source, entry)? {
                if source.is_session() {
                    sentence = predicates.interpret(
                        sentence,
                        entry,
                        only_asks && !source.is_past(entry.range.clone().into()),
                    );
                }
                if !is_replaced && let Err(error) = program.sentence(sentence) {
                    errors.report(|| error);
                }
            }
        }
        errors.finish().map(|()| program)
    }

    pub(super) fn prelude(text: &str) -> Program {
        let mut program = Program::default();
        let source = Source::new("prelude", text);
        let clauses = parse::sentences(&source, source.newest()).expect("the prelude parses");
        clauses.into_iter().for_each(|clause| program.add(clause));
        program
    }

    /// The clause's head must have a name.
    pub(super) fn add(&mut self, clause: Sentence) {
        let ((name, arguments), index) =
            (clause.head().functor().expect("it has"), self.clauses.len());
        self.declare(name, arguments.len()).push(index);
        self.clauses.push(clause);
    }

    pub(super) fn predicate(&self, name: &str, arity: usize) -> Option<&[usize]> {
        Some(self.predicates.get(name)?.get(&arity)?)
    }

    /// The same for the prelude, as a program sees it.
    pub(super) fn offers(&self, name: &str, arity: usize) -> bool {
        !name.starts_with('$') && self.predicate(name, arity).is_some()
    }

    pub(super) fn arities(&self, name: &str) -> impl Iterator<Item = usize> + use<'_> {
        self.predicates.get(name).into_iter().flat_map(|arities| arities.keys().copied())
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.predicates.keys().map(String::as_str)
    }

    fn declare(&mut self, name: &str, arity: usize) -> &mut Vec<usize> {
        self.predicates.entry(name.to_owned()).or_default().entry(arity).or_default()
    }

    fn sentence(&mut self, sentence: Sentence) -> Parsed<()> {
        let (goal, is_directive) = match sentence.term.functor() {
            Some(("?-", [goal])) => (goal, false),
            Some((":-", [directive])) => match directive.functor() {
                Some(("module", [_, _]) | ("discontiguous", [_])) => return Ok(()),
                Some(("use_module", [file, ..]))
                    if matches!(file.functor(), Some(("library", [_]))) =>
                {
                    return Ok(());
                }
                Some(("dynamic", [indicators])) => return self.dynamic(indicators),
                Some(("op", [_, _, _])) => return Err(not_supported("op/3", directive.span)),
                Some(("table", [_])) => return Err(not_supported("`table`", directive.span)),
                Some(("initialization", [goal])) => (goal, true),
                _ => (directive, true),
            },
            _ => {
                let head = sentence.head();
                let (name, arguments) = head.functor().ok_or_else(|| {
                    Diagnostic::error("syntax error: a clause's head must be an atom or a compound")
                        .at(head.span, "")
                })?;
                refuse_builtin(name, arguments.len(), head)?;
                self.add(sentence);
                return Ok(());
            }
        };
        let goal = Sentence { term: goal.clone(), variables: sentence.variables };
        self.queries.push(Query { goal, is_directive, source: None });
        Ok(())
    }

    fn dynamic(&mut self, indicators: &Term) -> Parsed<()> {
        match (&indicators.kind, indicators.functor()) {
            (Kind::List(_) | Kind::Nil, _) | (_, Some((",", [_, _]))) => {
                indicators.parts().iter().try_for_each(|part| self.dynamic(part))
            }
            (_, Some(("/", [name, Term { kind: Kind::Integer(arity), .. }])))
                if let (Some((name, [])), Ok(arity)) = (name.functor(), usize::try_from(arity)) =>
            {
                refuse_builtin(name, arity, indicators).map(|()| _ = self.declare(name, arity))
            }
            _ => Err(Diagnostic::error("syntax error: `dynamic` takes NAME/ARITY")
                .at(indicators.span, "")),
        }
    }
}

fn refuse_builtin(name: &str, arity: usize, term: &Term) -> Parsed<()> {
    if BUILTINS.offers(name, arity) {
        return Err(Diagnostic::error(format!("cannot redefine {}/{arity}", spell(name)))
            .at(term.span, "this is built in"));
    }
    Ok(())
}
