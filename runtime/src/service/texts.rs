//! Making and comparing texts, and the classes of characters.

use super::Runtime;
use super::direct::{Outcome, Valid, wrong};
use crate::heap::{self, Heap};
use crate::object::{Text, View};
use crate::{Stop, Value, text};

#[inline]
pub(super) fn compare(_: &mut Runtime, a: Text, b: Text) -> Outcome {
    Ok(Value::small(a.compare(b) as i64))
}

#[inline]
pub(super) fn same(_: &mut Runtime, a: Text, b: Text) -> Outcome {
    Ok(Value::truth(a.length() == b.length() && a.compare(b).is_eq()))
}

#[inline]
pub(super) fn character(_: &mut Runtime, text: Text, index: usize) -> Outcome {
    Ok(Value::small(text.get(index).ok_or_else(|| wrong("an index within the text"))? as i64))
}

#[inline]
pub(super) fn join(runtime: &mut Runtime, front: Text, back: Text) -> Outcome {
    make(&mut runtime.heap, &[front, back])
}

#[inline]
pub(super) fn slice(runtime: &mut Runtime, text: Text, start: usize, count: usize) -> Outcome {
    let part = start.checked_add(count).and_then(|end| text.part(start..end));
    make(&mut runtime.heap, &[part.ok_or_else(|| wrong("a range within the text"))?])
}

/// A new text of `parts`, one after another.
#[inline(always)]
pub(super) fn make(heap: &mut Heap, parts: &[Text]) -> Outcome {
    let length = parts.iter().map(|part| part.length()).sum();
    let is_wide = parts.iter().any(|part| part.needs_width());
    let header = heap::checked(text::header(length, is_wide), length)?;
    let mut room = heap.room(header.words())?;
    text::write(header, parts, room.payload());
    Ok(heap.commit(room, header))
}

#[inline]
pub(super) fn repeat(runtime: &mut Runtime, length: usize, character: char) -> Outcome {
    let is_wide = text::is_wide(character) && length > 0;
    let header = heap::checked(text::header(length, is_wide), length)?;
    let mut room = runtime.heap.room(header.words())?;
    let (code, payload) = (character as i64, room.payload());
    let (word, width) =
        if is_wide { (code << 32 | code, 4) } else { (i64::from_le_bytes([code as u8; 8]), 1) };
    payload.fill(word);
    let spare_bits = 8 * (size_of_val(payload) - width * length) as u32;
    payload[payload.len() - 1] = (word as u64).unbounded_shr(spare_bits) as i64;
    Ok(runtime.heap.commit(room, header))
}

#[inline]
pub(super) fn set_character(
    runtime: &mut Runtime,
    target: Valid,
    index: usize,
    character: char,
) -> Outcome {
    if !runtime.heap.holds(target.value()) {
        return Err(wrong("a text that is not a constant"));
    }
    let codes = target.value().address().wrapping_add(1);
    // SAFETY: the index is within the text, which is in the heap, and the code has the text's width.
    unsafe {
        match target.view() {
            View::Text(Text::Narrow(all)) if index < all.len() && !text::is_wide(character) => {
                codes.cast::<u8>().add(index).write(character as u8);
            }
            View::Text(Text::Wide(all)) if index < all.len() => {
                codes.cast::<char>().add(index).write(character)
            }
            _ => return Err(wrong("a text with room for that character at that index")),
        }
    }
    Ok(Value::ZERO)
}

#[inline]
pub(super) fn copy_bytes(
    runtime: &mut Runtime,
    source: Valid,
    from: usize,
    target: Valid,
    to: usize,
    count: usize,
) -> Outcome {
    for (text, start) in [(source, from), (target, to)] {
        let length = text.bytes()?.len();
        if start.checked_add(count).is_none_or(|end| end > length) {
            return Err(wrong("a range within the text"));
        }
    }
    if count > 0 && !runtime.heap.holds(target.value()) {
        return Err(wrong("a text that is not a constant"));
    }
    let place = |text: Valid, index: usize| {
        text.value().address().wrapping_add(1).cast::<u8>().wrapping_add(index)
    };
    // SAFETY: both ranges have just been found within texts of bytes, and the target in the heap.
    unsafe { place(target, to).copy_from(place(source, from), count) };
    Ok(Value::ZERO)
}

#[inline]
pub(super) fn is_alphabetic(_: &mut Runtime, character: char) -> Outcome {
    Ok(Value::truth(character.is_alphabetic()))
}

#[inline]
pub(super) fn is_numeric(_: &mut Runtime, character: char) -> Outcome {
    Ok(Value::truth(character.is_numeric()))
}

#[inline]
pub(super) fn is_whitespace(_: &mut Runtime, character: char) -> Outcome {
    Ok(Value::truth(character.is_whitespace()))
}

#[inline]
pub(super) fn to_upper(_: &mut Runtime, character: char) -> Outcome {
    Ok(other_case(character, char::to_ascii_uppercase, char::to_uppercase))
}

#[inline]
pub(super) fn to_lower(_: &mut Runtime, character: char) -> Outcome {
    Ok(other_case(character, char::to_ascii_lowercase, char::to_lowercase))
}

/// A character that has no single counterpart in the other case stays as it is.
#[inline]
fn other_case<Mapped: ExactSizeIterator<Item = char>>(
    character: char,
    of_ascii: impl Fn(&char) -> char,
    of_any: impl Fn(char) -> Mapped,
) -> Value {
    if character.is_ascii() {
        return Value::small(of_ascii(&character) as i64);
    }
    let mut mapped = of_any(character);
    Value::small(mapped.next().filter(|_| mapped.len() == 0).unwrap_or(character) as i64)
}

pub(super) fn read(view: View<'_>) -> Result<Text<'_>, Stop> {
    if let View::Text(text) = view { Ok(text) } else { Err(Stop::wrong_operand("a text")) }
}
