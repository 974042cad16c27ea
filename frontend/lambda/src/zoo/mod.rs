//! The dialect of the PL Zoo's `lambda`: long names, constants, and four strategies.

mod ast;
mod lex;
mod lower;
mod parse;
mod prompt;
mod tree;

use std::marker::PhantomData;

use kleene_common::{Language, Request, tokens};

/// The entry of `lambda` in the table of languages.
pub const fn lambda<T>() -> Language<T> {
    Language {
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
            kleene_common::compiled::trace(
                &lower::lower(&parse::parse(source)?, source, Some(max_steps))?,
                output,
            )
        },
        prompt: prompt::PROMPT,
        verifier: None,
        translations: &[],
        explanations: &[],
        table: PhantomData,
    }
}
