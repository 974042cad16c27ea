//! Reads the files that hold programs. Under `kleene test` it is confined as the program is.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use kleene::{Language, Source};
use kleene_frontend::{MAX_SOURCE_BYTES, Unreadable, read_listing};
use kleene_world::open_source;

use crate::failure::{Failure, Outcome, Status, note, warn};

pub(crate) const STANDARD_INPUT: &str = "<stdin>";

pub(crate) fn open(path: &Path) -> Outcome<File> {
    open_source(path).map_err(|error| unreadable(&path.display().to_string(), &error))
}

pub(crate) fn read(path: &Path) -> Outcome<Vec<u8>> {
    read_named(&path.display().to_string(), open(path)?)
}

pub(crate) fn read_standard_input() -> Outcome<Vec<u8>> {
    read_named(STANDARD_INPUT, io::stdin())
}

/// Reads a file that a program names. The front end words the error.
pub(crate) fn import(path: &Path) -> io::Result<Vec<u8>> {
    read_bounded(open_source(path)?)
}

/// No language is the stack machine's.
pub(crate) fn decode(name: &str, bytes: &[u8], language: Option<&Language>) -> Outcome<Source> {
    let read = language.map_or_else(|| read_listing(name, bytes), |it| it.read(name, bytes));
    let (source, warning) =
        read.map_err(|Unreadable(why)| Failure::new(Status::ProgramAtFault, why))?;
    warning.into_iter().for_each(|warning| warn(&warning, &source));
    if source.text().trim().is_empty() {
        note(format!("{name} is empty"));
    }
    Ok(source)
}

fn read_named(name: &str, file: impl Read) -> Outcome<Vec<u8>> {
    read_bounded(file).map_err(|error| match error.kind() {
        io::ErrorKind::FileTooLarge => {
            let most = MAX_SOURCE_BYTES >> 20;
            Failure::new(
                Status::LimitReached,
                format!("size limit reached: {name} has more than {most} MiB"),
            )
        }
        _ => unreadable(name, &error),
    })
}

fn read_bounded(file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match file.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)? {
        ..=MAX_SOURCE_BYTES => Ok(bytes),
        _ => Err(io::ErrorKind::FileTooLarge.into()),
    }
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::usage(format!("cannot read {name}: {error}"))
}
