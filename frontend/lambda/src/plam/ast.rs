//! The lines of a program.

use std::path::PathBuf;
use std::rc::Rc;

use crate::ast::{Definition, Term};
use kleene_common::Span;
use kleene_ir::Place;

/// A line of the program, or of a file that it names.
pub(super) struct Line {
    pub(super) action: Action,
    /// The line, or the command of the program that led to its file.
    pub(super) span: Span,
    /// That file, and where the line is in it.
    pub(super) imported_from: Option<(Rc<str>, Place)>,
}

pub(super) enum Action {
    Define(Rc<Definition>),
    Evaluate { term: Term, is_detailed: bool, by_value: bool },
    Print(String),
    Review(String),
    ReviewAll,
    Export { file: String, folder: PathBuf },
    Quit,
}
