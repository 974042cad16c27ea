//! Logic programs: the relational and full languages of Ben-Gurion University's *Principles of
//! Programming Languages*, with enough Prolog for its exercises.
//!
//! Each clause becomes code. `prelude/` has the predicates that are written in the language itself,
//! and `support/` the machine beneath them, in Scheme.

mod ast;
mod check;
mod lex;
mod lower;
mod operators;
mod parse;
mod program;
mod prompt;
mod tree;
mod views;

use std::marker::PhantomData;

use kleene_common::{Error, Explanation, Flag, Form, Language, Options, Source, tokens};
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
        extensions: &["pl"],
        flags: &[QUERY, MAX_ANSWERS, DECIDE, DEPTH, GOAL_ORDER, RULE_ORDER, DOT],
        lower: |source, options| lower::lower(&read(source, options)?, source, options),
        check: |request| {
            check::warn(&read(request.source, request.options)?, &request);
            Ok(())
        },
        mend: lex::mend,
        tokens: tokens::show::<lex::Token>,
        ast: tree::show,
        trace: |request| {
            views::trace(
                &with_flags(Program::load(request.source, true)?, request.options)?,
                request,
            )
        },
        prompt: prompt::PROMPT,
        verifier: None,
        translations: &[],
        explanations: &[
            Explanation {
                name: "unify",
                summary: "each query A = B, solved as equations",
                takes_arguments: false,
                form: Form::Text,
                view: |request| views::unify(&read(request.source, request.options)?, request),
            },
            Explanation {
                name: "proof-tree",
                summary: "the tree of each query",
                takes_arguments: false,
                form: Form::Dot(Some(DOT)),
                view: |request| views::proof_tree(&read(request.source, request.options)?, request),
            },
        ],
        table: PhantomData,
    }
}

fn read(source: &Source, options: &Options) -> Result<Program, Error> {
    with_flags(Program::load(source, false)?, options)
}

fn with_flags(mut program: Program, options: &Options) -> Result<Program, Error> {
    if options.has(QUERY) {
        program.queries =
            options.values(QUERY).map(program::Query::given).collect::<Result<_, _>>()?;
    }
    if options.has(DECIDE) {
        check::relational(&program)?;
    }
    Ok(program)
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
