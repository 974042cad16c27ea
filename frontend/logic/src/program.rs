//! Sorts sentences into predicates and queries.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::ast::{Kind, Sentence, Term};
use crate::lex::spell;
use crate::parse::{self, not_supported};
use kleene_common::diagnostic::Errors;
use kleene_common::source::Entry;
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Error, Source};

pub(crate) static BUILTINS: LazyLock<Program> =
    LazyLock::new(|| Program::prelude(include_str!("prelude/builtins.pl")));
pub(crate) static LIBRARY: LazyLock<Program> =
    LazyLock::new(|| Program::prelude(include_str!("prelude/library.pl")));

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) clauses: Vec<Sentence>,
    /// The indices of the clauses, by name and arity.
    predicates: FxHashMap<String, BTreeMap<usize, Vec<usize>>>,
    pub(crate) queries: Vec<Query>,
}

pub(crate) struct Query {
    pub(crate) goal: Sentence,
    /// A directive runs once, and prints no answer.
    pub(crate) is_directive: bool,
    /// Its text, if that is not in the file.
    pub(crate) source: Option<Source>,
}

impl Query {
    pub(crate) fn given(text: &str) -> Parsed<Query> {
        let source = Source::new("<query>", text);
        let goal = parse::goal(&source).map_err(|error| error.within(&source))?;
        Ok(Query { goal, is_directive: false, source: Some(source) })
    }
}

impl Program {
    /// With `only_asks`, a last entry that was typed can be no fact.
    pub(crate) fn load(source: &Source, only_asks: bool) -> Result<Program, Error> {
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

    pub(crate) fn prelude(text: &str) -> Program {
        let mut program = Program::default();
        let source = Source::new("prelude", text);
        let clauses = parse::sentences(&source, source.newest()).expect("the prelude parses");
        clauses.into_iter().for_each(|clause| program.add(clause));
        program
    }

    /// The clause's head must have a name.
    pub(crate) fn add(&mut self, clause: Sentence) {
        let ((name, arguments), index) =
            (clause.head().functor().expect("it has"), self.clauses.len());
        self.declare(name, arguments.len()).push(index);
        self.clauses.push(clause);
    }

    pub(crate) fn predicate(&self, name: &str, arity: usize) -> Option<&[usize]> {
        Some(self.predicates.get(name)?.get(&arity)?)
    }

    /// The same for the prelude, as a program sees it.
    pub(crate) fn offers(&self, name: &str, arity: usize) -> bool {
        !name.starts_with('$') && self.predicate(name, arity).is_some()
    }

    pub(crate) fn arities(&self, name: &str) -> impl Iterator<Item = usize> + use<'_> {
        self.predicates.get(name).into_iter().flat_map(|arities| arities.keys().copied())
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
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

/// The predicates that a session has met, each with whether a file has defined it.
#[derive(Default)]
struct Predicates(FxHashMap<(String, usize), bool>);

impl Predicates {
    /// Makes a query of a sentence that was typed, if it is no rule and either `asks` or is unlike a fact:
    /// built in, or about a file's predicate, or about a known one and has a variable only once.
    fn interpret(&mut self, mut sentence: Sentence, entry: &Entry, asks: bool) -> Sentence {
        let Some((name, arguments)) = sentence.head().functor() else { return sentence };
        let (key, arity) = ((name.to_owned(), arguments.len()), arguments.len());
        if matches!((name, arity), ("?-" | ":-", 1)) {
            return sentence;
        }
        let has_singleton =
            || sentence.variables.iter().any(|it| it.first == it.last && !it.name.starts_with('_'));
        let is_goal = || match self.0.get(&key) {
            Some(&is_filed) => is_filed || has_singleton(),
            None => BUILTINS.offers(name, arity) || LIBRARY.offers(name, arity) && has_singleton(),
        };
        if entry.is_typed() && sentence.body().is_none() && (asks || is_goal()) {
            let span = sentence.term.span;
            sentence.term = Term::compound("?-", vec![sentence.term], span);
        } else {
            *self.0.entry(key).or_default() |= !entry.is_typed();
        }
        sentence
    }
}
