//! Intervals of integers, and what each primitive does to them.

use crate::{Atom, Fact, Prim};

const MIN: i128 = *Atom::SMALL.start() as i128;
const MAX: i128 = *Atom::SMALL.end() as i128;
/// The product of two integers up to this is small.
const HALF: i128 = MAX.isqrt();
/// Stands for no bound. It is beyond every small integer, and its square still fits in an `i128`.
const UNBOUNDED: i128 = 1 << 63;

/// The integers from `low` to `high`. A bound is a small integer, or absent.
///
/// [`Interval::ANY`] also covers values that are not integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    low: i128,
    high: i128,
}

impl Interval {
    pub(crate) const ANY: Interval = Interval { low: -UNBOUNDED, high: UNBOUNDED };
    pub(crate) const EMPTY: Interval = Interval { low: UNBOUNDED, high: -UNBOUNDED };

    fn new(low: i128, high: i128) -> Interval {
        if low > high {
            return Interval::EMPTY;
        }
        Interval {
            low: if low < MIN { -UNBOUNDED } else { low.min(MAX) },
            high: if high > MAX { UNBOUNDED } else { high.max(MIN) },
        }
    }

    pub(crate) fn exactly(n: i64) -> Interval {
        Interval::new(n.into(), n.into())
    }

    /// The integers that `fits` accepts.
    pub(crate) fn of_bits(bits: i64) -> Interval {
        Interval::new(-(1 << bits), (1 << bits) - 1)
    }

    pub(crate) fn constant(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low as i64)
    }

    pub(crate) fn contains(self, other: Interval) -> bool {
        self.join(other) == self
    }

    /// The greatest absolute value, up to that of the greatest small integer, if all are small.
    pub(crate) fn magnitude(self) -> Option<i64> {
        (self.fact() >= Fact::Small).then_some(self.reach().min(MAX) as i64)
    }

    /// The values that a fact allows.
    pub(crate) fn of_fact(fact: Fact) -> Interval {
        match fact {
            Fact::Any => Interval::ANY,
            Fact::NonNegative => Interval::new(0, UNBOUNDED),
            Fact::Small => Interval::new(MIN, MAX),
            Fact::Natural => Interval::new(0, MAX),
            Fact::Unboxed => Interval::ANY,
            Fact::Positive => Interval::new(1, MAX),
        }
    }

    /// The most that a fact can say of these values.
    pub(crate) fn fact(self) -> Fact {
        let facts = [Fact::Positive, Fact::Natural, Fact::Small, Fact::NonNegative];
        let holds =
            |&fact: &Fact| self != Interval::EMPTY && Interval::of_fact(fact).contains(self);
        facts.into_iter().find(holds).unwrap_or(Fact::Any)
    }

    pub(crate) fn is_nonnegative(self) -> bool {
        self.low >= 0
    }

    pub(crate) fn join(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub(crate) fn meet(self, other: Interval) -> Interval {
        Interval::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// Covers `grown` too, moving each bound that must move to the next of a few thresholds.
    pub(crate) fn widen(self, grown: Interval) -> Interval {
        let low =
            [self.low, 1, 0, -HALF, MIN].into_iter().find(|&low| low <= grown.low.min(self.low));
        let high =
            [self.high, HALF, MAX].into_iter().find(|&high| high >= grown.high.max(self.high));
        Interval { low: low.unwrap_or(-UNBOUNDED), high: high.unwrap_or(UNBOUNDED) }
    }

    /// The integers that are at least `gap` below some value of this interval.
    pub(crate) fn below(self, gap: i128) -> Interval {
        Interval::new(-UNBOUNDED, self.high - gap)
    }

    /// The integers that are at least `gap` above some value of this interval.
    pub(crate) fn above(self, gap: i128) -> Interval {
        Interval::new(self.low + gap, UNBOUNDED)
    }

    /// Leaves out the one value of `other`, if it has just one and that is at an end.
    pub(crate) fn without(self, other: Interval) -> Interval {
        match other.constant().map(i128::from) {
            Some(n) if n == self.low => Interval::new(n + 1, self.high),
            Some(n) if n == self.high => Interval::new(self.low, n - 1),
            _ => self,
        }
    }

    /// Whether the values are all true or all false as a condition.
    pub(crate) fn truth(self) -> Option<bool> {
        match self.constant() {
            Some(0) => Some(false),
            _ => (!self.contains(Interval::exactly(0))).then_some(true),
        }
    }

    /// The results that `prim` can give on operands from `args`.
    pub(crate) fn apply(prim: Prim, args: &[Interval]) -> Interval {
        if args.contains(&Interval::EMPTY) {
            return Interval::EMPTY;
        }
        match (prim, args) {
            (Prim::Copy, &[a]) => a,
            (Prim::Select, &[_, a, b]) => a.join(b),
            (Prim::Add, &[a, b]) => a.add(b),
            (Prim::Sub, &[a, b]) => a.add(Interval { low: -b.high, high: -b.low }),
            (Prim::Monus, _) => {
                let difference = Interval::apply(Prim::Sub, args);
                Interval::new(difference.low.max(0), difference.high.max(0))
            }
            (Prim::Mul, &[a, b]) => a.corners(b, |a, b| a * b),
            (Prim::Quot, &[a, b]) => a.quotient(b),
            (Prim::Rem, &[a, b]) => {
                let reach = b.reach() - 1;
                Interval::new(a.low.clamp(-reach.max(0), 0), a.high.clamp(0, reach.max(0)))
            }
            (Prim::CompareText, _) => Interval::new(-1, 1),
            (
                Prim::ArgumentCount
                | Prim::Length
                | Prim::TextLength
                | Prim::TextChar
                | Prim::CurrentChar
                | Prim::FloatHigh
                | Prim::FloatLow
                | Prim::Arity,
                _,
            ) => Interval::new(0, u32::MAX.into()),
            (Prim::ByteAt, _) => Interval::new(0, u8::MAX.into()),
            (
                Prim::OpenFile
                | Prim::ReadByte
                | Prim::WriteFile
                | Prim::ControlFile
                | Prim::Clock
                | Prim::Entropy
                | Prim::Scramble,
                _,
            ) => Interval::of_bits(Atom::SMALL_BITS),
            (Prim::BitLength, _) => Interval::new(0, MAX),
            (Prim::IsAlphabetic | Prim::IsNumeric | Prim::IsWhitespace, _) => Interval::new(0, 1),
            (Prim::ToUpper | Prim::ToLower, _) => Interval::new(0, u32::MAX.into()),
            (Prim::BlockTag, _) => Interval::new(0, u16::MAX.into()),
            _ if prim.wraps() || matches!(prim, Prim::ShiftRight | Prim::FloatToSmall) => {
                Interval::of_bits(Atom::SMALL_BITS)
            }
            _ if prim.is_test() => match Interval::decide(prim, args) {
                Some(holds) => Interval::exactly(holds.into()),
                None => Interval::new(0, 1),
            },
            _ => Interval::ANY,
        }
    }

    fn decide(test: Prim, args: &[Interval]) -> Option<bool> {
        match (test, args) {
            (Prim::Lt, &[a, b]) if a.high < b.low => Some(true),
            (Prim::Lt, &[a, b]) if a.low >= b.high => Some(false),
            (Prim::Below, &[a, b]) if a.low >= 0 && a.high < b.low => Some(true),
            (Prim::Eq, &[a, b]) if a.meet(b) == Interval::EMPTY => Some(false),
            (Prim::Eq | Prim::Same, &[a, b]) if a.constant().is_some() && a == b => Some(true),
            (Prim::Not, &[a]) => a.truth().map(|holds| !holds),
            (Prim::And | Prim::Or, &[a, b]) => {
                let deciding = Some(test == Prim::Or);
                let truths = [a.truth(), b.truth()];
                if truths.contains(&deciding) { deciding } else { truths[0].and(truths[1]) }
            }
            (Prim::Fits, &[a, bits]) => {
                let allowed = Interval::of_bits(bits.constant()?);
                let outside = allowed.meet(a) == Interval::EMPTY;
                if allowed.contains(a) { Some(true) } else { outside.then_some(false) }
            }
            (
                Prim::BothSmall | Prim::AddFits | Prim::SubFits | Prim::MulFits | Prim::IsInteger,
                _,
            ) => {
                let result = test.guarded().map(|operation| Interval::apply(operation, args));
                args.iter()
                    .chain(&result)
                    .all(|interval| interval.fact() >= Fact::Small)
                    .then_some(true)
            }
            _ => None,
        }
    }

    fn reach(self) -> i128 {
        self.low.abs().max(self.high.abs())
    }

    fn add(self, other: Interval) -> Interval {
        let sum = |a: i128, b: i128, none: i128| if a == none || b == none { none } else { a + b };
        Interval::new(sum(self.low, other.low, -UNBOUNDED), sum(self.high, other.high, UNBOUNDED))
    }

    fn corners(self, other: Interval, operation: fn(i128, i128) -> i128) -> Interval {
        let [a, b, c, d] = [
            operation(self.low, other.low),
            operation(self.low, other.high),
            operation(self.high, other.low),
            operation(self.high, other.high),
        ];
        Interval::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    fn quotient(self, divisor: Interval) -> Interval {
        match divisor.low {
            1.. if self.fact() >= Fact::Small => self.corners(divisor, |a, b| a / b),
            0.. => self.join(Interval::exactly(0)),
            _ => Interval::new(-self.reach(), self.reach()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every interval with ends among some awkward numbers, against every such number inside it.
    #[test]
    fn results_lie_in_the_predicted_interval() {
        let points = [MIN - 9, MIN, MIN + 1, -7, -1, 0, 1, 2, 1 << 31, MAX - 1, MAX, MAX + 9];
        type Exact = fn(i128, i128) -> Option<i128>;
        let operations: [(Prim, Exact); 8] = [
            (Prim::Add, i128::checked_add),
            (Prim::Sub, i128::checked_sub),
            (Prim::Monus, |a, b| Some((a - b).max(0))),
            (Prim::Mul, i128::checked_mul),
            (Prim::Quot, i128::checked_div),
            (Prim::Rem, i128::checked_rem),
            (Prim::Lt, |a, b| Some((a < b).into())),
            (Prim::Eq, |a, b| Some((a == b).into())),
        ];
        let mut samples = Vec::new();
        for (first, &low) in points.iter().enumerate() {
            for (last, &high) in points.iter().enumerate().skip(first) {
                samples.extend(points[first..=last].iter().map(|&n| (Interval::new(low, high), n)));
            }
        }
        for (prim, exact) in operations {
            for (&(a, x), &(b, y)) in
                samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b)))
            {
                let predicted = Interval::apply(prim, &[a, b]);
                let inside = exact(x, y).is_none_or(|n| predicted.contains(Interval::new(n, n)));
                assert!(inside, "{prim:?} {x} {y} from {a:?} {b:?} is not in {predicted:?}");
            }
        }
    }
}
