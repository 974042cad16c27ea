//! The syntax tree as an outline.

use crate::lex;
use crate::load::Loader;
use kleene_common::outline::Outline;
use kleene_common::source::Files;
use kleene_common::{Error, Request};

pub(crate) fn show(request: Request) -> Result<(), Error> {
    let mut outline = Outline::new(request.output);
    // Directives change how the rest is read, so the program is loaded. A fault in its meaning is no matter.
    Files::with(request.source, request.options, lex::mend, |files| {
        for sentence in Loader::new(files, false).sentences()? {
            sentence.term.outline(&sentence, &mut outline)?;
        }
        Ok(())
    })
}
