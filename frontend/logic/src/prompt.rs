//! What the prompt needs to know. `load/session.rs` tells a question from a clause.

use crate::lex::Token;
use crate::{library, with_program};
use kleene_common::Source;
use kleene_common::prompt::{Ending, Prompt, names};
use kleene_common::tokens::Tokens;

pub(crate) const PROMPT: Prompt = Prompt {
    help: &[
        ("?- p(X).", "asks; after an answer, press ; for another or Enter to stop"),
        ("p(a).", "adds a clause, but asks if p is built in or comes from a file"),
        ("q(X) :- p(X).", "adds a clause"),
    ],
    ending,
    names: |source, options| {
        with_program(source, options, false, |program, _| {
            let own = program.indicators().into_iter().map(|it| it.0);
            let known = own.chain(library::names().map(|name| name as &str));
            Ok(names(known.filter(|name| name.starts_with(char::is_alphabetic)), ""))
        })
    },
    loading: &[["consult('", "')."], ["consult(", ")."], ["['", "']."], ["[", "]."]],
    reads_keys: true,
    ..Prompt::PLAIN
};

fn ending(lines: &Source) -> Ending {
    let (mut tokens, mut last) = (Tokens::<Token>::new(lines), ".");
    while !tokens.at_end() {
        last = tokens.advance().text;
    }
    Ending::open_if(last != ".")
}
