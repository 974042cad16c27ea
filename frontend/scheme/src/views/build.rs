//! Makes code, for the views that rewrite a program. It has no places.

use crate::ast::{Binding, Declaration, Expr, Kind, Lambda};
use kleene_common::Span;
use kleene_kernel::datum::{Data, Datum};

pub(super) fn expr(kind: Kind) -> Expr {
    Expr { span: Span::default(), kind }
}

pub(super) fn variable(name: &str) -> Expr {
    expr(Kind::Variable(name.to_owned()))
}

pub(super) fn boolean(truth: bool) -> Expr {
    literal(Data::Boolean(truth))
}

pub(super) fn text(text: impl Into<String>) -> Expr {
    literal(Data::Text(text.into()))
}

fn literal(kind: Data) -> Expr {
    expr(Kind::Literal(Datum { span: Span::default(), kind }))
}

pub(super) fn library(name: &'static str) -> Expr {
    expr(Kind::Library(name))
}

pub(super) fn call(operator: Expr, operands: impl IntoIterator<Item = Expr>) -> Expr {
    expr(Kind::Apply([operator].into_iter().chain(operands).collect()))
}

pub(super) fn library_call(name: &'static str, operands: impl IntoIterator<Item = Expr>) -> Expr {
    call(library(name), operands)
}

pub(super) fn conditional(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    expr(Kind::If(Box::new([test, then, otherwise])))
}

pub(super) fn lambda<'n>(
    params: impl IntoIterator<Item = &'n str>,
    rest: Option<&str>,
    body: Vec<Expr>,
) -> Expr {
    let (params, rest) = (params.into_iter().map(declaration).collect(), rest.map(declaration));
    expr(Kind::Lambda(Box::new(Lambda { params, rest, result: None, origin: None, body })))
}

pub(super) fn bind(bindings: Vec<Binding>, body: Vec<Expr>) -> Expr {
    expr(Kind::Let(bindings, body))
}

/// What [`bind`] means: `((lambda (x …) body …) value …)`.
pub(super) fn bind_by_call(bindings: Vec<Binding>, body: Vec<Expr>) -> Expr {
    let params = bindings.iter().map(|binding| binding.declaration.name.as_str());
    call(lambda(params, None, body), bindings.into_iter().map(|binding| binding.value))
}

pub(super) fn assign(name: &str, value: Expr) -> Expr {
    expr(Kind::Set(Box::new(binding(name, value))))
}

pub(super) fn define(name: &str, value: Expr) -> Expr {
    expr(Kind::Define(Box::new(binding(name, value))))
}

pub(super) fn binding(name: &str, value: Expr) -> Binding {
    Binding { declaration: declaration(name), value }
}

fn declaration(name: &str) -> Declaration {
    Declaration { name: name.to_owned(), span: Span::default(), annotation: None, is_hidden: false }
}

/// The same form as `original`, with each of its parts rewritten, in the order of the text.
pub(super) fn map_parts(original: &Expr, rewrite: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
    let mut rebind = |old: &Binding| binding(&old.declaration.name, rewrite(&old.value));
    expr(match &original.kind {
        Kind::Literal(_) | Kind::Quote(_) | Kind::Variable(_) | Kind::Library(_) => {
            original.kind.clone()
        }
        Kind::If(parts) => Kind::If(Box::new(parts.each_ref().map(rewrite))),
        Kind::Lambda(lambda) => Kind::Lambda(Box::new(Lambda {
            origin: lambda.origin,
            params: lambda.params.clone(),
            rest: lambda.rest.clone(),
            result: None,
            body: lambda.body.iter().map(rewrite).collect(),
        })),
        Kind::Let(bindings, body) => {
            Kind::Let(bindings.iter().map(rebind).collect(), body.iter().map(rewrite).collect())
        }
        Kind::Letrec(bindings, body) => {
            Kind::Letrec(bindings.iter().map(rebind).collect(), body.iter().map(rewrite).collect())
        }
        Kind::Set(binding) => Kind::Set(Box::new(rebind(binding))),
        Kind::Define(binding) => Kind::Define(Box::new(rebind(binding))),
        Kind::Apply(parts) => Kind::Apply(parts.iter().map(rewrite).collect()),
    })
}
