//! The syntax tree as an outline.

use crate::parse;
use kleene_common::outline::Outline;
use kleene_common::{Error, Request};

pub(crate) fn show(request: Request) -> Result<(), Error> {
    let mut outline = Outline::new(request.output);
    for sentence in parse::sentences(request.source, request.source.newest())? {
        sentence.term.outline(&sentence, &mut outline)?;
    }
    Ok(())
}
