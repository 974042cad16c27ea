//! At the prompt, `?-` may be left out wherever a clause cannot be meant.

use rustc_hash::FxHashMap;

use super::asserted_heads;
use crate::ast::{Sentence, Term, Variable};
use crate::library::{self, Class};

/// The predicates that a session has met, each with whether a file defines it or a goal asserts it.
#[derive(Default)]
pub(super) struct Predicates(FxHashMap<(String, usize), bool>);

impl Predicates {
    /// Makes a query of a sentence that was typed, if it is no rule and either `asks` or is unlike a fact:
    /// built in, or about a file's predicate, or about a known one and has a variable only once.
    pub(super) fn interpret(
        &mut self,
        mut sentence: Sentence,
        is_typed: bool,
        asks: bool,
    ) -> Sentence {
        let mut filed = Vec::from_iter(asserted_heads(&sentence.term));
        for declaration in sentence.term.descendants().filter(|_| !is_typed) {
            if let Some(("dynamic", [indicators])) = declaration.functor() {
                filed.extend(
                    indicators.declared().into_iter().filter_map(super::directives::indicator),
                );
            }
        }
        self.0.extend(filed.into_iter().map(|(name, arity)| ((name.to_owned(), arity), true)));
        let (name, arity, is_rule) = match sentence.head().functor() {
            None | Some(("?-" | ":-", [_])) => return sentence,
            Some((arrow @ ("-->" | "=>"), [left, _])) => {
                let (name, arguments) = left.conjuncts()[0].functor().unwrap_or_default();
                (name, arguments.len() + if arrow == "-->" { 2 } else { 0 }, true)
            }
            Some((name, arguments)) => (name, arguments.len(), sentence.body().is_some()),
        };
        let key = (name.to_owned(), arity);
        let has_singleton = || sentence.variables.iter().any(Variable::is_singleton);
        let is_goal = || match (self.0.get(&key), library::offered(name, arity)) {
            (Some(&is_filed), _) => is_filed || has_singleton(),
            (None, Some(Class::Library)) => has_singleton(),
            (None, class) => class.is_some(),
        };
        if is_typed && !is_rule && (asks || is_goal()) {
            let span = sentence.term.span;
            sentence.term = Term::compound("?-", vec![sentence.term], span);
        } else {
            *self.0.entry(key).or_default() |= !is_typed;
        }
        sentence
    }
}
