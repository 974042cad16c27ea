//! At the prompt, `?-` may be left out wherever a clause cannot be meant.

use rustc_hash::FxHashMap;

use super::ast::{Sentence, Term};
use super::lex::Token;
use super::program::{BUILTINS, LIBRARY, Program};
use crate::Source;
use crate::prompt::{Ending, Prompt, names};
use crate::source::Entry;
use crate::tokens::Tokens;

pub(super) const PROMPT: Prompt = Prompt {
    help: &[
        ("?- p(X).", "asks; after an answer, press ; for another or Enter to stop"),
        ("p(a).", "adds a clause, but asks if p is built in or comes from a file"),
        ("q(X) :- p(X).", "adds a clause"),
    ],
    ending,
    names: |source, _| {
        let program = Program::load(source, false)?;
        let known = [&program, &BUILTINS, &LIBRARY].into_iter().flat_map(Program::names);
        Ok(names(known.filter(|name| name.starts_with(char::is_alphabetic)), ""))
    },
    loading: &[["consult('", "')."], ["consult(", ")."], ["['", "']."], ["[", "]."]],
    reads_keys: true,
    ..Prompt::PLAIN
};

fn ending(lines: &Source) -> Ending {
    let (mut tokens, mut last) = (Tokens::<Token>::new(lines), ".");
    while !tokens.at_end() {
        last = tokens.advance().text;
    }
    Ending::open_if(last != ".")
}

/// The predicates that a session has met, each with whether a file has defined it.
#[derive(Default)]
pub(super) struct Predicates(FxHashMap<(String, usize), bool>);

impl Predicates {
    /// Makes a query of a sentence that was typed, if it is no rule and either `asks` or is unlike a fact:
    /// built in, or about a file's predicate, or about a known one and has a variable only once.
    pub(super) fn interpret(
        &mut self,
        mut sentence: Sentence,
        entry: &Entry,
        asks: bool,
    ) -> Sentence {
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
