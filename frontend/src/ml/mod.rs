//! Core OCaml: products, records, variants, exceptions and laziness, with Hindley-Milner inference.

mod ast;
mod check;
mod equations;
mod format;
mod lex;
mod library;
mod lower;
mod parse;
mod primitive;
mod tree;
mod typed;
mod types;

use kleene_ir::Program;

use crate::{Error, Explanation, Flag, Language, Options, Request, Source, compiled, tokens};
use check::Checker;

const ECHO: Flag = Flag::switch("echo", "ml: answer each phrase as the toplevel does");

pub(crate) const ML: Language = Language {
    name: "ml",
    summary: "core OCaml",
    extensions: &["ml"],
    flags: &[ECHO],
    lower: |source, options| compile(source, options, None),
    check: signature,
    mend: lex::mend,
    tokens: tokens::show::<lex::Token>,
    ast: tree::show,
    trace: |Request { source, options, max_steps, output, .. }| {
        compiled::trace(&compile(source, options, Some(max_steps))?, output)
    },
    verifier: None,
    translations: &[],
    explanations: &[Explanation {
        name: "equations",
        summary: "each phrase's type equations, and their solution",
        takes_arguments: false,
        view: equations::show,
    }],
};

/// With `traced_calls`, the program reports up to that many calls of its top-level functions.
fn compile(
    source: &Source,
    options: &Options,
    traced_calls: Option<u64>,
) -> Result<Program, Error> {
    let (mut checker, mut phrases) = (Checker::new(), Vec::new());
    for phrase in parse::parse(source)? {
        let phrase = checker.phrase(&phrase)?;
        let responses = if options.has(ECHO) { checker.respond(&phrase)? } else { Vec::new() };
        phrases.push((phrase, responses));
    }
    checker.warnings.iter().for_each(|warning| options.warn(warning, source));
    // A program that is stored repeats its warnings, so that it prints what `run` would.
    let is_stored = options.known_arguments.is_none() && traced_calls.is_none();
    let repeated = checker.warnings.iter().filter(|_| is_stored && options.on_warning.is_some());
    let warnings: String = repeated.map(|warning| warning.render(source, false)).collect();
    lower::lower(checker, &phrases, source, &warnings, traced_calls)
}

fn signature(Request { source, options, output, .. }: Request) -> Result<(), Error> {
    let mut checker = Checker::new();
    let phrases = parse::parse(source)?.into_iter().map(|phrase| checker.phrase(&phrase));
    let phrases = phrases.collect::<Result<Vec<_>, _>>()?;
    checker.warnings.iter().for_each(|warning| options.warn(warning, source));
    Ok(checker.signature(&phrases)?.iter().try_for_each(|line| writeln!(output, "{line}"))?)
}
