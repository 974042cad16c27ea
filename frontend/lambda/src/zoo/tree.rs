//! The syntax tree as an outline.

use super::ast::Command;
use super::parse;
use kleene_common::outline::Outline;
use kleene_common::{Error, Request};

pub(super) fn show(request: Request) -> Result<(), Error> {
    let mut outline = Outline::new(request.output);
    for command in parse::parse(request.source)?.commands {
        match command {
            Command::Define(it) => {
                outline.node(format_args!("define {}", it.name), |inner| it.term.outline(inner))
            }
            Command::Constant(name) => outline.leaf(format_args!("declare {name}")),
            Command::Evaluate(term) => outline.node("evaluate", |inner| term.outline(inner)),
            Command::Directive(directive) => outline.leaf(format!("{directive:?}").to_lowercase()),
        }?;
    }
    Ok(())
}
