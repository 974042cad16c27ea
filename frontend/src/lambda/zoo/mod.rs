//! The dialect of the PL Zoo's `lambda`: long names, constants, and four strategies.

mod lex;
mod lower;
mod parse;
mod prompt;

use std::rc::Rc;

use super::term::{Definition, Name, Term};
use crate::outline::Outline;
use crate::{Error, Language, Request, tokens};

pub(crate) const LAMBDA: Language = Language {
    name: "lambda",
    summary: "the pure λ-calculus, as the PL Zoo writes it",
    extensions: &["lambda"],
    flags: &[],
    lower: |source, _| lower::lower(&parse::parse(source)?, source, None),
    check: |request| parse::parse(request.source).map(drop),
    mend: lex::mend,
    tokens: tokens::show::<lex::Token>,
    ast: tree,
    trace: |Request { source, max_steps, output, .. }| {
        crate::compiled::trace(
            &lower::lower(&parse::parse(source)?, source, Some(max_steps))?,
            output,
        )
    },
    prompt: prompt::PROMPT,
    verifier: None,
    translations: &[],
    explanations: &[],
};

struct File {
    commands: Vec<Command>,
    /// How many of them are from a session's earlier entries.
    past: usize,
}

enum Command {
    Define(Rc<Definition>),
    Constant(Name),
    Evaluate(Term),
    Directive(Directive),
}

#[derive(Clone, Copy, Debug)]
enum Directive {
    Eager,
    Lazy,
    Deep,
    Shallow,
    Context,
    Help,
    Quit,
}

fn tree(request: Request) -> Result<(), Error> {
    let mut outline = Outline::new(request.output);
    for command in parse::parse(request.source)?.commands {
        match command {
            Command::Define(it) => {
                outline.node(format_args!("define {}", it.name), |inner| it.term.outline(inner))
            }
            Command::Constant(name) => outline.leaf(format_args!("declare {name}")),
            Command::Evaluate(term) => outline.node("evaluate", |inner| term.outline(inner)),
            Command::Directive(directive) => outline.leaf(format!("{directive:?}").to_lowercase()),
        }?;
    }
    Ok(())
}
