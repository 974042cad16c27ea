//! Making and copying many values of a block at once.

use super::Runtime;
use super::direct::{Outcome, Refusal, Valid, wrong};
use crate::Value;
use crate::object::{Header, Kind, View};

type Shape = (Kind, u16);

const FLAT: Shape = (Kind::Float, Header::FLOATS);

#[inline]
pub(super) fn repeat(runtime: &mut Runtime, length: usize, value: Valid) -> Outcome {
    // SAFETY: the value is valid.
    Ok(unsafe {
        runtime.heap.block((Kind::Block, 0), length, |values| values.fill(value.value()))
    }?)
}

#[inline]
pub(super) fn repeat_floats(runtime: &mut Runtime, length: usize, value: Valid) -> Outcome {
    let shape = (Kind::Block, Header::FLOATS);
    // SAFETY: the value is valid.
    Ok(unsafe { runtime.heap.block(shape, length, |values| values.fill(value.value())) }?)
}

#[inline]
pub(super) fn repeat_flat(runtime: &mut Runtime, length: usize, value: Valid) -> Outcome {
    let View::Float(x) = value.view() else { return Err(wrong("a float")) };
    // SAFETY: it is no block.
    Ok(unsafe { runtime.heap.block(FLAT, length, |words| words.fill(Value(x.to_bits() as i64))) }?)
}

#[inline]
pub(super) fn slice(runtime: &mut Runtime, block: Valid, start: usize, count: usize) -> Outcome {
    let (shape, values) = read(block)?;
    let part = part(values, start, count)?;
    // SAFETY: a valid block holds valid values.
    Ok(unsafe { runtime.heap.block(shape, count, |values| values.copy_from_slice(part)) }?)
}

#[inline]
pub(super) fn join(runtime: &mut Runtime, front: Valid, back: Valid) -> Outcome {
    let ((shape, front), (other, back)) = (read(front)?, read(back)?);
    let shape = if front.is_empty() { other } else { shape };
    let fill = |values: &mut [Value]| {
        values[..front.len()].copy_from_slice(front);
        values[front.len()..].copy_from_slice(back);
    };
    // SAFETY: valid blocks hold valid values.
    Ok(unsafe { runtime.heap.block(shape, front.len() + back.len(), fill) }?)
}

#[inline]
pub(super) fn copy(
    runtime: &mut Runtime,
    source: Valid,
    from: usize,
    target: Valid,
    to: usize,
    count: usize,
) -> Outcome {
    let (shape, values) = read(source)?;
    part(values, from, count)?;
    part(read(target)?.1, to, count)?;
    if count > 0 && !runtime.heap.holds(target.value()) {
        return Err(wrong("an object that is not a constant"));
    }
    let place = |block: Valid, index: usize| block.value().address().wrapping_add(1 + index);
    let (from, to) = (place(source, from), place(target, to));
    // SAFETY: both ranges have just been found within their blocks, and the target in the heap. Only machine code
    // has flat blocks, and it copies between two of one kind.
    unsafe {
        if shape == FLAT {
            to.copy_from(from, count)
        } else {
            runtime.heap.copy_values(from, to, count)
        }
    };
    Ok(Value::ZERO)
}

#[inline]
fn read<'a>(block: Valid) -> Result<(Shape, &'a [Value]), Refusal> {
    match block.view() {
        View::Block(tag, values) => Ok(((Kind::Block, tag), values)),
        View::Floats(words) => Ok((FLAT, words)),
        _ => Err(wrong("a block")),
    }
}

#[inline]
fn part(values: &[Value], start: usize, count: usize) -> Result<&[Value], Refusal> {
    values
        .get(start..)
        .and_then(|rest| rest.get(..count))
        .ok_or_else(|| wrong("a range within the block"))
}
