//! Arithmetic on small integers, modulo 2^63.

use super::{Answer, Runtime, Service, integer};
use crate::Stop;
use crate::object::View;

pub(super) fn answer(_: &mut Runtime, service: Service, a: View, b: View) -> Result<Answer, Stop> {
    let (a, b) = (integer::small(a)?, integer::small(b)?);
    let by_zero = || Stop::wrong_operand("a divisor that is not 0");
    let word = match service {
        Service::WrapAdd => a + b,
        Service::WrapSub => a - b,
        Service::WrapMul => a.wrapping_mul(b),
        Service::WrapQuot => a.checked_div(b).ok_or_else(by_zero)?,
        Service::WrapRem => a.checked_rem(b).ok_or_else(by_zero)?,
        Service::Below => ((a as u64) < b as u64).into(),
        Service::BitAnd => a & b,
        Service::BitOr => a | b,
        Service::BitXor => a ^ b,
        Service::WrapShiftLeft => a << (b & 63),
        Service::WrapShiftRight => a >> (b & 63),
        _ => (a & i64::MAX) >> (b & 63),
    };
    Ok(Answer::Small(word << 1 >> 1))
}
