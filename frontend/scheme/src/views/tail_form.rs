//! Whether a form is in tail form: no call but a primitive's stands in a head position.

use super::print::{Printer, Style};
use super::resolve::Resolution;
use crate::ast::{Expr, Kind, Program};
use crate::walk::units;
use kleene_common::{Error, Request};

pub(crate) fn tail_form(program: &Program, request: Request) -> Result<(), Error> {
    let (resolution, printer) = (Resolution::of(program), Printer::new(program, Style::Plain));
    for forms in units(program) {
        match head_calls(forms, &resolution).into_iter().min_by_key(|call| call.span.range().start)
        {
            Some(call) => writeln!(request.output, "not tail form: {}", printer.code(call))?,
            None => writeln!(request.output, "tail form")?,
        }
    }
    Ok(())
}

fn head_calls<'p>(forms: &'p [Expr], resolution: &Resolution) -> Vec<&'p Expr> {
    let mut calls = Vec::new();
    let mut pending: Vec<(&Expr, bool)> = forms.iter().map(|form| (form, true)).collect();
    while let Some((expr, is_tail)) = pending.pop() {
        if !is_tail && resolution.is_call(expr) {
            calls.push(expr);
        }
        // The parts in tail position are always the last ones.
        let tails = match expr.kind {
            Kind::Lambda(_) => 1,
            Kind::Let(..) | Kind::Letrec(..) if is_tail => 1,
            Kind::If(_) if is_tail => 2,
            _ => 0,
        };
        let from_last = expr.parts().into_iter().rev().enumerate();
        pending.extend(from_last.map(|(index, part)| (part, index < tails)));
    }
    calls
}
