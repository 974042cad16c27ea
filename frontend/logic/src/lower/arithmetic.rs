//! Arithmetic. What is written out in a clause builds no term, and one function evaluates the terms
//! that are made at run time.

use kleene_ir::Prim;
use kleene_ir::terms::{Local, Statement, Term as Code};

use super::clause::{Clause, Value};
use super::dialect::Calls;
use super::{Lowering, int, switch};
use crate::ast::{Kind, Term};
use crate::reach::Feature;
use kleene_kernel::code::{join, not};

impl<'p> Clause<'_, 'p> {
    pub(super) fn evaluate(&mut self, expression: &'p Term) -> Code {
        match &expression.kind {
            Kind::Integer(_) | Kind::Float(_) => self.value(expression),
            Kind::Variable(variable)
                if let Some(Value { code, is_number: true }) = &self.values[*variable] =>
            {
                code.clone()
            }
            // A unary plus is left to the evaluator, so an error in its operand has the place of the whole.
            Kind::Compound(name, operands)
                if let Some(operation) = operation(name, operands.len())
                    .filter(|_| name != "+" || operands.len() == 2) =>
            {
                let mut operands: Vec<Code> = operands.iter().map(|it| self.evaluate(it)).collect();
                operands.push(self.place(expression.span));
                let result = self.call(operation.function, operands);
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
    pub(super) fn compare_numbers(&mut self, comparison: Comparison, [a, b]: [Code; 2]) -> Code {
        let of_integers = (comparison.of_integers)(a.clone(), b.clone());
        if !self.has(Feature::Floats) {
            return of_integers;
        }
        let general = self.support.test(comparison.general, [a.clone(), b.clone()]);
        Code::op(Prim::BothSmall, [a, b]).choose(of_integers, general)
    }

    /// Defines the function of a dereferenced term that is no small integer. Unless atoms are made at
    /// run time, it needs only the operators that occur as data.
    pub(super) fn define_evaluator(&mut self, evaluator: Local) {
        let term = self.support.local("term");
        let mut body = self.support.call("plain-number", [Code::Local(term)]);
        for arity in [0, 1, 2] {
            let [key, unknown] = ["key", "unknown"].map(|it| self.support.local(it));
            let mut statements = Vec::new();
            let operands: Vec<Code> = (0..arity)
                .map(|index| self.operand(evaluator, term, index, &mut statements))
                .collect();
            let mut cases = Vec::new();
            for operation in OPERATIONS.iter().filter(|it| it.arity == arity) {
                let is_known =
                    self.has(Feature::Atoms) || self.support.dialect.key(operation.name).is_some();
                if is_known && (self.has(Feature::Floats) || !operation.gives_floats) {
                    let applied = self
                        .support
                        .call(operation.function, operands.iter().cloned().chain([int(0)]));
                    cases.push((self.atom_key(operation.name), applied));
                }
            }
            if arity == 0 && cases.is_empty() {
                continue;
            }
            let found = self.support.call("operator-key", [Code::Local(term), int(arity as i64)]);
            let error = self.support.call("plain-number", [Code::Local(term)]).seldom();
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

/// An evaluable functor.
struct Operation {
    name: &'static str,
    arity: usize,
    /// It is in `support/arithmetic.scm` or `floats.scm`, and takes a place after its operands.
    function: &'static str,
    /// Whether it gives a float on integers.
    gives_floats: bool,
}

const fn whole(name: &'static str, arity: usize, function: &'static str) -> Operation {
    Operation { name, arity, function, gives_floats: false }
}

const fn real(name: &'static str, arity: usize, function: &'static str) -> Operation {
    Operation { name, arity, function, gives_floats: true }
}

const OPERATIONS: &[Operation] = &[
    whole("+", 2, "sum"),
    whole("-", 2, "difference"),
    whole("*", 2, "product"),
    whole("//", 2, "truncated-quotient"),
    whole("rem", 2, "truncated-remainder"),
    whole("div", 2, "floored-quotient"),
    whole("mod", 2, "floored-remainder"),
    whole("^", 2, "power"),
    whole("**", 2, "power"),
    whole("min", 2, "least"),
    whole("max", 2, "greatest"),
    whole("gcd", 2, "common-divisor"),
    whole("lcm", 2, "common-multiple"),
    whole("<<", 2, "shift-left"),
    whole(">>", 2, "shift-right"),
    whole("/\\", 2, "bits-of-both"),
    whole("\\/", 2, "bits-of-either"),
    whole("xor", 2, "bits-of-one"),
    whole("getbit", 2, "bit-at"),
    whole("plus", 2, "sum"),
    whole("-", 1, "negation"),
    whole("+", 1, "identity"),
    whole("\\", 1, "complement"),
    whole("abs", 1, "magnitude"),
    whole("sign", 1, "signum"),
    whole("succ", 1, "successor"),
    whole("msb", 1, "highest-bit"),
    whole("lsb", 1, "lowest-bit"),
    whole("popcount", 1, "bit-count"),
    whole("truncate", 1, "truncated"),
    whole("trunc", 1, "truncated"),
    whole("integer", 1, "rounded"),
    whole("round", 1, "rounded"),
    whole("floor", 1, "rounded-down"),
    whole("ceiling", 1, "rounded-up"),
    whole("random", 1, "random-below"),
    whole("max_integer", 0, "greatest-word"),
    whole("min_integer", 0, "least-word"),
    whole("max_tagged_integer", 0, "greatest-small"),
    whole("min_tagged_integer", 0, "least-small"),
    whole("realtime", 0, "whole-seconds"),
    real("/", 2, "ratio"),
    real("atan2", 2, "angle"),
    real("atan", 2, "angle"),
    real("log", 2, "logarithm-to-base"),
    real("copysign", 2, "with-sign-of"),
    real("float", 1, "nearest-float"),
    real("float_integer_part", 1, "integer-part"),
    real("float_fractional_part", 1, "fractional-part"),
    real("sqrt", 1, "square-root"),
    real("exp", 1, "exponential"),
    real("log", 1, "logarithm"),
    real("log2", 1, "binary-logarithm"),
    real("log10", 1, "decimal-logarithm"),
    real("sin", 1, "sine"),
    real("cos", 1, "cosine"),
    real("tan", 1, "tangent"),
    real("cot", 1, "cotangent"),
    real("asin", 1, "arc-sine"),
    real("acos", 1, "arc-cosine"),
    real("atan", 1, "arc-tangent"),
    real("sinh", 1, "hyperbolic-sine"),
    real("cosh", 1, "hyperbolic-cosine"),
    real("tanh", 1, "hyperbolic-tangent"),
    real("asinh", 1, "area-sine"),
    real("acosh", 1, "area-cosine"),
    real("atanh", 1, "area-tangent"),
    real("erf", 1, "error-function"),
    real("pi", 0, "half-turn"),
    real("e", 0, "natural-base"),
    real("inf", 0, "infinity"),
    real("infinite", 0, "infinity"),
    real("nan", 0, "not-a-number"),
    real("epsilon", 0, "float-step"),
    real("random_float", 0, "random-fraction"),
    real("cputime", 0, "processor-seconds"),
];

fn operation(name: &str, arity: usize) -> Option<&'static Operation> {
    OPERATIONS.iter().find(|it| it.arity == arity && it.name == name)
}

/// Whether a program that has this as data may come to have a float. An atom may become any functor.
pub(crate) fn gives_float(term: &Term) -> bool {
    match term.functor() {
        Some(("^" | "**", [_, power])) => power.as_count().is_none(),
        Some(("^" | "**", [])) => true,
        Some((name, parts @ ([] | [_] | [_, _]))) => OPERATIONS
            .iter()
            .any(|it| it.gives_floats && it.name == name && parts.len() <= it.arity),
        _ => matches!(term.kind, Kind::Float(_)),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Comparison {
    /// Makes the test of two integers.
    pub(super) of_integers: fn(Code, Code) -> Code,
    /// The function of `support/floats.scm` for any two numbers.
    general: &'static str,
}

/// The comparison that `goal` is, and its two sides.
pub(super) fn comparison(goal: &Term) -> Option<(Comparison, &[Term; 2])> {
    let (name, sides) = goal.functor()?;
    Some((comparison_named(name)?, sides.try_into().ok()?))
}

pub(super) fn comparison_named(name: &str) -> Option<Comparison> {
    let (of_integers, general): (fn(Code, Code) -> Code, _) = match name {
        "=:=" => (|a, b| Code::op(Prim::Eq, [a, b]), "equal-numbers?"),
        "=\\=" => (|a, b| not(Code::op(Prim::Eq, [a, b])), "unequal-numbers?"),
        "<" => (|a, b| Code::op(Prim::Lt, [a, b]), "less?"),
        ">" => (|a, b| Code::op(Prim::Lt, [b, a]), "greater?"),
        "=<" => (|a, b| not(Code::op(Prim::Lt, [b, a])), "at-most?"),
        ">=" => (|a, b| not(Code::op(Prim::Lt, [a, b])), "at-least?"),
        _ => return None,
    };
    Some(Comparison { of_integers, general })
}
