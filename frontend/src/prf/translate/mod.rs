//! Recursive functions in the other models of computation.

mod lambda;
mod names;
mod s;

pub(super) use lambda::to_plam;
pub(super) use s::to_s;

use super::ast::{Equation, Function};
use crate::Source;

/// A function's equations, as comments that start with `mark`.
fn quoted(function: &Function, source: &Source, mark: &str) -> String {
    let line = |equation: &Equation| &source.text()[source.line(source.place(equation.span).line)];
    function
        .equations()
        .into_iter()
        .map(|equation| format!("{mark} {}\n", line(equation)))
        .collect()
}
