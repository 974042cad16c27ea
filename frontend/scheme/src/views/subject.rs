//! What of the top rung the views can show.

use crate::ast::{Expr, Kind, Program};
use crate::names;
use crate::parse::not_supported;
use crate::walk::descendants;
use kleene_common::Source;
use kleene_common::tokens::Parsed;

/// Gives each procedure of the library the name that a program knows it by. A form that needs any other part of the
/// library cannot be shown, and neither can another file.
pub(crate) fn publish_names(program: &mut Program, source: &Source) -> Parsed<()> {
    fn visit(expr: &mut Expr, program: &Program, source: &Source) -> Parsed<()> {
        if let Kind::Library(name) = &mut expr.kind {
            let form = || {
                source.text()[expr.span.range()]
                    .trim_start_matches(['(', '['])
                    .split([' ', '\n', ')'])
                    .next()
            };
            let refusal = || {
                not_supported(
                    &format!("showing `{}` in this view", form().unwrap_or_default()),
                    expr.span,
                )
            };
            *name = names::public_name(name, program.flavour).ok_or_else(refusal)?;
        }
        expr.parts_mut().into_iter().try_for_each(|part| visit(part, program, source))
    }
    let mut forms = std::mem::take(&mut program.forms);
    for form in &mut forms {
        if let Some(foreign) = descendants(std::slice::from_ref(form))
            .find(|it| it.span.range().end > source.text().len())
        {
            return Err(not_supported(
                "showing a program of several files in this view",
                foreign.span,
            ));
        }
        visit(form, program, source)?;
    }
    program.forms = forms;
    Ok(())
}

/// A view that rewrites the program must know what each procedure of the library does with its arguments.
pub(super) fn check_classic(program: &Program, what: &str) -> Parsed<()> {
    descendants(&program.forms).try_for_each(|expr| match expr.kind {
        Kind::Library(name) if names::lowest_rung(name).is_none() => {
            Err(not_supported(&format!("`{name}` in {what}"), expr.span))
        }
        _ => Ok(()),
    })
}
