//! `kleene check`: the type of a program that has types, and otherwise its unbound variables.

use crate::ast::Program;
use crate::{types, unbound};
use kleene_common::{Error, Request};

pub(crate) fn check(program: &Program, request: Request) -> Result<(), Error> {
    if !program.rung.has_types() {
        return unbound::find(program).finish();
    }
    if let Some(last) = types::infer(program)? {
        writeln!(request.output, "{}", last.print()?)?;
    }
    Ok(())
}
