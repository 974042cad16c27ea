//! Leaves out the tests whose outcome is known on the way to them.
//!
//! A test that earlier ones have settled becomes a constant. Where ways meet before a test, and one of
//! them settles it, that way gets a copy of its own that goes straight to the outcome:
//!
//! ```text
//! a: jump c(nil)                      a: jump no
//! b: jump c(y)                 =>     b: t = is_pair y
//! c(x): t = is_pair x                    branch t, yes, no
//!       branch t, yes, no
//! ```

use rustc_hash::FxHashMap;

use super::Context;
use super::promote_slots::promote_slots;
use crate::analysis::{Definitions, Graph, Kinds};
use crate::rewrite::{Copier, Substitution, demote};
use crate::{Atom, Cont, Exit, Function, Inst, Label, Op, Var};

const LONGEST_SHORTCUT: usize = 8;

/// The continuations that a jump is sure to pass through, each with the one that follows it.
type Shortcut = Vec<(Label, Label)>;

pub(super) fn skip_tests(function: &mut Function, context: &mut Context) {
    if function.conts.len() == 1 {
        return;
    }
    let (graph, definitions) = (Graph::of(function), Definitions::of(function));
    let kinds = Kinds::new(function, &graph, &definitions, context.constants);
    let (mut settled, mut shortcuts) = (Substitution::default(), Vec::new());
    for &label in graph.order() {
        for inst in &function.conts[label].body {
            if let (Op::Prim(prim), Some(result)) = (inst.op, inst.result)
                && let Some(holds) = kinds.decide(label, prim, &inst.args)
            {
                settled.replace(result, holds.into());
            }
        }
        shortcuts.extend(shortcut(function, &graph, &kinds, label).map(|it| (label, it)));
    }
    settled.apply(function);
    if shortcuts.is_empty() {
        return;
    }

    let passed = shortcuts.iter().flat_map(|(_, shortcut)| shortcut);
    let defined: Vec<Var> =
        passed.flat_map(|&(label, _)| function.conts[label].definitions()).collect();
    demote(function, defined);
    // Every copy is made before any jump changes, since one shortcut may pass the start of another.
    let starts: Vec<Label> =
        shortcuts.iter().map(|(_, shortcut)| copy(function, shortcut)).collect();
    for ((from, _), start) in shortcuts.into_iter().zip(starts) {
        function.conts[from].exit.targets_mut()[0] = start;
    }
    promote_slots(function, context);
}

/// Follows the jump of `from` up to the last branch whose outcome is known.
fn shortcut(function: &Function, graph: &Graph, kinds: &Kinds, from: Label) -> Option<Shortcut> {
    let (mut steps, mut useful) = (Vec::new(), 0);
    let (mut values, mut exit) = (FxHashMap::<Var, Atom>::default(), &function.conts[from].exit);
    let value = |values: &FxHashMap<Var, Atom>, atom: Atom| {
        atom.as_var().and_then(|var| values.get(&var).copied()).unwrap_or(atom)
    };
    let mut current = None;
    while steps.len() < LONGEST_SHORTCUT {
        let next = match (exit, current) {
            (Exit::Jump(target, args), _) => {
                let args: Vec<Atom> = args.iter().map(|&arg| value(&values, arg)).collect();
                values.extend(function.conts[*target].params.iter().copied().zip(args));
                *target
            }
            (&Exit::Branch(condition, outcomes), Some(_))
                if let Atom::Int(holds) = value(&values, condition) =>
            {
                useful = steps.len() + 1;
                outcomes[usize::from(holds == 0)]
            }
            _ => break,
        };
        steps.extend(current.replace(next).map(|label| (label, next)));
        let cont = &function.conts[next];
        let mut is_settled = |inst: &Inst| {
            let (Op::Prim(prim), Some(result)) = (inst.op, inst.result) else { return false };
            let args: Vec<Atom> = inst.args.iter().map(|&arg| value(&values, arg)).collect();
            kinds
                .decide(from, prim, &args)
                .map(|holds| values.insert(result, holds.into()))
                .is_some()
        };
        // Going past a loop's header would give the loop a second entry.
        if graph.heads_cycle(next) || !cont.body.iter().all(&mut is_settled) {
            break;
        }
        exit = &cont.exit;
    }
    steps.truncate(useful);
    (useful > 0).then_some(steps)
}

/// Gives the first of the copies.
fn copy(function: &mut Function, shortcut: &Shortcut) -> Label {
    let end = shortcut[shortcut.len() - 1].1;
    shortcut.iter().rev().fold(end, |next, &(label, _)| {
        let original = function.conts[label].clone();
        let args = if let Exit::Jump(_, args) = original.exit { args } else { Vec::new() };
        let step = Cont { exit: Exit::Jump(next, args), ..original };
        Copier::copy(function, vec![(label, step)], None).labels[&label]
    })
}
