//! The dialect of the PL Zoo's `lambda`: long names, constants, and four strategies.

mod ast;
mod lex;
mod lower;
mod parse;
mod prompt;
mod tree;

use crate::{Language, Request, tokens};

pub(crate) const LAMBDA: Language = Language {
    name: "lambda",
    summary: "the pure λ-calculus, as the PL Zoo writes it",
    extensions: &["lambda"],
    flags: &[],
    lower: |source, _| lower::lower(&parse::parse(source)?, source, None),
    check: |request| parse::parse(request.source).map(drop),
    mend: lex::mend,
    tokens: tokens::show::<lex::Token>,
    ast: tree::show,
    trace: |Request { source, max_steps, output, .. }| {
        crate::compiled::trace(
            &lower::lower(&parse::parse(source)?, source, Some(max_steps))?,
            output,
        )
    },
    prompt: prompt::PROMPT,
    verifier: None,
    translations: &[],
    explanations: &[],
};
