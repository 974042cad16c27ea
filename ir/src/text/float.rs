//! Floats as words that keep every bit.

const NAN_PREFIX: &str = "NaN_";

/// The shortest decimal for the float of these bits. A NaN other than the usual one is `NaN_` and its bits
/// in hexadecimal.
pub fn spell_float(bits: u64) -> String {
    match f64::from_bits(bits) {
        x if x.is_nan() && bits != f64::NAN.to_bits() => format!("{NAN_PREFIX}{bits:x}"),
        x => format!("{x:?}"),
    }
}

/// The inverse of [`spell_float`].
pub fn read_float(word: &str) -> Option<u64> {
    match word.strip_prefix(NAN_PREFIX) {
        Some(digits) => {
            u64::from_str_radix(digits, 16).ok().filter(|&bits| f64::from_bits(bits).is_nan())
        }
        None => word.parse().ok().map(f64::to_bits),
    }
}
