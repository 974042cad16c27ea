//! Rules with `=>`, whose heads match a goal without binding it.
//!
//! `first([X|_], Y), X > 0 => Y = X.` becomes `first(A0, Y) :- nonvar(A0), A0 = [X|_], X > 0, !, Y = X.`
//! A deeper pattern is left to the library. A last clause reports a goal that no rule has taken.

use kleene_common::tokens::Parsed;

use super::Loader;
use crate::ast::{Sentence, Term};
use crate::library::qualified;

impl Loader<'_> {
    pub(super) fn single_sided(&mut self, mut rule: Sentence) -> Parsed<()> {
        let whole = rule.term.clone();
        let ([left, body], span) = (whole.parts(), whole.span) else {
            unreachable!("it is a rule")
        };
        let (head, guards) =
            left.conjuncts().split_first().map(|it| (*it.0, it.1.to_vec())).expect("it has a head");
        let Some((name, patterns)) = head.functor() else {
            return self.add(Sentence { term: head.clone(), ..rule });
        };
        let join = |name: &str, parts| Term::compound(name, parts, span);
        let (mut arguments, mut goals) = (Vec::new(), Vec::new());
        for pattern in patterns {
            let is_alone = |it| head.variables().filter(|&other| other == it).count() == 1;
            if pattern.as_variable().is_some_and(is_alone) {
                arguments.push(pattern.clone());
                continue;
            }
            let argument = arguments.push_mut(rule.new_variable("A")).clone();
            if pattern.variables().all(is_alone)
                && pattern.parts().iter().all(|it| it.as_variable().is_some())
            {
                goals.push(join("nonvar", vec![argument.clone()]));
                goals.push(join("=", vec![argument, pattern.clone()]));
            } else {
                let given = Term::list(arguments.clone(), span);
                goals.push(join(
                    &qualified("terms", "matches"),
                    vec![pattern.clone(), argument, given],
                ));
            }
        }
        goals.extend(guards.into_iter().cloned().chain([Term::atom("!", span)]));
        let body = goals
            .into_iter()
            .rev()
            .fold(body.clone(), |later, first| join(",", vec![first, later]));
        rule.term = join(":-", vec![join(name, arguments), body]);

        let mut last = Sentence { term: Term::atom(name, head.span), variables: Vec::new() };
        let goal = join(name, patterns.iter().map(|_| last.new_variable("A")).collect());
        last.term =
            join(":-", vec![goal.clone(), join(&qualified("terms", "no_rule_for"), vec![goal])]);
        let clauses = &self
            .program
            .definition(name, patterns.len())
            .map_or(Vec::new(), |it| it.clauses.clone());
        let is_report = |&index: &usize| {
            let called = self.program.clauses[index].body().and_then(Term::functor);
            called.is_some_and(|(name, _)| name == qualified("terms", "no_rule_for"))
        };
        if clauses.last().is_some_and(is_report) {
            self.program.declare(name, patterns.len()).clauses.pop();
        }
        self.add(rule)?;
        self.add(last)
    }
}
