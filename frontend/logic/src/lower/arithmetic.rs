//! Arithmetic that is written out in a clause, which builds no term.

use kleene_ir::Prim;
use kleene_ir::terms::Term as Code;

use super::clause::{Clause, Value};
use crate::ast::{Kind, Term};
use kleene_kernel::code::not;

impl<'p> Clause<'_, 'p> {
    pub(super) fn evaluate(&mut self, expression: &'p Term) -> Code {
        match &expression.kind {
            Kind::Integer(_) => self.value(expression),
            Kind::Variable(variable)
                if let Some(Value { code, is_integer: true }) = &self.values[*variable] =>
            {
                code.clone()
            }
            Kind::Compound(name, operands)
                if let Some((operation, may_fail)) = operation(name, operands.len()) =>
            {
                let mut operands: Vec<Code> = operands.iter().map(|it| self.evaluate(it)).collect();
                operands.extend(may_fail.then(|| self.place(expression.span)));
                let result = self.call(operation, operands);
                self.once(result)
            }
            _ => {
                let operands = [self.value(expression), self.place(expression.span)];
                let result = self.call("integer-at", operands);
                self.once(result)
            }
        }
    }
}

/// The function of `support/arithmetic.scm` for an operator, and whether it takes a place.
fn operation(name: &str, arity: usize) -> Option<(&'static str, bool)> {
    Some(match (name, arity) {
        ("+", 2) => ("sum", false),
        ("-", 2) => ("difference", false),
        ("*", 2) => ("product", false),
        ("/", 2) => ("whole-quotient", true),
        ("//", 2) => ("truncated-quotient", true),
        ("rem", 2) => ("truncated-remainder", true),
        ("div", 2) => ("floored-quotient", true),
        ("mod", 2) => ("floored-remainder", true),
        ("^" | "**", 2) => ("whole-power", true),
        ("min", 2) => ("least", false),
        ("max", 2) => ("greatest", false),
        ("gcd", 2) => ("common-divisor", false),
        ("<<", 2) => ("shift-left", false),
        (">>", 2) => ("shift-right", false),
        ("/\\", 2) => ("bits-of-both", false),
        ("\\/", 2) => ("bits-of-either", false),
        ("xor", 2) => ("bits-of-one", false),
        ("-", 1) => ("negation", false),
        ("\\", 1) => ("complement", false),
        ("abs", 1) => ("magnitude", false),
        ("sign", 1) => ("signum", false),
        _ => return None,
    })
}

/// Makes the test of two integers.
pub(super) type Comparison = fn(Code, Code) -> Code;

/// The comparison that `goal` is, and its two sides.
pub(super) fn comparison(goal: &Term) -> Option<(Comparison, &[Term; 2])> {
    let (name, sides) = goal.functor()?;
    let compare: Comparison = match name {
        "=:=" => |a, b| Code::op(Prim::Eq, [a, b]),
        "=\\=" => |a, b| not(Code::op(Prim::Eq, [a, b])),
        "<" => |a, b| Code::op(Prim::Lt, [a, b]),
        ">" => |a, b| Code::op(Prim::Lt, [b, a]),
        "=<" => |a, b| not(Code::op(Prim::Lt, [b, a])),
        ">=" => |a, b| not(Code::op(Prim::Lt, [a, b])),
        _ => return None,
    };
    Some((compare, sides.try_into().ok()?))
}
