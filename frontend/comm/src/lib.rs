//! The while-language, in two dialects: `comm` declares its variables, and `imp` has globals.

mod annotation;
mod ast;
mod check;
mod derivation;
mod eval;
mod hoare;
mod lex;
mod lower;
mod parse;
mod print;
mod prompt;
mod trace;
mod tree;

use std::marker::PhantomData;

use Dialect::{Comm, Imp};
use kleene_common::proof::Proof;
use kleene_common::{Error, Explanation, Form, Language, Pair, Source, Verifier, tokens};

/// The entry of `comm` in the table of languages.
pub const fn comm<T>() -> Language<T> {
    Language {
        name: "comm",
        summary: "while-language with local variables and print",
        extensions: &["comm"],
        flags: &[],
        lower: |source, options| lower::lower(&read(source, Comm)?, source, options),
        check: |request| read(request.source, Comm).map(drop),
        mend: lex::mend,
        tokens: tokens::show::<lex::Token>,
        ast: |request| tree::show(&parse::parse(request.source, Comm)?, request),
        trace: |request| trace::trace(&read(request.source, Comm)?, request),
        explanations: &[
            Explanation {
                view: |request| derivation::derivation(&read(request.source, Comm)?, request),
                ..DERIVATION
            },
            Explanation {
                view: |request| {
                    Ok(obligations(request.source, Comm)?.list(request.source, request.output)?)
                },
                ..VC
            },
            Explanation {
                view: |request| {
                    Ok(obligations(request.source, Comm)?.script(request.source, request.output)?)
                },
                ..SMT
            },
        ],
        verifier: Some(Verifier { obligations: |source| obligations(source, Comm), equivalence }),
        translations: &[],
        prompt: prompt::COMM,
        table: PhantomData,
    }
}

/// The entry of `imp` in the table of languages.
pub const fn imp<T>() -> Language<T> {
    Language {
        name: "imp",
        summary: "while-language with global variables, or a bare arithmetic expression",
        extensions: &["imp"],
        flags: &[],
        lower: |source, options| lower::lower(&read(source, Imp)?, source, options),
        check: |request| read(request.source, Imp).map(drop),
        mend: lex::mend,
        tokens: tokens::show::<lex::Token>,
        ast: |request| tree::show(&parse::parse(request.source, Imp)?, request),
        trace: |request| trace::trace(&read(request.source, Imp)?, request),
        explanations: &[DERIVATION, VC, SMT],
        verifier: Some(Verifier { obligations: |source| obligations(source, Imp), equivalence }),
        translations: &[],
        prompt: prompt::IMP,
        table: PhantomData,
    }
}

const DERIVATION: Explanation = Explanation {
    name: "derivation",
    summary: "the big-step derivation of a bare expression",
    takes_arguments: true,
    form: Form::Text,
    view: |request| derivation::derivation(&read(request.source, Imp)?, request),
};

const VC: Explanation = Explanation {
    name: "vc",
    summary: "what `verify` must prove",
    takes_arguments: false,
    form: Form::Text,
    view: |request| Ok(obligations(request.source, Imp)?.list(request.source, request.output)?),
};

const SMT: Explanation = Explanation {
    name: "smt",
    summary: "the same as queries in SMT-LIB",
    takes_arguments: false,
    form: Form::Text,
    view: |request| Ok(obligations(request.source, Imp)?.script(request.source, request.output)?),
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
    check::check(&program, prompt::earlier_variables(source, dialect)?)?;
    Ok(program)
}

fn obligations(source: &Source, dialect: Dialect) -> Result<Proof, Error> {
    Ok(hoare::obligations(&read(source, dialect)?)?)
}

fn equivalence<T>(programs: Pair<T>, unset_too: bool) -> Result<Proof, Error> {
    let [first, second] = programs.map(|(language, source)| {
        read(source, if language.name == comm::<T>().name { Comm } else { Imp })
            .map_err(|error| error.within(source))
    });
    hoare::equivalence([(&first?, programs[0].1), (&second?, programs[1].1)], unset_too)
}
