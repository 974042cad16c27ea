//! Translates a program to the IR.

use super::ast::Program;
use crate::{Error, Options, Source};

pub(super) fn lower(
    _: &Program,
    source: &Source,
    _: &Options,
) -> Result<kleene_ir::Program, Error> {
    Ok(kleene_ir::Builder::new(source.name(), kleene_ir::Inputs::Nothing).finish())
}
