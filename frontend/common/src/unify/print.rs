//! Writes a term out as a tree, which can be exponentially larger than its graph.

use std::borrow::Cow;

use super::{Shape, Term, Terms};
use crate::{Diagnostic, Span};

/// The length of the longest type that is printed.
const MOST_BYTES: usize = 4 << 20;
/// In a message, nobody reads further than this.
const MOST_BYTES_QUOTED: usize = 1000;

/// A part of the notation for one [`Shape`].
pub enum Piece {
    /// Printed as it is.
    Text(Cow<'static, str>),
    /// Printed in its turn.
    Term(Term),
}

/// A term is too long to print.
pub struct TooLong;

impl TooLong {
    /// The error, at the form that has such a type.
    pub fn at(self, span: Span) -> Diagnostic {
        let most = MOST_BYTES >> 20;
        Diagnostic::limit(format!("size limit reached: a type is longer than {most} MiB"))
            .at(span, "")
    }
}

impl<C: PartialEq> Terms<C> {
    /// The whole term. `notation` meets its parts from left to right.
    pub fn print(
        &self,
        term: Term,
        notation: impl FnMut(Shape<C>) -> Vec<Piece>,
    ) -> Result<String, TooLong> {
        let text = self.print_until(MOST_BYTES, term, notation);
        if text.len() > MOST_BYTES { Err(TooLong) } else { Ok(text) }
    }

    /// As much of the term as suits a message.
    pub fn quote(&self, term: Term, notation: impl FnMut(Shape<C>) -> Vec<Piece>) -> String {
        self.print_until(MOST_BYTES_QUOTED, term, notation)
    }

    /// Once past `most_bytes`, an ellipsis stands for the rest.
    fn print_until(
        &self,
        most_bytes: usize,
        term: Term,
        mut notation: impl FnMut(Shape<C>) -> Vec<Piece>,
    ) -> String {
        let (mut text, mut pending) = (String::new(), vec![Piece::Term(term)]);
        while let Some(piece) = pending.pop() {
            match piece {
                _ if text.len() > most_bytes => return text + "…",
                Piece::Text(more) => text += &more,
                Piece::Term(term) => pending.extend(notation(self.shape(term)).into_iter().rev()),
            }
        }
        text
    }
}
