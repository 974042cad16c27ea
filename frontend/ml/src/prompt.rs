//! The toplevel. An entry ends with `;;`, and each of its phrases gets a response.

use crate::check::Checker;
use crate::lex::Token;
use crate::library::{Module, STDLIB};
use crate::{check_phrases, compile};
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

fn names(source: &Source, _: &Options) -> Result<Vec<String>, Error> {
    let mut checker = Checker::new();
    check_phrases(&mut checker, source, false)?;
    let mut names = kleene_common::prompt::names(
        checker.visible_names().chain(STDLIB.names().map(|it| -> &str { it })),
        "",
    );
    for module in Module::public().filter(|module| module.name != STDLIB.name) {
        names.extend(module.names().map(|name| format!("{}.{name}", module.name)));
    }
    Ok(names)
}

fn type_of(Request { source, output, .. }: Request) -> Result<(), Error> {
    let phrases = check_phrases(&mut Checker::new(), source, true)?;
    let new = phrases.iter().filter(|(phrase, _)| !source.is_past(phrase.span));
    Ok(new
        .flat_map(|(_, responses)| responses)
        .try_for_each(|(line, _)| writeln!(output, "{line}"))?)
}
