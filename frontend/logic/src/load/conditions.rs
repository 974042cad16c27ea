//! Conditional compilation: `:- if(Goal).`, `:- elif(Goal).`, `:- else.` and `:- endif.`
//!
//! A condition is any goal. It is compiled with the clauses that have been read so far, and run at once.

use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Options, Span, compiled};

use super::Loader;
use crate::ast::{Sentence, Term};
use crate::program::{Purpose, Query};
use crate::{library, lower};

/// The conditions of a file that have not met their `endif`, the innermost last.
#[derive(Default)]
pub(super) struct Conditions(Vec<(Branch, Span)>);

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// None has been taken so far.
    Awaited,
    /// An earlier one was taken, or the whole lies in a branch that was not.
    Skipped,
}

impl Conditions {
    pub(super) fn finish(self) -> Parsed<()> {
        let unended =
            |&(_, span)| Diagnostic::error("syntax error: this `if` has no `endif`").at(span, "");
        self.0.last().map(unended).map_or(Ok(()), Err)
    }
}

impl Loader<'_> {
    /// Whether a sentence is to be loaded: it is not one of these directives, nor left out by one.
    pub(super) fn is_active(&mut self, sentence: &Sentence) -> Parsed<bool> {
        let current = self.conditions().last().map(|it| it.0);
        let is_taken = current.is_none_or(|branch| branch == Branch::Taken);
        let Some((":-", [directive])) = sentence.term.functor() else { return Ok(is_taken) };
        let (name, parts) = directive.functor().unwrap_or_default();
        if name == "if" && self.program.definition(name, parts.len()).is_some() {
            return Ok(is_taken);
        }
        let branch = match (name, parts, current) {
            ("if", [goal], _) if is_taken => self.branch(goal, sentence),
            ("if", [_], _) => Branch::Skipped,
            ("elif", [_], None) | ("else" | "endif", [], None) => {
                let message = format!("syntax error: this `{name}` has no `if`");
                return Err(Diagnostic::error(message).at(directive.span, ""));
            }
            ("elif", [goal], Some(Branch::Awaited)) => self.branch(goal, sentence),
            ("else", [], Some(Branch::Awaited)) => Branch::Taken,
            ("elif", [_], _) | ("else" | "endif", [], _) => Branch::Skipped,
            _ => return Ok(is_taken),
        };
        let begun = if name == "if" { None } else { self.conditions().pop() };
        if name != "endif" {
            self.conditions().push((branch, begun.map_or(directive.span, |it| it.1)));
        }
        Ok(false)
    }

    fn conditions(&mut self) -> &mut Vec<(Branch, Span)> {
        &mut self.reading.last_mut().expect("a file is being read").conditions.0
    }

    /// A condition that meets an error does not hold.
    fn branch(&self, goal: &Term, sentence: &Sentence) -> Branch {
        let holds = match goal.functor() {
            Some(("exists_source", [file])) if let Some(("library", [name])) = file.functor() => {
                name.as_atom().and_then(library::named).is_some()
            }
            _ => self.holds(goal, sentence),
        };
        if holds { Branch::Taken } else { Branch::Awaited }
    }

    fn holds(&self, goal: &Term, sentence: &Sentence) -> bool {
        let report = Term::atom(&library::qualified("views", "$report_success"), goal.span);
        let term = Term::compound("->", vec![goal.clone(), report], goal.span);
        let goal = Sentence { term, variables: sentence.variables.clone() };
        let mut program = self.program.clone();
        program.queries = vec![Query { goal, purpose: Purpose::View, source: None }];
        let mut report = Vec::new();
        let compiled = lower::lower(&program, self.files, &Options::default());
        compiled.and_then(|it| compiled::trace(&it, &mut report)).is_ok() && !report.is_empty()
    }
}
