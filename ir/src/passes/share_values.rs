//! Computes a value once where an equal computation dominates it.
//!
//! A division is shared too: had it failed the first time, the second would not be reached.

use rustc_hash::FxHashMap;

use super::Context;
use crate::analysis::Graph;
use crate::rewrite::Substitution;
use crate::{Effect, Function, Op, Prim};

pub(super) fn share_values(function: &mut Function, _: &mut Context) {
    let graph = Graph::of(function);
    let mut computed = FxHashMap::default();
    let mut substitution = Substitution::default();
    // In a walk of the dominator tree, an earlier computation that does not dominate this one
    // dominates no later one either, so the latest is the only one worth remembering.
    for label in graph.preorder() {
        function.conts[label].body.retain_mut(|inst| {
            substitution.apply_to(&mut inst.args);
            let (Op::Prim(prim), Some(result)) = (inst.op, inst.result) else { return true };
            if !matches!(prim.effect(), Effect::None | Effect::Fails) || is_cheap_test(prim) {
                return true;
            }
            let mut args = inst.args.clone();
            if prim.commutes() {
                args.sort_unstable();
            }
            let latest = computed.entry((prim, args)).or_insert((label, result));
            if !graph.dominates(latest.0, label) {
                *latest = (label, result);
            }
            if latest.1 != result {
                substitution.replace(result, latest.1.into());
            }
            latest.1 == result
        });
    }
    substitution.apply(function);
}

/// Repeating one of these costs less than keeping its outcome. `skip_tests` drops those that it can.
fn is_cheap_test(prim: Prim) -> bool {
    matches!(
        prim,
        Prim::IsPair | Prim::IsBlock | Prim::IsClosure | Prim::IsFloat | Prim::IsText | Prim::Same
    )
}
