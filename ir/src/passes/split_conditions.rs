//! Turns a branch on `and` or `or` into two branches, so that each narrows what it tests.
//!
//! ```text
//! a = lt i, n                 a = lt i, n
//! b = lt 0, x                 branch a, second, no
//! c = and a, b        =>    second:
//! branch c, yes, no           b = lt 0, x
//!                             branch b, yes, no
//! ```
//!
//! What only the second test needs moves with it, unless it could fail.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::Context;
use crate::analysis::use_counts;
use crate::{Atom, Cont, Effect, Exit, Function, Inst, Label, Op, Prim, Var};

pub(super) fn split_conditions(function: &mut Function, _: &mut Context) {
    let uses = use_counts(function);
    let mut pending: Vec<Label> = function.conts.keys().collect();
    while let Some(label) = pending.pop() {
        let cont = &mut function.conts[label];
        let Exit::Branch(Atom::Var(condition), [yes, no]) = cont.exit else { continue };
        let is_connective = |inst: &mut Inst| {
            matches!(inst.op, Op::Prim(Prim::Not | Prim::And | Prim::Or))
                && inst.result == Some(condition)
                && uses[condition] == 1
        };
        let Some(Inst { op, args, .. }) = cont.body.pop_if(is_connective) else { continue };
        let targets = if let [_, second] = args[..] {
            let body = take_computation(function, label, second, &uses);
            let exit = Exit::Branch(second, [yes, no]);
            let second = function.conts.push(Cont { body, exit, ..Cont::default() });
            pending.push(second);
            if op == Op::Prim(Prim::And) { [second, no] } else { [yes, second] }
        } else {
            [no, yes]
        };
        function.conts[label].exit = Exit::Branch(args[0], targets);
        pending.push(label);
    }
}

/// Removes from the end of `label` the instructions that serve only to compute `value`.
fn take_computation(
    function: &mut Function,
    label: Label,
    value: Atom,
    uses: &SecondaryMap<Var, u32>,
) -> Vec<Inst> {
    let mut wanted = FxHashSet::from_iter([value]);
    let mut body = std::mem::take(&mut function.conts[label].body);
    let mut taken = Vec::new();
    while let Some(inst) = body.pop_if(|inst| {
        function.effect(inst) == Effect::None
            && inst
                .result
                .is_some_and(|result| uses[result] == 1 && wanted.contains(&result.into()))
    }) {
        wanted.extend(inst.args.iter().copied());
        taken.push(inst);
    }
    function.conts[label].body = body;
    taken.reverse();
    taken
}
