//! Making and copying many values of a block at once.

use super::Runtime;
use super::direct::{Outcome, Refusal, Valid, wrong};
use crate::Value;
use crate::object::View;

#[inline]
pub(super) fn repeat(runtime: &mut Runtime, length: usize, value: Valid) -> Outcome {
    // SAFETY: the value is valid.
    Ok(unsafe { runtime.heap.block(0, length, |values| values.fill(value.value())) }?)
}

#[inline]
pub(super) fn slice(runtime: &mut Runtime, block: Valid, start: usize, count: usize) -> Outcome {
    let (tag, values) = read(block)?;
    let part = part(values, start, count)?;
    // SAFETY: a valid block holds valid values.
    Ok(unsafe { runtime.heap.block(tag, count, |values| values.copy_from_slice(part)) }?)
}

#[inline]
pub(super) fn join(runtime: &mut Runtime, front: Valid, back: Valid) -> Outcome {
    let ((tag, front), (_, back)) = (read(front)?, read(back)?);
    let fill = |values: &mut [Value]| {
        values[..front.len()].copy_from_slice(front);
        values[front.len()..].copy_from_slice(back);
    };
    // SAFETY: valid blocks hold valid values.
    Ok(unsafe { runtime.heap.block(tag, front.len() + back.len(), fill) }?)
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
    part(read(source)?.1, from, count)?;
    part(read(target)?.1, to, count)?;
    if count > 0 && !runtime.heap.holds(target.value()) {
        return Err(wrong("an object that is not a constant"));
    }
    let place = |block: Valid, index: usize| block.value().address().wrapping_add(1 + index);
    // SAFETY: both ranges have just been found within their blocks, and the target in the heap.
    unsafe { runtime.heap.copy_values(place(source, from), place(target, to), count) };
    Ok(Value::ZERO)
}

#[inline]
fn read<'a>(block: Valid) -> Result<(u16, &'a [Value]), Refusal> {
    if let View::Block(tag, values) = block.view() {
        Ok((tag, values))
    } else {
        Err(wrong("a block"))
    }
}

#[inline]
fn part(values: &[Value], start: usize, count: usize) -> Result<&[Value], Refusal> {
    values
        .get(start..)
        .and_then(|rest| rest.get(..count))
        .ok_or_else(|| wrong("a range within the block"))
}
