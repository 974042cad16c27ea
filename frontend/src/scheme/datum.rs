//! What the reader gives: the text of a program as nested data.

use dashu_int::IBig;

use crate::Span;

#[derive(Clone)]
pub(super) struct Datum {
    pub(super) span: Span,
    pub(super) kind: Data,
}

#[derive(Clone)]
pub(super) enum Data {
    Integer(IBig),
    Float(f64),
    /// `3/4`, which means `(/ 3 4)`.
    Ratio(IBig, IBig),
    Boolean(bool),
    Character(char),
    Text(String),
    Symbol(String),
    /// The items, and what follows the dot. That is never a list itself.
    List(Vec<Datum>, Option<Box<Datum>>),
    Vector(Vec<Datum>),
}

impl Datum {
    pub(super) fn symbol(&self) -> Option<&str> {
        if let Data::Symbol(name) = &self.kind { Some(name) } else { None }
    }

    /// The items, if this is a list with no dot.
    pub(super) fn items(&self) -> Option<&[Datum]> {
        if let Data::List(items, None) = &self.kind { Some(items) } else { None }
    }

    /// The symbol that this list starts with, and its other items.
    pub(super) fn form(&self) -> Option<(&str, &[Datum])> {
        let (head, rest) = self.items()?.split_first()?;
        Some((head.symbol()?, rest))
    }
}
