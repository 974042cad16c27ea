//! What the library's `external`s may name: the IR's primitives, and the operations whose code
//! depends on a type, a place or a format.

use std::rc::Rc;

use kleene_ir::Prim;

use crate::format::Piece;

#[derive(Clone)]
pub(crate) enum Primitive {
    Machine(Prim),
    Identity,
    Compare(Comparison),
    /// The first operand if this holds of the two, else the second.
    Choose(Comparison),
    And,
    Or,
    /// `|>`.
    Pipe,
    /// `@@`.
    Apply,
    Ref,
    Deref,
    Assign,
    /// Adds this to a reference.
    Increase(i64),
    /// Raises `Division_by_zero`, or else does this.
    Divide(Prim),
    ArrayGet {
        is_checked: bool,
    },
    ArraySet {
        is_checked: bool,
    },
    /// Whether a value is an array or a record of floats.
    HoldsFloats,
    StringGet,
    Raise,
    /// Raises the predefined exception of this name, with the operand.
    RaiseWith(&'static str),
    /// Raises an exception again, and leaves its place as it is.
    Reraise,
    /// The packed place of the last `raise`, or 0 if that was in the library.
    RaisedAt,
    /// Ends the run, with no place.
    Fail,
    /// The table that `Show` reads.
    Declarations,
    /// What `Show` needs to print an exception.
    ExceptionShape,
    /// The name of the file that it is used in.
    File,
    /// The number of that line.
    Line,
    /// A function of `Printf`, which the checker joins with its format if that is simple.
    Printer(Sink),
    Print(Sink, Rc<[Piece]>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
    /// `compare`.
    Order,
    Identical,
    Distinct,
}

/// Where a formatted text goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sink {
    Output,
    Error,
    String,
}

impl Primitive {
    pub(crate) fn named(name: &str) -> Option<Primitive> {
        Some(match name {
            "identity" => Primitive::Identity,
            "equal" => Primitive::Compare(Comparison::Equal),
            "unequal" => Primitive::Compare(Comparison::Unequal),
            "less" => Primitive::Compare(Comparison::Less),
            "greater" => Primitive::Compare(Comparison::Greater),
            "at_most" => Primitive::Compare(Comparison::AtMost),
            "at_least" => Primitive::Compare(Comparison::AtLeast),
            "order" => Primitive::Compare(Comparison::Order),
            "identical" => Primitive::Compare(Comparison::Identical),
            "distinct" => Primitive::Compare(Comparison::Distinct),
            "min" => Primitive::Choose(Comparison::AtMost),
            "max" => Primitive::Choose(Comparison::AtLeast),
            "and_then" => Primitive::And,
            "or_else" => Primitive::Or,
            "pipe" => Primitive::Pipe,
            "apply" => Primitive::Apply,
            "ref" => Primitive::Ref,
            "deref" => Primitive::Deref,
            "assign" => Primitive::Assign,
            "increment" => Primitive::Increase(1),
            "decrement" => Primitive::Increase(-1),
            "divide" => Primitive::Divide(Prim::WrapQuot),
            "modulo" => Primitive::Divide(Prim::WrapRem),
            "array_get" => Primitive::ArrayGet { is_checked: true },
            "array_set" => Primitive::ArraySet { is_checked: true },
            "unchecked_get" => Primitive::ArrayGet { is_checked: false },
            "unchecked_set" => Primitive::ArraySet { is_checked: false },
            "holds_floats" => Primitive::HoldsFloats,
            "string_get" => Primitive::StringGet,
            "raise" => Primitive::Raise,
            "raise_failure" => Primitive::RaiseWith("Failure"),
            "raise_invalid" => Primitive::RaiseWith("Invalid_argument"),
            "reraise" => Primitive::Reraise,
            "raised_at" => Primitive::RaisedAt,
            "fail" => Primitive::Fail,
            "declarations" => Primitive::Declarations,
            "exception_shape" => Primitive::ExceptionShape,
            "file" => Primitive::File,
            "line" => Primitive::Line,
            "printf" => Primitive::Printer(Sink::Output),
            "eprintf" => Primitive::Printer(Sink::Error),
            "sprintf" => Primitive::Printer(Sink::String),
            _ => Primitive::Machine(Prim::named(name)?),
        })
    }

    /// Whether it only reads or writes the reference that is its first operand.
    pub(crate) fn accesses_reference(&self) -> bool {
        matches!(self, Primitive::Deref | Primitive::Assign | Primitive::Increase(_))
    }
}
