//! The usual derived forms, built from parts that are already expanded.
//!
//! Some need a variable of their own. Their caller supplies one that captures no name of the program.

use kleene_common::Span;

use crate::ast::{Binding, Declaration, Expr, Kind, Lambda};
use crate::datum::{Data, Datum};

/// A clause of `cond`, other than `else`.
pub struct Clause {
    /// What it starts with.
    pub test: Expr,
    /// What it gives if the test is not false.
    pub outcome: Outcome,
    /// Where it is written.
    pub span: Span,
}

/// What follows the test of a clause.
pub enum Outcome {
    /// Nothing: the test's value is the clause's.
    Test,
    /// `=> receiver`, which is called on the test's value.
    Receiver(Expr),
    /// Anything else.
    Body(Expr),
}

/// `(cond clause … (else default))`.
pub fn cond(
    clauses: Vec<Clause>,
    default: Expr,
    mut hidden: impl FnMut(Span) -> Declaration,
) -> Expr {
    clauses.into_iter().rev().fold(default, |rest, Clause { test, outcome, span }| match outcome {
        Outcome::Test => first_true(hidden(span), test, |value| value, rest, span),
        Outcome::Receiver(receiver) => {
            let receive = |value| Expr { span, kind: Kind::Apply(vec![receiver, value]) };
            first_true(hidden(span), test, receive, rest, span)
        }
        Outcome::Body(body) => conditional(test, body, rest, span),
    })
}

/// `(and part …)`.
pub fn conjunction(parts: Vec<Expr>, span: Span) -> Expr {
    let both = |rest, first| conditional(first, rest, boolean(false, span), span);
    parts.into_iter().rev().reduce(both).unwrap_or(boolean(true, span))
}

/// `(or part …)`.
pub fn disjunction(parts: Vec<Expr>, mut hidden: impl FnMut() -> Declaration, span: Span) -> Expr {
    let either = |rest, first| first_true(hidden(), first, |value| value, rest, span);
    parts.into_iter().rev().reduce(either).unwrap_or(boolean(false, span))
}

/// The two sides of a [`disjunction`], if this `let` is one.
pub(crate) fn as_disjunction<'a>(
    bindings: &'a [Binding],
    body: &'a [Expr],
) -> Option<[&'a Expr; 2]> {
    let ([Binding { declaration, value }], [Expr { kind: Kind::If(parts), .. }]) = (bindings, body)
    else {
        return None;
    };
    let is_bound =
        |part: &Expr| matches!(&part.kind, Kind::Variable(name) if *name == declaration.name);
    (declaration.is_hidden && is_bound(&parts[0]) && is_bound(&parts[1]))
        .then_some([value, &parts[2]])
}

/// `(let ((variable test)) (if variable (using variable) otherwise))`.
fn first_true(
    variable: Declaration,
    test: Expr,
    using: impl FnOnce(Expr) -> Expr,
    otherwise: Expr,
    span: Span,
) -> Expr {
    let choice = conditional(reference(&variable), using(reference(&variable)), otherwise, span);
    let binding = Binding { declaration: variable, value: test };
    Expr { span, kind: Kind::Let(vec![binding], vec![choice]) }
}

/// `((letrec ((name lambda)) name) value …)`, so the values do not see the name.
pub fn named_let(name: Declaration, lambda: Lambda, values: Vec<Expr>, span: Span) -> Expr {
    let procedure = vec![reference(&name)];
    let value = Expr { span, kind: Kind::Lambda(Box::new(lambda)) };
    let operator =
        Expr { span, kind: Kind::Letrec(vec![Binding { declaration: name, value }], procedure) };
    Expr { span, kind: Kind::Apply([operator].into_iter().chain(values).collect()) }
}

/// A `let` for each binding, one within the other.
pub fn let_star(bindings: Vec<Binding>, body: Vec<Expr>, span: Span) -> Expr {
    let nest = |body, binding| vec![Expr { span, kind: Kind::Let(vec![binding], body) }];
    sequence(bindings.into_iter().rev().fold(body, nest), span)
}

/// `(if test then otherwise)`.
pub fn conditional(test: Expr, then: Expr, otherwise: Expr, span: Span) -> Expr {
    Expr { span, kind: Kind::If(Box::new([test, then, otherwise])) }
}

/// Several expressions are the body of a `let` that binds nothing.
pub fn sequence(mut exprs: Vec<Expr>, span: Span) -> Expr {
    if exprs.len() == 1 {
        exprs.remove(0)
    } else {
        Expr { span, kind: Kind::Let(Vec::new(), exprs) }
    }
}

/// A use of the variable.
pub fn reference(declaration: &Declaration) -> Expr {
    Expr { span: declaration.span, kind: Kind::Variable(declaration.name.clone()) }
}

fn boolean(value: bool, span: Span) -> Expr {
    Expr { span, kind: Kind::Literal(Datum { span, kind: Data::Boolean(value) }) }
}
