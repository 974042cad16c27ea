//! Turns a function's tail calls of itself into jumps.
//!
//! A local function that always returns to one place is then a loop with one caller, and inlining
//! makes it a local continuation. That is contification (Fluet and Weeks, *Contification Using
//! Dominators*), in two steps that each do one thing. Assumes that there are no slots, since a
//! call would have started them afresh.

use super::Context;
use crate::{Callee, Cont, Exit, Function, Next};

pub(super) fn contify(function: &mut Function, context: &mut Context) {
    let itself = Callee::Known(context.id);
    let repeats = |cont: &Cont| matches!(cont.exit, Exit::Call { callee, next: Next::Return, .. } if callee == itself);
    if function.slots > 0 || !function.conts.values().any(repeats) {
        return;
    }
    let header = std::mem::take(&mut function.conts[Function::ENTRY]);
    let params: Vec<_> =
        header.params.iter().map(|&param| function.vars.push(function.vars[param])).collect();
    let header = function.conts.push(header);
    let args = params.iter().map(|&param| param.into()).collect();
    function.conts[Function::ENTRY] = Cont { params, ..Cont::forwarding(header, args) };
    for cont in function.conts.values_mut().filter(|cont| repeats(cont)) {
        cont.exit = Exit::Jump(header, cont.exit.atoms().to_vec());
    }
}
