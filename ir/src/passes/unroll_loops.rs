//! Repeats the body of a very short loop, tests and all.
//!
//! Such a loop spends much of its time on the jump back, and its speed depends on where its code happens
//! to lie. A loop that calls, allocates or divides is bound by that, and is left alone.

use super::Context;
use super::promote_slots::promote_slots;
use crate::analysis::{Graph, Loop, Loops};
use crate::rewrite::{Copier, demote};
use crate::{Effect, Exit, Function, Label, Op, Prim};

const LONGEST: usize = 8;
const COPIES: usize = 3;
/// In a function with more such loops, few are likely to be hot.
const MOST_LOOPS: usize = 8;

pub(super) fn unroll_loops(function: &mut Function, context: &mut Context) {
    let graph = Graph::of(function);
    let (loops, cold) = (Loops::of(&graph), graph.cold(function));
    let is_wanted = |inner: &&Loop| !cold.contains(inner.header) && is_short(function, inner);
    let short: Vec<&Loop> = loops.innermost().filter(is_wanted).collect();
    if short.is_empty() || short.len() > MOST_LOOPS {
        return;
    }
    demote(function, loops.escaping(function, short.iter().map(|inner| inner.header)));
    for Loop { header, own, .. } in short {
        let copies: Vec<_> =
            (0..COPIES).map(|_| Copier::duplicate(function, own.iter().copied()).labels).collect();
        let copies = copies.iter().map(|copy| own.iter().map(|label| copy[label]).collect());
        let turns: Vec<Vec<Label>> = [own.clone()].into_iter().chain(copies).collect();
        for (index, turn) in turns.iter().enumerate() {
            let next = turns.get(index + 1).map_or(*header, |next| next[0]);
            for &label in turn {
                let targets = function.conts[label].exit.targets_mut().iter_mut();
                targets.filter(|target| **target == turn[0]).for_each(|target| *target = next);
            }
        }
    }
    promote_slots(function, context);
}

fn is_short(function: &Function, inner: &Loop) -> bool {
    let conts = || inner.own.iter().map(|&label| &function.conts[label]);
    let insts = || conts().flat_map(|cont| &cont.body);
    insts().count() <= LONGEST
        && conts().all(|cont| !matches!(cont.exit, Exit::Call { .. }))
        && insts().all(|inst| {
            matches!(inst.op, Op::Prim(prim) if prim.effect() == Effect::None && (prim.is_arithmetic() || prim == Prim::Fits))
        })
}
