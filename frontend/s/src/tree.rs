//! The syntax tree as an outline.

use crate::parse::parse;
use kleene_common::outline::Outline;
use kleene_common::{Error, Request};

pub(crate) fn show(request: Request) -> Result<(), Error> {
    let file = parse(request.source)?;
    let mut outline = Outline::new(request.output);
    let named = file.programs.iter().map(|program| (format!("Program {}", program.name), program));
    for (title, program) in named.chain([("Main".to_owned(), &file.main)]) {
        outline
            .node(title, |outline| program.lines.iter().try_for_each(|line| outline.leaf(line)))?;
    }
    Ok(())
}
