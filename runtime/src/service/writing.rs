//! Writing, to the output or to a text that is being made.

use super::direct::{Outcome, Valid};
use super::{Runtime, texts};
use crate::object::{Text, View};
use crate::{Stop, Value};

/// A number and its newline go out in one write, so that a time limit cannot part them.
pub(super) fn print(runtime: &mut Runtime, n: Valid) -> Outcome {
    let Some(small) = n.value().as_small() else {
        return put(runtime, Text::Narrow(format!("{}\n", n.integer()?).as_bytes()));
    };
    let (mut digits, mut line) = (itoa::Buffer::new(), [b'\n'; 24]);
    let digits = digits.format(small).as_bytes();
    line[..digits.len()].copy_from_slice(digits);
    put(runtime, Text::Narrow(&line[..=digits.len()]))
}

#[inline]
pub(super) fn write(runtime: &mut Runtime, value: Valid) -> Outcome {
    match value.view() {
        View::Text(text) => put(runtime, text),
        View::Small(n) => put(runtime, Text::Narrow(itoa::Buffer::new().format(n).as_bytes())),
        _ => put(runtime, Text::Narrow(value.integer()?.to_string().as_bytes())),
    }
}

#[inline]
pub(super) fn write_character(runtime: &mut Runtime, character: char) -> Outcome {
    match u8::try_from(character) {
        Ok(code) => put(runtime, Text::Narrow(&[code])),
        Err(_) => put(runtime, Text::Wide(&[character])),
    }
}

#[inline]
pub(super) fn write_bytes(runtime: &mut Runtime, text: Text) -> Outcome {
    match text {
        _ if runtime.is_drafting => put(runtime, text),
        Text::Narrow(bytes) => send(runtime, bytes),
        Text::Wide(_) => send(runtime, &low_bytes(text)),
    }
}

#[inline]
pub(super) fn begin_text(runtime: &mut Runtime) -> Outcome {
    runtime.draft.clear();
    runtime.is_drafting = true;
    Ok(Value::ZERO)
}

#[inline]
pub(super) fn end_text(runtime: &mut Runtime) -> Outcome {
    let text = texts::make(&mut runtime.heap, &[runtime.draft.text()])?;
    runtime.draft.clear();
    runtime.is_drafting = false;
    Ok(text)
}

pub(super) fn low_bytes(text: Text) -> Vec<u8> {
    text.characters().map(|code| code as u8).collect()
}

#[inline(always)]
fn put(runtime: &mut Runtime, text: Text) -> Outcome {
    if !runtime.is_drafting {
        return match text {
            Text::Narrow(bytes) if bytes.is_ascii() => send(runtime, bytes),
            _ => send(runtime, text.to_string().as_bytes()),
        };
    }
    if runtime.draft.bytes() + text.length() > runtime.max_memory() / 4 {
        return Err(Stop::OutOfMemory.into());
    }
    runtime.draft.push(text);
    Ok(Value::ZERO)
}

fn send(runtime: &mut Runtime, bytes: &[u8]) -> Outcome {
    runtime.output.write_all(bytes).map_err(Stop::from)?;
    Ok(Value::ZERO)
}
