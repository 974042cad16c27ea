//! An error code is the C library's number, negated.

use std::io::{self, ErrorKind};

/// The code of a refusal.
pub const DENIED: i64 = -(libc::EACCES as i64);

/// What ends a run, where any other failure is an error code.
#[derive(Debug)]
pub enum Halt {
    /// Standard output could not be written.
    Output(io::Error),
    /// What was to be read is more than memory may hold.
    OutOfMemory,
}

pub(crate) enum Failure {
    Code(io::Error),
    Halt(Halt),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Code(error)
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Failure {
        Failure::Halt(halt)
    }
}

impl Failure {
    /// The code for the program, unless the run is over.
    pub(crate) fn code(self) -> Result<i64, Halt> {
        match self {
            Failure::Code(error) => Ok(code(&error)),
            Failure::Halt(halt) => Err(halt),
        }
    }
}

/// The C library's wording for a code.
pub fn error_text(code: i64) -> String {
    let number = i32::try_from(code.unsigned_abs()).unwrap_or(i32::MAX);
    let text = system(number).to_string();
    text.strip_suffix(&format!(" (os error {number})")).unwrap_or(&text).to_owned()
}

pub(crate) fn code(error: &io::Error) -> i64 {
    let guess = if error.kind() == ErrorKind::InvalidInput { libc::EINVAL } else { libc::EIO };
    -i64::from(error.raw_os_error().unwrap_or(guess))
}

pub(crate) fn system(number: libc::c_int) -> io::Error {
    io::Error::from_raw_os_error(number)
}

pub(crate) fn denied() -> io::Error {
    system(libc::EACCES)
}

pub(crate) fn invalid() -> io::Error {
    system(libc::EINVAL)
}

pub(crate) fn bad_handle() -> io::Error {
    system(libc::EBADF)
}
