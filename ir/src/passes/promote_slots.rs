//! Turns slots into variables, with a parameter wherever two values of a slot meet.
//!
//! This is the construction of pruned SSA form, by Cytron, Ferrante, Rosen, Wegman and Zadeck.
//! Afterwards the function has no slots.

use cranelift_entity::SecondaryMap;

use super::Context;
use crate::analysis::{Graph, Step};
use crate::rewrite::{Substitution, tidy};
use crate::{Atom, Exit, Function, Label, Op, Slot};

pub(super) fn promote_slots(function: &mut Function, _: &mut Context) {
    if function.slots == 0 {
        return;
    }
    tidy(function);
    let graph = Graph::of(function);
    let meeting = meeting_points(function, &graph);
    rename(function, &graph, &meeting);
    function.slots = 0;
}

/// For each continuation, the slots that need a parameter there.
fn meeting_points(function: &Function, graph: &Graph) -> SecondaryMap<Label, Vec<Slot>> {
    let frontiers = dominance_frontiers(graph);
    let mut meeting = SecondaryMap::<Label, Vec<Slot>>::new();
    // Each of these marks a continuation with the last slot for which something held there.
    let mut written = SecondaryMap::<Label, Option<Slot>>::new();
    let mut live = written.clone();
    for (slot, Accesses { writes, early_reads }) in accesses(function).iter() {
        writes.iter().for_each(|&label| written[label] = Some(slot));

        let mut pending = early_reads.clone();
        while let Some(label) = pending.pop() {
            if live[label].replace(slot) != Some(slot) {
                let before = graph.predecessors(label).iter();
                pending.extend(before.filter(|&&from| written[from] != Some(slot)));
            }
        }

        pending.clone_from(writes);
        while let Some(label) = pending.pop() {
            for &join in &frontiers[label] {
                if live[join] == Some(slot) && meeting[join].last() != Some(&slot) {
                    meeting[join].push(slot);
                    pending.push(join);
                }
            }
        }
    }
    meeting
}

#[derive(Clone, Default)]
struct Accesses {
    writes: Vec<Label>,
    /// Where the slot is read before it is written.
    early_reads: Vec<Label>,
}

fn accesses(function: &Function) -> SecondaryMap<Slot, Accesses> {
    let mut accesses = SecondaryMap::<Slot, Accesses>::new();
    for (label, cont) in function.conts.iter() {
        for inst in &cont.body {
            match inst.op {
                Op::Get(slot) | Op::Set(slot) if accesses[slot].writes.last() == Some(&label) => {}
                Op::Get(slot) => accesses[slot].early_reads.push(label),
                Op::Set(slot) => accesses[slot].writes.push(label),
                _ => {}
            }
        }
    }
    accesses
}

/// For each continuation, the joins at which its dominance ends.
fn dominance_frontiers(graph: &Graph) -> SecondaryMap<Label, Vec<Label>> {
    let mut frontiers = SecondaryMap::<Label, Vec<Label>>::new();
    for &join in graph.order() {
        for &from in graph.predecessors(join) {
            let mut runner = Some(from);
            while runner != graph.dominator(join)
                && let Some(label) = runner
                && frontiers[label].last() != Some(&join)
            {
                frontiers[label].push(join);
                runner = graph.dominator(label);
            }
        }
    }
    frontiers
}

fn rename(function: &mut Function, graph: &Graph, meeting: &SecondaryMap<Label, Vec<Slot>>) {
    let mut values = SecondaryMap::<Slot, Atom>::with_default(Atom::Int(0));
    let mut substitution = Substitution::default();
    let (mut undo, mut marks) = (Vec::new(), Vec::new());
    for &step in graph.walk() {
        let Step::Enter(label) = step else {
            let mark = marks.pop().expect("every leave follows an enter");
            undo.drain(mark..).rev().for_each(|(slot, before)| values[slot] = before);
            continue;
        };
        marks.push(undo.len());
        for &slot in &meeting[label] {
            let param = function.new_var();
            function.conts[label].params.push(param);
            undo.push((slot, std::mem::replace(&mut values[slot], param.into())));
        }
        let cont = &mut function.conts[label];
        cont.body.retain(|inst| {
            match (inst.op, inst.result) {
                (Op::Get(slot), Some(result)) => substitution.replace(result, values[slot]),
                (Op::Set(slot), _) => {
                    undo.push((slot, std::mem::replace(&mut values[slot], inst.args[0])));
                }
                _ => return true,
            }
            false
        });
        if let Exit::Jump(target, args) = &mut cont.exit {
            args.extend(meeting[*target].iter().map(|&slot| values[slot]));
        }
    }
    substitution.apply(function);
}
