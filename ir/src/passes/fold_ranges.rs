//! Replaces a variable by a constant wherever its interval holds one value only, and a condition
//! by 1 wherever it cannot be 0.
//!
//! This decides tests that earlier branches have settled, and finds loop variables that never
//! change. Leaves the constant branches for `fold_constants`.

use crate::analysis::{Graph, Ranges};
use crate::{Atom, Constants, Exit, Function};

pub(super) fn fold_ranges(function: &mut Function, _: &mut Constants) {
    let ranges = Ranges::of(function, &Graph::of(function));
    for (label, cont) in function.conts.iter_mut() {
        let used = ranges.used(label);
        // A jump's argument that is constant only on this path is best left as it is: the
        // parameter may then turn out to receive the same variable on every path.
        let passed = if let Exit::Jump(_, args) = &cont.exit { args.len() } else { 0 };
        for (index, (atom, interval)) in cont.atoms_mut().zip(used).enumerate() {
            let interval =
                if index + passed < used.len() { *interval } else { ranges.defined(*atom) };
            *atom = interval.constant().map_or(*atom, Atom::Int);
        }
        if let Exit::Branch(condition, _) = &mut cont.exit
            && let Some(holds) = used.last().and_then(|interval| interval.truth())
        {
            *condition = holds.into();
        }
    }
}
