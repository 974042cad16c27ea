//! Exact arithmetic, for the cases that do not fit in a machine word.
//!
//! Most big integers have a few limbs, and copying them to and from a library would take longer than the
//! work. So sums, short products and short divisions are worked out here, straight into the heap.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::Sign::{self, Negative, Positive};
use dashu_int::ops::Gcd;

use super::Runtime;
use super::direct::{Outcome, Refusal, Valid, wrong};
use crate::heap::{Heap, Room};
use crate::object::{Header, Kind, Leaf, View};
use crate::{Stop, Value};

/// Long multiplication is used while the shorter operand has at most this many limbs.
const SHORT_FACTOR: usize = 8;
/// A division by one limb is done here if the dividend has at most this many.
const SHORT_DIVIDEND: usize = 16;
/// Multiplying needs working space of a few times the size of the product.
const PRODUCT_COPIES: usize = 8;

/// An integer as a sign and limbs, lowest first, with no zero on top.
#[derive(Clone, Copy)]
struct Number<'a> {
    sign: Sign,
    limbs: &'a [u64],
}

impl<'a> Number<'a> {
    /// A small integer keeps its limb in `spare`.
    #[inline(always)]
    fn of(value: Valid, spare: &'a mut [u64; 1]) -> Result<Number<'a>, Refusal> {
        match value.view() {
            View::Small(n) => {
                spare[0] = n.unsigned_abs();
                Ok(Number { sign: Sign::from(n < 0), limbs: &spare[..usize::from(n != 0)] })
            }
            View::Big(sign, limbs) => Ok(Number { sign, limbs }),
            _ => Err(wrong("an integer")),
        }
    }

    #[inline]
    fn compare_size(self, other: Number) -> Ordering {
        let (a, b) = (self.limbs, other.limbs);
        a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
    }

    /// Its magnitude, if two words hold that.
    #[inline]
    fn double(self) -> Option<u128> {
        match *self.limbs {
            [] => Some(0),
            [low] => Some(low.into()),
            [low, high] => Some(u128::from(high) << 64 | u128::from(low)),
            _ => None,
        }
    }

    fn copied(self) -> IBig {
        IBig::from_sign_words(self.sign, self.limbs)
    }
}

/// Binds each operand anew, as a [`Number`].
macro_rules! numbers {
    ($($operand:ident),*) => {
        $(let mut spare = [0]; let $operand = Number::of($operand, &mut spare)?;)*
    };
}

#[inline]
pub(super) fn add(runtime: &mut Runtime, a: Valid, b: Valid) -> Outcome {
    let either = Value(a.value().0 | b.value().0);
    numbers!(a, b);
    if a.limbs.is_empty() || b.limbs.is_empty() {
        return Ok(either);
    }
    sum(&mut runtime.heap, a, b)
}

#[inline]
pub(super) fn subtract(runtime: &mut Runtime, a: Valid, b: Valid) -> Outcome {
    numbers!(a, b);
    sum(&mut runtime.heap, a, Number { sign: -b.sign, ..b })
}

#[inline(always)]
fn sum(heap: &mut Heap, a: Number, b: Number) -> Outcome {
    let is_addition = a.sign == b.sign;
    let swaps = if is_addition { a.limbs.len() < b.limbs.len() } else { a.compare_size(b).is_lt() };
    let (long, short) = if swaps { (b, a) } else { (a, b) };
    let mut room = heap.room(long.limbs.len() + 2)?;
    match is_addition {
        true => ripple(long.limbs, short.limbs, room.payload(), u64::carrying_add),
        false => ripple(long.limbs, short.limbs, room.payload(), u64::borrowing_sub),
    }
    Ok(finish(heap, long.sign, room))
}

/// Adds or subtracts limb by limb. The `result` has one more than `long`.
#[inline(always)]
fn ripple(
    long: &[u64],
    short: &[u64],
    result: &mut [i64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) {
    let ((low, high), (result, rest)) =
        (long.split_at(short.len()), result.split_at_mut(short.len()));
    let mut carry = false;
    for ((limb, &a), &b) in result.iter_mut().zip(low).zip(short) {
        let (word, out) = step(a, b, carry);
        (*limb, carry) = (word as i64, out);
    }
    for (limb, &a) in rest.iter_mut().zip(high) {
        let (word, out) = step(a, 0, carry);
        (*limb, carry) = (word as i64, out);
    }
    rest[high.len()] = carry.into();
}

#[inline]
pub(super) fn multiply(runtime: &mut Runtime, a: Valid, b: Valid) -> Outcome {
    numbers!(a, b);
    let (long, short) =
        if a.limbs.len() < b.limbs.len() { (b.limbs, a.limbs) } else { (a.limbs, b.limbs) };
    let length = long.len() + short.len();
    if 8 * length * PRODUCT_COPIES > runtime.max_memory() {
        return Err(Stop::OutOfMemory.into());
    }
    let [first, others @ ..] = short else { return Ok(Value::ZERO) };
    if short.len() > SHORT_FACTOR {
        return by_library(runtime, || a.copied() * b.copied());
    }
    let mut room = runtime.heap.room(1 + length)?;
    let product = room.payload();
    add_row(product, long, *first, |_| 0);
    for (shift, &factor) in (1..).zip(others) {
        add_row(&mut product[shift..], long, factor, |so_far| so_far as u64);
    }
    Ok(finish(&mut runtime.heap, a.sign * b.sign, room))
}

/// One row of a long multiplication, added to what is `kept` of each limb.
#[inline(always)]
fn add_row(product: &mut [i64], long: &[u64], factor: u64, kept: impl Fn(i64) -> u64) {
    let mut carry = 0;
    for (limb, &a) in product.iter_mut().zip(long) {
        let (low, high) = a.carrying_mul_add(factor, carry, kept(*limb));
        (*limb, carry) = (low as i64, high);
    }
    product[long.len()] = carry as i64;
}

#[inline]
pub(super) fn quotient(runtime: &mut Runtime, a: Valid, b: Valid) -> Outcome {
    numbers!(a, b);
    match (a.double(), b.double(), b.limbs) {
        (.., []) => Err(by_zero()),
        (Some(above), Some(below), _) => {
            of_double(&mut runtime.heap, a.sign * b.sign, above / below)
        }
        (.., &[divisor]) if a.limbs.len() <= SHORT_DIVIDEND => {
            let mut room = runtime.heap.room(1 + a.limbs.len())?;
            divide(a.limbs, divisor, |index, limb| room.payload()[index] = limb as i64);
            Ok(finish(&mut runtime.heap, a.sign * b.sign, room))
        }
        _ => by_library(runtime, || a.copied() / b.copied()),
    }
}

#[inline]
pub(super) fn remainder(runtime: &mut Runtime, a: Valid, b: Valid) -> Outcome {
    numbers!(a, b);
    let left = match (a.double(), b.double(), b.limbs) {
        (.., []) => return Err(by_zero()),
        // The last limb is enough to tell whether a number is even.
        (.., &[divisor]) if divisor.is_power_of_two() => {
            a.limbs.first().map_or(0, |low| low & (divisor - 1)).into()
        }
        (Some(above), Some(below), _) => above % below,
        (.., &[divisor]) if a.limbs.len() <= SHORT_DIVIDEND => {
            divide(a.limbs, divisor, |_, _| ()).into()
        }
        _ => return by_library(runtime, || a.copied() % b.copied()),
    };
    of_double(&mut runtime.heap, a.sign, left)
}

pub(super) fn gcd(runtime: &mut Runtime, a: Valid, b: Valid) -> Outcome {
    numbers!(a, b);
    if let (Some(mut larger), Some(mut smaller)) = (a.double(), b.double()) {
        while smaller != 0 {
            (larger, smaller) = (smaller, larger % smaller);
        }
        return of_double(&mut runtime.heap, Positive, larger);
    }
    by_library(runtime, || a.copied().gcd(b.copied()).into())
}

/// Passes on each limb of the quotient with its index, and gives the remainder.
#[inline]
fn divide(limbs: &[u64], divisor: u64, mut take: impl FnMut(usize, u64)) -> u64 {
    limbs.iter().enumerate().rev().fold(0, |left, (index, &limb)| {
        let digit = ((u128::from(left) << 64 | u128::from(limb)) / u128::from(divisor)) as u64;
        take(index, digit);
        limb.wrapping_sub(digit.wrapping_mul(divisor))
    })
}

#[cold]
fn by_zero() -> Refusal {
    Stop::fault("division by zero").into()
}

#[inline]
pub(super) fn equal(_: &mut Runtime, a: Valid, b: Valid) -> Outcome {
    numbers!(a, b);
    Ok(Value::truth(a.sign == b.sign && a.compare_size(b).is_eq()))
}

#[inline]
pub(super) fn less(_: &mut Runtime, a: Valid, b: Valid) -> Outcome {
    numbers!(a, b);
    Ok(Value::truth(
        (a.sign * if a.sign == b.sign { a.compare_size(b) } else { Ordering::Greater }).is_lt(),
    ))
}

#[inline]
pub(super) fn bit_length(_: &mut Runtime, n: Valid) -> Outcome {
    numbers!(n);
    let unused = n.limbs.last().map_or(0, |top| top.leading_zeros());
    Ok(Value::small(64 * n.limbs.len() as i64 - i64::from(unused)))
}

/// The integer whose limbs fill `room`, perhaps with zeros on top.
#[inline(always)]
fn finish(heap: &mut Heap, sign: Sign, mut room: Room) -> Value {
    let limbs = room.payload();
    match limbs.iter().rposition(|&limb| limb != 0) {
        None => Value::ZERO,
        Some(0) if let Some(value) = small(sign, limbs[0] as u64) => value,
        Some(top) => {
            let kind = if sign == Positive { Kind::Positive } else { Kind::Negative };
            heap.commit(room, Header::new(kind, 0, top + 1))
        }
    }
}

#[inline]
fn of_double(heap: &mut Heap, sign: Sign, size: u128) -> Outcome {
    if let Some(value) = u64::try_from(size).ok().and_then(|size| small(sign, size)) {
        return Ok(value);
    }
    let mut room = heap.room(3)?;
    room.payload().copy_from_slice(&[size as i64, (size >> 64) as i64]);
    Ok(finish(heap, sign, room))
}

#[inline]
fn small(sign: Sign, size: u64) -> Option<Value> {
    let size = i64::try_from(size).ok()?;
    Value::try_small(if sign == Negative { -size } else { size })
}

/// A result that finds no room is kept for the next attempt, so that the work is done once.
#[inline(never)]
fn by_library(runtime: &mut Runtime, work_out: impl FnOnce() -> IBig) -> Outcome {
    let n = runtime.unplaced.take().unwrap_or_else(work_out);
    if let Some(small) = i64::try_from(&n).ok().and_then(Value::try_small) {
        return Ok(small);
    }
    let placed = runtime.heap.leaf(Leaf::from(&n));
    runtime.unplaced = placed.is_err().then_some(n);
    Ok(placed?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Collector, Memory, Roots, Service};

    struct NoRoots;

    impl Roots for NoRoots {
        fn trace(&mut self, _: &mut Collector) -> usize {
            0
        }
    }

    /// Every pair of some numbers that lie at the ends of limbs, with a collection at each allocation.
    #[test]
    fn results_agree_with_the_library() {
        let powers = [0, 1, 31, 62, 63, 64, 127, 128, 192, 512, 576, 1024, 1100]
            .map(|bits| IBig::ONE << bits);
        let near =
            powers.iter().flat_map(|power| [power - 1, power.clone(), power + 1, power * 5 / 7]);
        let numbers: Vec<IBig> = near.flat_map(|n| [-&n, n]).collect();
        let mut output = Vec::new();
        let memory = Memory { limit: 1 << 26, stress: true };
        let mut runtime = Runtime::new(Vec::new(), &mut output, memory).unwrap();
        let laid = |n: &IBig| {
            let mut words = vec![0; Leaf::from(n).header().words()];
            Leaf::from(n).write(&mut words);
            let small = i64::try_from(n).ok().and_then(Value::try_small);
            (small.unwrap_or(Value::pointer(words.as_mut_ptr().cast(), Value::OBJECT_TAG)), words)
        };
        for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
            let mut expected = vec![
                (Service::Add, a + b),
                (Service::Sub, a - b),
                (Service::Mul, a * b),
                (Service::Eq, (a == b).into()),
                (Service::Lt, (a < b).into()),
            ];
            if !b.is_zero() {
                expected.extend([(Service::Quot, a / b), (Service::Rem, a % b)]);
                expected.push((Service::Gcd, a.gcd(b).into()));
            }
            let (left, right) = (laid(a), laid(b));
            for (service, expected) in expected {
                // SAFETY: the operands are laid out as objects, and outlive the call.
                let result =
                    unsafe { runtime.serve(service, left.0, right.0, &mut NoRoots) }.unwrap();
                assert_eq!(result.is_small(), laid(&expected).0.is_small(), "{service:?} {a} {b}");
                // SAFETY: nothing has been collected since it was made.
                let found = unsafe { Runtime::integer(result) };
                assert_eq!(found, Some(expected), "{service:?} {a} {b}");
            }
        }
    }
}
