//! At the prompt, an entry ends once its brackets are closed.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::ast::{Kind, Program, Rung};
use crate::lex::Token;
use crate::walk::{defined_name, mentions};
use crate::{names, parse};
use kleene_common::Source;
use kleene_common::prompt::{self, Ending, Prompt};
use kleene_common::tokens::Tokens;
use kleene_kernel::ast::written_name;

pub(crate) const PROMPT: Prompt = Prompt {
    help: &[
        ("(define x 6)", "defines a name, or gives it a new value"),
        ("(* x 7)", "prints a value"),
    ],
    ending,
    loading: &[["(load \"", "\")"]],
    quitting: &["(exit)"],
    ..Prompt::PLAIN
};

fn ending(lines: &Source) -> Ending {
    let (mut tokens, mut depth, mut dangles) = (Tokens::<Token>::new(lines), 0, false);
    while !tokens.at_end() && depth >= 0 {
        match tokens.peek() {
            Some(Token::Open | Token::OpenVector) => depth += 1,
            Some(Token::Close) => depth -= 1,
            Some(Token::UnclosedComment) => return Ending::Open,
            None if tokens.text().starts_with('"') => return Ending::Open,
            _ => {}
        }
        dangles = matches!(tokens.peek(), Some(Token::Quote | Token::SkipDatum));
        tokens.advance();
    }
    Ending::open_if(depth > 0 || dangles)
}

pub(crate) fn names(program: &Program) -> Vec<String> {
    let further =
        program.flavour.names().filter(|_| program.rung == Rung::Scheme).map(|(public, _)| public);
    let given = names::predefined(program.rung).chain(parse::keywords(program.rung)).chain(further);
    let defined =
        program.forms.iter().filter_map(defined_name).filter(|name| written_name(name) == *name);
    prompt::names(defined.chain(given.map(|name| -> &str { name })), "")
}

/// For a view: the last entry, after the earlier definitions that it needs. A procedure sees the latest
/// definition of a name, and any other value was made from the latest at its time.
pub(crate) fn in_focus(mut program: Program, source: &Source) -> Program {
    if !source.is_session() {
        return program;
    }
    let past = program.forms.partition_point(|form| source.is_past(form.span));
    let mut definitions = FxHashMap::<&str, Vec<usize>>::default();
    for (index, form) in program.forms[..past].iter().enumerate() {
        defined_name(form)
            .into_iter()
            .for_each(|name| definitions.entry(name).or_default().push(index));
    }
    let mut needed = BTreeSet::from_iter(past..program.forms.len());
    let mut pending = Vec::from_iter(needed.iter().copied());
    while let Some(index) = pending.pop() {
        let form = &program.forms[index];
        let is_procedure =
            matches!(&form.kind, Kind::Define(it) if matches!(it.value.kind, Kind::Lambda(_)));
        let latest = |name| definitions.get(name)?.iter().rfind(|&&at| is_procedure || at < index);
        pending.extend(mentions(form).filter_map(latest).filter(|&&at| needed.insert(at)));
    }
    let mut indices = 0..;
    program.forms.retain(|_| indices.next().is_some_and(|index| needed.contains(&index)));
    program
}
