//! The height of the syntax tree, in which an atom or a quotation is a leaf.

use crate::ast::{Expr, Program};
use crate::walk::units;
use kleene_common::{Error, Request};

pub(crate) fn height(program: &Program, request: Request) -> Result<(), Error> {
    for forms in units(program) {
        writeln!(
            request.output,
            "{}",
            highest(forms.iter().collect()) + usize::from(program.is_wrapped)
        )?;
    }
    Ok(())
}

fn highest(exprs: Vec<&Expr>) -> usize {
    exprs.into_iter().map(|expr| 1 + highest(expr.parts())).max().unwrap_or(0)
}
