//! Passes values to the [`World`](kleene_world::World), and makes values of its replies.

use kleene_world::{Halt, Reply};

use super::direct::Outcome;
use super::{Runtime, texts};
use crate::object::Text;
use crate::{Stop, Value};

pub(super) fn open_file(runtime: &mut Runtime, path: &[u8], mode: i64) -> Outcome {
    Ok(Value::small(runtime.world.open_file(path, mode)))
}

#[inline]
pub(super) fn read_byte(runtime: &mut Runtime, handle: i64, consumes: i64) -> Outcome {
    number(runtime.world.read_byte(handle, consumes != 0, runtime.output))
}

pub(super) fn read_bytes(runtime: &mut Runtime, handle: i64, most: i64, delimiter: i64) -> Outcome {
    let room = room(runtime);
    reply(runtime, |it| it.world.read_bytes(handle, (most, delimiter), room, it.output))
}

pub(super) fn read_line(runtime: &mut Runtime) -> Outcome {
    let room = room(runtime);
    reply(runtime, |it| it.world.read_line(room, it.output))
}

pub(super) fn write_file(runtime: &mut Runtime, handle: i64, bytes: &[u8]) -> Outcome {
    number(runtime.world.write_file(handle, bytes, runtime.output))
}

pub(super) fn control_file(runtime: &mut Runtime, handle: i64, operation: i64, n: i64) -> Outcome {
    number(runtime.world.control_file(handle, (operation, n), runtime.output))
}

pub(super) fn ask_path(
    runtime: &mut Runtime,
    operation: i64,
    path: &[u8],
    other: &[u8],
) -> Outcome {
    reply(runtime, |it| Ok(it.world.ask_path(operation, path, other)))
}

pub(super) fn error_text(runtime: &mut Runtime, code: i64) -> Outcome {
    reply(runtime, |_| Ok(Reply::Bytes(kleene_world::error_text(code).into())))
}

pub(super) fn word(runtime: &mut Runtime, index: i64) -> Outcome {
    reply(runtime, |it| Ok(it.world.word(index)))
}

pub(super) fn clock(runtime: &mut Runtime, which: i64) -> Outcome {
    Ok(Value::small(runtime.world.clock(which)))
}

pub(super) fn entropy(_: &mut Runtime) -> Outcome {
    Ok(Value::small(kleene_world::entropy()))
}

#[inline]
pub(super) fn scramble(_: &mut Runtime, n: i64) -> Outcome {
    Ok(Value::small(kleene_world::scramble(n)))
}

/// The collector copies, so no longer text could stay alive.
fn room(runtime: &Runtime) -> usize {
    runtime.max_memory() / 2
}

#[inline]
fn number(given: Result<i64, Halt>) -> Outcome {
    Ok(Value::small(given.map_err(Stop::from)?))
}

/// Bytes that find no room are kept for the second attempt, which then asks nothing.
fn reply(runtime: &mut Runtime, ask: impl FnOnce(&mut Runtime) -> Result<Reply, Halt>) -> Outcome {
    let kept = runtime.unplaced_bytes.take().map(Reply::Bytes);
    match kept.map_or_else(|| ask(runtime), Ok).map_err(Stop::from)? {
        Reply::Number(n) => Ok(Value::small(n)),
        Reply::Bytes(bytes) => {
            let made = texts::make(&mut runtime.heap, &[Text::Narrow(&bytes)]);
            runtime.unplaced_bytes = made.is_err().then_some(bytes);
            made
        }
    }
}
