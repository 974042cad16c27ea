//! The textbook's views of a program.

use super::ast::Program;
use crate::{Error, Request};

pub(super) fn tree(_: &Program, _: Request) -> Result<(), Error> {
    Ok(())
}

pub(super) fn trace(_: &Program, _: Request) -> Result<(), Error> {
    Ok(())
}
