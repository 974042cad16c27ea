//! The ways in which a run can end early, and how each is reported.

use std::{fmt, io};

use crate::allowance;

/// A place in a file. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The file, as it was named to the compiler.
    pub file: String,
    /// The line.
    pub line: u32,
    /// The column, in characters.
    pub column: u32,
}

/// Why a run ended before its program did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The program is at fault.
    Fault {
        /// What went wrong.
        message: String,
        /// Where, if that is known.
        location: Option<Location>,
    },
    /// The arguments do not suit the program.
    Usage(String),
    /// The memory limit was reached.
    OutOfMemory,
    /// The time limit was reached.
    OutOfTime,
    /// The step limit was reached.
    OutOfSteps,
    /// Whoever read the output has stopped reading, which is no error.
    OutputClosed,
    /// The output could not be written.
    OutputFailed(String),
    /// The program asked to end with this exit status, which is no error.
    Quit(u8),
}

impl Stop {
    /// A fault that has no place yet.
    pub fn fault(message: impl Into<String>) -> Stop {
        Stop::Fault { message: message.into(), location: None }
    }

    /// The fault of a hand-written listing that gives an instruction the wrong kind of value.
    #[cold]
    pub fn wrong_operand(expected: &str) -> Stop {
        Stop::fault(format!("wrong operand: expected {expected}"))
    }

    /// Gives a place to a fault that has none. Line 0 stands for no place.
    pub fn at(self, file: &str, line: u32, column: u32) -> Stop {
        match self {
            Stop::Fault { message, location: None } if line > 0 => {
                let location = Some(Location { file: file.to_owned(), line, column });
                Stop::Fault { message, location }
            }
            other => other,
        }
    }

    /// Moves a fault to the one of `files` that has its line, if any does. Each comes with the number that
    /// places give its first line, and those rise.
    pub fn among(mut self, files: &[(String, u32)]) -> Stop {
        if let Stop::Fault { location: Some(Location { file, line, .. }), .. } = &mut self
            && let Some((name, first)) = files.iter().rfind(|(_, first)| first <= line)
        {
            (*file, *line) = (name.clone(), (*line - first).saturating_add(1));
        }
        self
    }

    /// The exit status of a process that ends this way.
    pub fn status(&self) -> u8 {
        match self {
            Stop::Quit(status) => *status,
            Stop::OutputClosed => 0,
            Stop::Fault { .. } => 1,
            Stop::Usage(_) | Stop::OutputFailed(_) => 2,
            Stop::OutOfMemory | Stop::OutOfTime | Stop::OutOfSteps => 3,
        }
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Stop::OutputClosed,
            _ => Stop::OutputFailed(error.to_string()),
        }
    }
}

impl From<kleene_world::Halt> for Stop {
    fn from(halt: kleene_world::Halt) -> Stop {
        match halt {
            kleene_world::Halt::Output(error) => error.into(),
            kleene_world::Halt::OutOfMemory => Stop::OutOfMemory,
        }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Stop::Fault { location: Some(Location { file, line, column }), .. } = self {
            write!(f, "{file}:{line}:{column}: ")?;
        }
        f.write_str("error: ")?;
        match self {
            Stop::Fault { message, .. } | Stop::Usage(message) => f.write_str(message),
            Stop::OutOfMemory if let Some(bytes) = allowance::address_space() => write!(
                f,
                "memory limit reached (--max-memory sets it, or KLEENE_MAX_MEMORY for an executable, \
                 within the {} MiB of address space that ulimit allows)",
                bytes >> 20
            ),
            Stop::OutOfMemory => f.write_str(
                "memory limit reached (--max-memory sets it, or KLEENE_MAX_MEMORY for an executable)",
            ),
            Stop::OutOfTime => f.write_str("time limit reached (--timeout sets it)"),
            Stop::OutOfSteps => f.write_str("step limit reached (--max-steps sets it)"),
            Stop::Quit(status) => write!(f, "the program quit with status {status}"),
            Stop::OutputClosed => f.write_str("the output was closed"),
            Stop::OutputFailed(cause) => write!(f, "cannot write the output: {cause}"),
        }
    }
}

impl std::error::Error for Stop {}
