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
mod prompt;
mod tree;
mod typed;
mod types;

use std::marker::PhantomData;

use kleene_ir::Program;

use check::{Checker, Response};
use kleene_common::{
    Error, Explanation, Flag, Form, Language, Options, Request, Source, compiled, tokens,
};
use typed::Phrase;

const ECHO: Flag = Flag::switch("echo", "ml: answer each phrase as the toplevel does");

/// The entry of `ml` in the table of languages.
pub const fn ml<T>() -> Language<T> {
    Language {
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
        prompt: prompt::PROMPT,
        verifier: None,
        translations: &[],
        explanations: &[Explanation {
            name: "equations",
            summary: "each phrase's type equations, and their solution",
            takes_arguments: false,
            form: Form::Text,
            view: equations::show,
        }],
        table: PhantomData,
    }
}

/// With `traced_calls`, the program reports up to that many calls of its top-level functions.
fn compile(
    source: &Source,
    options: &Options,
    traced_calls: Option<u64>,
) -> Result<Program, Error> {
    let mut checker = Checker::new();
    let phrases = check_phrases(&mut checker, source, options.has(ECHO) || source.is_session())?;
    checker.warnings.retain(|warning| !warning.is_past(source));
    checker.warnings.iter().for_each(|warning| options.warn(warning, source));
    lower::lower(checker, &phrases, source, traced_calls)
}

/// Gives each phrase with its responses, if it `responds`.
fn check_phrases<'s>(
    checker: &mut Checker<'s>,
    source: &'s Source,
    responds: bool,
) -> Result<Vec<(Phrase, Vec<Response>)>, Error> {
    if source.is_session() {
        checker.declare_library();
    }
    let mut phrases = Vec::new();
    for entry in source.entries() {
        for phrase in parse::entry(source, entry)? {
            if entry.failed_at == Some(phrase.span.range().start) {
                checker.failed_phrase(&phrase)?;
                break;
            }
            let phrase = checker.phrase(&phrase)?;
            let responses = if responds { checker.respond(&phrase)? } else { Vec::new() };
            phrases.push((phrase, responses));
        }
    }
    Ok(phrases)
}

fn signature(Request { source, options, output, .. }: Request) -> Result<(), Error> {
    let mut checker = Checker::new();
    let phrases = parse::parse(source)?.into_iter().map(|phrase| checker.phrase(&phrase));
    let phrases = phrases.collect::<Result<Vec<_>, _>>()?;
    checker.warnings.iter().for_each(|warning| options.warn(warning, source));
    Ok(checker.signature(&phrases)?.iter().try_for_each(|line| writeln!(output, "{line}"))?)
}
