//! Operands.

use std::ops::RangeInclusive;

use crate::{ConstId, Var};

/// An operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    /// A variable.
    Var(Var),
    /// An integer in [`Atom::SMALL`].
    Int(i64),
    /// A token.
    Token(Token),
    /// Any other constant.
    Const(ConstId),
}

impl Atom {
    /// The small integers lie from -2^62 up to 2^62, so that a machine word has a bit to spare.
    pub const SMALL_BITS: i64 = 62;
    /// The small integers.
    pub const SMALL: RangeInclusive<i64> = -(1 << Atom::SMALL_BITS)..=(1 << Atom::SMALL_BITS) - 1;

    /// The variable, if this is one.
    pub fn as_var(self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(var),
            _ => None,
        }
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Atom {
        Atom::Var(var)
    }
}

impl From<bool> for Atom {
    fn from(holds: bool) -> Atom {
        Atom::Int(holds.into())
    }
}

/// A constant that is nothing but itself. A language gives these what meaning it likes; as a
/// condition, each is true like everything but 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Token {
    Nil,
    False,
    True,
    Void,
    Unset,
}

impl Token {
    /// `true` or `false`.
    pub fn boolean(holds: bool) -> Token {
        if holds { Token::True } else { Token::False }
    }

    /// Every token, in order.
    pub const ALL: [Token; 5] = [Token::Nil, Token::False, Token::True, Token::Void, Token::Unset];
    /// Their names.
    pub const NAMES: [&str; 5] = ["nil", "false", "true", "void", "unset"];

    /// Its name.
    pub fn name(self) -> &'static str {
        Token::NAMES[self as usize]
    }

    /// The token of this name.
    pub fn named(name: &str) -> Option<Token> {
        Token::ALL.into_iter().find(|token| token.name() == name)
    }
}

impl From<Token> for Atom {
    fn from(token: Token) -> Atom {
        Atom::Token(token)
    }
}
