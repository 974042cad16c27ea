//! What the views know of the primitives of L1 to L7 without running them.

use std::fmt;

use kleene_common::diagnostic::plural;

#[derive(Clone, Copy)]
pub(super) enum Arity {
    Exactly(usize),
    AtLeast(usize),
}

/// How many arguments a primitive takes. Of the top rung's library this says only "any number".
pub(super) fn arity(primitive: &str) -> Arity {
    match primitive {
        "newline" => Arity::Exactly(0),
        "not" | "car" | "cdr" | "pair?" | "list?" | "empty?" | "number?" | "boolean?"
        | "symbol?" | "string?" | "display" => Arity::Exactly(1),
        "cons" | "eq?" | "equal?" | "string=?" => Arity::Exactly(2),
        "-" | "/" | "<" | ">" | "=" => Arity::AtLeast(1),
        _ => Arity::AtLeast(0),
    }
}

impl Arity {
    pub(super) fn allows(self, count: usize) -> bool {
        match self {
            Arity::Exactly(wanted) => count == wanted,
            Arity::AtLeast(least) => count >= least,
        }
    }
}

impl fmt::Display for Arity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Arity::Exactly(count) => f.write_str(&plural(count, "argument")),
            Arity::AtLeast(count) => write!(f, "at least {}", plural(count, "argument")),
        }
    }
}
