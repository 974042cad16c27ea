//! Types as L5 writes them.

use rustc_hash::FxHashMap;

use super::Constructor;
use kleene_common::Diagnostic;
use kleene_common::unify::{Conflict, Piece, Shape, Term};

/// The notation in which `name` says what each unknown is called.
pub(super) fn named(
    mut name: impl FnMut(Term) -> String,
) -> impl FnMut(Shape<Constructor>) -> Vec<Piece> {
    move |shape| match shape {
        Shape::Unknown(unknown) => vec![Piece::Text(name(unknown).into())],
        Shape::Constructed(Constructor::Number, _) => vec![text("number")],
        Shape::Constructed(Constructor::Boolean, _) => vec![text("boolean")],
        Shape::Constructed(Constructor::String, _) => vec![text("string")],
        Shape::Constructed(Constructor::Void, _) => vec![text("void")],
        Shape::Constructed(Constructor::Procedure, parts) => procedure(parts),
    }
}

/// The notation that calls unknowns `T1`, `T2`, … as it meets them.
pub(super) fn renumbered() -> impl FnMut(Shape<Constructor>) -> Vec<Piece> {
    let mut numbers = FxHashMap::default();
    named(move |unknown| {
        let next = numbers.len() + 1;
        format!("T{}", numbers.entry(unknown).or_insert(next))
    })
}

fn procedure(parts: &[Term]) -> Vec<Piece> {
    let (&result, params) = parts.split_last().expect("a procedure has a result");
    let mut pieces = vec![text(if params.is_empty() { "(Empty" } else { "(" })];
    pieces.extend(params.iter().flat_map(|&param| [text(" * "), Piece::Term(param)]).skip(1));
    pieces.extend([text(" -> "), Piece::Term(result), text(")")]);
    pieces
}

fn text(text: &'static str) -> Piece {
    Piece::Text(text.into())
}

/// The error for two types that cannot be made equal. It has no place yet.
pub(super) fn conflict(conflict: Conflict, left: &str, right: &str) -> Diagnostic {
    match conflict {
        Conflict::Clash => Diagnostic::error(format!("type mismatch: {left} is not {right}")),
        Conflict::Occurs => Diagnostic::error(format!("occurs check: {left} cannot be {right}"))
            .hint("a type would have to contain itself"),
    }
}
