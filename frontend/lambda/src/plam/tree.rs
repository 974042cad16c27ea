//! The syntax tree as an outline.

use super::ast::Action;
use super::load::own_actions;
use kleene_common::outline::Outline;
use kleene_common::{Error, Request};

pub(super) fn show(request: Request) -> Result<(), Error> {
    let actions = own_actions(&request)?;
    let mut outline = Outline::new(request.output);
    for action in actions {
        match action {
            Action::Define(it) => {
                outline.node(format_args!("define {}", it.name), |inner| it.term.outline(inner))
            }
            Action::Evaluate { term, .. } => outline.node("evaluate", |inner| term.outline(inner)),
            Action::Print(text) => outline.leaf(format_args!("print {text}")),
            Action::Review(name) => outline.leaf(format_args!("review {name}")),
            Action::ReviewAll => outline.leaf("review all"),
            Action::Export { file, .. } => outline.leaf(format_args!("export {file}")),
            Action::Quit => outline.leaf("quit"),
        }?;
    }
    Ok(())
}
