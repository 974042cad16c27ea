//! Calls of `map` and its kin, where the procedure is a `lambda` or one of the library's.
//!
//! `(map car xs)` is taken as `(map (lambda (x) (car x)) xs)`, since a closure is the quickest value
//! to call. If the library has a `map-loop` for so many operands, a copy of that needs no closure at all.

use kleene_common::Span;
use kleene_ir::terms::{self, Local, Term};
use kleene_kernel::{Need, code};

use super::{Lowering, shortcuts};
use crate::ast::{Expr, Kind};

pub(super) fn shortcut<'a>(
    lowering: &mut Lowering<'a>,
    name: &str,
    operands: &'a [Expr],
    span: Span,
    need: Need,
) -> Option<Term> {
    let (position, count) = callback(name, operands.len()).filter(|_| !lowering.is_in_library())?;
    let loop_name = format!("{name}-loop");
    let has_loop = lowering.library_takes(&loop_name, operands.len());
    let function = match &operands[position].kind {
        Kind::Lambda(lambda)
            if has_loop && lambda.rest.is_none() && lambda.params.len() == count =>
        {
            let (params, body) = lowering.parts(lambda, Need::Value);
            code::function(lowering.local("lambda"), params, body)
        }
        _ => library_function(lowering, &operands[position], count, span)?,
    };
    let others = operands[..position].iter().chain(&operands[position + 1..]);
    let mut args: Vec<Term> = others.map(|operand| lowering.value(operand)).collect();
    if has_loop {
        let site = lowering.site(name, span);
        return Some(lowering.specialise(&loop_name, site, function, args, need));
    }
    lowering.dialect.arities.insert(count);
    args.insert(position, function.into());
    Some(lowering.call_library(name, args, span, need))
}

/// For a procedure that does nothing with one of its `operands` but call it: which that is, and
/// how many arguments it gets.
fn callback(name: &str, operands: usize) -> Option<(usize, usize)> {
    match name {
        "map" | "for-each" | "andmap" | "ormap" | "count" | "append-map" | "filter" | "findf"
        | "foldl" | "foldr" => Some((0, operands - 1)),
        "build-list" => Some((1, 1)),
        "sort" => Some((1, 2)),
        _ => None,
    }
}

/// The function of `count` arguments that `operand` names in the library. Its errors blame `span`.
fn library_function<'a>(
    lowering: &mut Lowering<'a>,
    operand: &'a Expr,
    count: usize,
    span: Span,
) -> Option<terms::Lambda> {
    let name = lowering.library_name(operand).filter(|name| lowering.library_takes(name, count))?;
    let params: Vec<Local> = (0..count).map(|_| lowering.local("")).collect();
    let (local, site) = (lowering.local(name), lowering.site(name, span));
    let args = params.iter().copied().map(Term::Local).collect();
    Some(code::function(local, params, shortcuts::operate(lowering, name, site, args, Need::Value)))
}
