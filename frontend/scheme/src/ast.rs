//! A program is a rung and some forms of the kernel, into which the parser expands the top rung's.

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

pub(crate) struct Program {
    pub(crate) rung: Rung,
    /// Whether it is one form `(L3 …)`, which prints only its last value.
    pub(crate) is_wrapped: bool,
    pub(crate) forms: Vec<Expr>,
}
