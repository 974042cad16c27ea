//! At the prompt, a command ends with `;` or a blank line.

use super::ast::Command;
use super::lex::Token;
use super::parse;
use kleene_common::prompt::{Ending, Prompt, names};
use kleene_common::tokens::Tokens;
use kleene_common::{Error, Options, Source};

pub(super) const PROMPT: Prompt = Prompt {
    help: &[
        ("id := ^x . x ;", "defines a name"),
        ("id id ;", "evaluates a term"),
        (":constant x y", "declares constants"),
        (":lazy", "leaves arguments unevaluated, as at first"),
        (":eager", "evaluates them"),
        (":shallow", "leaves the body of an abstraction, as at first"),
        (":deep", "evaluates it"),
        (":context", "lists the definitions"),
    ],
    ending,
    names: globals,
    ..Prompt::PLAIN
};

fn ending(lines: &Source) -> Ending {
    let kinds = Tokens::<Token>::new(lines).kinds();
    let is_directives = |rest: &[Token]| {
        let mut tokens = Tokens::<Token>::new(lines);
        (rest.len()..kinds.len()).for_each(|_| _ = tokens.advance());
        while tokens.at(Token::Directive) {
            if tokens.advance().text == ":constant" {
                while tokens.eat(Token::Name) {}
            }
        }
        tokens.at_end()
    };
    match kinds.rsplit(|&kind| kind == Token::Semicolon).next() {
        Some(rest) if !is_directives(rest) => Ending::MayGoOn,
        _ => Ending::Whole,
    }
}

fn globals(source: &Source, _: &Options) -> Result<Vec<String>, Error> {
    let globals = parse::parse(source)?.commands.into_iter().filter_map(|command| match command {
        Command::Define(definition) => Some(definition.name.clone()),
        Command::Constant(name) => Some(name),
        _ => None,
    });
    Ok(names(globals, ""))
}
