//! Checks on operands, and arithmetic on tagged words, for the VM's loop.

#![allow(unsafe_code)]

use kleene_runtime::Value;
use kleene_runtime::object::{Header, Kind};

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
/// `object` must be valid.
#[inline]
pub(super) unsafe fn float(object: Value) -> Option<f64> {
    // SAFETY: the value is valid, and a float's double follows its header.
    unsafe {
        Header::of(object)?.is(Kind::Float).then(|| object.address().add(1).cast::<f64>().read())
    }
}

/// # Safety
/// `object` must be valid, and nothing may be allocated while the codes are in use.
#[inline]
pub(super) unsafe fn text<'a>(object: Value) -> Option<&'a [u32]> {
    // SAFETY: the value is valid, and a text's codes follow its header.
    unsafe {
        let header = Header::of(object).filter(|header| header.is(Kind::Text))?;
        Some(std::slice::from_raw_parts(object.address().add(1).cast(), header.length()))
    }
}

/// # Safety
/// `object` must be valid.
#[inline]
pub(super) unsafe fn character(object: Value, index: Value) -> Option<u32> {
    // SAFETY: our caller's duty; the code is copied at once.
    unsafe { text(object) }?.get(index.as_small()? as usize).copied()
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
