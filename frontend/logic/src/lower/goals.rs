//! Bodies: conjunctions and calls. What follows a call is its continuation, a closure.

use kleene_ir::terms::{Local, Statement, Term as Code};

use super::builtins::Role;
use super::clause::Clause;
use super::function;
use crate::ast::Term;
use crate::goal::{Construct, Scope};
use crate::reach::Feature;

/// Something that is left to do.
#[derive(Clone, Copy)]
pub(super) enum Step<'p> {
    /// With the choice point that a cut in it goes back to.
    Goal(&'p Term, Local),
    /// Goes on if the goal has no answer.
    Refute(&'p Term),
    /// Gives a choice point to a function of `support/`, such as `cut`.
    Mark(&'static str, Local),
    /// Adds a copy of the term to the bag of a `findall`.
    Collect(&'p Term, Local),
    /// Runs the goals that wait for a variable which has been bound.
    Wake,
    Fail,
}

/// A success continuation.
#[derive(Clone, Copy)]
pub(super) enum Success {
    Closure(Local),
    /// A function that is in scope. It needs no closure unless it is passed to a predicate.
    Known(Local),
}

pub(super) fn steps(body: &Term, barrier: Local) -> Vec<Step<'_>> {
    body.conjuncts().into_iter().map(|goal| Step::Goal(goal, barrier)).collect()
}

impl<'p> Clause<'_, 'p> {
    pub(super) fn run(&mut self, steps: &[Step<'p>], success: Success) -> Code {
        for (index, &step) in steps.iter().enumerate() {
            let rest = &steps[index + 1..];
            match step {
                Step::Mark(function, choice) => self.perform(function, [Code::Local(choice)]),
                Step::Collect(template, bag) => {
                    let copied = self.value(template);
                    self.perform("collect", [Code::Local(bag), copied]);
                }
                Step::Wake if self.lowering.has(Feature::Attributes) => {
                    return self.wake(rest, success);
                }
                Step::Wake => {}
                Step::Fail => return self.fail(),
                Step::Refute(goal) => {
                    let success = self.continuation(rest, success);
                    return self.refute(goal, success);
                }
                Step::Goal(goal, barrier) => match (goal.as_atom(), self.may_wake(goal)) {
                    (Some("!"), _) => self.perform("cut", [Code::Local(barrier)]),
                    (Some("fail" | "false"), _) => return self.fail(),
                    _ if !self.lowering.is_expanded(goal, self.scope) => {
                        return self.goal(goal, barrier, rest, success);
                    }
                    (_, may_wake) => {
                        self.expand(goal);
                        if may_wake {
                            return self.wake(rest, success);
                        }
                    }
                },
            }
        }
        match success {
            Success::Closure(closure) => Code::Apply(vec![Code::Local(closure)]),
            Success::Known(function) => Code::Call(function, Vec::new()),
        }
    }

    fn goal(
        &mut self,
        goal: &'p Term,
        barrier: Local,
        rest: &[Step<'p>],
        success: Success,
    ) -> Code {
        let program = self.lowering.program;
        match program.construct(goal, self.scope) {
            Some(Construct::Qualified(inner)) => {
                return self.run(&[&steps(inner, barrier), rest].concat(), success);
            }
            Some(construct) => {
                self.share_with_later(goal, rest);
                let success = self.continuation(rest, success);
                return self.control(construct, barrier, success);
            }
            None => {}
        }
        match goal.functor() {
            Some(("arg", [_, _, _])) => self.arg(goal, rest, success),
            Some(("call", [callee, extra @ ..])) if extra.len() < 8 => {
                self.call_term(goal, callee, extra, rest, success)
            }
            _ if let Some(code) = self.constraint(goal, rest, success) => code,
            Some((name, arguments)) => self.call_named(goal, name, arguments, rest, success),
            None => self.call_term(goal, goal, &[], rest, success),
        }
    }

    pub(super) fn call_named(
        &mut self,
        goal: &Term,
        name: &'p str,
        arguments: &'p [Term],
        rest: &[Step<'p>],
        success: Success,
    ) -> Code {
        if let Some((function, Role::Search)) = self.lowering.builtin(goal, self.scope) {
            let mut operands = self.operands(arguments);
            let succeed = self.continuation(rest, success).into();
            operands.push(self.lowering.waking(succeed));
            return self.call(&function, operands);
        }
        // Where variables have attributes, only unifying two terms tells whether they differ.
        let name = if (name, arguments.len()) == ("\\=", 2) { "$attributes:differ" } else { name };
        let predicate = self.lowering.program.resolve(name, arguments.len(), self.scope);
        assert!(
            predicate.is_some() || self.scope == Scope::Program,
            "the library has no {name}/{}",
            arguments.len()
        );
        if predicate.is_none_or(|it| it.scope != Scope::Program || self.lowering.is_stored(it)) {
            self.arrive(goal.span);
        }
        let mut operands: Vec<Code> = arguments.iter().map(|it| self.value(it)).collect();
        operands.push(self.continuation(rest, success).into());
        match predicate {
            Some(predicate) => Code::Call(self.lowering.entry(predicate), operands),
            None => self.lowering.call_stored(name, operands),
        }
    }

    fn call_term(
        &mut self,
        goal: &Term,
        callee: &'p Term,
        extra: &'p [Term],
        rest: &[Step<'p>],
        success: Success,
    ) -> Code {
        self.arrive(goal.span);
        let callee = self.dereferenced(callee);
        let extra = extra.iter().map(|argument| self.value(argument)).collect();
        let (name, extra) = (self.call("callee", [callee.clone()]), self.list(extra));
        let arguments = self.call("arguments-of", [callee, extra]);
        let support = &mut self.lowering.support;
        let dispatcher = *self.lowering.dispatcher.get_or_insert_with(|| support.local("call"));
        Code::Call(dispatcher, vec![name, arguments, self.continuation(rest, success).into()])
    }

    fn wake(&mut self, rest: &[Step<'p>], success: Success) -> Code {
        let then = self.continuation(rest, success);
        let resume = function(self.local("resume"), Vec::new(), self.run(&[], then));
        let wake =
            Code::Call(self.lowering.library_entry("$attributes:wake", 0), vec![resume.into()]);
        self.test("woken?", []).choose(wake.seldom(), self.run(&[], then))
    }

    /// Gives a value to each variable of `construct` that is used after it, whichever way it goes.
    pub(super) fn share_with_later(&mut self, construct: &Term, rest: &[Step]) {
        let mut is_new = vec![false; self.values.len()];
        construct
            .variables()
            .for_each(|variable| is_new[variable] = self.values[variable].is_none());
        for step in rest.iter().filter(|_| is_new.contains(&true)) {
            if let Step::Goal(term, _) | Step::Refute(term) | Step::Collect(term, _) = step {
                term.variables()
                    .filter(|&it| is_new[it])
                    .for_each(|variable| _ = self.variable(variable));
            }
        }
    }

    pub(super) fn continuation(&mut self, rest: &[Step<'p>], success: Success) -> Success {
        if rest.is_empty() {
            return success;
        }
        let local = self.local("then");
        let body = self.branch(|this| this.block(|this| this.run(rest, success)));
        self.statements.push(Statement::Functions(vec![function(local, Vec::new(), body)]));
        Success::Known(local)
    }
}

impl From<Success> for Code {
    fn from((Success::Closure(local) | Success::Known(local)): Success) -> Code {
        Code::Local(local)
    }
}
