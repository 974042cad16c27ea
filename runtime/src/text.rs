//! Texts, which have one byte for each code where that holds them all.
//!
//! A text is wide only if it has a code above 255. Its last word is filled up with zeros, and it has at
//! least one. So two texts are equal just if their headers and words are.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::ops::Range;
use std::slice;

use crate::Value;
use crate::object::{Header, Kind};

/// Some Unicode codes.
#[derive(Clone, Copy)]
pub enum Text<'a> {
    /// All are below 256.
    Narrow(&'a [u8]),
    /// Any may be above.
    Wide(&'a [char]),
}

impl<'a> Text<'a> {
    /// The codes of `value`, if it is a text.
    ///
    /// # Safety
    /// `value` must be valid, and nothing may be collected while the codes are in use.
    #[inline]
    pub unsafe fn of(value: Value) -> Option<Text<'a>> {
        // SAFETY: our caller's duty.
        unsafe { Some(Text::within(value, Header::of(value).filter(|it| it.is(Kind::Text))?)) }
    }

    /// # Safety
    /// As for [`Text::of`], and `value` must be a text with this header.
    #[inline]
    pub(crate) unsafe fn within(value: Value, header: Header) -> Text<'a> {
        // SAFETY: the codes follow the header, and wide ones were made from characters.
        unsafe {
            let codes = value.address().add(1);
            match header.tag() {
                Header::NARROW => {
                    Text::Narrow(slice::from_raw_parts(codes.cast(), header.length()))
                }
                _ => Text::Wide(slice::from_raw_parts(codes.cast(), header.length())),
            }
        }
    }

    /// The number of codes.
    #[inline]
    pub fn length(self) -> usize {
        match self {
            Text::Narrow(codes) => codes.len(),
            Text::Wide(codes) => codes.len(),
        }
    }

    /// The character at an index from 0.
    #[inline]
    pub fn get(self, index: usize) -> Option<char> {
        match self {
            Text::Narrow(codes) => codes.get(index).map(|&code| code.into()),
            Text::Wide(codes) => codes.get(index).copied(),
        }
    }

    #[inline]
    pub(crate) fn part(self, range: Range<usize>) -> Option<Text<'a>> {
        match self {
            Text::Narrow(codes) => codes.get(range).map(Text::Narrow),
            Text::Wide(codes) => codes.get(range).map(Text::Wide),
        }
    }

    pub(crate) fn characters(self) -> impl Iterator<Item = char> {
        (0..self.length()).filter_map(move |index| self.get(index))
    }

    #[inline]
    pub(crate) fn compare(self, other: Text) -> Ordering {
        let (Text::Narrow(a), Text::Narrow(b)) = (self, other) else {
            return self.characters().cmp(other.characters());
        };
        // Most texts that differ do so at once, which is sooner than `memcmp` gets started.
        match (a.first(), b.first()) {
            (first, other) if first != other => first.cmp(&other),
            _ => a.cmp(b),
        }
    }

    /// The header of an object for these codes.
    pub(crate) fn header(self) -> Header {
        header(self.length(), self.needs_width())
    }

    #[inline]
    pub(crate) fn needs_width(self) -> bool {
        matches!(self, Text::Wide(codes) if codes.iter().any(|&code| is_wide(code)))
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.characters().try_for_each(|character| f.write_char(character))
    }
}

#[inline]
pub(crate) fn is_wide(character: char) -> bool {
    character > '\u{ff}'
}

#[inline]
pub(crate) fn header(length: usize, is_wide: bool) -> Header {
    Header::new(Kind::Text, if is_wide { Header::WIDE } else { Header::NARROW }, length)
}

/// Fills the `payload` of a text that has this header with `parts`, one after another.
#[inline(always)]
pub(crate) fn write(header: Header, parts: &[Text], payload: &mut [i64]) {
    payload[payload.len() - 1] = 0;
    let (mut bytes, width) = (as_bytes(payload), if header.tag() == Header::WIDE { 4 } else { 1 });
    for &part in parts {
        let place;
        (place, bytes) = bytes.split_at_mut(width * part.length());
        match part {
            Text::Narrow(codes) if width == 1 => copy(codes, place),
            Text::Wide(codes) if width == 4 => place.copy_from_slice(wide_bytes(codes)),
            _ => convert(part, place, width),
        }
    }
}

#[cold]
fn convert(text: Text, place: &mut [u8], width: usize) {
    for (code, character) in place.chunks_exact_mut(width).zip(text.characters()) {
        code.copy_from_slice(&u32::from(character).to_le_bytes()[..width]);
    }
}

/// Most texts are a few bytes, for which a call of `memcpy` costs more than the copying. Two moves that
/// overlap do for any length between their size and twice that.
#[inline(always)]
fn copy(from: &[u8], to: &mut [u8]) {
    fn ends<const N: usize>(from: &[u8], to: &mut [u8]) {
        let last = from.len() - N;
        to[..N].copy_from_slice(&from[..N]);
        to[last..last + N].copy_from_slice(&from[last..]);
    }
    match from.len() {
        0 => {}
        1 => to[0] = from[0],
        2..4 => ends::<2>(from, to),
        4..8 => ends::<4>(from, to),
        8..=16 => ends::<8>(from, to),
        _ => to.copy_from_slice(from),
    }
}

#[inline]
pub(crate) fn as_bytes(words: &mut [i64]) -> &mut [u8] {
    // SAFETY: any bytes are valid as words and the reverse, and the borrow is passed on.
    unsafe { slice::from_raw_parts_mut(words.as_mut_ptr().cast(), size_of_val(words)) }
}

#[inline]
fn wide_bytes(codes: &[char]) -> &[u8] {
    // SAFETY: a character is four bytes with no padding, and the borrow is passed on.
    unsafe { slice::from_raw_parts(codes.as_ptr().cast(), size_of_val(codes)) }
}

/// A text that is being written. It keeps its memory from one to the next.
#[derive(Default)]
pub(crate) struct Draft {
    narrow: Vec<u8>,
    /// Holds all the codes instead, from the first wide one on.
    wide: Vec<char>,
}

impl Draft {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.narrow.clear();
        self.wide.clear();
    }

    #[inline]
    pub(crate) fn push(&mut self, text: Text) {
        match text {
            Text::Narrow(&[only]) if self.wide.is_empty() => self.narrow.push(only),
            Text::Narrow(codes) if self.wide.is_empty() => self.narrow.extend_from_slice(codes),
            _ => self.wide.extend(self.narrow.drain(..).map(char::from).chain(text.characters())),
        }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        self.narrow.len() + size_of_val(&self.wide[..])
    }

    #[inline]
    pub(crate) fn text(&self) -> Text<'_> {
        if self.wide.is_empty() { Text::Narrow(&self.narrow) } else { Text::Wide(&self.wide) }
    }
}
