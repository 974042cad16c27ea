//! Turns a function's tail calls of itself into jumps.
//!
//! A local function that always returns to one place is then a loop with one caller, and inlining
//! makes it a local continuation. That is contification (Fluet and Weeks, *Contification Using
//! Dominators*), in two steps that each do one thing. Assumes that there are no slots, since a
//! call would have started them afresh.

use super::Context;
use crate::analysis::Graph;
use crate::rewrite::detach_entry;
use crate::{Callee, Exit, FuncId, Function, Label, Next};

pub(super) fn contify(function: &mut Function, context: &mut Context) {
    loop_tail_calls(function, context.id);
}

/// Leaves a function that also calls itself elsewhere, for the passes that work on recursion.
pub(super) fn contify_loops(function: &mut Function, context: &mut Context) {
    if inner_calls(function, context.id).is_empty() {
        loop_tail_calls(function, context.id);
    }
}

/// A cold call stays, since it may be where a sketch of the function gives up.
pub(super) fn loop_tail_calls(function: &mut Function, id: FuncId) {
    let repeats = |function: &Function, label: Label| {
        let cont = &function.conts[label];
        matches!(cont.exit, Exit::Call { callee, next: Next::Return, .. } if callee == Callee::Known(id) && !cont.cold)
    };
    if function.slots > 0 || !function.conts.keys().any(|label| repeats(function, label)) {
        return;
    }
    let header = detach_entry(function);
    for label in function.conts.keys() {
        if repeats(function, label) {
            let exit = &mut function.conts[label].exit;
            *exit = Exit::Jump(header, exit.atoms().to_vec());
        }
    }
}

/// Where a function calls itself and then goes on, outside its cold code.
pub(super) fn inner_calls(function: &Function, id: FuncId) -> Vec<Label> {
    let calls = |&label: &Label| match function.conts[label].exit {
        Exit::Call { callee, next: Next::Cont(_), .. } => callee == Callee::Known(id),
        _ => false,
    };
    let mut labels: Vec<Label> = function.conts.keys().filter(calls).collect();
    if !labels.is_empty() {
        let cold = Graph::of(function).cold(function);
        labels.retain(|&label| !cold.contains(label));
    }
    labels
}
