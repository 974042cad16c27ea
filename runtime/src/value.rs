//! A value is one machine word, and its low bits say what it is.
//!
//! | low bits | meaning |
//! |---|---|
//! | `0` | a small integer, shifted left by one |
//! | `001` | the address of a pair, plus 1; a pair is two values with no header |
//! | `011` | the address of an [object](crate::object), plus 3 |
//! | `111` | a token, whose number is in the second byte |
//!
//! An integer that fits in 63 bits is always small, so two integers of different forms differ.

/// A tagged word. One that points into the heap is valid until the next collection, unless that
/// collection is told of it as a root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(pub i64);

impl Value {
    /// The integer 0, which is also the all-zero word.
    pub const ZERO: Value = Value(0);
    /// The bits that hold a tag.
    pub const TAG_MASK: i64 = 0b111;
    /// The tag of a pointer to a pair.
    pub const PAIR_TAG: i64 = 0b001;
    /// The tag of a pointer to an object.
    pub const OBJECT_TAG: i64 = 0b011;

    /// The small integer `n`, which must fit in 63 bits.
    #[inline]
    pub const fn small(n: i64) -> Value {
        Value(n << 1)
    }

    /// The small integer `n`, if it fits.
    #[inline]
    pub fn try_small(n: i64) -> Option<Value> {
        n.checked_mul(2).map(Value)
    }

    /// The integer 1 or 0.
    #[inline]
    pub const fn truth(holds: bool) -> Value {
        Value::small(holds as i64)
    }

    /// Whether this is a small integer.
    #[inline]
    pub const fn is_small(self) -> bool {
        self.0 & 1 == 0
    }

    /// The number, if this is a small integer.
    #[inline]
    pub const fn as_small(self) -> Option<i64> {
        if self.is_small() { Some(self.0 >> 1) } else { None }
    }

    /// The token of this number.
    #[inline]
    pub const fn token(number: u8) -> Value {
        Value((number as i64) << 8 | 0b111)
    }

    /// A pointer to what starts at `address`, with one of the two tags of pointers.
    #[inline]
    pub fn pointer(address: *mut Value, tag: i64) -> Value {
        Value(address as i64 + tag)
    }

    /// Whether this points at a pair.
    #[inline]
    pub const fn is_pair(self) -> bool {
        self.0 & Value::TAG_MASK == Value::PAIR_TAG
    }

    /// Whether this points at an object.
    #[inline]
    pub const fn is_object(self) -> bool {
        self.0 & Value::TAG_MASK == Value::OBJECT_TAG
    }

    #[inline]
    pub(crate) const fn is_pointer(self) -> bool {
        self.0 & 0b101 == 0b001
    }

    /// The first word of what this points at.
    #[inline]
    pub const fn address(self) -> *mut Value {
        (self.0 & !Value::TAG_MASK) as *mut Value
    }
}
