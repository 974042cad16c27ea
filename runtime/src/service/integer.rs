//! Exact arithmetic, for the cases that do not fit in a machine word.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::Sign::Positive;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::{Answer, Runtime, Service};
use crate::Stop;
use crate::object::View;

/// Multiplying needs working space of a few times the size of the product.
const PRODUCT_COPIES: usize = 8;

pub(super) fn answer(
    runtime: &mut Runtime,
    service: Service,
    a: View,
    b: View,
) -> Result<Answer, Stop> {
    if service == Service::Add && add_naturals(a, b, &mut runtime.limbs) {
        return Ok(Answer::Sum);
    }
    Ok(Answer::Integer(match service {
        Service::Add => read(a)? + read(b)?,
        Service::Sub => read(a)? - read(b)?,
        Service::Monus => (read(a)? - read(b)?).max(IBig::ZERO),
        Service::Mul => multiply(read(a)?, read(b)?, runtime.max_memory())?,
        Service::Quot => read(a)? / divisor(read(b)?)?,
        Service::Rem => read(a)? % divisor(read(b)?)?,
        Service::Eq => return Ok(compare(a, b)?.is_eq().into()),
        Service::Lt => return Ok(compare(a, b)?.is_lt().into()),
        Service::Fits => {
            return Ok(
                matches!(a, View::Small(n) if matches!(n >> small(b)?.clamp(0, 63), 0 | -1)).into(),
            );
        }
        Service::BitLength => read(a)?.unsigned_abs().bit_len().into(),
        Service::ArgumentCount => runtime.arguments.len().into(),
        _ => {
            runtime.arguments.get(small(a)? as usize).map_or(IBig::ZERO, |(_, value)| value.clone())
        }
    }))
}

pub(super) fn small(view: View) -> Result<i64, Stop> {
    if let View::Small(n) = view { Ok(n) } else { Err(Stop::wrong_operand("a small integer")) }
}

pub(super) fn read(view: View) -> Result<IBig, Stop> {
    match view {
        View::Small(n) => Ok(IBig::from(n)),
        View::Big(sign, limbs) => Ok(IBig::from_sign_words(sign, limbs)),
        _ => Err(Stop::wrong_operand("an integer")),
    }
}

/// Adds a natural number to a big one, which is most of all big arithmetic, with no copy of either.
/// Tells whether the operands were such.
fn add_naturals(a: View, b: View, sum: &mut Vec<u64>) -> bool {
    let (long, short) = match (a, b) {
        (View::Big(Positive, a), View::Big(Positive, b)) => {
            if a.len() < b.len() {
                (b, a)
            } else {
                (a, b)
            }
        }
        (View::Big(Positive, big), View::Small(n @ 0..))
        | (View::Small(n @ 0..), View::Big(Positive, big)) => (big, &[n as u64][..]),
        _ => return false,
    };
    let ((low, high), mut carry) = (long.split_at(short.len()), false);
    sum.clear();
    sum.extend(low.iter().zip(short).map(|(&a, &b)| {
        let limb;
        (limb, carry) = a.carrying_add(b, carry);
        limb
    }));
    sum.extend_from_slice(high);
    let overflows = |limb: &mut u64| {
        *limb = limb.wrapping_add(1);
        *limb == 0
    };
    if carry && sum[short.len()..].iter_mut().all(overflows) {
        sum.push(1);
    }
    true
}

/// Refuses, before any work is done, a product that `budget` bytes could not hold.
fn multiply(a: IBig, b: IBig, budget: usize) -> Result<IBig, Stop> {
    let bytes = 8 * (a.as_sign_words().1.len() + b.as_sign_words().1.len());
    if bytes * PRODUCT_COPIES > budget { Err(Stop::OutOfMemory) } else { Ok(a * b) }
}

fn divisor(n: IBig) -> Result<IBig, Stop> {
    if n.is_zero() { Err(Stop::fault("division by zero")) } else { Ok(n) }
}

/// Compares without copying limbs. A big integer is further from zero than any small one.
fn compare(a: View, b: View) -> Result<Ordering, Stop> {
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
