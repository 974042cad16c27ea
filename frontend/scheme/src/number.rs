//! Where the ladder's exact integers meet its doubles.

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// The bits of a double's significand that follow the leading one.
const FRACTION_BITS: isize = 52;
/// The least double above zero is two to this power.
const LEAST_UNIT: isize = -1074;

/// A double as JavaScript prints it: the shortest digits that read back, and no `.0`.
pub(crate) fn show_double(double: f64) -> String {
    ryu_js::Buffer::new().format(double).to_owned()
}

/// The double nearest to `above / below`, with ties to even. `below` must not be zero.
///
/// Dividing the two as doubles would round three times, and either may be too big for one.
pub(crate) fn quotient(above: &IBig, below: &IBig) -> f64 {
    if above.is_zero() {
        return 0.0;
    }
    let size = positive_quotient(&above.unsigned_abs(), &below.unsigned_abs());
    if above.sign() == below.sign() { size } else { -size }
}

fn positive_quotient(above: &UBig, below: &UBig) -> f64 {
    // The two sides of the fraction `above / (below * 2^power)`.
    let scaled = |power: isize| match power {
        0.. => (above.clone(), below << power.unsigned_abs()),
        _ => (above << power.unsigned_abs(), below.clone()),
    };
    let estimate = above.bit_len() as isize - below.bit_len() as isize;
    let (top, bottom) = scaled(estimate);
    let exponent = estimate - isize::from(top < bottom);
    if exponent >= f64::MAX_EXP as isize {
        return f64::INFINITY;
    }
    let unit = (exponent - FRACTION_BITS).max(LEAST_UNIT);
    let (top, bottom) = scaled(unit);
    let (units, remainder) = top.div_rem(&bottom);
    let units = u64::try_from(units).expect("a significand has 53 bits");
    let rounds_up = (remainder << 1, units % 2) > (bottom, 0);
    // The leading one carries into the exponent's field, as does rounding up to a power of two.
    f64::from_bits((((unit - LEAST_UNIT) as u64) << FRACTION_BITS) + units + u64::from(rounds_up))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles_print_as_in_javascript() {
        let doubles = [10.0, -0.0, 1e-6, 1e-7, 1e20, 1.5e21, f64::NEG_INFINITY, f64::NAN];
        assert_eq!(
            doubles.map(show_double).join(" "),
            "10 0 0.000001 1e-7 100000000000000000000 1.5e+21 -Infinity NaN"
        );
    }

    #[test]
    fn small_quotients_agree_with_the_hardware() {
        for above in -60..60 {
            for below in (-60..60).filter(|&below| below != 0) {
                let expected = f64::from(above) / f64::from(below);
                assert_eq!(quotient(&above.into(), &below.into()), expected);
            }
        }
    }

    #[test]
    fn quotients_round_once_over_the_whole_range() {
        let two = |power: usize| IBig::ONE << power;
        let ten = |power| IBig::from(10).pow(power);
        for (above, below, expected) in [
            (ten(400), ten(400) * 3, 1.0 / 3.0),
            (two(53) + 1, two(1), 4503599627370496.0),
            (two(53) + 3, two(1), 4503599627370498.0),
            (two(153) + two(100) + 1, two(101), 4503599627370497.0),
            (two(0), ten(310), 1e-310),
            (two(0), two(1075), 0.0),
            (two(0), two(1075) - 1, 5e-324),
            (two(1024) - two(970) - 1, two(0), f64::MAX),
            (two(1024) - two(970), two(0), f64::INFINITY),
            (-ten(400), 3.into(), f64::NEG_INFINITY),
        ] {
            assert_eq!(quotient(&above, &below), expected, "{above} / {below}");
        }
    }
}
