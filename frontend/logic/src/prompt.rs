//! At the prompt, `?-` may be left out wherever a clause cannot be meant.

use crate::lex::Token;
use crate::program::{BUILTINS, LIBRARY, Program};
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
    names: |source, _| {
        let program = Program::load(source, false)?;
        let known = [&program, &BUILTINS, &LIBRARY].into_iter().flat_map(Program::names);
        Ok(names(known.filter(|name| name.starts_with(char::is_alphabetic)), ""))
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
