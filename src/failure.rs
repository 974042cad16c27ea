//! Why a command did not succeed, and the exit status that says so.

use std::io::{self, Write};

use kleene_frontend::{Diagnostic, Error, Severity, Source};
use kleene_ir::Place;
use kleene_runtime::{Stop, process};

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

pub(crate) enum Failure {
    /// One line, worded as an executable would word it.
    Stopped(Stop),
    /// A report that is ready for standard error.
    Reported { status: Status, report: String },
}

#[derive(Clone, Copy)]
pub(crate) enum Status {
    ProgramAtFault = 1,
    LimitReached = 3,
}

impl Failure {
    /// The command line is at fault, or a file or an outside program is missing.
    pub(crate) fn usage(message: impl ToString) -> Failure {
        Stop::Usage(message.to_string()).into()
    }

    pub(crate) fn new(status: Status, message: impl AsRef<str>) -> Failure {
        Failure::Reported { status, report: format!("error: {}\n", message.as_ref()) }
    }

    pub(crate) fn of_frontend(error: Error, source: &Source) -> Failure {
        match error {
            Error::Rejected(diagnostics) => {
                let is_limit = diagnostics.iter().any(|each| each.severity() == Severity::Limit);
                Failure::Reported {
                    status: if is_limit { Status::LimitReached } else { Status::ProgramAtFault },
                    report: diagnostics.iter().map(|each| render(each, source)).collect(),
                }
            }
            Error::Fault(message, at) => {
                let (name, at) = if at == Place::NONE { ("", at) } else { source.locate(at) };
                Stop::fault(message).at(name, at.line, at.column).into()
            }
            Error::Usage(message) => Failure::usage(message),
            Error::OutOfMemory => Stop::OutOfMemory.into(),
            Error::OutOfSteps => Stop::OutOfSteps.into(),
            Error::Quit(status) => Stop::Quit(status).into(),
            Error::Output(error) => error.into(),
        }
    }

    /// Tells the user, after the output so far.
    pub(crate) fn report(&self) {
        // If these streams are gone, there is nobody to tell.
        let _ = process::Stdout.flush();
        let _ = match self {
            Failure::Stopped(stop) => writeln!(io::stderr(), "{stop}"),
            Failure::Reported { report, .. } => anstream::stderr().write_all(report.as_bytes()),
        };
    }

    pub(crate) fn exit(self) -> ! {
        match self {
            Failure::Stopped(stop) => process::exit(Err(stop)),
            Failure::Reported { status, .. } => {
                self.report();
                std::process::exit(status as i32)
            }
        }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Failure::Stopped(stop)
    }
}

/// An error on standard output. One on a file is worded where the file's name is known.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Stop::from(error).into()
    }
}

pub(crate) fn warn(warning: &Diagnostic, source: &Source) {
    let _ = anstream::stderr().write_all(render(warning, source).as_bytes());
}

pub(crate) fn render(diagnostic: &Diagnostic, source: &Source) -> String {
    diagnostic.render(source, anstream::stderr().current_choice() != anstream::ColorChoice::Never)
}

/// Tells the user something that is no result.
pub(crate) fn note(message: impl AsRef<str>) {
    let _ = writeln!(io::stderr(), "note: {}", message.as_ref());
}
