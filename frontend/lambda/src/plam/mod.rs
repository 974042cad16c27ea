//! pLam's dialect: one-letter variables, numerals, lists, libraries, and counted steps.

mod ast;
mod export;
mod free;
mod lex;
mod load;
mod lower;
mod parse;
mod prompt;
mod tree;

use std::marker::PhantomData;

use kleene_common::{Explanation, Flag, Form, Language, Request, tokens};

const BRIEF: Flag = Flag::switch("brief", "plam: print only the named form, and do not count");

/// The entry of `plam` in the table of languages.
pub const fn plam<T>() -> Language<T> {
    Language {
        name: "plam",
        summary: "the pure λ-calculus, as pLam writes it",
        extensions: &["plam"],
        flags: &[BRIEF],
        lower: |source, options| lower::lower(&load::load(source, options)?, source, options, None),
        check: |request| load::load(request.source, request.options).map(drop),
        mend: lex::mend,
        tokens: tokens::show::<lex::Token>,
        ast: tree::show,
        trace: |Request { source, options, max_steps, output, .. }| {
            let mut options = options.clone();
            options.known_arguments = Some(Vec::new());
            let lines = load::load(source, &options)?;
            kleene_common::compiled::trace(
                &lower::lower(&lines, source, &options, Some(max_steps))?,
                output,
            )
        },
        prompt: prompt::PROMPT,
        verifier: None,
        translations: &[],
        explanations: &[Explanation {
            name: "free",
            summary: "the free variables of each definition",
            takes_arguments: false,
            form: Form::Text,
            view: free::show,
        }],
        table: PhantomData,
    }
}
