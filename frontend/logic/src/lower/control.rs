//! The control constructs. Each is given its continuation once, for all its branches, and leaves a choice
//! point unless a test decides it.

use kleene_ir::terms::{Local, Statement, Term as Code};
use kleene_kernel::code::not;

use super::clause::Clause;
use super::function;
use super::goals::{Step, Success, steps};
use crate::ast::Term;
use crate::goal::{Construct, Scope};
use crate::reach::Feature;

impl<'p> Clause<'_, 'p> {
    pub(super) fn control(
        &mut self,
        construct: Construct<'p>,
        barrier: Local,
        success: Success,
    ) -> Code {
        let part = |term| steps(term, barrier);
        match construct {
            Construct::Either(left, right) => {
                self.push_choice(|this| this.run(&part(right), success));
                self.run(&part(left), success)
            }
            Construct::If { test, then, otherwise, is_soft } => {
                let otherwise = otherwise.map_or(vec![Step::Fail], part);
                match is_soft {
                    true => self.soft_conditional(test, &part(then), &otherwise, success),
                    false => self.conditional(test, &part(then), &otherwise, success),
                }
            }
            Construct::Not(goal) => self.refute(goal, success),
            Construct::Once(goal) => self.conditional(goal, &[], &[Step::Fail], success),
            Construct::Ignore(goal) => self.conditional(goal, &[], &[], success),
            Construct::Forall(each, test) => {
                let before = self.barrier();
                self.push_choice(|this| this.run(&[], success));
                let refuted = vec![Step::Refute(test), Step::Mark("cut", before), Step::Fail];
                let steps = [steps(each, self.barrier()), refuted].concat();
                self.run(&steps, success)
            }
            Construct::Findall { template, generator, results } => {
                self.findall(template, generator, results, success)
            }
            Construct::Catch { goal, catcher, recovery } => {
                self.catch(goal, catcher, recovery, success)
            }
            Construct::Qualified(goal) => self.run(&part(goal), success),
            Construct::Hook(goal) => {
                let (name, arguments) = goal.functor().expect("a hook is written out");
                let own = self.lowering.program.resolve(name, arguments.len(), Scope::Program);
                let Some(predicate) = own.filter(|it| it.scope == Scope::Program) else {
                    return self.fail();
                };
                let operands =
                    arguments.iter().map(|it| self.value(it)).chain([success.into()]).collect();
                Code::Call(self.lowering.entry(predicate), operands)
            }
        }
    }

    pub(super) fn refute(&mut self, goal: &'p Term, success: Success) -> Code {
        if !self.lowering.is_test(goal, self.scope) {
            return self.conditional(goal, &[Step::Fail], &[], success);
        }
        let holds = self.holds(goal);
        self.require(not(holds));
        self.run(&[], success)
    }

    fn conditional(
        &mut self,
        test: &'p Term,
        then: &[Step<'p>],
        otherwise: &[Step<'p>],
        success: Success,
    ) -> Code {
        let tests = test.conjuncts();
        if tests.iter().all(|goal| self.lowering.is_test(goal, self.scope)) {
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
        let may_wake = || tests.len() > 1 || self.may_wake(test);
        if tests.iter().all(|goal| self.lowering.is_simple(goal, self.scope))
            && !(self.lowering.has(Feature::Attributes) && may_wake())
        {
            return self.attempt(
                true,
                |this| tests.iter().for_each(|goal| this.expand(goal)),
                |this| this.run(then, success),
                |this| this.run(otherwise, success),
            );
        }
        let before = self.barrier();
        self.push_choice(|this| this.run(otherwise, success));
        let steps = [steps(test, self.barrier()), vec![Step::Mark("cut", before)], then.to_vec()];
        self.run(&steps.concat(), success)
    }

    fn soft_conditional(
        &mut self,
        test: &'p Term,
        then: &[Step<'p>],
        otherwise: &[Step<'p>],
        success: Success,
    ) -> Code {
        self.push_choice(|this| this.run(otherwise, success));
        let own = self.barrier();
        self.run(
            &[steps(test, own), vec![Step::Mark("soft-cut", own)], then.to_vec()].concat(),
            success,
        )
    }

    fn findall(
        &mut self,
        template: &'p Term,
        generator: &'p Term,
        results: &'p Term,
        success: Success,
    ) -> Code {
        let (bag, empty) = (self.local("bag"), self.call("new-bag", []));
        self.statements.push(Statement::Let(bag, empty));
        self.push_choice(|this| {
            let found = this.call("contents", [Code::Local(bag)]);
            let found = this.once(found);
            this.unify(found, results);
            this.run(&[Step::Wake], success)
        });
        let steps =
            [steps(generator, self.barrier()), vec![Step::Collect(template, bag), Step::Fail]];
        self.run(&steps.concat(), success)
    }

    fn catch(
        &mut self,
        goal: &'p Term,
        catcher: &'p Term,
        recovery: &'p Term,
        success: Success,
    ) -> Code {
        let catcher = self.value(catcher);
        let recover = self.closure("recover", |this| {
            let steps = [vec![Step::Wake], steps(recovery, this.barrier())];
            this.run(&steps.concat(), success)
        });
        self.perform("push-catcher", [catcher, recover]);
        let own = self.barrier();
        self.run(&[steps(goal, own), vec![Step::Mark("leave-catcher", own)]].concat(), success)
    }

    fn push_choice(&mut self, retry: impl FnOnce(&mut Self) -> Code) {
        let retry = self.closure("retry", retry);
        self.perform("push-choice", [retry]);
    }

    /// A closure of no arguments, which goes on from the values that the variables have here.
    fn closure(&mut self, name: &str, body: impl FnOnce(&mut Self) -> Code) -> Code {
        function(self.local(name), Vec::new(), self.branch(|this| this.block(body))).into()
    }

    /// The choice point that is the newest here.
    pub(super) fn barrier(&mut self) -> Local {
        let (barrier, choice) = (self.local("barrier"), self.call("current-choice", []));
        self.statements.push(Statement::Let(barrier, choice));
        barrier
    }
}
