//! The code, with the depth and the position of the variable that each reference means.

use super::print::{Printer, Style};
use crate::ast::Program;
use kleene_common::{Error, Request};

pub(crate) fn lexical_addresses(program: &Program, request: Request) -> Result<(), Error> {
    Ok(Printer::new(program, Style::Addressed).write_program(request.output)?)
}
