//! The syntax tree as an outline, with the top rung's derived forms expanded.

use std::io;

use crate::annotation::Type;
use crate::ast::{Binding, Declaration, Expr, Kind, Lambda, Program};
use crate::views::written::{Numbers, Written};
use kleene_common::outline::Outline;
use kleene_common::{Error, Request};

pub(crate) fn show(program: &Program, request: Request) -> Result<(), Error> {
    let title = format!("Program {}", program.rung);
    Ok(Outline::new(request.output)
        .node(title, |outline| exprs(outline, program.forms.iter().collect()))?)
}

fn exprs(outline: &mut Outline, all: Vec<&Expr>) -> io::Result<()> {
    all.into_iter().try_for_each(|expr| {
        outline.node(label(expr), |outline| match &expr.kind {
            Kind::Let(bindings, body) | Kind::Letrec(bindings, body) => {
                for Binding { declaration, value } in bindings {
                    let label = format!("Bind {}", declared(declaration));
                    outline.node(label, |outline| exprs(outline, vec![value]))?;
                }
                exprs(outline, body.iter().collect())
            }
            _ => exprs(outline, expr.parts()),
        })
    })
}

fn label(expr: &Expr) -> String {
    match &expr.kind {
        Kind::Literal(datum) => Written(datum, Numbers::Faithful).to_string(),
        Kind::Quote(datum) => format!("Quote {}", Written(datum, Numbers::Faithful)),
        Kind::Variable(name) => name.clone(),
        Kind::Library(name) => format!("Library {name}"),
        Kind::If(_) => "If".to_owned(),
        Kind::Lambda(lambda) => format!("Lambda {}", signature(lambda)),
        Kind::Let(..) => "Let".to_owned(),
        Kind::Letrec(..) => "Letrec".to_owned(),
        Kind::Set(binding) => format!("Set {}", binding.declaration.name),
        Kind::Define(binding) => format!("Define {}", declared(&binding.declaration)),
        Kind::Apply(_) => "Apply".to_owned(),
    }
}

fn signature(Lambda { params, rest, result, .. }: &Lambda) -> String {
    let rest = rest.iter().map(|rest| format!(". {}", declared(rest)));
    let params: Vec<String> = params.iter().map(declared).chain(rest).collect();
    let result = result.as_ref().map(|result| format!(" : {}", annotation(&Type::of(result))));
    format!("({}){}", params.join(" "), result.unwrap_or_default())
}

fn declared(declaration: &Declaration) -> String {
    match &declaration.annotation {
        Some(written) => format!("({} : {})", declaration.name, annotation(&Type::of(written))),
        None => declaration.name.clone(),
    }
}

fn annotation(written: &Type) -> String {
    match written {
        Type::Number => "number".to_owned(),
        Type::Boolean => "boolean".to_owned(),
        Type::String => "string".to_owned(),
        Type::Void => "void".to_owned(),
        Type::Variable(name) => name.to_string(),
        Type::Procedure(params, result) => {
            let params: Vec<String> = params.iter().map(annotation).collect();
            let params = if params.is_empty() { "Empty".to_owned() } else { params.join(" * ") };
            format!("({params} -> {})", annotation(result))
        }
    }
}
