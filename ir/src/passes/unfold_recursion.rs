//! Saves most of the calls that a small function makes of itself.
//!
//! One level of the recursion is inlined. Then, where a call leads to several more, most calls are of
//! the base case, and so the caller tests for that itself:
//!
//! ```text
//! x = fib(m)      =>      x = if m < 2 then m else fib(m)
//! ```
//!
//! Both put a *sketch* of the function in the place of a call. A sketch may give up, and make the
//! call after all, at any point before it has done something. So it leaves out the cold code.

use cranelift_entity::EntitySet;

use super::Context;
use super::contify::{inner_calls, loop_tail_calls};
use super::inline::expand;
use crate::analysis::Graph;
use crate::rewrite::tidy;
use crate::{Callee, Cont, Effect, Exit, FuncId, Function, Label, Next};

/// The most that each of the two steps may add to a function.
const MOST_GROWTH: usize = 150;
const LARGEST_BASE_CASE: usize = 24;

pub(super) fn unfold_recursion(function: &mut Function, context: &mut Context) {
    let calls = inner_calls(function, context.id);
    if calls.is_empty() || function.slots > 0 {
        return;
    }
    let branches = function.callees().filter(|&callee| callee == context.id).count() > 1;
    let base_case =
        sketch(function, context.id, |cont| !matches!(cont.exit, Exit::Call { .. }), true);
    let mut level = sketch(function, context.id, |_| true, false);
    loop_tail_calls(&mut level, context.id);
    expand_all(function, &calls, &level);

    let returns = base_case.conts.values().any(|cont| matches!(cont.exit, Exit::Return(_)));
    if branches && returns && base_case.size() <= LARGEST_BASE_CASE {
        expand_all(function, &inner_calls(function, context.id), &base_case);
    }
}

fn expand_all(function: &mut Function, calls: &[Label], sketch: &Function) {
    if calls.len() * sketch.size() <= MOST_GROWTH {
        calls.iter().for_each(|&call| expand(function, call, sketch));
        tidy(function);
    }
}

/// A copy that gives up where it would first come to cold code or to what `keeps` rejects. If it is
/// `only_a_start`, it also gives up rather than do anything.
fn sketch(
    function: &Function,
    id: FuncId,
    keeps: impl Fn(&Cont) -> bool,
    only_a_start: bool,
) -> Function {
    let graph = Graph::of(function);
    let (cold, mut sketch) = (graph.cold(function), function.clone());
    // The continuations at whose end nothing has been done yet.
    let mut idle = EntitySet::new();
    for &label in graph.order() {
        if !graph.predecessors(label).iter().all(|&from| idle.contains(from)) {
            continue;
        }
        let cont = &function.conts[label];
        let is_idle = cont.body.iter().all(|inst| function.effect(inst) <= Effect::Reads)
            && !matches!(cont.exit, Exit::Call { .. });
        if cold.contains(label) || !keeps(cont) || only_a_start && !is_idle {
            let args = function.params().iter().map(|&param| param.into()).collect();
            let exit = Exit::Call { callee: Callee::Known(id), args, next: Next::Return };
            let (params, cold) = (cont.params.clone(), cold.contains(label));
            sketch.conts[label] = Cont { params, body: Vec::new(), exit, cold };
        }
        // What follows a point of giving up is reached, if at all, only by the other ways.
        if is_idle || sketch.conts[label].exit.targets().is_empty() {
            idle.insert(label);
        }
    }
    tidy(&mut sketch);
    sketch
}
