//! Exact integers and doubles. A double operand makes the result a double.

use std::cmp::Ordering;
use std::fmt;

use dashu_int::IBig;
use dashu_int::ops::DivRem;

use crate::number::{quotient, show_double};

#[derive(Clone)]
pub(super) enum Number {
    Integer(IBig),
    Double(f64),
}

impl Number {
    pub(super) const ZERO: Number = Number::Integer(IBig::ZERO);
    pub(super) const ONE: Number = Number::Integer(IBig::ONE);

    pub(super) fn plus(&self, other: &Number) -> Number {
        self.combine(other, |a, b| a + b, |a, b| a + b)
    }

    pub(super) fn minus(&self, other: &Number) -> Number {
        self.combine(other, |a, b| a - b, |a, b| a - b)
    }

    pub(super) fn times(&self, other: &Number) -> Number {
        self.combine(other, |a, b| a * b, |a, b| a * b)
    }

    /// Gives nothing if the divisor is zero.
    pub(super) fn over(&self, divisor: &Number) -> Option<Number> {
        Some(match (self, divisor) {
            _ if *divisor == Number::ZERO => return None,
            (Number::Integer(above), Number::Integer(below)) => match above.div_rem(below) {
                (whole, remainder) if remainder.is_zero() => Number::Integer(whole),
                _ => Number::Double(quotient(above, below)),
            },
            _ => Number::Double(self.to_double() / divisor.to_double()),
        })
    }

    fn combine(
        &self,
        other: &Number,
        exact: fn(&IBig, &IBig) -> IBig,
        inexact: fn(f64, f64) -> f64,
    ) -> Number {
        match (self, other) {
            (Number::Integer(a), Number::Integer(b)) => Number::Integer(exact(a, b)),
            _ => Number::Double(inexact(self.to_double(), other.to_double())),
        }
    }

    fn to_double(&self) -> f64 {
        match self {
            Number::Integer(n) => quotient(n, &IBig::ONE),
            Number::Double(x) => *x,
        }
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Number {
    /// Exact, even between a double and an integer that no double equals.
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (Number::Integer(a), Number::Integer(b)) => Some(a.cmp(b)),
            (Number::Double(a), Number::Double(b)) => a.partial_cmp(b),
            (Number::Integer(_), Number::Double(x)) if !x.is_finite() => 0.0.partial_cmp(x),
            (Number::Integer(n), Number::Double(x)) => {
                let whole = IBig::try_from(x.trunc()).expect("a finite double has a whole part");
                Some(n.cmp(&whole).then(0.0.partial_cmp(&x.fract())?))
            }
            (Number::Double(_), Number::Integer(_)) => {
                other.partial_cmp(self).map(Ordering::reverse)
            }
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Number::Integer(n) => n.fmt(f),
            Number::Double(x) => f.write_str(&show_double(*x)),
        }
    }
}
