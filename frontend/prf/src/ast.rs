//! The syntax tree. The parser leaves names unresolved, and `check` fills in what they mean.
//!
//! A variable is known by its level: the parameters count from 0, then comes the previous value
//! in a step, and then the variable of each enclosing search.

use std::fmt;

use dashu_int::IBig;

use kleene_common::Span;
use kleene_common::tokens::Name;

pub(crate) enum Line<'s> {
    Equation { left: Call<'s>, right: Expr<'s> },
    Show(Expr<'s>),
}

/// A program that has been checked.
pub(crate) struct Program<'s> {
    /// In the order in which they are completed. Each calls only those before it.
    pub(crate) functions: Vec<Function<'s>>,
    pub(crate) shown: Vec<Expr<'s>>,
}

pub(crate) struct Function<'s> {
    pub(crate) name: FunctionName<'s>,
    pub(crate) arity: usize,
    pub(crate) definition: Definition<'s>,
}

pub(crate) enum Definition<'s> {
    Direct(Equation<'s>),
    /// The base lacks the last parameter. In the step, that is the `y` of `Sc(y)`.
    Recursive {
        base: Equation<'s>,
        step: Equation<'s>,
    },
}

pub(crate) struct Equation<'s> {
    pub(crate) span: Span,
    pub(crate) params: Vec<Name<'s>>,
    pub(crate) body: Expr<'s>,
}

impl<'s> Function<'s> {
    pub(crate) fn equations(&self) -> Vec<&Equation<'s>> {
        match &self.definition {
            Definition::Direct(only) => vec![only],
            Definition::Recursive { base, step } => vec![base, step],
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct FunctionName<'s> {
    pub(crate) text: &'s str,
    pub(crate) span: Span,
    pub(crate) is_operator: bool,
}

/// An operator is written `[+]` where it has no operands.
impl fmt::Display for FunctionName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_operator { write!(f, "[{}]", self.text) } else { f.write_str(self.text) }
    }
}

pub(crate) struct Expr<'s> {
    pub(crate) span: Span,
    pub(crate) kind: Kind<'s>,
}

pub(crate) enum Kind<'s> {
    Number(IBig),
    Variable(&'s str, usize),
    Call(Call<'s>),
    Not(Box<Expr<'s>>),
    And(Vec<Expr<'s>>),
    Or(Vec<Expr<'s>>),
    /// Conditions and their values in turn, and then the default.
    If(Vec<Expr<'s>>),
    Search(Box<Search<'s>>),
}

pub(crate) struct Call<'s> {
    pub(crate) name: FunctionName<'s>,
    pub(crate) callee: Callee,
    pub(crate) args: Vec<Expr<'s>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Callee {
    Zero,
    Successor,
    /// Gives the argument at this index, from 0.
    Projection(usize),
    /// An index into [`Program::functions`].
    Defined(usize),
    /// The function's own value on the step's variables, which is the variable of this level.
    Previous(usize),
}

impl Callee {
    pub(crate) const PROJECTION_PREFIX: &str = "I_";

    pub(crate) fn predefined(name: &str) -> Option<Callee> {
        let index = name.strip_prefix(Callee::PROJECTION_PREFIX);
        match (
            name,
            index.filter(|index| {
                !index.is_empty() && index.bytes().all(|byte| byte.is_ascii_digit())
            }),
        ) {
            ("Z", _) => Some(Callee::Zero),
            ("Sc", _) => Some(Callee::Successor),
            // An index of 0, or one too large to read, suits no call.
            (_, index) => Some(Callee::Projection(
                index?.parse().map_or(usize::MAX, |n: usize| n.wrapping_sub(1)),
            )),
        }
    }
}

pub(crate) struct Search<'s> {
    /// Whether it counts the values that make the body true, and does not look for the least.
    pub(crate) counts: bool,
    pub(crate) variable: Name<'s>,
    pub(crate) bound: Option<Bound<'s>>,
    pub(crate) body: Expr<'s>,
}

pub(crate) struct Bound<'s> {
    pub(crate) inclusive: bool,
    pub(crate) limit: Expr<'s>,
}

impl Bound<'_> {
    pub(crate) fn relation(&self) -> &'static str {
        if self.inclusive { "<=" } else { "<" }
    }
}

impl<'s> Expr<'s> {
    /// The direct parts, in the order of the source. The previous value has none.
    pub(crate) fn parts(&self) -> Vec<&Expr<'s>> {
        match &self.kind {
            Kind::Number(_)
            | Kind::Variable(..)
            | Kind::Call(Call { callee: Callee::Previous(_), .. }) => Vec::new(),
            Kind::Call(Call { args: parts, .. })
            | Kind::And(parts)
            | Kind::Or(parts)
            | Kind::If(parts) => parts.iter().collect(),
            Kind::Not(operand) => vec![operand],
            Kind::Search(search) => {
                search.bound.iter().map(|bound| &bound.limit).chain([&search.body]).collect()
            }
        }
    }

    /// This expression and all within it, in no particular order.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Expr<'s>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|expr| pending.extend(expr.parts())))
    }

    /// The level of the variable that this is, if it is one.
    pub(crate) fn level(&self) -> Option<usize> {
        match self.kind {
            Kind::Variable(_, level) | Kind::Call(Call { callee: Callee::Previous(level), .. }) => {
                Some(level)
            }
            _ => None,
        }
    }
}
