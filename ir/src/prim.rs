//! The primitives, and the one table that says what each takes, gives and does.
//!
//! Giving a primitive the wrong kind of value is a bug of the front end, not a run-time error. A
//! language that must report it tests first.

/// What an operation may do besides giving its result. Each allows what those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Nothing: it may be dropped, moved or shared.
    None,
    /// Its result depends on mutable state. It may be dropped.
    Reads,
    /// It may end the run with an error.
    Fails,
    /// It changes mutable state, or writes output.
    Writes,
}

macro_rules! primitives {
    ($($(#[$doc:meta])* $prim:ident = $name:literal, $arity:literal -> $results:literal, $effect:ident;)*) => {
        /// An operation that every executor provides. Truth values are the integers 1 and 0.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Prim {
            $($(#[$doc])* $prim,)*
        }

        impl Prim {
            /// Every primitive.
            pub const ALL: &[Prim] = &[$(Prim::$prim),*];

            /// Its name in the text form.
            pub fn name(self) -> &'static str {
                match self { $(Prim::$prim => $name,)* }
            }

            /// The number of operands.
            pub fn arity(self) -> usize {
                match self { $(Prim::$prim => $arity,)* }
            }

            /// Whether it gives a value.
            pub fn has_result(self) -> bool {
                match self { $(Prim::$prim => $results == 1,)* }
            }

            /// What else it may do.
            pub fn effect(self) -> Effect {
                match self { $(Prim::$prim => Effect::$effect,)* }
            }
        }
    };
}

primitives! {
    /// Nothing. It marks a step of the source, for an unoptimised listing to show.
    Nop = "nop", 0 -> 0, None;
    /// Its operand, under a name of which more may be known.
    Copy = "copy", 1 -> 1, None;
    /// `b` if `a` is not 0, else `c`.
    Select = "select", 3 -> 1, None;

    /// The exact sum.
    Add = "add", 2 -> 1, None;
    /// The exact difference.
    Sub = "sub", 2 -> 1, None;
    /// The difference, or 0 if that is negative.
    Monus = "monus", 2 -> 1, None;
    /// The exact product.
    Mul = "mul", 2 -> 1, None;
    /// The quotient, truncated toward zero. Fails with `division by zero`.
    Quot = "quot", 2 -> 1, Fails;
    /// The remainder, with the sign of the dividend. Fails with `division by zero`.
    Rem = "rem", 2 -> 1, Fails;
    /// Whether two integers are equal.
    Eq = "eq", 2 -> 1, None;
    /// Whether one integer is less than another.
    Lt = "lt", 2 -> 1, None;

    /// Whether a value is 0.
    Not = "not", 1 -> 1, None;
    /// Whether neither value is 0.
    And = "and", 2 -> 1, None;
    /// Whether either value is not 0.
    Or = "or", 2 -> 1, None;

    /// Whether `a` is an integer with -2^b ≤ a < 2^b, for a constant `b` of at most 62.
    Fits = "fits", 2 -> 1, None;
    /// A small `a` divided by 2^b and rounded down, for a constant `b` of at most 62.
    ShiftRight = "shift_right", 2 -> 1, None;
    /// The bits that two small integers have in common, in two's complement.
    BitAnd = "bit_and", 2 -> 1, None;

    /// -1, 0 or 1 as one text sorts before, with or after another, by bytes.
    CompareText = "compare_text", 2 -> 1, None;
    /// Writes an integer in decimal, and a newline.
    Print = "print", 1 -> 0, Writes;
    /// Writes a text, or an integer in decimal.
    Write = "write", 1 -> 0, Writes;

    /// The number of the program's arguments.
    ArgumentCount = "argument_count", 0 -> 1, None;
    /// The argument at an index from 0, or 0 if there is none.
    Argument = "argument", 1 -> 1, None;
    /// The name of the argument at an index, or the empty text.
    ArgumentName = "argument_name", 1 -> 1, None;
}

impl Prim {
    /// The primitive of this name.
    pub fn named(name: &str) -> Option<Prim> {
        Prim::ALL.iter().copied().find(|prim| prim.name() == name)
    }

    /// Whether its result is always 1 or 0.
    pub fn is_test(self) -> bool {
        matches!(self, Prim::Eq | Prim::Lt | Prim::Not | Prim::And | Prim::Or | Prim::Fits)
    }

    /// Whether it only computes an integer from integers.
    pub fn is_arithmetic(self) -> bool {
        use Prim::*;
        matches!(self, Nop | Add | Sub | Monus | Mul | Quot | Rem | Eq | Lt | Not | And | Or)
    }

    /// Whether its two operands may change places.
    pub fn commutes(self) -> bool {
        matches!(self, Prim::Add | Prim::Mul | Prim::Eq | Prim::And | Prim::Or | Prim::BitAnd)
    }
}
