//! OCaml as courses write it: the core language with Hindley-Milner inference, modules, and the standard library.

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
use kleene_common::source::Files;
use kleene_common::{
    Error, Explanation, Flag, Form, Language, Options, Request, Source, compiled, tokens,
};
use typed::Phrase;

const ECHO: Flag = Flag::switch("echo", "ml: answer each phrase as the toplevel does");

/// The entry of `ml` in the table of languages.
pub const fn ml<T>() -> Language<T> {
    Language {
        name: "ml",
        summary: "OCaml, as courses write it",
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
    with_files(source, options, |files| {
        let mut checker = Checker::new(files);
        let phrases =
            check_phrases(&mut checker, source, options.has(ECHO) || source.is_session())?;
        warn(&checker, files, options);
        lower::lower(checker, &phrases, files, traced_calls)
    })
}

/// Does something that may read the program's other files, and may fail in one of them.
fn with_files<T>(
    source: &Source,
    options: &Options,
    work: impl for<'s> FnOnce(&'s Files<'s>) -> Result<T, Error>,
) -> Result<T, Error> {
    Files::with(source, options, lex::mend, work)
}

fn warn(checker: &Checker, files: &Files, options: &Options) {
    checker
        .warnings
        .iter()
        .for_each(|warning| options.warn(&files.quoting(warning.clone()), files.own()));
}

/// Gives each phrase with its responses, if it `responds`. The files that are modules run before the entry that
/// first names them.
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
        checker.warnings.clear();
        let mut first = phrases.len();
        for phrase in parse::entry(source, entry)? {
            if entry.failed_at == Some(phrase.span.range().start) {
                checker.failed_phrase(&phrase)?;
                break;
            }
            // At the prompt, a failure is put down to the phrase that was running.
            first = if source.is_session() { phrases.len() } else { first };
            checker.top_phrase(&phrase, &mut |checker, phrase| {
                let responses = if responds { checker.respond(&phrase)? } else { Vec::new() };
                phrases.push((phrase, responses));
                Ok(())
            })?;
            if let Some(units) = checker.take_units(phrase.span) {
                phrases.insert(first, (units, Vec::new()));
                first += 1;
            }
        }
    }
    Ok(phrases)
}

fn signature(Request { source, options, output, .. }: Request) -> Result<(), Error> {
    with_files(source, options, |files| {
        let mut checker = Checker::new(files);
        let phrases = check_phrases(&mut checker, source, false)?;
        warn(&checker, files, options);
        let last = phrases.last().map(|(phrase, _)| phrase.span).unwrap_or_default();
        Ok(checker.interface(last)?.iter().try_for_each(|line| writeln!(output, "{line}"))?)
    })
}
