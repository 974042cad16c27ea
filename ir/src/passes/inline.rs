//! Replaces a call by a copy of its callee, if that is small or has no other caller.
//!
//! Callees have been optimised already, and have their own callees inlined. A function within a
//! cycle of calls is not yet summarised when the cycle comes back to it, so inlining ends.

use super::Context;
use crate::analysis::{Graph, Loops};
use crate::rewrite::Copier;
use crate::{Exit, Function, Label, Next};

/// The sizes up to which a callee is copied: anywhere, and into a loop.
const SMALL: usize = 40;
const SMALL_FOR_A_LOOP: usize = 200;
/// No function grows past this, so compile time stays in proportion to the program.
const LARGEST_CALLER: usize = 3000;

/// Leaves callees that have loops. To `close_loops` a call is one opaque step, whereas an inner
/// loop would stop it.
pub(super) fn inline(function: &mut Function, context: &mut Context) {
    inline_calls(function, context, false);
}

/// Takes those callees too.
pub(super) fn inline_loops(function: &mut Function, context: &mut Context) {
    inline_calls(function, context, true);
}

fn inline_calls(function: &mut Function, context: &Context, with_loops: bool) {
    if function.callees().next().is_none() {
        return;
    }
    let loops = Loops::of(&Graph::of(function));
    let mut size = function.size();
    for label in function.conts.keys() {
        let Exit::Call { callee, .. } = function.conts[label].exit else { continue };
        let summary = &context.summaries[callee];
        let limit = if loops.header_of(label).is_some() { SMALL_FOR_A_LOOP } else { SMALL };
        if summary.is_known
            && (with_loops || !summary.has_loops)
            && (summary.size <= limit || context.call_sites[callee] == 1)
            && size + summary.size <= LARGEST_CALLER
            && context.functions[callee].slots == 0
        {
            size += summary.size;
            expand(function, label, &context.functions[callee]);
        }
    }
}

/// The callee's return continuation becomes that of the call.
fn expand(function: &mut Function, call: Label, callee: &Function) {
    let Exit::Call { args, next, .. } = std::mem::take(&mut function.conts[call].exit) else {
        return;
    };
    let conts = callee.conts.iter().map(|(label, cont)| (label, cont.clone())).collect();
    let copies = Copier::copy(function, conts, Some(callee)).labels;
    function.conts[call].exit = Exit::Jump(copies[&Function::ENTRY], args);
    let Next::Cont(after) = next else { return };
    for &copy in copies.values() {
        match &mut function.conts[copy].exit {
            exit @ Exit::Return(_) => *exit = Exit::Jump(after, exit.atoms().to_vec()),
            Exit::Call { next: tail @ Next::Return, .. } => *tail = next,
            _ => {}
        }
    }
}
