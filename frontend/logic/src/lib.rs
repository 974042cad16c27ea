//! Logic programs: the relational and full languages of Ben-Gurion University's *Principles of
//! Programming Languages*, and Prolog as courses write it.
//!
//! `load` reads a program, `reach` finds what it needs, and `lower` makes code of each static clause.
//! `prelude/` has the predicates that are written in the language itself,
//! and `support/` the machine beneath them, in Scheme.

mod ast;
mod check;
mod goal;
mod lex;
mod library;
mod load;
mod lower;
mod operators;
mod parse;
mod program;
mod prompt;
mod reach;
mod tree;
mod views;

use std::marker::PhantomData;

use kleene_common::source::Files;
use kleene_common::{Error, Explanation, Flag, Form, Language, Options, Request, Source, tokens};
use load::Loader;
use program::Program;

const QUERY: Flag =
    Flag::with_value("query", "GOAL", "logic: ask this in place of the file's queries; may repeat");
const MAX_ANSWERS: Flag =
    Flag::with_value("max-answers", "N", "logic: end each query after N answers");
const DECIDE: Flag =
    Flag::switch("decide", "logic: find all answers of a relational program, and always end");
const DEPTH: Flag = Flag::with_value("depth", "N", "proof-tree: the greatest depth [default: 20]");
const GOAL_ORDER: Flag =
    Flag::with_value("goal-order", "left|right", "proof-tree: which goal is selected");
const RULE_ORDER: Flag =
    Flag::with_value("rule-order", "first|last", "proof-tree: which clause is tried first");
const DOT: Flag = Flag::switch("dot", "proof-tree: print the tree for Graphviz");

/// The entry of `logic` in the table of languages.
pub const fn logic<T>() -> Language<T> {
    Language {
        name: "logic",
        summary: "logic programs, with the occurs check",
        extensions: &["pl", "plt"],
        flags: &[QUERY, MAX_ANSWERS, DECIDE, DEPTH, GOAL_ORDER, RULE_ORDER, DOT],
        lower: |source, options| {
            with_program(source, options, false, |program, files| {
                lower::lower(&program, files, options)
            })
        },
        check: |request| {
            with_program(request.source, request.options, false, |program, files| {
                check::warn(&program, files, &request);
                Ok(())
            })
        },
        mend: lex::mend,
        tokens: tokens::show::<lex::Token>,
        ast: tree::show,
        trace: |request| view(request, true, views::trace),
        prompt: prompt::PROMPT,
        verifier: None,
        translations: &[],
        explanations: &[
            Explanation {
                name: "unify",
                summary: "each query A = B, solved as equations",
                takes_arguments: false,
                form: Form::Text,
                view: |request| view(request, false, views::unify),
            },
            Explanation {
                name: "proof-tree",
                summary: "the tree of each query",
                takes_arguments: false,
                form: Form::Dot(Some(DOT)),
                view: |request| view(request, false, views::proof_tree),
            },
        ],
        table: PhantomData,
    }
}

/// Loads a program and does something with it. With `only_asks`, a last entry that was typed can be no fact.
fn with_program<T>(
    source: &Source,
    options: &Options,
    only_asks: bool,
    work: impl FnOnce(Program, &Files) -> Result<T, Error>,
) -> Result<T, Error> {
    Files::with(source, options, lex::mend, |files| {
        let program =
            Loader::new(files, only_asks).program(&Vec::from_iter(options.values(QUERY)))?;
        if options.has(DECIDE) {
            check::relational(&program)?;
        }
        work(program, files)
    })
}

fn view(
    request: Request,
    only_asks: bool,
    draw: fn(Program, &Files, Request) -> Result<(), Error>,
) -> Result<(), Error> {
    with_program(request.source, request.options, only_asks, |program, files| {
        draw(program, files, request)
    })
}

/// The value of a flag that is a number of at least `least`.
fn count(options: &Options, flag: Flag, least: u32) -> Result<Option<u32>, Error> {
    let parse = |text: &str| {
        text.parse().ok().filter(|&n| n >= least).ok_or_else(|| {
            Error::Usage(format!("--{} takes a number from {least} up, not `{text}`", flag.name))
        })
    };
    options.values(flag).last().map(parse).transpose()
}
