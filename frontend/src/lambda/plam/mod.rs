//! pLam's dialect: one-letter variables, numerals, lists, libraries, and counted steps.

mod export;
mod lex;
mod load;
mod lower;
mod parse;
mod prompt;

use std::path::PathBuf;
use std::rc::Rc;

use super::term::{Definition, Term};
use crate::outline::Outline;
use crate::{Error, Explanation, Flag, Form, Language, Request, Span, tokens};

const BRIEF: Flag = Flag::switch("brief", "plam: print only the named form, and do not count");

pub(crate) const PLAM: Language = Language {
    name: "plam",
    summary: "the pure λ-calculus, as pLam writes it",
    extensions: &["plam"],
    flags: &[BRIEF],
    lower: |source, options| lower::lower(&load::load(source, options)?, source, options, None),
    check: |request| load::load(request.source, request.options).map(drop),
    mend: lex::mend,
    tokens: tokens::show::<lex::Token>,
    ast: tree,
    trace: |Request { source, options, max_steps, output, .. }| {
        let mut options = options.clone();
        options.known_arguments = Some(Vec::new());
        let lines = load::load(source, &options)?;
        crate::compiled::trace(&lower::lower(&lines, source, &options, Some(max_steps))?, output)
    },
    prompt: prompt::PROMPT,
    verifier: None,
    translations: &[],
    explanations: &[Explanation {
        name: "free",
        summary: "the free variables of each definition",
        takes_arguments: false,
        form: Form::Text,
        view: free_variables,
    }],
};

/// A line of the program, or of a file that it names.
struct Line {
    action: Action,
    /// The line, or the command of the program that led to its file.
    span: Span,
    is_imported: bool,
}

enum Action {
    Define(Rc<Definition>),
    Evaluate { term: Term, is_detailed: bool, by_value: bool },
    Print(String),
    Review(String),
    ReviewAll,
    Export { file: String, folder: PathBuf },
    Quit,
}

/// The actions of the program's own lines.
fn own_actions(request: &Request) -> Result<impl Iterator<Item = Action> + use<>, Error> {
    let lines = load::load(request.source, request.options)?.into_iter();
    Ok(lines.filter(|line| !line.is_imported).map(|line| line.action))
}

fn free_variables(request: Request) -> Result<(), Error> {
    for action in own_actions(&request)? {
        if let Action::Define(definition) = action {
            let free: Vec<&str> = definition.free.iter().map(|name| &**name).collect();
            writeln!(request.output, "FV({}) = {{{}}}", definition.name, free.join(", "))?;
        }
    }
    Ok(())
}

fn tree(request: Request) -> Result<(), Error> {
    let actions = own_actions(&request)?;
    let mut outline = Outline::new(request.output);
    for action in actions {
        match action {
            Action::Define(it) => {
                outline.node(format_args!("define {}", it.name), |inner| it.term.outline(inner))
            }
            Action::Evaluate { term, .. } => outline.node("evaluate", |inner| term.outline(inner)),
            Action::Print(text) => outline.leaf(format_args!("print {text}")),
            Action::Review(name) => outline.leaf(format_args!("review {name}")),
            Action::ReviewAll => outline.leaf("review all"),
            Action::Export { file, .. } => outline.leaf(format_args!("export {file}")),
            Action::Quit => outline.leaf("quit"),
        }?;
    }
    Ok(())
}
