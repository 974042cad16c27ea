//! Checks on operands, and arithmetic on tagged words, for the VM's loop.

#![allow(unsafe_code)]

use kleene_runtime::Value;
use kleene_runtime::object::{Header, Kind, Text};

use super::op::Op;

/// The address of a pair's first half.
#[inline]
pub(super) fn halves(pair: Value) -> Option<*mut Value> {
    pair.is_pair().then(|| pair.address())
}

/// The address of a block's or a closure's value at `index`.
///
/// # Safety
/// `object` must be valid.
#[inline]
pub(super) unsafe fn place(object: Value, kind: Kind, index: Value) -> Option<*mut Value> {
    // SAFETY: our caller's duty.
    let header = unsafe { Header::of(object) }?;
    let index = index.as_small()? as usize;
    let first = object.address().wrapping_add(if kind == Kind::Closure { 2 } else { 1 });
    (header.is(kind) && index < header.length()).then(|| first.wrapping_add(index))
}

/// # Safety
/// `closure` must be valid.
#[inline]
pub(super) unsafe fn code_of(closure: Value, arity: u16) -> Option<*const Op> {
    let wanted = Header::new(Kind::Closure, arity, 0).shape();
    // SAFETY: the value is valid, and the word after a closure's header is its code.
    unsafe {
        (Header::of(closure)?.shape() == wanted)
            .then(|| closure.address().add(1).read().0 as *const Op)
    }
}

/// # Safety
/// `value` must be valid.
#[inline]
pub(super) unsafe fn float(value: Value) -> Option<f64> {
    // SAFETY: the value is valid, and a float's double follows its header.
    value.as_float().or_else(|| unsafe {
        Header::of(value)?.is(Kind::Float).then(|| value.address().add(1).cast::<f64>().read())
    })
}

/// # Safety
/// `object` must be valid.
#[inline]
pub(super) unsafe fn character(object: Value, index: Value) -> Option<char> {
    // SAFETY: our caller's duty; the code is copied at once.
    unsafe { Text::of(object) }?.get(index.as_small()? as usize)
}

#[inline]
pub(super) fn fits(a: Value, b: Value, operation: impl Fn(i64, i64) -> Option<i64>) -> bool {
    both_small(a, b) && operation(a.0, b.0).is_some()
}

#[inline]
pub(super) fn both_small(a: Value, b: Value) -> bool {
    Value(a.0 | b.0).is_small()
}

#[inline]
pub(super) fn wide(op: Op) -> i64 {
    i64::from(op.b) << 32 | i64::from(op.a)
}

#[inline]
pub(super) fn monus(a: i64, b: i64) -> Option<i64> {
    Some(a.checked_sub(b)?.max(0))
}

/// The tagged product of two tagged integers.
#[inline]
pub(super) fn product(a: i64, b: i64) -> Option<i64> {
    a.checked_mul(b >> 1)
}

/// Their tagged quotient.
#[inline]
pub(super) fn quotient(a: i64, b: i64) -> Option<i64> {
    a.checked_div(b)?.checked_mul(2)
}
