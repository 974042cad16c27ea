//! Rewrites each `let` as the call of a `lambda` that it abbreviates.

use super::build;
use super::print::{Printer, Style};
use crate::ast::{Expr, Kind, Program};
use kleene_common::{Error, Request};

pub(crate) fn let_to_lambda(program: &Program, request: Request) -> Result<(), Error> {
    let rewritten = program.with_forms(program.forms.iter().map(rewrite).collect());
    Ok(Printer::new(&rewritten, Style::Plain).write_program(request.output)?)
}

fn rewrite(expr: &Expr) -> Expr {
    match build::map_parts(expr, &mut rewrite).kind {
        Kind::Let(bindings, body) => build::bind_by_call(bindings, body),
        other => build::expr(other),
    }
}
