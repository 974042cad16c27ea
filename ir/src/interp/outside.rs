//! The primitives that reach beyond the program's output: files, the other streams, the exit status.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use kleene_world::{Reply, World};

use super::store::Object::Text;
use super::store::Value::{self, Small};
use super::{Halt, Machine};
use crate::Prim;

impl Machine<'_> {
    pub(super) fn outside(&mut self, prim: Prim, args: &[Value]) -> Result<Option<Value>, Halt> {
        let text = |index: usize| args.get(index).and_then(|&value| self.text(value));
        let bytes = |codes: &[char]| codes.iter().map(|&code| code as u8).collect::<Vec<_>>();
        Ok(Some(match (prim, args, text(0), text(1)) {
            (Prim::CreateFile, _, Some(path), Some(content)) => {
                create_file(&self.world, &String::from_iter(path), &String::from_iter(content))?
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
            (Prim::Advise, _, Some(advice), _) => {
                (self.advise)(String::from_iter(advice));
                Value::ZERO
            }
            (Prim::Quit, &[Small(status)], ..) => return Err(Halt::Quit(status as u8)),
            _ => return self.in_world(prim, args),
        }))
    }

    fn in_world(&mut self, prim: Prim, args: &[Value]) -> Result<Option<Value>, Halt> {
        let bytes = [0, 1, 2].map(|index| self.bytes(*args.get(index)?));
        let (world, output) = (&mut self.world, &mut *self.output);
        let room = self.limits.memory / size_of::<char>();
        let reply = match (prim, args, bytes) {
            (Prim::OpenFile, &[_, Small(mode)], [Some(path), ..]) => {
                Reply::Number(world.open_file(&path, mode))
            }
            (Prim::ReadByte, &[Small(handle), Small(consumes)], _) => {
                Reply::Number(world.read_byte(handle, consumes != 0, output)?)
            }
            (Prim::ReadBytes, &[Small(handle), Small(most), Small(delimiter)], _) => {
                world.read_bytes(handle, (most, delimiter), room, output)?
            }
            (Prim::ReadLine, ..) => world.read_line(room, output)?,
            (Prim::WriteFile, &[Small(handle), _], [_, Some(bytes), _]) => {
                Reply::Number(world.write_file(handle, &bytes, output)?)
            }
            (Prim::ControlFile, &[Small(handle), Small(operation), Small(n)], _) => {
                Reply::Number(world.control_file(handle, (operation, n), output)?)
            }
            (Prim::AskPath, &[Small(operation), ..], [_, Some(path), Some(other)]) => {
                world.ask_path(operation, &path, &other)
            }
            (Prim::ErrorText, &[Small(code)], _) => {
                Reply::Bytes(kleene_world::error_text(code).into())
            }
            (Prim::Word, &[Small(index)], _) => world.word(index),
            (Prim::Clock, &[Small(which)], _) => Reply::Number(world.clock(which)),
            (Prim::Entropy, ..) => Reply::Number(kleene_world::entropy()),
            (Prim::Scramble, &[Small(n)], _) => Reply::Number(kleene_world::scramble(n)),
            _ => return Ok(None),
        };
        Ok(Some(match reply {
            Reply::Number(n) => Small(n),
            Reply::Bytes(bytes) => {
                self.store.add(Text(bytes.into_iter().map(char::from).collect()))
            }
        }))
    }

    /// The codes of a text, if all are bytes.
    fn bytes(&self, value: Value) -> Option<Vec<u8>> {
        self.text(value)?.iter().map(|&code| code.try_into().ok()).collect()
    }
}

impl From<kleene_world::Halt> for Halt {
    fn from(halt: kleene_world::Halt) -> Halt {
        match halt {
            kleene_world::Halt::Output(error) => Halt::Output(error),
            kleene_world::Halt::OutOfMemory => Halt::OutOfMemory,
        }
    }
}

fn create_file(world: &World, name: &str, text: &str) -> Result<Value, Halt> {
    let unwritable =
        |error: io::Error| Halt::Unwritable(format!("cannot write {name}: {}", error.kind()));
    let Some(path) = world.place_for_new(name.as_ref()).map_err(unwritable)? else {
        return Ok(false.into());
    };
    match write_whole(&path, text) {
        Ok(()) => Ok(true.into()),
        Err(_) if fs::symlink_metadata(path).is_ok() => Ok(false.into()),
        Err(error) => Err(unwritable(error)),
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
