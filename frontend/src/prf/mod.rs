//! Partial recursive functions: composition, primitive recursion and minimisation.

mod ast;
mod check;
mod class;
mod combinators;
mod lex;
mod lower;
mod parse;
mod print;
mod trace;
mod tree;

use crate::{Error, Explanation, Language, Source, View, tokens};

pub(crate) const PRF: Language = Language {
    name: "prf",
    summary: "partial recursive functions",
    extensions: &["prf"],
    flags: &[],
    lower: |source, options| Ok(lower::lower(&read(source)?, source, options)),
    check: |request| read(request.source).map(drop),
    tokens: tokens::show::<lex::Token>,
    ast: TREE,
    trace: |request| trace::trace(&read(request.source)?, request),
    explanations: &[
        Explanation {
            name: "tree",
            summary: "the syntax tree",
            takes_arguments: false,
            view: TREE,
        },
        Explanation {
            name: "class",
            summary: "which definitions are primitive recursive",
            takes_arguments: false,
            view: |request| class::show(&read(request.source)?, request),
        },
        Explanation {
            name: "combinators",
            summary: "each function without variables, by ∘, PR and μ",
            takes_arguments: false,
            view: |request| combinators::show(&read(request.source)?, request),
        },
    ],
};

const TREE: View = |request| tree::show(&read(request.source)?, request);

fn read(source: &Source) -> Result<ast::Program<'_>, Error> {
    check::check(parse::parse(source)?)
}
