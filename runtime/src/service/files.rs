//! Writes a new file, whole or not at all.

use std::fs::{self, File};
use std::io;

use super::{Answer, Runtime, Service, text};
use crate::Stop;
use crate::object::View;

pub(super) fn answer(_: &mut Runtime, _: Service, a: View, b: View) -> Result<Answer, Stop> {
    let path = String::from_iter(text::read(a)?);
    let draft = format!("{path}.{}.part", std::process::id());
    let created = create(&path, &draft, &String::from_iter(text::read(b)?));
    // The draft is gone already if all went well.
    let _ = fs::remove_file(draft);
    match created {
        Ok(()) => Ok(true.into()),
        Err(_) if fs::symlink_metadata(&path).is_ok() => Ok(false.into()),
        Err(error) => Err(Stop::Usage(format!("cannot write {path}: {}", error.kind()))),
    }
}

/// Renaming would replace a file, so the name is claimed first.
fn create(path: &str, draft: &str, text: &str) -> io::Result<()> {
    fs::write(draft, text)?;
    File::create_new(path)?;
    fs::rename(draft, path).inspect_err(|_| _ = fs::remove_file(path))
}
