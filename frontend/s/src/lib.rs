//! The counter language S of Davis, Sigal and Weyuker, *Computability, Complexity, and Languages*.

mod ast;
mod expand;
mod lex;
mod lower;
mod number;
mod parse;
mod prompt;
mod trace;
mod translate;
mod tree;

use std::marker::PhantomData;

use kleene_common::{Explanation, Form, Language, Translation, tokens};
use parse::parse;

/// The entry of `s` in the table of languages.
pub const fn s<T>() -> Language<T> {
    Language {
        name: "s",
        summary: "Davis's counter language S",
        extensions: &["s"],
        flags: &[],
        lower: |source, _| Ok(lower::lower(&parse(source)?, source)),
        check: |request| parse(request.source).map(drop),
        mend: lex::mend,
        tokens: tokens::show::<lex::Token>,
        ast: tree::show,
        trace: |request| trace::trace(&parse(request.source)?, request),
        prompt: prompt::PROMPT,
        verifier: None,
        translations: &[Translation {
            to: "imp",
            summary: "a while-program that ends with the same Y",
            takes_function: false,
            write: |source, _| translate::to_imp(&parse(source)?),
        }],
        explanations: &[
            Explanation {
                name: "expand",
                summary: "the program without macros",
                takes_arguments: false,
                form: Form::Text,
                view: |request| expand::show(&parse(request.source)?, request),
            },
            Explanation {
                name: "number",
                summary: "the Gödel number of the expanded program",
                takes_arguments: false,
                form: Form::Text,
                view: |request| number::show(&expand::expand(&parse(request.source)?)?, request),
            },
        ],
        table: PhantomData,
    }
}
