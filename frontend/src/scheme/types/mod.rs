//! The types of L5.

use super::ast::Program;
use crate::Error;

/// The type of the last form, as it is printed.
pub(super) fn infer(_: &Program) -> Result<Option<String>, Error> {
    Ok(None)
}
