//! Replaces a call by a copy of its callee, if that is small or has no other caller.
//!
//! Callees have been optimised already, and have their own callees inlined. A function that calls
//! itself is left to `unfold_recursion`, and nothing is inlined in cold code.

use super::Context;
use crate::analysis::{Graph, Loops};
use crate::rewrite::Copier;
use crate::{Callee, Exit, Function, Label, Next, Program};

/// The sizes up to which a callee is copied: into code that runs once, anywhere else, and into a loop.
const TINY: usize = 8;
const SMALL: usize = 40;
const SMALL_FOR_A_LOOP: usize = 200;
/// No function grows past this, so compile time stays in proportion to the program.
const LARGEST_CALLER: usize = 3000;
/// How much a function may gain from callees that also stay where they are.
const MOST_COPIED: usize = 500;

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
    let graph = Graph::of(function);
    let (loops, cold) = (Loops::of(&graph), graph.cold(function));
    let (mut size, mut copied) = (function.size(), 0);
    for label in function.conts.keys() {
        let Exit::Call { callee: Callee::Known(callee), ref args, next } =
            function.conts[label].exit
        else {
            continue;
        };
        let summary = &context.summaries[callee];
        // A constant bound on a loop tells how large its numbers get.
        let bounds_loops = summary.is_arithmetic && args.iter().any(|arg| arg.as_var().is_none());
        // Inlining a tail call of a function that calls back makes a loop.
        let closes_cycle = next == Next::Return
            && summary.size <= SMALL_FOR_A_LOOP
            && context.functions[callee].callees().any(|id| id == context.id);
        let limit = match loops.header_of(label) {
            _ if closes_cycle => SMALL_FOR_A_LOOP,
            None if context.id == Program::MAIN && !bounds_loops => TINY,
            None => SMALL,
            Some(_) => SMALL_FOR_A_LOOP,
        };
        let is_free = summary.size <= TINY || context.call_sites[callee] == 1;
        if summary.is_known
            && !summary.is_recursive
            && (with_loops || !summary.has_loops)
            && (is_free || summary.size <= limit && copied + summary.size <= MOST_COPIED)
            && size + summary.size <= LARGEST_CALLER
            && context.functions[callee].slots == 0
            && !cold.contains(label)
        {
            size += summary.size;
            copied += if is_free { 0 } else { summary.size };
            expand(function, label, &context.functions[callee]);
        }
    }
}

/// The callee's return and exception continuations become those of the call.
pub(super) fn expand(function: &mut Function, call: Label, callee: &Function) {
    let Exit::Call { args, next, .. } = std::mem::take(&mut function.conts[call].exit) else {
        return;
    };
    let conts = callee.conts.iter().map(|(label, cont)| (label, cont.clone())).collect();
    let copies = Copier::copy(function, conts, Some(callee)).labels;
    function.conts[call].exit = Exit::Jump(copies[&Function::ENTRY], args);
    let (after, handler) = match next {
        Next::Return => return,
        Next::Cont(after) => (after, None),
        Next::Try([after, handler]) => (after, Some(handler)),
    };
    for &copy in copies.values() {
        match (&mut function.conts[copy].exit, handler) {
            (exit @ Exit::Return(_), _) => *exit = Exit::Jump(after, exit.atoms().to_vec()),
            (exit @ Exit::Raise(_), Some(handler)) => {
                *exit = Exit::Jump(handler, exit.atoms().to_vec())
            }
            (Exit::Call { next: tail @ Next::Return, .. }, _) => *tail = next,
            (Exit::Call { next: inner, .. }, Some(handler)) if let Next::Cont(own) = *inner => {
                *inner = Next::Try([own, handler]);
            }
            _ => {}
        }
    }
}
