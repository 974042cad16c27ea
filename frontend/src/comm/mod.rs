//! The while-language, in two dialects: `comm` declares its variables, and `imp` has globals.

mod annotation;
mod ast;
mod check;
mod derivation;
mod eval;
mod lex;
mod lower;
mod parse;
mod print;
mod trace;
mod tree;

use crate::{Error, Explanation, Language, Source, tokens};
use Dialect::{Comm, Imp};

pub(crate) const COMM: Language = Language {
    name: "comm",
    summary: "while-language with local variables and print",
    extensions: &["comm"],
    flags: &[],
    lower: |source, options| Ok(lower::lower(&read(source, Comm)?, source, options)),
    check: |request| read(request.source, Comm).map(drop),
    tokens: tokens::show::<lex::Token>,
    ast: |request| tree::show(&parse::parse(request.source, Comm)?, request),
    trace: |request| trace::trace(&read(request.source, Comm)?, request),
    explanations: &[Explanation {
        view: |request| derivation::derivation(&read(request.source, Comm)?, request),
        ..DERIVATION
    }],
};

pub(crate) const IMP: Language = Language {
    name: "imp",
    summary: "while-language with global variables, or a bare arithmetic expression",
    extensions: &["imp"],
    flags: &[],
    lower: |source, options| Ok(lower::lower(&read(source, Imp)?, source, options)),
    check: |request| read(request.source, Imp).map(drop),
    tokens: tokens::show::<lex::Token>,
    ast: |request| tree::show(&parse::parse(request.source, Imp)?, request),
    trace: |request| trace::trace(&read(request.source, Imp)?, request),
    explanations: &[DERIVATION],
};

const DERIVATION: Explanation = Explanation {
    name: "derivation",
    summary: "the big-step derivation of a bare expression",
    takes_arguments: true,
    view: |request| derivation::derivation(&read(request.source, Imp)?, request),
};

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    /// Every variable needs a `new`, and `and` and `or` evaluate both sides.
    Comm,
    /// Other variables are global, and `and` and `or` stop once the answer is known.
    Imp,
}

fn read(source: &Source, dialect: Dialect) -> Result<ast::Program<'_>, Error> {
    let program = parse::parse(source, dialect)?;
    check::check(&program)?;
    Ok(program)
}
