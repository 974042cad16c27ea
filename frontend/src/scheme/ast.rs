//! The core language, which every rung is parsed into. The top rung's derived forms are expanded.

use std::fmt;

use super::datum::Datum;
use crate::Span;

/// Each rung has all that those below it have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rung {
    L1,
    L2,
    L3,
    L4,
    L5,
    L6,
    L7,
    Scheme,
}

impl Rung {
    /// Those that can wrap a program.
    pub(super) const NUMBERED: [Rung; 7] =
        [Rung::L1, Rung::L2, Rung::L3, Rung::L4, Rung::L5, Rung::L6, Rung::L7];

    pub(super) const fn has_types(self) -> bool {
        matches!(self, Rung::L5 | Rung::L6 | Rung::L7)
    }
}

impl fmt::Display for Rung {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

pub(super) struct Program {
    pub(super) rung: Rung,
    /// Whether it is one form `(L3 …)`, which prints only its last value.
    pub(super) is_wrapped: bool,
    pub(super) forms: Vec<Expr>,
}

/// An expression that an expansion made has the span of the form that it came from.
#[derive(Clone)]
pub(super) struct Expr {
    pub(super) span: Span,
    pub(super) kind: Kind,
}

#[derive(Clone)]
pub(super) enum Kind {
    /// A datum that is its own value: anything but a symbol or a list.
    Literal(Datum),
    Quote(Datum),
    /// What the program binds, or else a primitive, or else nothing.
    Variable(String),
    /// The library's procedure of this name, whatever the program binds. Only expansions make it.
    Library(&'static str),
    If(Box<[Expr; 3]>),
    Lambda(Box<Lambda>),
    /// A body is one or more expressions.
    Let(Vec<Binding>, Vec<Expr>),
    /// The bindings are evaluated and assigned in order.
    Letrec(Vec<Binding>, Vec<Expr>),
    /// The declaration has no annotation.
    Set(Box<Binding>),
    /// Only at the top level.
    Define(Box<Binding>),
    /// The operator, and then the operands.
    Apply(Vec<Expr>),
}

#[derive(Clone)]
pub(super) struct Lambda {
    pub(super) params: Vec<Declaration>,
    /// Takes the list of any further arguments. Only the top rung has it.
    pub(super) rest: Option<Declaration>,
    pub(super) result: Option<Type>,
    pub(super) body: Vec<Expr>,
}

#[derive(Clone)]
pub(super) struct Binding {
    pub(super) declaration: Declaration,
    pub(super) value: Expr,
}

#[derive(Clone)]
pub(super) struct Declaration {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) annotation: Option<Type>,
    /// Whether an expansion made up the name, which then appears nowhere in the file.
    pub(super) is_hidden: bool,
}

/// A type as it is written.
#[derive(Clone)]
pub(super) enum Type {
    Number,
    Boolean,
    String,
    Void,
    Variable(String),
    Procedure(Vec<Type>, Box<Type>),
}

impl Expr {
    /// The direct sub-expressions, in the order of the text.
    pub(super) fn parts(&self) -> Vec<&Expr> {
        match &self.kind {
            Kind::Literal(_) | Kind::Quote(_) | Kind::Variable(_) | Kind::Library(_) => Vec::new(),
            Kind::If(parts) => parts.iter().collect(),
            Kind::Lambda(lambda) => lambda.body.iter().collect(),
            Kind::Let(bindings, body) | Kind::Letrec(bindings, body) => {
                bindings.iter().map(|binding| &binding.value).chain(body).collect()
            }
            Kind::Set(binding) | Kind::Define(binding) => vec![&binding.value],
            Kind::Apply(parts) => parts.iter().collect(),
        }
    }
}
