//! The layout of objects: a header word, then a payload.
//!
//! The compiler lays out constants with the same functions that the runtime allocates with.

use dashu_int::{IBig, Sign};

pub use crate::text::Text;
use crate::{Value, text};

/// What an object holds. The kinds before [`Kind::Block`] hold no values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// The limbs of a big positive integer, lowest first.
    Positive,
    /// The limbs of a big negative integer's magnitude.
    Negative,
    /// The codes of a [`Text`]. Its tag is [`Header::NARROW`] or [`Header::WIDE`].
    Text,
    /// One double that cannot [tag itself](Value::try_float). With the tag [`Header::FLOATS`], any number.
    Float,
    /// Values. Its tag is the program's to choose.
    Block,
    /// The address of some code, which the length does not count, and then values. Its tag is the
    /// code's arity.
    Closure,
}

/// The first word of an object. From the top: a length of 32 bits, a tag of 16, the kind, and a
/// low byte that no value has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header(pub i64);

impl Header {
    pub(crate) const MARK: u8 = 0xff;
    /// The position of the length. The bits below it are an object's [shape](Header::shape).
    pub const LENGTH_SHIFT: u32 = 32;
    /// The greatest length.
    pub const LONGEST: usize = u32::MAX as usize;

    /// The tag of a text that has four bytes for each code.
    pub const WIDE: u16 = 0;
    /// The tag of a text that has one.
    pub const NARROW: u16 = 1;

    /// The tag of a block of nothing but floats. Machine code makes that a [`Kind::Float`], of their bits.
    pub const FLOATS: u16 = u16::MAX - 1;

    /// The header of an object of `length` limbs, characters or values.
    #[inline]
    pub const fn new(kind: Kind, tag: u16, length: usize) -> Header {
        let shape = (tag as i64) << 16 | (kind as i64) << 8 | Header::MARK as i64;
        Header((length as i64) << Header::LENGTH_SHIFT | shape)
    }

    /// The header of `value`, if it is an object.
    ///
    /// # Safety
    /// `value` must be valid.
    #[inline]
    pub unsafe fn of(value: Value) -> Option<Header> {
        // SAFETY: a valid pointer to an object points at its header.
        value.is_object().then(|| Header(unsafe { value.address().read().0 }))
    }

    /// The kind and the tag together.
    #[inline]
    pub const fn shape(self) -> u32 {
        self.0 as u32
    }

    /// Whether the object is of this kind.
    #[inline]
    pub const fn is(self, kind: Kind) -> bool {
        (self.0 >> 8) as u8 == kind as u8
    }

    /// The number of limbs, characters or values.
    #[inline]
    pub const fn length(self) -> usize {
        self.0 as usize >> Header::LENGTH_SHIFT
    }

    /// A block's tag, or a closure's arity.
    #[inline]
    pub const fn tag(self) -> u16 {
        (self.0 >> 16) as u16
    }

    /// Whether it is a block or a closure.
    #[inline]
    pub const fn holds_values(self) -> bool {
        (self.0 >> 8) as u8 >= Kind::Block as u8
    }

    /// The size of the whole object.
    #[inline]
    pub const fn words(self) -> usize {
        let payload = match self.length() {
            length if !self.is(Kind::Text) => length,
            length if self.tag() == Header::WIDE => length.div_ceil(2),
            0 => 1,
            length => length.div_ceil(8),
        };
        1 + self.is(Kind::Closure) as usize + payload
    }
}

/// An object that holds no values, before it has an address.
#[derive(Clone, Copy)]
pub enum Leaf<'a> {
    /// An integer that is too large to be small.
    Limbs(Sign, &'a [u64]),
    /// A text.
    Text(&'a [char]),
    /// A double.
    Float(f64),
}

impl<'a> From<&'a IBig> for Leaf<'a> {
    fn from(n: &'a IBig) -> Leaf<'a> {
        let (sign, limbs) = n.as_sign_words();
        Leaf::Limbs(sign, limbs)
    }
}

impl Leaf<'_> {
    /// The number of limbs or characters.
    pub(crate) fn length(self) -> usize {
        match self {
            Leaf::Limbs(_, limbs) => limbs.len(),
            Leaf::Text(characters) => characters.len(),
            Leaf::Float(_) => 1,
        }
    }

    /// Its header.
    pub fn header(self) -> Header {
        let kind = match self {
            Leaf::Limbs(Sign::Negative, _) => Kind::Negative,
            Leaf::Limbs(..) => Kind::Positive,
            Leaf::Text(characters) => return Text::Wide(characters).header(),
            Leaf::Float(_) => Kind::Float,
        };
        Header::new(kind, 0, self.length())
    }

    /// Writes the object to `words`, which must be as long as it is.
    pub fn write(self, words: &mut [i64]) {
        let (header, payload) = (self.header(), &mut words[1..]);
        match self {
            Leaf::Limbs(_, limbs) => {
                payload.iter_mut().zip(limbs).for_each(|(word, &limb)| *word = limb as i64)
            }
            Leaf::Text(characters) => text::write(header, &[Text::Wide(characters)], payload),
            Leaf::Float(x) => payload[0] = x.to_bits() as i64,
        }
        words[0] = header.0;
    }
}

/// A value opened for reading.
#[derive(Clone, Copy)]
pub(crate) enum View<'a> {
    Small(i64),
    Big(Sign, &'a [u64]),
    Text(Text<'a>),
    Float(f64),
    /// Each word is the bits of a float, and no value.
    Floats(&'a [Value]),
    Token(u8),
    Pair(&'a [Value]),
    Block(u16, &'a [Value]),
    Closure(u16, &'a [Value]),
}

impl<'a> View<'a> {
    /// # Safety
    /// `value` must be valid, and nothing may be allocated or changed while the view is in use.
    #[inline]
    pub(crate) unsafe fn of(value: Value) -> View<'a> {
        use std::slice::from_raw_parts;
        // SAFETY: a valid pointer is to two values, or to a header and as much payload as that
        // says.
        unsafe {
            let Some(header) = Header::of(value) else {
                return match value.as_small() {
                    Some(n) => View::Small(n),
                    None if let Some(x) = value.as_float() => View::Float(x),
                    None if value.is_pair() => View::Pair(from_raw_parts(value.address(), 2)),
                    None => View::Token((value.0 >> 8) as u8),
                };
            };
            let (payload, length) = (value.address().add(1), header.length());
            match () {
                _ if header.is(Kind::Block) => {
                    View::Block(header.tag(), from_raw_parts(payload, length))
                }
                _ if header.is(Kind::Closure) => {
                    View::Closure(header.tag(), from_raw_parts(payload.add(1), length))
                }
                _ if header.is(Kind::Text) => View::Text(Text::within(value, header)),
                _ if header.tag() == Header::FLOATS => {
                    View::Floats(from_raw_parts(payload, length))
                }
                _ if header.is(Kind::Float) => View::Float(payload.cast::<f64>().read()),
                _ if header.is(Kind::Negative) => {
                    View::Big(Sign::Negative, from_raw_parts(payload.cast(), length))
                }
                _ => View::Big(Sign::Positive, from_raw_parts(payload.cast(), length)),
            }
        }
    }
}
