//! The free variables of each definition.

use super::ast::Action;
use super::load::own_actions;
use kleene_common::{Error, Request};

pub(super) fn show(request: Request) -> Result<(), Error> {
    for action in own_actions(&request)? {
        if let Action::Define(definition) = action {
            let free: Vec<&str> = definition.free.iter().map(|name| &**name).collect();
            writeln!(request.output, "FV({}) = {{{}}}", definition.name, free.join(", "))?;
        }
    }
    Ok(())
}
