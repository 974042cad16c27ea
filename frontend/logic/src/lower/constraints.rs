//! Programs use `#=` as an `is` that also works backwards, so most constraints meet only integers. Those are
//! computed in place, and only the others are left to the library.

use kleene_ir::terms::Term as Code;

use super::arithmetic::comparison_named;
use super::clause::Clause;
use super::goals::{Step, Success};
use crate::ast::{Kind, Term};
use crate::goal::Scope;

/// Each constraint, and the comparison that it is on integers.
const RELATIONS: [(&str, &str); 6] =
    [("#=", "=:="), ("#\\=", "=\\="), ("#<", "<"), ("#>", ">"), ("#=<", "=<"), ("#>=", ">=")];

impl<'p> Clause<'_, 'p> {
    /// The code for `goal`, if it is such a constraint and its operands may all be known.
    pub(super) fn constraint(
        &mut self,
        goal: &'p Term,
        rest: &[Step<'p>],
        success: Success,
    ) -> Option<Code> {
        let (name, sides @ [left, right]) = goal.functor()? else { return None };
        let (_, relation) = RELATIONS.iter().find(|it| it.0 == name)?;
        if self.scope != Scope::Program || self.lowering.program.overrides(name, 2, self.scope) {
            return None;
        }
        // A variable that stands alone on one side of an equation may be unknown.
        let (result, operands) = match (left.as_variable(), right.as_variable()) {
            (Some(_), _) if name == "#=" => (Some(left), &sides[1..]),
            (_, Some(_)) if name == "#=" => (Some(right), &sides[..1]),
            _ => (None, sides),
        };
        let parts = Vec::from_iter(operands.iter().flat_map(Term::descendants));
        if !parts.iter().all(|part| is_total(part) && self.as_new(part).is_none()) {
            return None;
        }

        self.share_with_later(goal, rest);
        let then = self.continuation(rest, success);
        let variables = parts.into_iter().filter(|part| part.as_variable().is_some());
        let mut is_known = Code::from(true);
        for (variable, test) in
            variables.map(|it| (it, "small?")).chain(result.map(|it| (it, "small-or-unbound?")))
        {
            let value = self.dereferenced(variable);
            is_known = self.test(test, [value]).choose(is_known, false.into());
        }
        let computed = self.branch(|this| {
            this.nested(|this| {
                let holds = match result {
                    Some(result) => {
                        let operands = [this.value(result), this.evaluate(&operands[0])];
                        this.test("unify-number", operands)
                    }
                    None => {
                        let comparison = comparison_named(relation).expect("it is one");
                        (comparison.of_integers)(this.evaluate(left), this.evaluate(right))
                    }
                };
                this.require(holds);
                this.run(&[Step::Wake], then)
            })
        });
        let posted =
            self.branch(|this| this.nested(|this| this.call_named(goal, name, sides, &[], then)));
        Some(is_known.choose(computed, posted))
    }
}

/// Whether a part of an expression means the same to `is` as to a constraint, on any integers.
fn is_total(part: &Term) -> bool {
    match part.functor() {
        Some(("+" | "-" | "*" | "min" | "max", [_, _]) | ("-" | "abs", [_])) => true,
        Some(("//" | "div" | "mod" | "rem", [_, divisor])) => {
            divisor.as_count().is_some_and(|it| it > 0)
        }
        _ => matches!(part.kind, Kind::Variable(_) | Kind::Integer(_)),
    }
}
