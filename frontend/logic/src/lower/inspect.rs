//! `functor/3`, `=../2`, `arg/3` and `compare/3`, which are expanded in place, so that their
//! results need no variables.

use kleene_ir::Prim;
use kleene_ir::terms::{Statement, Term as Code};

use super::clause::Clause;
use super::goals::{Step, Success};
use super::{function, int};
use crate::ast::Term;

impl<'p> Clause<'_, 'p> {
    pub(super) fn functor(&mut self, goal: &'p Term, [term, name, arity]: &'p [Term; 3]) {
        let take_apart = |this: &mut Self, value: &Code| {
            for (part, pattern) in [("name-of", name), ("arity-of", arity)] {
                let part = this.call(part, [value.clone()]);
                let part = this.once(part);
                this.unify(part, pattern);
            }
        };
        self.either_way(goal, term, take_apart, "skeleton", &goal.parts()[1..]);
    }

    pub(super) fn univ(&mut self, goal: &'p Term, [term, list]: &'p [Term; 2]) {
        let take_apart = |this: &mut Self, value: &Code| {
            let parts = this.call("parts-of", [value.clone()]);
            let parts = this.once(parts);
            this.unify(parts, list);
        };
        self.either_way(goal, term, take_apart, "assemble", &goal.parts()[1..]);
    }

    /// Takes `term` apart, or if it is unbound has `builder` make it from `parts`.
    fn either_way(
        &mut self,
        goal: &'p Term,
        term: &'p Term,
        take_apart: impl Fn(&mut Self, &Code),
        builder: &str,
        parts: &'p [Term],
    ) {
        self.arrive(goal.span);
        let build = |this: &mut Self| {
            let parts = this.operands(parts);
            let built = this.call(builder, parts);
            let built = this.once(built);
            this.unify(built, term);
        };
        if self.as_new(term).is_some() {
            return build(self);
        }
        let value = self.dereferenced(term);
        let is_bound = self.test("bound?", [value.clone()]);
        self.fork(is_bound, parts, &|this| take_apart(this, &value), &build);
    }

    pub(super) fn compare(&mut self, order: &'p Term, sides: &'p [Term]) {
        if self.as_new(order).is_none() && !matches!(order.as_atom(), Some("<" | "=" | ">")) {
            let given = self.dereferenced(order);
            self.perform("check-order", [given]);
        }
        let sides = self.operands(sides);
        let sign = self.call("standard-order", sides);
        let sign = self.once(sign);
        let [less, equal, greater] = ["<", "=", ">"].map(|it| self.lowering.atom(it).into());
        let unequal = Code::op(Prim::SmallLt, [sign.clone(), int(0)]).choose(less, greater);
        let found = self.once(Code::op(Prim::Same, [sign, int(0)]).choose(equal, unequal));
        self.unify(found, order);
    }

    /// Goes straight on with the argument if there is one at a given position. Any other case is
    /// left to the predicate, which may have many answers.
    pub(super) fn arg(&mut self, goal: &'p Term, rest: &[Step<'p>], success: Success) -> Code {
        let [position, term, argument] = goal.parts() else { unreachable!("it is arg/3") };
        self.arrive(goal.span);
        let given = [position, term].map(|it| self.dereferenced(it));
        let [then, found, resume] = ["then", "found", "resume"].map(|it| self.local(it));
        let body = self.branch(|this| {
            this.block(|this| {
                this.unify(Code::Local(found), argument);
                this.run(&[&[Step::Wake], rest].concat(), success)
            })
        });
        self.statements.push(Statement::Functions(vec![function(then, vec![found], body)]));
        let search = self.nested(|this| {
            let entry = this.lowering.library_entry("$core:search_arguments", 3);
            let unknown = this.call("new-variable", []);
            let unknown = this.once(unknown);
            let resume = function(resume, Vec::new(), Code::Call(then, vec![unknown.clone()]));
            Code::Call(entry, [&given[..], &[unknown, resume.into()]].concat())
        });
        let is_there = self.test("has-argument?", given.clone());
        let there = self.call("numbered-argument", given);
        is_there.choose(Code::Call(then, vec![there]), search.seldom())
    }
}
