//! One collection: Cheney's algorithm, which needs no stack however deep the data is.

use crate::object::Header;
use crate::{Region, Value};

/// The low byte of a moved object's first word, which no value or header has. The rest of the word
/// is the new pointer.
const FORWARDED: u8 = 0xf7;

/// How many words ahead of the scan the collector asks for the objects that it will move.
const LOOKAHEAD: usize = 48;

/// The values that a running program can still use.
pub trait Roots {
    /// Passes each of them to [`Collector::keep`], and gives the size of the stack in bytes.
    fn trace(&mut self, collector: &mut Collector) -> usize;
}

/// A collection under way.
pub struct Collector<'a> {
    condemned: [Extent; 2],
    to: &'a mut Space,
    /// What lies from here to `free` has been moved, but what it points at may not have been.
    scan: *mut Value,
    free: *mut Value,
}

impl<'a> Collector<'a> {
    /// `to` must have room for all that is condemned.
    pub(super) fn new(condemned: [Extent; 2], to: &'a mut Space) -> Collector<'a> {
        let room = to.region.bytes() - to.used();
        assert!(
            condemned[0].bytes + condemned[1].bytes <= room,
            "a space is sized before it is filled"
        );
        let free = to.take(0);
        Collector { condemned, to, scan: free, free }
    }

    /// Keeps a value alive, and updates it if its object moves.
    ///
    /// # Safety
    /// `root` must hold a value that was valid when this collection began, or that it has updated.
    #[inline(always)]
    pub unsafe fn keep(&mut self, root: &mut Value) {
        let value = *root;
        if !value.is_pointer()
            || !(self.condemned[0].contains(value) || self.condemned[1].contains(value))
        {
            return;
        }
        // SAFETY: a valid pointer into a condemned space is to a whole pair or object, whose first
        // word is replaced once it has moved. `new` checked that there is room for it.
        unsafe {
            let (from, to) = (value.address(), self.free);
            let first = from.read();
            if first.0 as u8 == FORWARDED {
                *root = Value(first.0 >> 8);
                return;
            }
            if value.is_pair() {
                to.copy_from_nonoverlapping(from, 2);
                self.free = to.add(2);
            } else {
                let words = Header(first.0).words();
                copy_words(from, to, words);
                self.free = to.add(words);
            }
            let moved = Value::pointer(to, value.0 & Value::TAG_MASK);
            from.write(Value(moved.0 << 8 | i64::from(FORWARDED)));
            *root = moved;
        }
    }

    /// Moves all that the roots lead to. Every word that is not a header, or within a leaf, can be
    /// taken as a value: a closure's code address is even, like a small integer.
    pub(super) fn finish(mut self) {
        while self.scan < self.free {
            // SAFETY: these words are copies of whole, valid pairs and objects.
            unsafe {
                let word = self.scan;
                self.scan = word.add(1);
                if word.wrapping_add(LOOKAHEAD) < self.free {
                    prefetch(*word.add(LOOKAHEAD));
                }
                if (*word).0 as u8 != Header::MARK {
                    self.keep(&mut *word);
                } else if !Header((*word).0).holds_values() {
                    self.scan = word.add(Header((*word).0).words());
                }
            }
        }
        self.to.used_words = (self.free as usize - self.to.region.start() as usize) / 8;
    }
}

/// Starts to load what `word` points at, if it may be a pointer. A wide structure is visited in no order that the
/// processor can foresee, so each of its objects would otherwise be waited for in turn.
#[inline(always)]
fn prefetch(word: Value) {
    if word.is_pointer() {
        // SAFETY: every x86-64 has the instruction, which is only a hint and faults on no address.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(word.address().cast());
        }
    }
}

/// Most objects are a few words, for which a call of `memcpy` costs more than the copying.
///
/// # Safety
/// As for [`std::ptr::copy_nonoverlapping`].
#[inline(always)]
unsafe fn copy_words(from: *const Value, to: *mut Value, words: usize) {
    // SAFETY: our caller's duty.
    unsafe {
        match words {
            ..8 => {
                (0..words).for_each(|index| to.add(index).write_volatile(from.add(index).read()))
            }
            _ => to.copy_from_nonoverlapping(from, words),
        }
    }
}

/// A region that fills from its start.
pub(super) struct Space {
    region: Region,
    used_words: usize,
}

impl Space {
    pub(super) fn new(region: Region) -> Space {
        Space { region, used_words: 0 }
    }

    #[inline]
    pub(super) fn used(&self) -> usize {
        self.used_words * 8
    }

    #[inline]
    pub(super) fn extent(&self) -> Extent {
        Extent { start: self.region.start() as usize, bytes: self.used() }
    }

    #[inline]
    pub(super) fn take(&mut self, words: usize) -> *mut Value {
        let address = self.region.start().wrapping_add(self.used_words);
        self.used_words += words;
        assert!(self.used() <= self.region.bytes(), "a space is sized before it is filled");
        address.cast()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) start: usize,
    pub(super) bytes: usize,
}

impl Extent {
    pub(super) const EMPTY: Extent = Extent { start: 0, bytes: 0 };

    #[inline]
    pub(super) fn contains(self, pointer: Value) -> bool {
        (pointer.0 as usize).wrapping_sub(self.start) < self.bytes
    }
}
