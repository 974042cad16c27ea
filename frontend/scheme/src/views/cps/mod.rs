//! Rewrites a program in continuation-passing style, with its effects and errors in their order.
//!
//! An expression is *serious* if evaluating it may call something other than a primitive, and
//! *simple* otherwise; the words are Reynolds's. Only serious ones need a continuation.

mod block;
mod convert;
mod facts;
mod letrec;
mod library;
mod names;

use super::build;
use super::print::{Printer, Style};
use crate::ast::{Expr, Kind, Program, Rung};
use convert::Converter;
use facts::Facts;
use kleene_common::{Error, Request};
use names::Names;

pub(crate) fn cps(program: &Program, request: Request) -> Result<(), Error> {
    super::subject::check_classic(program, "continuation-passing style")?;
    let facts = Facts::of(program)?;
    let rung = rung_needed(program, &facts);
    let names = Names::new(program, &facts, rung);
    let wrappers: Vec<Expr> =
        facts.primitive_values.iter().map(|name| library::wrapper(name, &names)).collect();
    let mut converter = Converter::new(program, &facts, names, rung);
    let mut forms: Vec<Expr> =
        program.forms.iter().enumerate().map(|(index, form)| converter.form(index, form)).collect();

    let is_wrapped = program.is_wrapped && rung != Rung::Scheme;
    if program.is_wrapped && !is_wrapped {
        forms = showing_only_the_last(forms);
    }
    if rung != program.rung && !is_wrapped {
        (request.note)(&format!("this code needs {rung}"));
    }
    let converted = Program {
        rung,
        is_wrapped,
        ..program.with_forms(wrappers.into_iter().chain(forms).collect())
    };
    Ok(Printer::new(&converted, Style::Runnable).write_program(request.output)?)
}

/// The lowest rung, from the program's own upwards, that can say what the conversion gives.
fn rung_needed(program: &Program, facts: &Facts) -> Rung {
    if facts.primitive_values.iter().any(|name| library::is_variadic(name)) {
        Rung::Scheme
    } else if facts.has_calls() || !facts.primitive_values.is_empty() {
        program.rung.max(Rung::L2)
    } else {
        program.rung
    }
}

/// Makes bare forms print what they would in a wrapper: the last value alone, even if it is void.
fn showing_only_the_last(mut forms: Vec<Expr>) -> Vec<Expr> {
    let is_definition = |form: &Expr| matches!(form.kind, Kind::Define(_));
    let show_void = build::library_call("displayln", [build::text("#void")]);
    let ending = match forms.pop_if(|last| !is_definition(last)) {
        Some(last) => {
            let is_void = build::library_call("void?", [build::variable("x")]);
            let shown = build::conditional(is_void, show_void, build::variable("x"));
            build::bind(vec![build::binding("x", last)], vec![shown])
        }
        None => show_void,
    };
    let silence =
        |form| if is_definition(&form) { form } else { build::library_call("void", [form]) };
    forms.into_iter().map(silence).chain([ending]).collect()
}
