//! Sends control straight to where it will end up.
//!
//! - A jump to a continuation that only forwards or returns does that itself.
//! - A continuation that one jump alone leads to joins the continuation of that jump.
//! - A call whose result is returned at once becomes a tail call.

use cranelift_entity::SecondaryMap;

use super::Context;
use crate::analysis::{Graph, use_counts};
use crate::rewrite::{Substitution, tidy};
use crate::{Atom, Cont, Exit, Function, Label, Next, Var};

pub(super) fn thread_jumps(function: &mut Function, _: &mut Context) {
    skip_forwarders(function);
    tidy(function);
    merge_chains(function);
    make_tail_calls(function);
}

/// Later continuations are done first, so that a whole chain is skipped in one sweep.
fn skip_forwarders(function: &mut Function) {
    let graph = Graph::of(function);
    let uses = use_counts(function);
    for &label in graph.order().iter().rev() {
        let Exit::Jump(target, args) = &function.conts[label].exit else { continue };
        let forwarder = &function.conts[*target];
        let only_forwards = forwarder.body.is_empty()
            && matches!(forwarder.exit, Exit::Jump(..) | Exit::Return(_))
            && !forwarder.cold
            && !graph.heads_cycle(*target);
        let passed_on = |param: Var| forwarder.uses().filter(|&var| var == param).count() as u32;
        // A parameter that is used further on must still be bound.
        if only_forwards && forwarder.params.iter().all(|&param| uses[param] == passed_on(param)) {
            let mut exit = forwarder.exit.clone();
            exit.atoms_mut().iter_mut().for_each(|atom| *atom = passed(forwarder, args, *atom));
            function.conts[label].exit = exit;
        }
    }
}

/// What `atom` is within `target`, when a jump passes it `args`.
fn passed(target: &Cont, args: &[Atom], atom: Atom) -> Atom {
    target.params.iter().position(|&param| atom == param.into()).map_or(atom, |index| args[index])
}

fn merge_chains(function: &mut Function) {
    let mut entries = SecondaryMap::<Label, u32>::new();
    function.conts.values().flat_map(|cont| cont.exit.targets()).for_each(|&to| entries[to] += 1);
    let mut substitution = Substitution::default();
    for label in function.conts.keys() {
        while let Exit::Jump(target, args) = &mut function.conts[label].exit
            && entries[*target] == 1
        {
            let (target, args) = (*target, std::mem::take(args));
            let next = std::mem::take(&mut function.conts[target]);
            next.params.iter().zip(args).for_each(|(&param, arg)| substitution.replace(param, arg));
            let cont = &mut function.conts[label];
            cont.body.extend(next.body);
            cont.exit = next.exit;
            cont.cold |= next.cold;
        }
    }
    substitution.apply(function);
}

fn make_tail_calls(function: &mut Function) {
    for label in function.conts.keys() {
        if let Exit::Call { next: Next::Cont(next), .. } = function.conts[label].exit
            && let Cont { params, body, exit: Exit::Return(value), .. } = &function.conts[next]
            && body.is_empty()
            && *value == params[0].into()
            && let Exit::Call { next, .. } = &mut function.conts[label].exit
        {
            *next = Next::Return;
        }
    }
}
