//! At the prompt, variables keep their values, and a program can be called on numbers.

use crate::lex::Token;
use crate::parse::parse;
use kleene_common::Source;
use kleene_common::prompt::{Ending, Prompt, names};
use kleene_common::tokens::Tokens;

pub(crate) const PROMPT: Prompt = Prompt {
    help: &[
        ("X1 = 6, X2 = 7", "sets variables"),
        ("Y <- Y + 1", "runs instructions; with a label or a jump, all up to a blank line"),
        ("program f … end", "defines a program; that of a loaded file is called main"),
        ("f(6, 7)", "prints what a program computes"),
    ],
    ending,
    names: |source, _| {
        Ok(names(parse(source)?.programs.iter().map(|program| program.name), "program end GOTO IF"))
    },
    ..Prompt::PLAIN
};

fn ending(lines: &Source) -> Ending {
    let (mut tokens, mut is_in_program, mut has_labels) =
        (Tokens::<Token>::new(lines), false, false);
    while !tokens.at_end() {
        match &*tokens.advance().text.to_lowercase() {
            "program" => is_in_program = true,
            "end" => is_in_program = false,
            "[" | "goto" => has_labels |= !is_in_program,
            _ => {}
        }
    }
    if has_labels && !is_in_program { Ending::MayGoOn } else { Ending::open_if(is_in_program) }
}
