//! Divides a short natural number by a constant with one ordinary product and a shift.
//!
//! In general that takes the upper half of a product of two words, which ties up two registers.
//! Where the dividend's range leaves room, one word holds all of it (Granlund and Montgomery,
//! *Division by Invariant Integers using Multiplication*). Assumes the facts of `small_integers`.

use super::Context;
use crate::analysis::{Graph, Interval, Ranges};
use crate::{Atom, Fact, Function, Inst, Op, Prim};

/// Both factors are below this power of two, so their product is a small integer.
const FACTOR_BITS: u32 = 31;

pub(super) fn reciprocals(function: &mut Function, _: &mut Context) {
    if !function.conts.values().flat_map(|cont| &cont.body).any(|inst| divisor(inst).is_some()) {
        return;
    }
    let ranges = Ranges::of(function, &Graph::of(function));
    for label in function.conts.keys() {
        let (mut intervals, mut body) = (ranges.used(label), Vec::new());
        for mut inst in std::mem::take(&mut function.conts[label].body) {
            if let Some(&[dividends, _]) = intervals.split_off(..inst.args.len())
                && let Some(divisor) = divisor(&inst)
                && let Some((factor, shift)) = reciprocal(dividends, divisor)
                && function.fact(inst.args[0]) >= Fact::Natural
            {
                let dividend = inst.args[0];
                let mut emit = |prim: Prim, args: [Atom; 2]| {
                    let var = function.vars.push(Fact::Natural);
                    body.push(Inst::new(Some(var), prim, &args));
                    Atom::Var(var)
                };
                let scaled = [emit(Prim::Mul, [dividend, Atom::Int(factor)]), Atom::Int(shift)];
                inst = if inst.op == Op::Prim(Prim::Quot) {
                    Inst::new(inst.result, Prim::ShiftRight, &scaled)
                } else {
                    let quotient = emit(Prim::ShiftRight, scaled);
                    let multiple = emit(Prim::Mul, [quotient, Atom::Int(divisor)]);
                    Inst::new(inst.result, Prim::Sub, &[dividend, multiple])
                };
            }
            body.push(inst);
        }
        function.conts[label].body = body;
    }
}

fn divisor(inst: &Inst) -> Option<i64> {
    match (inst.op, &inst.args[..]) {
        (Op::Prim(Prim::Quot | Prim::Rem), &[_, Atom::Int(divisor @ 3..)]) => Some(divisor),
        _ => None,
    }
}

/// A factor and a shift that divide each of `dividends`. The factor is rounded up, and the error
/// that this makes must stay below the last place that the shift keeps.
fn reciprocal(dividends: Interval, divisor: i64) -> Option<(i64, i64)> {
    let is_short = |n: &i64| n >> FACTOR_BITS == 0;
    let greatest = dividends.magnitude().filter(|n| is_short(n) && is_short(&divisor))?;
    (1..2 * i64::from(FACTOR_BITS)).find_map(|shift| {
        let factor = ((1 << shift) - 1) / divisor + 1;
        let error = factor * divisor - (1 << shift);
        (is_short(&factor) && error * greatest < 1 << shift).then_some((factor, shift))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reciprocal_divides_the_dividends_nearest_to_failing() {
        let mut found = 0;
        for divisor in [3, 7, 10, 641, 1_000_003] {
            for greatest in [1, 99, 65_535, 29_000_000, (1 << 30) - 1, (1 << 31) - 1] {
                let dividends = Interval::exactly(0).join(Interval::exactly(greatest));
                let Some((factor, shift)) = reciprocal(dividends, divisor) else { continue };
                let last_multiple = greatest - greatest % divisor;
                for n in [0, greatest, last_multiple, (last_multiple - 1).max(0)] {
                    assert_eq!((n * factor) >> shift, n / divisor, "{n} / {divisor}");
                }
                found += 1;
            }
        }
        assert!(found >= 25, "{found}");
    }
}
