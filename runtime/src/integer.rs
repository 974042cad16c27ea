//! Exact arithmetic, for the cases that do not fit in a machine word.

use std::cmp::Ordering;

use dashu_int::IBig;

use crate::Stop;
use crate::object::View;

/// Multiplying needs working space of a few times the size of the product.
const PRODUCT_COPIES: usize = 8;

pub(crate) fn read(view: View) -> Result<IBig, Stop> {
    match view {
        View::Small(n) => Ok(IBig::from(n)),
        View::Big(sign, limbs) => Ok(IBig::from_sign_words(sign, limbs)),
        _ => Err(Stop::wrong_operand("an integer")),
    }
}

/// Refuses, before any work is done, a product that `budget` bytes could not hold.
pub(crate) fn multiply(a: IBig, b: IBig, budget: usize) -> Result<IBig, Stop> {
    let bytes = 8 * (a.as_sign_words().1.len() + b.as_sign_words().1.len());
    if bytes * PRODUCT_COPIES > budget { Err(Stop::OutOfMemory) } else { Ok(a * b) }
}

pub(crate) fn divisor(n: IBig) -> Result<IBig, Stop> {
    if n.is_zero() { Err(Stop::fault("division by zero")) } else { Ok(n) }
}

/// Compares without copying limbs. A big integer is further from zero than any small one.
pub(crate) fn compare(a: View, b: View) -> Result<Ordering, Stop> {
    Ok(match (a, b) {
        (View::Small(a), View::Small(b)) => a.cmp(&b),
        (View::Big(sign, _), View::Small(_)) => sign * Ordering::Greater,
        (View::Small(_), View::Big(sign, _)) => sign * Ordering::Less,
        (View::Big(sign, _), View::Big(other, _)) if sign != other => sign * Ordering::Greater,
        (View::Big(sign, a), View::Big(_, b)) => {
            sign * a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
        }
        _ => return Err(Stop::wrong_operand("an integer")),
    })
}
