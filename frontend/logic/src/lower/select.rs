//! Chooses among a predicate's clauses, and leaves a choice point only if another may match.
//!
//! Each clause has a guard, which binds nothing: the principal functors of its head, and the
//! comparisons and type tests that start its body. One that reaches a cut before it calls anything
//! is attempted with no choice point at all. A predicate with many clauses first switches on its
//! first argument, and a long run of ground facts is a table with an index.

use std::collections::BTreeMap;

use kleene_ir::terms::{Local, Statement, Term as Code};
use kleene_ir::{Prim, Token};
use kleene_kernel::code;
use rustc_hash::{FxHashMap, FxHashSet};

use super::arithmetic::comparison;
use super::clause::Clause;
use super::dialect::Calls;
use super::goals::{Step, Success, steps};
use super::{Lowering, function, int, locals, switch};
use crate::ast::{Kind, Sentence, Term};
use crate::goal::{Predicate, Scope};
use crate::reach::Feature;

/// How many later guards are tried before a choice point is left without asking.
const LOOKAHEAD: usize = 3;
const LEAST_FACTS: usize = 8;
/// A clause that takes any first argument is in the chain of every key, up to this many times in all.
const MOST_REPEATS: usize = 2000;
/// An attempt that fails goes through all later clauses, whatever their keys, so they must be few.
const MOST_AFTER_ATTEMPT: usize = 16;

/// A function of the arguments, a success continuation and a cut's barrier.
#[derive(Clone, Copy)]
struct Alternative<'p> {
    function: Local,
    /// None for a run of facts.
    clause: Option<&'p Sentence>,
    /// If the clause is attempted, the number of its goals before the cut.
    neck: Option<usize>,
    scope: Scope,
    is_last: bool,
}

/// The function that tries an alternative, by that and by the function for those after it.
type Chains = FxHashMap<(Local, Option<Local>), Local>;

impl<'p> Lowering<'p> {
    pub(super) fn predicate(&mut self, predicate: Predicate<'p>, mut entry: Local) {
        if self.is_tabled(predicate) {
            entry = self.table(predicate, entry);
        }
        if self.is_stored(predicate) {
            let params = self.params(predicate.arity + 1);
            let body = self.call_stored(predicate.name, locals(&params));
            return self.define(entry, params, body);
        }
        let clauses = Vec::from_iter(predicate.clauses());
        let is_fact = |clause: &Sentence| {
            clause.term.is_ground && clause.body().is_none() && predicate.arity > 0
        };
        let mut alternatives = Vec::new();
        for run in clauses.chunk_by(|a, b| is_fact(a) && is_fact(b)) {
            match run.len() {
                LEAST_FACTS.. => alternatives.push(self.facts(predicate, run)),
                _ => alternatives.extend(run.iter().map(|&clause| Alternative {
                    function: self.support.local(predicate.name),
                    clause: Some(clause),
                    neck: None,
                    scope: predicate.scope,
                    is_last: clauses.last().is_some_and(|&it| std::ptr::eq(it, clause)),
                })),
            }
        }
        for alternative in alternatives.iter_mut().rev().skip(1).take(MOST_AFTER_ATTEMPT) {
            alternative.neck = alternative.clause.and_then(|it| self.neck(it, predicate.scope));
        }
        let mut chains = Chains::default();
        for (position, &alternative) in alternatives.iter().enumerate() {
            let later = &alternatives[position + 1..];
            let next = alternative.neck.and_then(|_| self.chain(predicate, later, &mut chains));
            self.clause(predicate, alternative, next);
        }

        let (given, mut statements) = (self.params(predicate.arity + 1), Vec::new());
        let mut arguments = locals(&given);
        for (position, argument) in arguments.iter_mut().enumerate().take(predicate.arity) {
            // The guard of the last clause is seldom asked, and dereferences for itself.
            let mut heads = clauses.iter().rev().skip(1).map(|clause| clause.head());
            if alternatives.len() > 1
                && heads.any(|head| head.parts()[position].as_variable().is_none())
            {
                let dereferenced = self.support.call("deref", [argument.clone()]);
                *argument = self.support.once(dereferenced, &mut statements);
            }
        }
        let body = self.index(predicate, &alternatives, &arguments, &mut chains);
        self.define(entry, given, body.after(statements));
    }

    /// The number of a clause's goals before its cut, if they call no predicate and can wake none.
    fn neck(&self, clause: &Sentence, scope: Scope) -> Option<usize> {
        let goals = clause.body()?.conjuncts();
        let neck = goals.iter().position(|goal| !self.is_simple(goal, scope))?;
        let may_wake = self.has(Feature::Attributes) && self.binds(clause, &goals[..neck], scope);
        (goals[neck].as_atom() == Some("!") && !may_wake).then_some(neck)
    }

    /// Whether the head of a clause or one of these goals may bind a variable.
    fn binds(&self, clause: &Sentence, goals: &[&Term], scope: Scope) -> bool {
        !takes_anything(clause.head()) || !goals.iter().all(|goal| self.is_test(goal, scope))
    }

    /// Defines the function of a clause. If that is attempted and fails, it goes on to `next`.
    fn clause(&mut self, predicate: Predicate, alternative: Alternative<'p>, next: Option<Local>) {
        let Some(sentence) = alternative.clause else { return };
        let params = self.params(predicate.arity + 2);
        let (succeed, barrier) = (params[predicate.arity], params[predicate.arity + 1]);
        let unify_head = |clause: &mut Clause<'_, 'p>| {
            for (&param, pattern) in params.iter().zip(sentence.head().parts()) {
                clause.unify(Code::Local(param), pattern);
            }
        };
        let body = sentence.body().map_or(Vec::new(), |body| steps(body, barrier));
        let wake = Vec::from_iter((!takes_anything(sentence.head())).then_some(Step::Wake));
        let body = Clause::new(self, sentence, predicate.scope).block(|clause| {
            let Some((neck, next)) = alternative.neck.zip(next) else {
                unify_head(clause);
                return clause.run(&[&wake[..], &body].concat(), Success::Closure(succeed));
            };
            let goals = sentence.body().map_or(Vec::new(), Term::conjuncts);
            let goals = &goals[..neck];
            clause.attempt(
                clause.lowering.binds(sentence, goals, predicate.scope),
                |clause| {
                    unify_head(clause);
                    goals.iter().for_each(|goal| clause.expand(goal));
                },
                |clause| clause.run(&body[neck + 1..], Success::Closure(succeed)),
                |_| Code::Call(next, locals(&params[..=predicate.arity])),
            )
        });
        self.define(alternative.function, params, body);
    }

    fn facts(&mut self, predicate: Predicate, facts: &[&'p Sentence]) -> Alternative<'p> {
        let (name, mut all, mut by_key) =
            (predicate.name, Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for arguments in facts.iter().map(|fact| fact.term.parts()) {
            let items = arguments.iter().map(|argument| self.constant(argument)).collect();
            let row = *all.push_mut(self.constant_list(name, items));
            by_key.entry(self.key(&arguments[0]).expect("it is ground")).or_default().push(row);
        }
        let mut buckets = vec![Vec::new(); by_key.len().next_power_of_two()];
        for (key, rows) in by_key {
            let (at, rows) = (
                (key >> 1) as usize % buckets.len(),
                [kleene_ir::Atom::Int(key)].into_iter().chain(rows),
            );
            buckets[at].push(self.constant_list(name, rows.collect()));
        }
        let buckets = buckets.into_iter().map(|bucket| self.constant_list(name, bucket)).collect();
        let tables =
            [self.constant_list(name, all), code::buckets(&mut self.support.ir, name, buckets)];
        let (function, params) = (self.support.local(name), self.params(predicate.arity + 2));
        let rest = [
            list_of(locals(&params[..predicate.arity])),
            self.waking(Code::Local(params[predicate.arity])),
        ];
        let body = self.support.call("try-facts", tables.map(Code::from).into_iter().chain(rest));
        self.define(function, params, body);
        Alternative { function, clause: None, neck: None, scope: predicate.scope, is_last: false }
    }

    fn index(
        &mut self,
        predicate: Predicate,
        all: &[Alternative<'p>],
        arguments: &[Code],
        chains: &mut Chains,
    ) -> Code {
        let (mut by_key, mut general) = (BTreeMap::<i64, Vec<usize>>::new(), Vec::new());
        for (position, alternative) in all.iter().enumerate().filter(|_| all.len() > LOOKAHEAD + 1)
        {
            match alternative.clause.and_then(|clause| self.key(clause.head().parts().first()?)) {
                Some(key) => by_key.entry(key).or_default().push(position),
                None => general.push(position),
            }
        }
        let mut chain = |this: &mut Self, mut positions: Vec<usize>| {
            positions.sort_unstable();
            let chosen: Vec<_> = positions.into_iter().map(|position| all[position]).collect();
            match this.chain(predicate, &chosen, chains) {
                Some(first) => Code::Call(first, arguments.to_vec()),
                None => this.support.call("fail", []),
            }
        };
        let unindexed = chain(self, (0..all.len()).collect());
        if by_key.len() < 2 || by_key.len() * general.len() > MOST_REPEATS {
            return unindexed;
        }
        let cases = by_key
            .into_iter()
            .map(|(key, own)| (key, chain(self, [own, general.clone()].concat())))
            .collect();
        let (key, otherwise) = (self.support.local("key"), chain(self, general));
        let found = Statement::Let(key, self.support.call("key-of", [arguments[0].clone()]));
        self.support
            .test("cell?", [arguments[0].clone()])
            .choose(unindexed, switch(key, cases, &otherwise).after(vec![found]))
    }

    /// The function that tries `alternatives` in turn, if there are any.
    fn chain(
        &mut self,
        predicate: Predicate,
        alternatives: &[Alternative<'p>],
        chains: &mut Chains,
    ) -> Option<Local> {
        (0..alternatives.len()).rev().fold(None, |next, position| {
            let link = chains.entry((alternatives[position].function, next));
            Some(*link.or_insert_with(|| self.link(predicate, &alternatives[position..], next)))
        })
    }

    fn link(
        &mut self,
        predicate: Predicate,
        alternatives: &[Alternative<'p>],
        next: Option<Local>,
    ) -> Local {
        let [local, barrier, retry] =
            [predicate.name, "barrier", "retry"].map(|it| self.support.local(it));
        let (params, first, later) =
            (self.params(predicate.arity + 1), alternatives[0], &alternatives[1..]);
        let mut statements = vec![Statement::Let(barrier, self.support.call("current-choice", []))];
        let enter = Code::Call(first.function, locals(&[&params[..], &[barrier]].concat()));
        let next = next.map(|next| Code::Call(next, locals(&params)));
        let body = if first.neck.is_some() {
            let enter = enter.after(statements);
            if first.clause.is_some_and(|clause| takes_anything(clause.head())) {
                enter
            } else {
                let next = next.unwrap_or_else(|| self.support.call("fail", []));
                self.guard(first, &params, Certainty::May).choose(enter, next)
            }
        } else if let Some(next) = next {
            let others_may = match later.len() {
                ..=LOOKAHEAD => any(later
                    .iter()
                    .map(|&other| self.guard(other, &params, Certainty::May))
                    .collect()),
                _ => true.into(),
            };
            let push = self
                .support
                .call("push-choice", [function(retry, Vec::new(), next.clone()).into()]);
            let commits = self.guard(first, &params, Certainty::Commits);
            statements.push(Statement::Do(commits.choose(int(0), others_may.choose(push, int(0)))));
            self.guard(first, &params, Certainty::May).choose(enter.after(statements), next)
        } else {
            enter.after(statements)
        };
        self.define(local, params, body);
        local
    }

    fn guard(
        &mut self,
        alternative: Alternative<'p>,
        arguments: &[Local],
        certainty: Certainty,
    ) -> Code {
        let may = certainty == Certainty::May;
        let Some(clause) = alternative.clause else { return may.into() };
        let (patterns, goals) =
            (clause.head().parts(), clause.body().map_or(Vec::new(), Term::conjuncts));
        let (mut arguments, mut first) = (arguments.to_vec(), Vec::new());
        for (argument, pattern) in arguments.iter_mut().zip(patterns) {
            if alternative.is_last && pattern.as_variable().is_none() {
                let dereferenced = self.support.call("deref", [Code::Local(*argument)]);
                *argument = self.support.local("");
                first.push(Statement::Let(*argument, dereferenced));
            }
        }
        let (arguments, mut tests, mut statements) = (&arguments, Vec::new(), Vec::new());
        for goal in &goals {
            if let Some((test, term)) = self.type_test(goal, alternative.scope)
                && let Some(value) = self.peek(term, patterns, arguments)
            {
                let value = self.support.once(value, &mut statements);
                let is_known = self.support.test("known?", [value.clone()]);
                tests.push((is_known, self.support.test(test, [value])));
                continue;
            }
            let Some((comparison, sides)) = comparison(goal) else { break };
            let [Some(a), Some(b)] =
                sides.each_ref().map(|side| self.peek(side, patterns, arguments))
            else {
                break;
            };
            let [a, b] = [a, b].map(|side| self.support.once(side, &mut statements));
            tests.push((
                Code::op(Prim::BothSmall, [a.clone(), b.clone()]),
                (comparison.of_integers)(a, b),
            ));
        }
        let cuts =
            goals.get(tests.len()).is_some_and(|goal| matches!(goal.functor(), Some(("!", []))));
        if !(may || cuts && is_shallow_and_linear(clause.head())) {
            return false.into();
        }
        // A comparison of anything but small integers is left to the clause, since it may be an error.
        let compare = |later, (is_known, holds): (Code, Code)| {
            is_known.choose(holds.choose(later, false.into()), may.into())
        };
        let mut guard = tests.into_iter().rev().fold(true.into(), compare).after(statements);
        for (pattern, &argument) in
            patterns.iter().zip(arguments).rev().filter(|it| it.0.as_variable().is_none())
        {
            let mut matches = vec![self.has_functor(Code::Local(argument), pattern)];
            matches.extend(may.then(|| self.support.test("cell?", [Code::Local(argument)])));
            guard = any(matches).choose(guard, false.into());
        }
        guard.after(first)
    }

    /// The value that `side` has before the head is unified, if it is an integer or lies near the top.
    fn peek(&mut self, side: &'p Term, patterns: &'p [Term], arguments: &[Local]) -> Option<Code> {
        let Some(variable) = side.as_variable() else {
            return matches!(side.kind, Kind::Integer(_)).then(|| self.constant(side).into());
        };
        let is_it = |term: &Term| term.as_variable() == Some(variable);
        let found = patterns.iter().zip(arguments).find_map(|(pattern, &argument)| {
            let argument = Code::Local(argument);
            if is_it(pattern) {
                return Some(argument);
            }
            let reach = if let Kind::List(_) = pattern.kind { 1 } else { usize::MAX };
            let part = self.argument(
                argument.clone(),
                pattern,
                pattern.parts().iter().take(reach).position(is_it)?,
            );
            Some(self.has_functor(argument, pattern).choose(part, Token::False.into()))
        })?;
        Some(self.support.call("deref", [found]))
    }
}

/// What a guard that holds tells of its clause.
#[derive(Clone, Copy, PartialEq)]
enum Certainty {
    /// It may match.
    May,
    /// It is sure to reach a cut.
    Commits,
}

/// Whether the principal functors of the arguments are all that `head` asks for.
fn is_shallow_and_linear(head: &Term) -> bool {
    let is_shallow = |argument: &Term| {
        let is_one_cell = !matches!(&argument.kind, Kind::List(parts) if parts.len() > 2);
        is_one_cell && argument.parts().iter().all(|part| part.as_variable().is_some())
    };
    head.parts().iter().all(is_shallow) && is_linear(head)
}

fn is_linear(head: &Term) -> bool {
    let mut seen = FxHashSet::default();
    head.variables().all(|variable| seen.insert(variable))
}

/// Whether the arguments of `head` are distinct variables.
fn takes_anything(head: &Term) -> bool {
    head.parts().iter().all(|it| it.as_variable().is_some()) && is_linear(head)
}

fn any(tests: Vec<Code>) -> Code {
    tests.into_iter().rev().fold(false.into(), |later, test| test.choose(true.into(), later))
}

fn list_of(items: Vec<Code>) -> Code {
    items.into_iter().rev().fold(Token::Nil.into(), |tail, item| Code::op(Prim::Cons, [item, tail]))
}
