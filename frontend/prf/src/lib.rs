//! Partial recursive functions: composition, primitive recursion and minimisation.

mod ast;
mod check;
mod class;
mod combinators;
mod lex;
mod lower;
mod parse;
mod print;
mod prompt;
mod table;
mod trace;
mod translate;
mod tree;

use std::marker::PhantomData;

use kleene_common::{Error, Explanation, Form, Language, Source, Translation, View, tokens};

/// The entry of `prf` in the table of languages.
pub const fn prf<T>() -> Language<T> {
    Language {
        name: "prf",
        summary: "partial recursive functions",
        extensions: &["prf"],
        flags: &[],
        lower: |source, options| Ok(lower::lower(&read(source)?, source, options)),
        check: |request| read(request.source).map(drop),
        mend: lex::mend,
        tokens: tokens::show::<lex::Token>,
        ast: TREE,
        trace: |request| trace::trace(&read(request.source)?, request),
        prompt: prompt::PROMPT,
        verifier: None,
        translations: &[
            Translation {
                to: "plam",
                summary: "λ-terms on Church numerals, which print the same with --brief",
                takes_function: false,
                write: |source, _| Ok(translate::to_plam(&read(source)?, source)),
            },
            Translation {
                to: "s",
                summary: "a counter program for one function of X1, X2, …",
                takes_function: true,
                write: |source, name| translate::to_s(&read(source)?, source, name),
            },
        ],
        explanations: &[
            Explanation {
                name: "tree",
                summary: "the syntax tree",
                takes_arguments: false,
                form: Form::Outline,
                view: TREE,
            },
            Explanation {
                name: "functions",
                summary: "the table of functions",
                takes_arguments: false,
                form: Form::Table,
                view: |request| table::show(&read(request.source)?, request),
            },
            Explanation {
                name: "class",
                summary: "which definitions are primitive recursive",
                takes_arguments: false,
                form: Form::Text,
                view: |request| class::show(&read(request.source)?, request),
            },
            Explanation {
                name: "combinators",
                summary: "each function without variables, by ∘, PR and μ",
                takes_arguments: false,
                form: Form::Text,
                view: |request| combinators::show(&read(request.source)?, request),
            },
        ],
        table: PhantomData,
    }
}

const TREE: View = |request| tree::show(&read(request.source)?, request);

fn read(source: &Source) -> Result<ast::Program<'_>, Error> {
    check::check(parse::parse(source)?, source)
}
