//! Expands a library's definition into the kernel's forms.
//!
//! Libraries are ours, so their keywords are never rebound, and a malformed one is a bug.

use kleene_common::Span;

use crate::ast::{Binding, Declaration, Expr, Kind, Lambda};
use crate::datum::{Data, Datum};
use crate::forms::{self, Clause, Outcome, conditional, sequence};

/// Expands `(define name value)` or `(define (name param …) body …)`, from what follows its keyword.
pub(crate) fn definition(parts: &[Datum]) -> Option<Binding> {
    match parts {
        [Datum { kind: Data::List(header, rest), span }, body @ ..] => {
            let (name, params) = header.split_first()?;
            let kind = Kind::Lambda(Box::new(lambda(params, rest.as_deref(), body)?));
            Some(Binding { declaration: declaration(name)?, value: Expr { span: *span, kind } })
        }
        [name, value] => Some(Binding { declaration: declaration(name)?, value: expr(value)? }),
        _ => None,
    }
}

fn expr(datum: &Datum) -> Option<Expr> {
    let span = datum.span;
    let kind = match (&datum.kind, datum.form()) {
        (_, Some(("quote", [quoted]))) => Kind::Quote(quoted.clone()),
        (_, Some(("if", parts))) => Kind::If(exprs(parts)?.try_into().ok()?),
        (_, Some(("set!", parts @ [_, _]))) => Kind::Set(Box::new(definition(parts)?)),
        (_, Some(("lambda", [params, body @ ..]))) => Kind::Lambda(Box::new(match &params.kind {
            Data::List(params, rest) => lambda(params, rest.as_deref(), body)?,
            _ => lambda(&[], Some(params), body)?,
        })),
        (_, Some(("let", [name, pairs, forms @ ..]))) if name.symbol().is_some() => {
            let pairs = bindings(pairs)?.into_iter();
            let (params, values) = pairs.map(|pair| (pair.declaration, pair.value)).unzip();
            let lambda =
                Lambda { params, rest: None, result: None, origin: None, body: body(forms)? };
            forms::named_let(declaration(name)?, lambda, values, span).kind
        }
        (_, Some(("let", [pairs, forms @ ..]))) => Kind::Let(bindings(pairs)?, body(forms)?),
        (_, Some(("let*", [pairs, forms @ ..]))) => {
            forms::let_star(bindings(pairs)?, body(forms)?, span).kind
        }
        (_, Some(("begin", forms))) => block(forms, span)?.kind,
        (_, Some(("when", [test, forms @ ..]))) => {
            conditional(expr(test)?, block(forms, span)?, void(span), span).kind
        }
        (_, Some(("unless", [test, forms @ ..]))) => {
            conditional(expr(test)?, void(span), block(forms, span)?, span).kind
        }
        (_, Some(("and", parts))) => forms::conjunction(exprs(parts)?, span).kind,
        (_, Some(("or", parts))) => forms::disjunction(exprs(parts)?, || hidden(span), span).kind,
        (_, Some(("cond", clauses))) => cond(clauses, span)?.kind,
        (Data::Symbol(name), _) => Kind::Variable(name.clone()),
        (Data::List(..), _) => Kind::Apply(exprs(datum.items().filter(|it| !it.is_empty())?)?),
        _ => Kind::Literal(datum.clone()),
    };
    Some(Expr { span, kind })
}

fn exprs(data: &[Datum]) -> Option<Vec<Expr>> {
    data.iter().map(expr).collect()
}

fn cond(clauses: &[Datum], span: Span) -> Option<Expr> {
    let (clauses, default) = match clauses.split_last()? {
        (last, others) if let Some(("else", forms)) = last.form() => (others, block(forms, span)?),
        _ => (clauses, void(span)),
    };
    let clause = |written: &Datum| {
        let (test, rest) = written.items()?.split_first()?;
        let outcome = match rest {
            [] => Outcome::Test,
            [arrow, receiver] if arrow.symbol() == Some("=>") => Outcome::Receiver(expr(receiver)?),
            forms => Outcome::Body(block(forms, span)?),
        };
        Some(Clause { test: expr(test)?, outcome, span })
    };
    Some(forms::cond(clauses.iter().map(clause).collect::<Option<_>>()?, default, hidden))
}

fn lambda(params: &[Datum], rest: Option<&Datum>, forms: &[Datum]) -> Option<Lambda> {
    let params = params.iter().map(declaration).collect::<Option<_>>()?;
    let rest = if let Some(rest) = rest { Some(declaration(rest)?) } else { None };
    Some(Lambda { params, rest, result: None, origin: None, body: body(forms)? })
}

/// Any definitions, and then at least one expression.
fn body(forms: &[Datum]) -> Option<Vec<Expr>> {
    let count = forms.iter().position(|form| !matches!(form.form(), Some(("define", _))))?;
    let (definitions, rest) = forms.split_at(count);
    let Some(first) = definitions.first() else { return exprs(rest) };
    let bindings = definitions.iter().map(|form| definition(form.form()?.1));
    let kind = Kind::Letrec(bindings.collect::<Option<_>>()?, exprs(rest)?);
    Some(vec![Expr { span: first.span, kind }])
}

fn block(forms: &[Datum], span: Span) -> Option<Expr> {
    Some(sequence(body(forms)?, span))
}

fn bindings(pairs: &Datum) -> Option<Vec<Binding>> {
    pairs.items()?.iter().map(|pair| definition(pair.items()?)).collect()
}

fn declaration(name: &Datum) -> Option<Declaration> {
    let (name, span) = (name.symbol()?.to_owned(), name.span);
    Some(Declaration { name, span, annotation: None, is_hidden: false })
}

/// No name that can be written starts with `#`.
fn hidden(span: Span) -> Declaration {
    Declaration { name: "#test".to_owned(), span, annotation: None, is_hidden: true }
}

fn void(span: Span) -> Expr {
    Expr { span, kind: Kind::Library("%void") }
}
