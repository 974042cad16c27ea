//! The syntax tree. Sequences and chains of operators are lists, so their length costs no stack.

use dashu_int::IBig;

use crate::Dialect;
use kleene_common::Span;
use kleene_common::tokens::Name;

pub(crate) struct Program<'s> {
    pub(crate) dialect: Dialect,
    pub(crate) definitions: Vec<Definition<'s>>,
    pub(crate) body: Body<'s>,
    /// Whether its assertions are in square brackets, and so claim that it ends.
    pub(crate) is_total: bool,
}

pub(crate) enum Body<'s> {
    Commands(Vec<Command<'s>>),
    Expression(Expr<'s>),
}

pub(crate) enum Command<'s> {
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

pub(crate) struct Loop<'s> {
    /// That of the word `while`.
    pub(crate) span: Span,
    pub(crate) test: Cond<'s>,
    pub(crate) invariant: Option<Assertion<'s>>,
    pub(crate) variant: Option<Variant<'s>>,
    pub(crate) body: Vec<Command<'s>>,
}

pub(crate) enum Cond<'s> {
    Constant(bool),
    Compare(Box<Expr<'s>>, Relation, Box<Expr<'s>>),
    Not(Box<Cond<'s>>),
    /// Two or more conditions, grouped to the left.
    Join(Connective, Vec<Cond<'s>>),
}

#[derive(Clone)]
pub(crate) enum Expr<'s> {
    Numeral(IBig),
    Variable(Name<'s>),
    Negate(Box<Expr<'s>>),
    /// One or more operations of one precedence, grouped to the left.
    Chain(Box<Expr<'s>>, Vec<Link<'s>>),
}

/// An operator, where it stands, and its right operand.
#[derive(Clone)]
pub(crate) struct Link<'s> {
    pub(crate) operator: Operator,
    pub(crate) span: Span,
    pub(crate) operand: Expr<'s>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    pub(crate) fn spelled(text: &str) -> Option<Operator> {
        use Operator::*;
        let text = if matches!(text, "·" | "×") { "*" } else { text };
        [Add, Subtract, Multiply, Divide, Remainder].into_iter().find(|op| op.symbol() == text)
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
        }
    }

    pub(crate) fn is_additive(self) -> bool {
        matches!(self, Operator::Add | Operator::Subtract)
    }

    pub(crate) fn divides(self) -> bool {
        matches!(self, Operator::Divide | Operator::Remainder)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub(crate) fn spelled(text: &str) -> Option<Relation> {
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

    pub(crate) fn symbol(self) -> &'static str {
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
pub(crate) enum Connective {
    And,
    Or,
}

impl Connective {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Connective::And => "and",
            Connective::Or => "or",
        }
    }

    /// The value of one side that settles the whole.
    pub(crate) fn deciding(self) -> bool {
        self == Connective::Or
    }
}

/// A function that only annotations can call.
pub(crate) struct Definition<'s> {
    pub(crate) name: Name<'s>,
    pub(crate) params: Vec<Name<'s>>,
    pub(crate) variant: Option<Term<'s>>,
    pub(crate) body: Term<'s>,
}

pub(crate) struct Variant<'s> {
    /// Names the measure's value at the start of the loop's body.
    pub(crate) name: Option<Name<'s>>,
    pub(crate) measure: Term<'s>,
    pub(crate) span: Span,
}

pub(crate) struct Assertion<'s> {
    pub(crate) formula: Formula<'s>,
    pub(crate) span: Span,
}

pub(crate) enum Formula<'s> {
    Constant(bool),
    /// `a ≤ b < c`, which is `a ≤ b ∧ b < c`.
    Compare(Term<'s>, Vec<(Relation, Term<'s>)>),
    Not(Box<Formula<'s>>),
    /// Two or more formulas. Implications group to the right.
    Join(Logic, Vec<Formula<'s>>),
    Quantified {
        universal: bool,
        names: Vec<Name<'s>>,
        body: Box<Formula<'s>>,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Logic {
    And,
    Or,
    Implies,
    Iff,
}

pub(crate) enum Term<'s> {
    Numeral(IBig),
    Variable(Name<'s>),
    Negate(Box<Term<'s>>),
    Chain(Box<Term<'s>>, Vec<(Operator, Term<'s>)>),
    Power(Box<[Term<'s>; 2]>),
    Call(Name<'s>, Vec<Term<'s>>),
    If(Box<Formula<'s>>, Box<[Term<'s>; 2]>),
}
