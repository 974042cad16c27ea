//! The commands of a file.

use std::rc::Rc;

use crate::ast::{Definition, Name, Term};

pub(super) struct File {
    pub(super) commands: Vec<Command>,
    /// How many of them are from a session's earlier entries.
    pub(super) past: usize,
}

pub(super) enum Command {
    Define(Rc<Definition>),
    Constant(Name),
    Evaluate(Term),
    Directive(Directive),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Directive {
    Eager,
    Lazy,
    Deep,
    Shallow,
    Context,
    Help,
    Quit,
}
