//! What the reader gives: the text of a program as nested data.

use dashu_int::IBig;

use kleene_common::Span;

/// An s-expression.
#[derive(Clone)]
pub struct Datum {
    /// Where it is written.
    pub span: Span,
    /// What it is.
    pub kind: Data,
}

/// The kinds of s-expression.
#[derive(Clone)]
pub enum Data {
    /// `42`.
    Integer(IBig),
    /// `4.2`.
    Float(f64),
    /// `3/4`, which means `(/ 3 4)`.
    Ratio(IBig, IBig),
    /// `#t` or `#f`.
    Boolean(bool),
    /// `#\a`.
    Character(char),
    /// A string, without its quotes and escapes.
    Text(String),
    /// A name.
    Symbol(String),
    /// The items, and what follows the dot. That is never a list itself.
    List(Vec<Datum>, Option<Box<Datum>>),
    /// `#(1 2)`.
    Vector(Vec<Datum>),
    /// `#:key`, without its marks.
    Keyword(String),
    /// A notation such as `#u8(1 2)`. It has the name of what makes its value from the list of these parts.
    Made(&'static str, Vec<Datum>),
}

impl Datum {
    /// The name, if this is one.
    pub fn symbol(&self) -> Option<&str> {
        if let Data::Symbol(name) = &self.kind { Some(name) } else { None }
    }

    /// The items, if this is a list with no dot.
    pub fn items(&self) -> Option<&[Datum]> {
        if let Data::List(items, None) = &self.kind { Some(items) } else { None }
    }

    /// The symbol that this list starts with, and its other items.
    pub fn form(&self) -> Option<(&str, &[Datum])> {
        let (head, rest) = self.items()?.split_first()?;
        Some((head.symbol()?, rest))
    }
}
