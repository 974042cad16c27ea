//! Bodies: conjunction, the other control constructs, and calls.
//!
//! What follows a call is its continuation, a closure. A disjunction makes its continuation once,
//! for both sides, and leaves a choice point unless a test decides it.

use kleene_ir::terms::{Local, Statement, Term as Code};

use super::builtins::is_simple;
use super::clause::Clause;
use super::{Scope, function, int};
use crate::ast::Term;
use kleene_kernel::code::not;

/// Something that is left to do.
#[derive(Clone, Copy)]
pub(super) enum Step<'p> {
    /// With the choice point that a cut in it goes back to.
    Goal(&'p Term, Local),
    Cut(Local),
    /// Adds a copy of the term to the bag of a `findall`.
    Collect(&'p Term, Local),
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
            match step {
                Step::Cut(barrier) => self.perform("cut", [Code::Local(barrier)]),
                Step::Collect(template, bag) => {
                    let copied = self.value(template);
                    self.perform("collect", [Code::Local(bag), copied]);
                }
                Step::Fail => return self.fail(),
                Step::Goal(goal, barrier) => match goal.functor() {
                    Some(("!", [])) => self.perform("cut", [Code::Local(barrier)]),
                    Some(("fail" | "false", [])) => return self.fail(),
                    _ if self.expand(goal) => {}
                    _ => return self.goal(goal, barrier, &steps[index + 1..], success),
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
        match goal.functor() {
            Some((";" | "->", [_, _]) | ("\\+", [_])) => {
                self.share_with_later(goal);
                let success = self.continuation(rest, success);
                self.control(goal, barrier, success)
            }
            Some(("findall", [template, generator, result])) => {
                self.share_with_later(goal);
                template.variables().for_each(|variable| _ = self.variable(variable));
                let success = self.continuation(rest, success);
                self.findall(template, generator, result, success)
            }
            Some(("arg", [_, _, _])) => self.arg(goal, rest, success),
            Some(("call", [callee, extra @ ..])) if extra.len() < 8 => {
                self.call_term(goal, callee, extra, rest, success)
            }
            Some((name, arguments)) => {
                let scope = self.lowering.find(name, arguments.len(), self.scope).map(|it| it.1);
                if scope != Some(Scope::Program) {
                    self.arrive(goal.span);
                }
                let Some(entry) = self.lowering.entry(name, arguments.len(), self.scope) else {
                    let operands = [self.lowering.atom(name).into(), int(arguments.len() as i64)];
                    return self.call("unknown-predicate", operands);
                };
                let mut operands: Vec<Code> = arguments.iter().map(|it| self.value(it)).collect();
                operands.push(self.continuation(rest, success).into());
                Code::Call(entry, operands)
            }
            None => self.call_term(goal, goal, &[], rest, success),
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

    fn control(&mut self, goal: &'p Term, barrier: Local, success: Success) -> Code {
        let part = |term| steps(term, barrier);
        match goal.functor() {
            Some(("\\+", [negated])) if self.is_test(negated) => {
                let holds = self.holds(negated);
                self.require(not(holds));
                self.run(&[], success)
            }
            Some(("\\+", [negated])) => self.conditional(negated, &[Step::Fail], &[], success),
            Some(("->", [test, then])) => {
                self.conditional(test, &part(then), &[Step::Fail], success)
            }
            Some((_, [left, right])) if let Some(("->", [test, then])) = left.functor() => {
                self.conditional(test, &part(then), &part(right), success)
            }
            Some((_, [left, right])) => {
                self.push_choice(|this| this.run(&part(right), success));
                self.run(&part(left), success)
            }
            _ => unreachable!("there is no other control construct"),
        }
    }

    fn conditional(
        &mut self,
        test: &'p Term,
        then: &[Step<'p>],
        otherwise: &[Step<'p>],
        success: Success,
    ) -> Code {
        let tests = test.conjuncts();
        if tests.iter().all(|goal| self.is_test(goal)) {
            test.variables().for_each(|variable| _ = self.variable(variable));
            let each: Vec<Code> = tests
                .into_iter()
                .map(|goal| self.branch(|this| this.nested(|this| this.holds(goal))))
                .collect();
            let all = each
                .into_iter()
                .rev()
                .fold(true.into(), |later, first| first.choose(later, false.into()));
            let [then, otherwise] = [then, otherwise]
                .map(|steps| self.branch(|this| this.nested(|this| this.run(steps, success))));
            return all.choose(then, otherwise);
        }
        if tests.iter().all(|goal| is_simple(goal, self.scope)) {
            return self.attempt(
                true,
                |this| tests.iter().for_each(|goal| _ = this.expand(goal)),
                |this| this.run(then, success),
                |this| this.run(otherwise, success),
            );
        }
        let before = self.barrier();
        self.push_choice(|this| this.run(otherwise, success));
        let steps = [steps(test, self.barrier()), vec![Step::Cut(before)], then.to_vec()];
        self.run(&steps.concat(), success)
    }

    fn findall(
        &mut self,
        template: &'p Term,
        generator: &'p Term,
        result: &'p Term,
        success: Success,
    ) -> Code {
        let (bag, empty) = (self.local("bag"), self.call("new-bag", []));
        self.statements.push(Statement::Let(bag, empty));
        self.push_choice(|this| {
            let found = this.call("contents", [Code::Local(bag)]);
            this.unify(found, result);
            this.run(&[], success)
        });
        let steps =
            [steps(generator, self.barrier()), vec![Step::Collect(template, bag), Step::Fail]];
        self.run(&steps.concat(), success)
    }

    /// Gives a value to each variable of `construct` that is used after it, whichever way it goes.
    fn share_with_later(&mut self, construct: &Term) {
        let (variables, end) = (&self.sentence.variables, construct.span.range().end);
        let later = construct.variables().filter(|&it| variables[it].last.range().end > end);
        later.for_each(|variable| _ = self.variable(variable));
    }

    fn continuation(&mut self, rest: &[Step<'p>], success: Success) -> Success {
        if rest.is_empty() {
            return success;
        }
        let local = self.local("then");
        let body = self.branch(|this| this.block(|this| this.run(rest, success)));
        self.statements.push(Statement::Functions(vec![function(local, Vec::new(), body)]));
        Success::Known(local)
    }

    fn push_choice(&mut self, retry: impl FnOnce(&mut Self) -> Code) {
        let (local, body) = (self.local("retry"), self.branch(|this| this.block(retry)));
        self.perform("push-choice", [function(local, Vec::new(), body).into()]);
    }

    /// The choice point that is the newest here.
    pub(super) fn barrier(&mut self) -> Local {
        let (barrier, choice) = (self.local("barrier"), self.call("current-choice", []));
        self.statements.push(Statement::Let(barrier, choice));
        barrier
    }
}

impl From<Success> for Code {
    fn from((Success::Closure(local) | Success::Known(local)): Success) -> Code {
        Code::Local(local)
    }
}
