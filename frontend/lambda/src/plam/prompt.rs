//! At the prompt, each line is as in a file.

use super::ast::Action;
use super::lex::Token;
use super::load;
use kleene_common::prompt::{Ending, Prompt, names};
use kleene_common::tokens::Tokens;
use kleene_common::{Error, Options, Source};

pub(super) const PROMPT: Prompt = Prompt {
    help: &[
        ("id = \\x. x", "defines a name"),
        ("id 3", "reduces a term"),
        (":d TERM", "shows each step"),
        (":cbv TERM", "reduces by value"),
        (":import NAME", "takes the definitions of a library, such as std, or of NAME.plam"),
        (":run NAME", "runs the lines of NAME.plam"),
        (":export NAME", "saves the definitions to NAME.plam"),
        (":review NAME|all", "prints definitions"),
        (":print TEXT", "prints the text"),
    ],
    ending,
    names: defined,
    ..Prompt::PLAIN
};

fn ending(lines: &Source) -> Ending {
    use Token::*;
    let kinds = Tokens::<Token>::new(lines).kinds();
    let count = |wanted: [Token; 2]| kinds.iter().filter(|kind| wanted.contains(kind)).count();
    let dangles = matches!(kinds.iter().rfind(|&&kind| kind != Break), Some(Equals | Dot));
    Ending::open_if(dangles || count([Open, OpenList]) > count([Close, CloseList]))
}

fn defined(source: &Source, options: &Options) -> Result<Vec<String>, Error> {
    let defined = load::load(source, options)?.into_iter().filter_map(|line| match line.action {
        Action::Define(definition) => Some(definition.name.clone()),
        _ => None,
    });
    Ok(names(defined, &load::LIBRARIES.map(|(name, _)| name).join(" ")))
}
