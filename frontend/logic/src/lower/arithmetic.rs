//! Arithmetic. What is written out in a clause builds no term, and one function evaluates the terms
//! that are made at run time.

use kleene_ir::Prim;
use kleene_ir::terms::{Local, Statement, Term as Code};

use super::clause::{Clause, Value};
use super::{Lowering, int, switch};
use crate::ast::{Kind, Term};
use kleene_kernel::code::{join, not};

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
                let value = self.value(expression);
                let value = self.call("operand-value", [value]);
                let value = match expression.as_variable() {
                    Some(variable) => self.set(variable, value, false),
                    None => self.once(value),
                };
                let support = &mut self.lowering.support;
                let evaluator =
                    *self.lowering.evaluator.get_or_insert_with(|| support.local("evaluate"));
                let evaluated = self.nested(|this| {
                    this.arrive(expression.span);
                    Code::Call(evaluator, vec![value.clone()])
                });
                let is_small = self.test("small?", [value.clone()]);
                self.once(is_small.choose(value, evaluated.seldom()))
            }
        }
    }
}

impl Lowering<'_> {
    /// Defines the function of a dereferenced term that is no small integer. No atom is made at
    /// run time, so it needs only the operators that occur as data.
    pub(super) fn define_evaluator(&mut self, evaluator: Local) {
        let term = self.support.local("term");
        let mut body = self.support.call("plain-integer", [Code::Local(term)]);
        for arity in [1, 2] {
            let [key, unknown] = ["key", "unknown"].map(|it| self.support.local(it));
            let mut statements = Vec::new();
            let operands: Vec<Code> = (0..arity)
                .map(|index| self.operand(evaluator, term, index, &mut statements))
                .collect();
            let mut cases = Vec::new();
            for &(name, _, function, may_fail) in OPERATIONS.iter().filter(|it| it.1 == arity) {
                let Some(key) = self.known_key(name) else { continue };
                let place = may_fail.then(|| self.support.call("current-place", []));
                cases.push((
                    key,
                    self.support.call(function, operands.iter().cloned().chain(place)),
                ));
            }
            let found = self.support.call("operator-key", [Code::Local(term), int(arity as i64)]);
            let error = self.support.call("plain-integer", [Code::Local(term)]).seldom();
            let applied =
                join(unknown, switch(key, cases, &Code::Jump(unknown, Vec::new())), error);
            body = Code::Local(key)
                .choose(applied.after(statements), body)
                .after(vec![Statement::Let(key, found)]);
        }
        self.define(evaluator, vec![term], body);
    }

    fn operand(
        &mut self,
        evaluator: Local,
        term: Local,
        index: usize,
        statements: &mut Vec<Statement>,
    ) -> Code {
        let part = self.support.call("compound-argument", [Code::Local(term), int(index as i64)]);
        let part = self.support.call("operand-value", [part]);
        let part = self.support.once(part, statements);
        let is_small = self.support.test("small?", [part.clone()]);
        let value = is_small.choose(part.clone(), Code::Call(evaluator, vec![part]));
        self.support.once(value, statements)
    }
}

/// Each operator with its arity, its function in `support/arithmetic.scm`, and whether that takes a
/// place.
const OPERATIONS: &[(&str, usize, &str, bool)] = &[
    ("+", 2, "sum", false),
    ("-", 2, "difference", false),
    ("*", 2, "product", false),
    ("/", 2, "whole-quotient", true),
    ("//", 2, "truncated-quotient", true),
    ("rem", 2, "truncated-remainder", true),
    ("div", 2, "floored-quotient", true),
    ("mod", 2, "floored-remainder", true),
    ("^", 2, "whole-power", true),
    ("**", 2, "whole-power", true),
    ("min", 2, "least", false),
    ("max", 2, "greatest", false),
    ("gcd", 2, "common-divisor", false),
    ("<<", 2, "shift-left", false),
    (">>", 2, "shift-right", false),
    ("/\\", 2, "bits-of-both", false),
    ("\\/", 2, "bits-of-either", false),
    ("xor", 2, "bits-of-one", false),
    ("-", 1, "negation", false),
    ("\\", 1, "complement", false),
    ("abs", 1, "magnitude", false),
    ("sign", 1, "signum", false),
    ("+", 1, "identity", false),
];

fn operation(name: &str, arity: usize) -> Option<(&'static str, bool)> {
    // A unary plus is left to the evaluator, so an error in its operand has the place of the whole.
    let mut known = OPERATIONS.iter().filter(|it| (it.0, it.1) != ("+", 1));
    known.find(|it| (it.0, it.1) == (name, arity)).map(|it| (it.2, it.3))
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
