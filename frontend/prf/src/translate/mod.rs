//! Recursive functions in the other models of computation.

mod lambda;
mod names;
mod s;

pub(crate) use lambda::to_plam;
pub(crate) use s::to_s;

use crate::ast::{Equation, Function};
use kleene_common::Source;

/// A function's equations, as comments that start with `mark`.
fn quoted(function: &Function, source: &Source, mark: &str) -> String {
    let line = |equation: &Equation| &source.text()[source.line(source.place(equation.span).line)];
    function
        .equations()
        .into_iter()
        .map(|equation| format!("{mark} {}\n", line(equation)))
        .collect()
}
