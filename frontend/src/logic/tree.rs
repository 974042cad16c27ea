//! The syntax tree as an outline.

use super::parse;
use crate::outline::Outline;
use crate::{Error, Request};

pub(super) fn show(request: Request) -> Result<(), Error> {
    let mut outline = Outline::new(request.output);
    for sentence in parse::sentences(request.source, request.source.newest())? {
        sentence.term.outline(&sentence, &mut outline)?;
    }
    Ok(())
}
