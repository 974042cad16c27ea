//! The syntax tree. Sequences and chains of operators are lists, so their length costs no stack.

use dashu_int::IBig;

use super::Dialect;
use super::annotation::{Assertion, Definition, Variant};
use crate::Span;
use crate::tokens::Name;

pub(super) struct Program<'s> {
    pub(super) dialect: Dialect,
    pub(super) definitions: Vec<Definition<'s>>,
    pub(super) body: Body<'s>,
    /// Whether its assertions are in square brackets, and so claim that it ends.
    pub(super) is_total: bool,
}

pub(super) enum Body<'s> {
    Commands(Vec<Command<'s>>),
    Expression(Expr<'s>),
}

pub(super) enum Command<'s> {
    Skip,
    Assign(Name<'s>, Expr<'s>),
    Print(Expr<'s>),
    /// Declares a variable for the rest of its sequence.
    New(Name<'s>, Expr<'s>),
    /// A sequence in parentheses.
    Block(Vec<Command<'s>>),
    If(Cond<'s>, Vec<Command<'s>>, Vec<Command<'s>>),
    While(Box<Loop<'s>>),
    /// Takes no step. `equivalent` says that `⇔` joins it to the assertion before.
    Assert {
        assertion: Assertion<'s>,
        equivalent: bool,
    },
}

pub(super) struct Loop<'s> {
    /// That of the word `while`.
    pub(super) span: Span,
    pub(super) test: Cond<'s>,
    pub(super) invariant: Option<Assertion<'s>>,
    pub(super) variant: Option<Variant<'s>>,
    pub(super) body: Vec<Command<'s>>,
}

pub(super) enum Cond<'s> {
    Constant(bool),
    Compare(Box<Expr<'s>>, Relation, Box<Expr<'s>>),
    Not(Box<Cond<'s>>),
    /// Two or more conditions, grouped to the left.
    Join(Connective, Vec<Cond<'s>>),
}

#[derive(Clone)]
pub(super) enum Expr<'s> {
    Numeral(IBig),
    Variable(Name<'s>),
    Negate(Box<Expr<'s>>),
    /// One or more operations of one precedence, grouped to the left.
    Chain(Box<Expr<'s>>, Vec<Link<'s>>),
}

/// An operator, where it stands, and its right operand.
#[derive(Clone)]
pub(super) struct Link<'s> {
    pub(super) operator: Operator,
    pub(super) span: Span,
    pub(super) operand: Expr<'s>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    pub(super) fn spelled(text: &str) -> Option<Operator> {
        use Operator::*;
        let text = if matches!(text, "·" | "×") { "*" } else { text };
        [Add, Subtract, Multiply, Divide, Remainder].into_iter().find(|op| op.symbol() == text)
    }

    pub(super) fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
        }
    }

    pub(super) fn is_additive(self) -> bool {
        matches!(self, Operator::Add | Operator::Subtract)
    }

    pub(super) fn divides(self) -> bool {
        matches!(self, Operator::Divide | Operator::Remainder)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub(super) fn spelled(text: &str) -> Option<Relation> {
        Some(match text {
            "=" | "==" => Relation::Equal,
            "<>" | "!=" | "≠" => Relation::Unequal,
            "<" => Relation::Less,
            "<=" | "≤" => Relation::AtMost,
            ">" => Relation::Greater,
            ">=" | "≥" => Relation::AtLeast,
            _ => return None,
        })
    }

    pub(super) fn symbol(self) -> &'static str {
        match self {
            Relation::Equal => "=",
            Relation::Unequal => "<>",
            Relation::Less => "<",
            Relation::AtMost => "<=",
            Relation::Greater => ">",
            Relation::AtLeast => ">=",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Connective {
    And,
    Or,
}

impl Connective {
    pub(super) fn word(self) -> &'static str {
        match self {
            Connective::And => "and",
            Connective::Or => "or",
        }
    }

    /// The value of one side that settles the whole.
    pub(super) fn deciding(self) -> bool {
        self == Connective::Or
    }
}
