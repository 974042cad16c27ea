//! The code by which a converted program meets the primitives, which take no continuation.

use super::names::Names;
use crate::ast::Expr;
use crate::views::build::{self, library, library_call, variable};
use crate::views::primitives::{Arity, arity};
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Span};

/// `(define car$ (lambda (x cont) (cont (car x))))`. All uses share it, so that they stay `eq?`.
pub(super) fn wrapper(primitive: &'static str, names: &Names) -> Expr {
    let (params, rest, value) = match arity(primitive) {
        Arity::Exactly(count) => {
            let params = ["x", "y"][..count].to_vec();
            let call = library_call(primitive, params.iter().map(|param| variable(param)));
            (params, None, call)
        }
        _ if is_connective(primitive) => {
            (Vec::new(), Some("xs"), connective(primitive, variable("xs")))
        }
        _ => (Vec::new(), Some("xs"), library_call("apply", [library(primitive), variable("xs")])),
    };
    let body = vec![build::call(variable(&names.cont), [value])];
    build::define(names.global(primitive), procedure(params, rest, body, names))
}

/// A `lambda` that takes a continuation as its last argument.
pub(super) fn procedure(
    params: Vec<&str>,
    rest: Option<&str>,
    body: Vec<Expr>,
    names: &Names,
) -> Expr {
    let Some(rest) = rest else {
        return build::lambda(params.into_iter().chain([names.cont.as_str()]), None, body);
    };
    // One more fixed parameter keeps a call with too few arguments the error that it was.
    let next = names.fresh("next");
    let others = || library_call("cons", [variable(&next), variable(rest)]);
    let count = library_call("length", [variable(rest)]);
    let bindings = vec![
        build::binding(rest, library_call("take", [others(), count])),
        build::binding(&names.cont, library_call("last", [others()])),
    ];
    let params = params.into_iter().chain([next.as_str()]);
    build::lambda(params, Some(rest), vec![build::bind(bindings, body)])
}

/// The `and` or the `or` of L3 on a list of operands, in the words of the top rung.
pub(super) fn connective(name: &str, operands: Expr) -> Expr {
    let (all, boolean) = (|| variable("xs"), || library("boolean?"));
    let value =
        library_call(if name == "and" { "andmap" } else { "ormap" }, [library("identity"), all()]);
    let culprit =
        library_call("findf", [library_call("compose", [library("not"), boolean()]), all()]);
    let failure =
        library_call("error", [build::text(format!("{name}: expected a boolean, got")), culprit]);
    let checked = build::conditional(library_call("andmap", [boolean(), all()]), value, failure);
    build::bind(vec![build::binding("xs", operands)], vec![checked])
}

/// Refuses the procedures that call others, as they would pass no continuation.
pub(super) fn check_supported(name: &str, span: Span) -> Parsed<()> {
    match name {
        "apply" | "map" | "for-each" | "filter" | "foldl" | "foldr" | "andmap" | "ormap"
        | "append-map" | "count" | "findf" | "sort" | "compose" | "build-list" => {
            Err(Diagnostic::error(format!("`{name}` is not supported by cps"))
                .at(span, "this would call a procedure without a continuation")
                .hint("define it in the program, and it is converted with the rest"))
        }
        _ => Ok(()),
    }
}

pub(super) fn is_connective(name: &str) -> bool {
    matches!(name, "and" | "or")
}

pub(super) fn is_constant(name: &str) -> bool {
    matches!(name, "true" | "false" | "empty" | "null" | "pi")
}

pub(super) fn is_variadic(name: &str) -> bool {
    matches!(arity(name), Arity::AtLeast(_))
}
