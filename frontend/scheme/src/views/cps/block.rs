//! Converted code as a flat list of steps, each of which encloses all that follows it.

use crate::ast::{Binding, Expr, Kind, Rung};
use crate::views::build;

/// In what each step stands for, `…` is the rest of the block.
pub(super) enum Step {
    /// `(operator operand (lambda (result) …))`
    Call { parts: Vec<Expr>, result: String },
    /// `(let ((cont (lambda (result) …))) body)`
    Join { cont: String, result: String, body: Box<Expr> },
    /// `(let bindings …)`
    Let(Vec<Binding>),
    /// `(letrec bindings …)`
    Letrec(Vec<Binding>),
    /// `effect …`
    Effect(Expr),
}

/// The body that takes the steps, and then evaluates `last`.
pub(super) fn nest(steps: Vec<Step>, last: Expr, rung: Rung) -> Vec<Expr> {
    let mut backwards = vec![last];
    for step in steps.into_iter().rev() {
        let mut rest = || backwards.drain(..).rev().collect();
        let expr = match step {
            Step::Call { mut parts, result } => {
                parts.push(build::lambda([result.as_str()], None, rest()));
                build::expr(Kind::Apply(parts))
            }
            Step::Join { cont, result, body } => {
                let continuation = build::lambda([result.as_str()], None, rest());
                bind(vec![build::binding(&cont, continuation)], vec![*body], rung)
            }
            Step::Let(bindings) => bind(bindings, rest(), rung),
            Step::Letrec(bindings) => build::expr(Kind::Letrec(bindings, rest())),
            Step::Effect(effect) => effect,
        };
        backwards.push(expr);
    }
    backwards.reverse();
    backwards
}

/// A body as one expression.
pub(super) fn enclose(mut body: Vec<Expr>, rung: Rung) -> Expr {
    if body.len() == 1 { body.remove(0) } else { bind(Vec::new(), body, rung) }
}

fn bind(bindings: Vec<Binding>, body: Vec<Expr>, rung: Rung) -> Expr {
    if rung < Rung::L3 { build::bind_by_call(bindings, body) } else { build::bind(bindings, body) }
}
