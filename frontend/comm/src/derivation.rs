//! The big-step derivation of a bare expression: each judgement, with its premises below it.

use std::fmt::Display;

use dashu_int::IBig;

use crate::ast::{Body, Expr, Program};
use crate::eval::Environment;
use crate::print::Chain;
use kleene_common::outline::Outline;
use kleene_common::{Error, Request};

pub(crate) fn derivation(program: &Program, request: Request) -> Result<(), Error> {
    let Body::Expression(expr) = &program.body else {
        return Err(Error::Usage(
            "a derivation is for a bare expression in an .imp file; `kleene trace` shows the steps of a command"
                .to_owned(),
        ));
    };
    let environment = Environment::new(&request, program.dialect);
    derive(expr, &environment, &mut Outline::new(request.output))
}

/// The conclusion is worked out before any line is written, so a failure writes nothing.
fn derive(expr: &Expr, environment: &Environment, outline: &mut Outline) -> Result<(), Error> {
    let judgement = |expr: &dyn Display, value: &IBig| format!("{environment} | {expr} ↪ {value}");
    match expr {
        Expr::Numeral(_) | Expr::Variable(_) => {
            outline.leaf(judgement(expr, &environment.value(expr)?))?
        }
        Expr::Negate(operand) => {
            outline.open(judgement(expr, &environment.value(expr)?))?;
            derive(operand, environment, outline)?;
            outline.close();
        }
        // The left premise of `a + b + c` is about `a + b`.
        Expr::Chain(first, links) => {
            let mut values = vec![environment.value(first)?];
            for (index, link) in links.iter().enumerate() {
                values.push(environment.apply(&values[index], link)?);
            }
            for length in (1..=links.len()).rev() {
                outline.open(judgement(&Chain(first, &links[..length]), &values[length]))?;
            }
            derive(first, environment, outline)?;
            for link in links {
                derive(&link.operand, environment, outline)?;
                outline.close();
            }
        }
    }
    Ok(())
}
