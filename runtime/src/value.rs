//! A value is one machine word, and its low bits say what it is.
//!
//! | low bits | meaning |
//! |---|---|
//! | `0` | a small integer, shifted left by one |
//! | `001` | the address of a pair, plus 1; a pair is two values with no header |
//! | `011` | the address of an [object](crate::object), plus 3 |
//! | `101` | a float, in the word itself |
//! | `111` | a token, whose number is in the second byte |
//!
//! An integer that fits in 63 bits is always small, so two integers of different forms differ.
//!
//! A float tags itself (Melançon, Serrano and Feeley, *Float Self-Tagging*). Add a bias to its bits and
//! rotate them, and three bits of the exponent come last. They are `101` for 0, the infinities, NaN, and all
//! magnitudes from 2^-63 up to 2^65. Any other float is an object.

/// A tagged word. One that points into the heap is valid until the next collection, unless that
/// collection is told of it as a root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(pub i64);

impl Value {
    /// The integer 0, which is also the all-zero word.
    pub const ZERO: Value = Value(0);
    /// What a [direct](crate::Service::is_direct) service gives when it refuses. It is no value.
    pub const REFUSED: Value = Value(-1);
    /// The bits that hold a tag.
    pub const TAG_MASK: i64 = 0b111;
    /// The tag of a pointer to a pair.
    pub const PAIR_TAG: i64 = 0b001;
    /// The tag of a pointer to an object.
    pub const OBJECT_TAG: i64 = 0b011;

    /// The tag of a float that is no object.
    pub const FLOAT_TAG: i64 = 0b101;
    /// What is added to the bits of such a float.
    pub const FLOAT_BIAS: i64 = 11 << 58;
    /// How far they are then rotated to the left.
    pub const FLOAT_ROTATION: u32 = 5;
    /// The bit that a float or a token has, and a pointer lacks.
    pub const NO_POINTER: i64 = 0b100;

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

    /// The float `x`, if it needs no object.
    #[inline]
    pub const fn try_float(x: f64) -> Option<Value> {
        let biased = (x.to_bits() as i64).wrapping_add(Value::FLOAT_BIAS);
        let word = biased.rotate_left(Value::FLOAT_ROTATION);
        if word & Value::TAG_MASK == Value::FLOAT_TAG { Some(Value(word)) } else { None }
    }

    /// The number, if this is a float that is no object.
    #[inline]
    pub const fn as_float(self) -> Option<f64> {
        let bits = self.0.rotate_right(Value::FLOAT_ROTATION).wrapping_sub(Value::FLOAT_BIAS);
        if self.0 & Value::TAG_MASK == Value::FLOAT_TAG {
            Some(f64::from_bits(bits as u64))
        } else {
            None
        }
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

#[cfg(test)]
mod tests {
    use super::Value;

    #[test]
    fn common_floats_need_no_object_and_keep_their_bits() {
        let (least, beyond) = (2f64.powi(-63), 2f64.powi(65));
        for x in [0.0, 1.0, least, beyond.next_down(), f64::INFINITY, f64::NAN, 5e-324, f64::MAX] {
            for x in [x, -x] {
                let back = Value::try_float(x).and_then(Value::as_float);
                assert_eq!(back.map(f64::to_bits), Some(x.to_bits()));
            }
        }
        for x in [least.next_down(), beyond, 1e-100, 1e100] {
            assert_eq!([Value::try_float(x), Value::try_float(-x)], [None; 2]);
        }
    }
}
