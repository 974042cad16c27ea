//! A program is a rung and some forms of the kernel, into which the top rung's are expanded.

use std::fmt;

pub(crate) use kleene_kernel::ast::{Binding, Declaration, Expr, Kind, Lambda};

/// Each rung has all that those below it have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rung {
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
    pub(crate) const NUMBERED: [Rung; 7] =
        [Rung::L1, Rung::L2, Rung::L3, Rung::L4, Rung::L5, Rung::L6, Rung::L7];

    pub(crate) const fn has_types(self) -> bool {
        matches!(self, Rung::L5 | Rung::L6 | Rung::L7)
    }
}

impl fmt::Display for Rung {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// The dialects of the top rung. The rungs below it count as `Scheme`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flavour {
    /// The ladder's own numbers, equality and printing.
    Scheme,
    R7rs,
    Racket,
    Sicp,
    Eopl,
}

impl Flavour {
    /// Whether the values of the top level are printed.
    pub(crate) fn prints_values(self) -> bool {
        !matches!(self, Flavour::R7rs | Flavour::Eopl)
    }
}

pub(crate) struct Program {
    pub(crate) rung: Rung,
    pub(crate) flavour: Flavour,
    /// Whether it is one form `(L3 …)`, which prints only its last value.
    pub(crate) is_wrapped: bool,
    pub(crate) forms: Vec<Expr>,
    /// The positions of the forms whose values are not printed, in order.
    pub(crate) silent: Vec<usize>,
}

impl Program {
    /// Another program in the same language.
    pub(crate) fn with_forms(&self, forms: Vec<Expr>) -> Program {
        Program { forms, silent: Vec::new(), ..*self }
    }
}
