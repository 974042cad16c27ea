//! Replaces a variable by a constant wherever its interval holds one value only, and a condition
//! by 1 wherever it cannot be 0. A `monus` that cannot stop at 0 becomes a `sub`.
//!
//! This decides tests that earlier branches have settled, and finds loop variables that never
//! change. Leaves the constant branches for `fold_constants`.

use super::Context;
use crate::analysis::{Graph, Interval, Ranges};
use crate::{Atom, Exit, Fact, Function, Op, Prim};

pub(super) fn fold_ranges(function: &mut Function, _: &mut Context) {
    let ranges = Ranges::of(function, &Graph::of(function));
    // Later rewriting may hide what a branch has shown: `(x - 1) - 1` becomes `x - 2`.
    for (var, fact) in function.vars.iter_mut() {
        if *fact == Fact::Any && ranges.defined(var.into()).is_nonnegative() {
            *fact = Fact::NonNegative;
        }
    }
    for (label, cont) in function.conts.iter_mut() {
        let used = ranges.used(label);
        for (atom, interval) in cont.atoms_mut().zip(used) {
            *atom = interval.constant().map_or(*atom, Atom::Int);
        }
        let mut rest = used;
        for inst in &mut cont.body {
            if let Some(operands) = rest.split_off(..inst.args.len())
                && inst.op == Op::Prim(Prim::Monus)
                && Interval::apply(Prim::Sub, operands).is_nonnegative()
            {
                inst.op = Prim::Sub.into();
            }
        }
        if let Exit::Branch(condition, _) = &mut cont.exit
            && let Some(holds) = used.last().and_then(|interval| interval.truth())
        {
            *condition = holds.into();
        }
    }
}
