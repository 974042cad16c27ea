//! The code, with the depth and the position of the variable that each reference means.

use super::print::{Printer, Style};
use crate::scheme::ast::Program;
use crate::{Error, Request};

pub(in crate::scheme) fn lexical_addresses(
    program: &Program,
    request: Request,
) -> Result<(), Error> {
    Ok(Printer::new(program, Style::Addressed).write_program(request.output)?)
}
