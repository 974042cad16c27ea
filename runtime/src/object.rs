//! The layout of objects: a header word, then a payload.
//!
//! The compiler lays out constants with the same functions that the runtime allocates with.

use dashu_int::{IBig, Sign};

use crate::Value;

/// What an object holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// The limbs of a big positive integer, lowest first.
    Positive,
    /// The limbs of a big negative integer's magnitude.
    Negative,
    /// Bytes. The header's length counts them, and zeros pad the last word.
    Text,
}

/// The first word of an object: its length, its kind, and a low byte that no value has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header(pub i64);

impl Header {
    const MARK: i64 = 0xff;
    const KIND_SHIFT: u32 = 8;
    const LENGTH_SHIFT: u32 = 16;

    /// The header of an object of `length` limbs or bytes.
    pub const fn new(kind: Kind, length: usize) -> Header {
        let kind = (kind as i64) << Header::KIND_SHIFT;
        Header((length as i64) << Header::LENGTH_SHIFT | kind | Header::MARK)
    }

    pub(crate) fn is(self, kind: Kind) -> bool {
        (self.0 >> Header::KIND_SHIFT) as u8 == kind as u8
    }

    pub(crate) fn length(self) -> usize {
        (self.0 >> Header::LENGTH_SHIFT) as usize
    }

    /// The size of the whole object.
    pub(crate) fn words(self) -> usize {
        1 + if self.is(Kind::Text) { self.length().div_ceil(8) } else { self.length() }
    }
}

/// An object that holds no values, before it has an address.
pub struct Leaf<'a> {
    header: Header,
    payload: Payload<'a>,
}

enum Payload<'a> {
    Limbs(&'a [u64]),
    Bytes(&'a [u8]),
}

impl<'a> Leaf<'a> {
    /// An integer that is too large to be small.
    pub fn big(n: &'a IBig) -> Leaf<'a> {
        let (sign, limbs) = n.as_sign_words();
        let kind = if sign == Sign::Negative { Kind::Negative } else { Kind::Positive };
        Leaf { header: Header::new(kind, limbs.len()), payload: Payload::Limbs(limbs) }
    }

    /// A text.
    pub fn text(bytes: &'a [u8]) -> Leaf<'a> {
        Leaf { header: Header::new(Kind::Text, bytes.len()), payload: Payload::Bytes(bytes) }
    }

    /// The size of the object.
    pub fn words(&self) -> usize {
        self.header.words()
    }

    /// Writes the object to `words`, which must be as long as it is.
    pub fn write(&self, words: &mut [i64]) {
        words[0] = self.header.0;
        match self.payload {
            Payload::Limbs(limbs) => {
                words[1..].iter_mut().zip(limbs).for_each(|(word, &limb)| *word = limb as i64);
            }
            Payload::Bytes(bytes) => {
                for (word, chunk) in words[1..].iter_mut().zip(bytes.chunks(8)) {
                    let mut padded = [0; 8];
                    padded[..chunk.len()].copy_from_slice(chunk);
                    *word = i64::from_le_bytes(padded);
                }
            }
        }
    }
}

/// A value opened for reading.
pub(crate) enum View<'a> {
    Small(i64),
    Big(Sign, &'a [u64]),
    Text(&'a [u8]),
}

impl<'a> View<'a> {
    /// # Safety
    /// `value` must be valid, and nothing may be allocated while the view is in use.
    pub(crate) unsafe fn of(value: Value) -> View<'a> {
        if let Some(n) = value.as_small() {
            return View::Small(n);
        }
        // SAFETY: a valid value that is not small points at a header, followed by as much
        // payload as the header says.
        unsafe {
            let header = Header(value.address().read());
            let payload = value.address().add(1);
            if header.is(Kind::Text) {
                return View::Text(std::slice::from_raw_parts(payload.cast(), header.length()));
            }
            let sign = if header.is(Kind::Negative) { Sign::Negative } else { Sign::Positive };
            View::Big(sign, std::slice::from_raw_parts(payload.cast(), header.length()))
        }
    }
}
