//! At the prompt, variables keep their values from one entry to the next.

use std::collections::BTreeSet;

use crate::ast::{Body, Command, Program};
use crate::lex::Token;
use crate::{Dialect, check, parse};
use kleene_common::Source;
use kleene_common::prompt::{Ending, Prompt, names};
use kleene_common::tokens::{Parsed, Tokens};

const KEYWORDS: &str = "skip print new if then else end while do done true false not and";

pub(crate) const COMM: Prompt = Prompt {
    help: &[
        ("new x := 1 in", "declares x for the rest of the session"),
        ("x := x + 1 ; print x", "runs commands"),
        ("x * 2", "prints a value"),
    ],
    ending,
    names: |source, _| Ok(names(variables(source, Dialect::Comm)?, KEYWORDS)),
    ..Prompt::PLAIN
};

pub(crate) const IMP: Prompt = Prompt {
    help: &[
        ("x := 1 ; y := x + 1", "runs commands, and prints the environment"),
        ("x * 2", "prints a value"),
    ],
    names: |source, _| Ok(names(variables(source, Dialect::Imp)?, KEYWORDS)),
    ..COMM
};

fn ending(lines: &Source) -> Ending {
    let end = Tokens::<Token>::new(lines).end();
    let entry = Source::session().followed_by(lines, kleene_common::Origin::Prompt(1));
    let start = entry.newest().range.start;
    let parsed = parse::parse(&entry, Dialect::Imp);
    Ending::open_if(parsed.is_err_and(|error| error.start() >= start + end))
}

/// The variables of a whole session.
pub(crate) fn variables(source: &Source, dialect: Dialect) -> Parsed<BTreeSet<&str>> {
    let mut variables = earlier_variables(source, dialect)?;
    variables.extend(lasting(&parse::parse(source, dialect)?));
    Ok(variables)
}

/// Those of all entries but the last.
pub(crate) fn earlier_variables(source: &Source, dialect: Dialect) -> Parsed<BTreeSet<&str>> {
    let mut variables = BTreeSet::new();
    for entry in source.entries().iter().rev().skip(1) {
        variables.extend(lasting(&parse::entry(source, entry, dialect)?));
    }
    Ok(variables)
}

/// The variables that outlast an entry: imp's globals, and what comm declares outside all blocks.
fn lasting<'s>(entry: &Program<'s>) -> BTreeSet<&'s str> {
    let declared = |command: &Command<'s>| match command {
        Command::New(name, _) => Some(name.text),
        _ => None,
    };
    match (&entry.body, entry.dialect) {
        (_, Dialect::Imp) => check::globals(entry),
        (Body::Commands(commands), _) => commands.iter().filter_map(declared).collect(),
        (Body::Expression(_), _) => BTreeSet::new(),
    }
}
