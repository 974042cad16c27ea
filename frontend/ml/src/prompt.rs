//! The toplevel. An entry ends with `;;`, and each of its phrases gets a response.

use crate::check::Checker;
use crate::lex::Token;
use crate::{check_phrases, compile, with_files};
use kleene_common::prompt::{Ending, Prompt};
use kleene_common::tokens::Tokens;
use kleene_common::{Error, Options, Request, Source};

pub(crate) const PROMPT: Prompt = Prompt {
    help: &[
        ("let twice x = 2 * x ;;", "defines a name, and prints its type and value"),
        ("twice 21 ;;", "prints a type and a value"),
    ],
    ending,
    names,
    type_of: Some(type_of),
    traced: Some(|source, options| compile(source, options, Some(u64::MAX))),
    loading: &[["#use \"", "\";;"], ["#use \"", "\" ;;"]],
    quitting: &["#quit;;", "#quit ;;"],
    ..Prompt::PLAIN
};

fn ending(lines: &Source) -> Ending {
    let (mut tokens, mut is_ended) = (Tokens::<Token>::new(lines), true);
    while !tokens.at_end() {
        // A `;;` within a comment or a string that is still open ends nothing.
        if tokens.peek().is_none()
            && ["(*", "\"", "{"].iter().any(|it| tokens.text().starts_with(it))
        {
            return Ending::Open;
        }
        is_ended = tokens.at(Token::EndOfPhrase);
        tokens.advance();
    }
    Ending::open_if(!is_ended)
}

fn names(source: &Source, options: &Options) -> Result<Vec<String>, Error> {
    with_files(source, options, |files| {
        let mut checker = Checker::new(files);
        check_phrases(&mut checker, source, false)?;
        Ok(kleene_common::prompt::names(checker.visible_names().iter().map(String::as_str), ""))
    })
}

fn type_of(Request { source, options, output, .. }: Request) -> Result<(), Error> {
    with_files(source, options, |files| {
        let phrases = check_phrases(&mut Checker::new(files), source, true)?;
        let new = phrases.iter().filter(|(phrase, _)| !source.is_past(phrase.span));
        Ok(new
            .flat_map(|(_, responses)| responses)
            .try_for_each(|(line, _)| writeln!(output, "{line}"))?)
    })
}
