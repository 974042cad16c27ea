//! The primitives that reach beyond the program's output: files, the other streams, the exit status.

use std::fs;
use std::io::{self, BufRead, Write};
use std::path::Path;

use super::store::Value;
use super::{Halt, Machine};
use crate::Prim;

impl Machine<'_> {
    pub(super) fn outside(&mut self, prim: Prim, args: &[Value]) -> Result<Option<Value>, Halt> {
        let text = |index: usize| args.get(index).and_then(|&value| self.text(value));
        let bytes = |codes: &[char]| codes.iter().map(|&code| code as u8).collect::<Vec<_>>();
        Ok(Some(match (prim, args, text(0), text(1)) {
            (Prim::CreateFile, _, Some(path), Some(content)) => {
                create_file(&String::from_iter(path), &String::from_iter(content))?
            }
            (Prim::WriteBytes, _, Some(codes), _) => {
                let bytes = bytes(codes);
                self.output.write_all(&bytes).map_err(Halt::Output)?;
                Value::ZERO
            }
            (Prim::WriteError, _, Some(codes), _) => {
                let bytes = bytes(codes);
                self.output.flush().map_err(Halt::Output)?;
                let _ = io::stderr().write_all(&bytes);
                Value::ZERO
            }
            (Prim::DecodeBytes, _, Some(codes), _) => {
                let bytes = bytes(codes);
                self.store.text(&String::from_utf8_lossy(&bytes))
            }
            (Prim::ReadLine, ..) => {
                self.output.flush().map_err(Halt::Output)?;
                match io::stdin().lock().split(b'\n').next() {
                    Some(Ok(line)) => {
                        self.store.text(&String::from_iter(line.into_iter().map(char::from)))
                    }
                    _ => Value::ZERO,
                }
            }
            (Prim::Advise, _, Some(advice), _) => {
                (self.advise)(String::from_iter(advice));
                Value::ZERO
            }
            (Prim::Quit, &[Value::Small(status)], ..) => return Err(Halt::Quit(status as u8)),
            _ => return Ok(None),
        }))
    }
}

fn create_file(path: &str, text: &str) -> Result<Value, Halt> {
    match write_whole(path.as_ref(), text) {
        Ok(()) => Ok(true.into()),
        Err(_) if fs::symlink_metadata(path).is_ok() => Ok(false.into()),
        Err(error) => Err(Halt::Unwritable(format!("cannot write {path}: {}", error.kind()))),
    }
}

/// The file gets its name once it is whole, unless that is taken.
fn write_whole(path: &Path, text: &str) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut draft = builder.tempfile_in(path.parent().unwrap_or(path))?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    Ok(draft.persist_noclobber(path).map(drop)?)
}
