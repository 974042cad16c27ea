//! What a front end has to say about a program, as data, and the one renderer that draws it.

use std::io;
use std::ops::Range;

use codespan_reporting::diagnostic as report;
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, termcolor::Buffer};
use kleene_ir::Place;
use kleene_ir::interp::Halt;

use crate::{Source, Span, reading};

/// A longer line is not worth showing.
const LONGEST_QUOTED_LINE: usize = 400;

/// Why a front end could not do what it was asked.
#[derive(Debug)]
pub enum Error {
    /// The text is not an acceptable program, or a view met [an error in another file](Diagnostic::fault_in).
    Rejected(Vec<Diagnostic>),
    /// A view that runs the program met a run-time error.
    Fault(String, Place),
    /// The request does not suit the program.
    Usage(String),
    /// A view took all the steps that it was allowed.
    OutOfSteps,
    /// A view that runs the program ran out of memory.
    OutOfMemory,
    /// A view runs a program that asked to end with this exit status.
    Quit(u8),
    /// The output could not be written.
    Output(io::Error),
}

impl Error {
    /// Says which source its places are in.
    pub fn within(self, source: &Source) -> Error {
        match self {
            Error::Rejected(all) => {
                Error::Rejected(all.into_iter().map(|it| it.within(source)).collect())
            }
            other => other,
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error::Rejected(vec![diagnostic])
    }
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Error {
        match halt {
            Halt::Fault(message, place) => Error::Fault(message, place),
            Halt::OutOfMemory => Error::OutOfMemory,
            Halt::OutOfSteps => Error::OutOfSteps,
            Halt::Output(error) => Error::Output(error),
            Halt::Quit(status) => Error::Quit(status),
            Halt::Unwritable(message) => Error::Usage(message),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        Error::Output(error)
    }
}

/// What kind of trouble a [`Diagnostic`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The program is wrong.
    Error,
    /// The program may be right, but it is more than the compiler takes.
    Limit,
    /// The program runs, but may not be what was meant.
    Warning,
}

/// A message about places in a source.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug)]
struct Parts {
    severity: Severity,
    message: String,
    /// The first is the place at fault.
    labels: Vec<(Span, String)>,
    notes: Vec<String>,
    /// The source of the labels, if it may be another than the program's own.
    source: Option<Source>,
    /// `FILE:LINE:COLUMN`, for a run-time error.
    address: Option<String>,
}

impl Diagnostic {
    /// An error.
    pub fn error(message: impl Into<String>) -> Diagnostic {
        let (severity, message) = (Severity::Error, message.into());
        Diagnostic(Box::new(Parts {
            severity,
            message,
            labels: Vec::new(),
            notes: Vec::new(),
            source: None,
            address: None,
        }))
    }

    /// A run-time error in a file other than the program's own, which [`Error::Fault`] cannot name. It is
    /// worded as a run words it.
    pub fn fault_in(file: &str, Place { line, column }: Place, message: String) -> Diagnostic {
        let mut diagnostic = Diagnostic::error(message);
        diagnostic.0.address = Some(format!("{file}:{line}:{column}"));
        diagnostic
    }

    /// A limit of the compiler that has been passed.
    pub fn limit(message: impl Into<String>) -> Diagnostic {
        let mut diagnostic = Diagnostic::error(message);
        diagnostic.0.severity = Severity::Limit;
        diagnostic
    }

    /// A remark that does not stop the program.
    pub fn warning(message: impl Into<String>) -> Diagnostic {
        let mut diagnostic = Diagnostic::error(message);
        diagnostic.0.severity = Severity::Warning;
        diagnostic
    }

    /// Points at a place. The first such place is the one at fault.
    pub fn at(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.0.labels.push((span, label.into()));
        self
    }

    /// Says which source the places are in.
    pub fn within(mut self, source: &Source) -> Diagnostic {
        self.0.source = Some(source.clone());
        self
    }

    /// Adds advice.
    pub fn hint(self, hint: impl Into<String>) -> Diagnostic {
        self.note(format!("hint: {}", hint.into()))
    }

    /// Adds a line below the quoted source.
    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.0.notes.push(note.into());
        self
    }

    /// Suggests the one of `known` that `name` is most likely a slip for, if any is close.
    pub fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        match nearest(name, known) {
            Some(known) => self.hint(format!("did you mean `{known}`?")),
            None => self,
        }
    }

    /// The offset of the place at fault.
    pub fn start(&self) -> usize {
        self.0.labels.first().map_or(0, |(span, _)| span.range().start)
    }

    /// Whether it is about an entry that has been run already.
    pub fn is_past(&self, source: &Source) -> bool {
        self.0.labels.first().is_some_and(|&(span, _)| source.is_past(span))
    }

    /// What kind of trouble this is.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Draws the message and the lines that it points at, in ANSI colours if `colour` is set.
    pub fn render(&self, source: &Source, colour: bool) -> String {
        let Parts { message, labels, notes, .. } = &*self.0;
        if let Some(address) = &self.0.address {
            return format!("{address}: error: {message}\n");
        }
        let source = self.0.source.as_ref().unwrap_or(source);
        let mut report = match self.severity() {
            Severity::Warning => report::Diagnostic::warning().with_message(message),
            _ => report::Diagnostic::error().with_message(message),
        };
        for (index, (span, text)) in labels.iter().enumerate() {
            let style = if index == 0 { report::Label::primary } else { report::Label::secondary };
            if source.line(source.place(*span).line).len() <= LONGEST_QUOTED_LINE {
                report
                    .labels
                    .push(style(source.entry_index(*span), span.range()).with_message(text));
            } else {
                report.notes.push(format!("{}: {text}", source.address(*span)));
            }
        }
        let culprit = labels.first().filter(|_| self.severity() == Severity::Error);
        let advice = culprit.and_then(|(span, _)| reading::advice(&source.text()[span.range()]));
        report.notes.extend(advice.map(|advice| format!("hint: {advice}")));
        report.notes.extend(notes.iter().cloned());

        let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        term::emit_to_write_style(&mut buffer, &term::Config::default(), &Quoted(source), &report)
            .expect("spans lie within their source");
        String::from_utf8_lossy(buffer.as_slice()).into_owned()
    }
}

/// A source, for the renderer to quote. Each of its entries counts as a file.
struct Quoted<'a>(&'a Source);

impl<'a> Files<'a> for Quoted<'a> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, entry: usize) -> Result<&'a str, files::Error> {
        Ok(&self.0.entries()[entry].name)
    }

    fn source(&'a self, _: usize) -> Result<&'a str, files::Error> {
        Ok(self.0.text())
    }

    fn line_index(&'a self, _: usize, byte: usize) -> Result<usize, files::Error> {
        Ok(self.0.place((byte..byte).into()).line as usize - 1)
    }

    fn line_range(&'a self, _: usize, index: usize) -> Result<Range<usize>, files::Error> {
        let line = self.0.line(index as u32 + 1);
        Ok(line.start..self.0.text().len().min(line.end + 1))
    }

    fn line_number(&'a self, _: usize, index: usize) -> Result<usize, files::Error> {
        Ok(self.0.locate(Place { line: index as u32 + 1, column: 1 }).1.line as usize)
    }

    fn column_number(&'a self, _: usize, _: usize, byte: usize) -> Result<usize, files::Error> {
        Ok(self.0.place((byte..byte).into()).column as usize)
    }
}

/// The one of `known` that `name`, which is not empty, is most likely a slip for, if any is close.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lowered = name.to_lowercase();
    let allowed = name.chars().count().div_ceil(3).min(name.chars().count() - 1);
    let near = known.into_iter().filter(|known| known.len().abs_diff(name.len()) <= 2 * allowed);
    let distances =
        near.map(|known| (strsim::osa_distance(&lowered, &known.to_lowercase()), known));
    let close = distances.filter(|&(distance, known)| distance <= allowed && known != name);
    close.min().map(|(_, known)| known)
}

/// `1 argument`, `2 arguments`.
pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Independent errors, gathered to be reported together.
#[derive(Default)]
pub struct Errors(Vec<Diagnostic>);

impl Errors {
    /// Nobody reads further than this.
    const MOST: usize = 20;

    /// Adds an error. It is not even worked out if there are enough already.
    pub fn report(&mut self, diagnostic: impl FnOnce() -> Diagnostic) {
        if !self.is_full() {
            self.0.push(diagnostic());
        }
    }

    /// Whether further errors would be dropped.
    pub fn is_full(&self) -> bool {
        self.0.len() == Errors::MOST
    }

    /// Rejects the program if there is any error.
    pub fn finish(self) -> Result<(), Error> {
        if self.0.is_empty() { Ok(()) } else { Err(Error::Rejected(self.0)) }
    }
}
