//! `kleene check`: the type of a program that has types, and otherwise its unbound variables.

use super::ast::Program;
use super::types;
use crate::{Error, Request};

pub(super) fn check(program: &Program, request: Request) -> Result<(), Error> {
    Ok(types::infer(program)?
        .into_iter()
        .try_for_each(|last| writeln!(request.output, "{last}"))?)
}
