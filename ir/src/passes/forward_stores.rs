//! Uses the value that a global or a field is known to hold, instead of reading it again.
//!
//! What is known is carried along branches, and is lost at a call or where ways meet. A store to a
//! global goes if the same continuation stores there again.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::Context;
use crate::analysis::reverse_postorder;
use crate::rewrite::Substitution;
use crate::{Atom, Effect, Exit, Function, Global, Inst, Label, Op, Prim};

/// The oldest is forgotten beyond this many.
const MOST_KNOWN: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Global(Global),
    Field(Atom, Atom),
}

type Known = Vec<(Cell, Atom)>;

pub(super) fn forward_stores(function: &mut Function, _: &mut Context) {
    let mut arriving = SecondaryMap::<Label, Known>::new();
    let mut substitution = Substitution::default();
    for label in reverse_postorder(function) {
        let (cont, mut known) = (&mut function.conts[label], std::mem::take(&mut arriving[label]));
        cont.body.retain_mut(|inst| {
            substitution.apply_to(&mut inst.args);
            let found = step(inst, &mut known);
            known.drain(..known.len().saturating_sub(MOST_KNOWN));
            inst.result
                .zip(found)
                .map(|(result, value)| substitution.replace(result, value))
                .is_none()
        });
        drop_overwritten(&mut cont.body);
        if let Exit::Branch(_, targets) = cont.exit {
            targets.into_iter().for_each(|target| arriving[target] = known.clone());
        }
    }
    substitution.apply(function);
}

/// Notes what `inst` does, and gives the value that it reads if that is known.
fn step(inst: &Inst, known: &mut Known) -> Option<Atom> {
    let (cell, stored) = match (inst.op, &inst.args[..]) {
        (Op::GetGlobal(global), _) => (Cell::Global(global), None),
        (Op::SetGlobal(global), &[value]) => (Cell::Global(global), Some(value)),
        (Op::Prim(Prim::Field | Prim::FloatField), &[block, index]) => {
            (Cell::Field(block, index), None)
        }
        (Op::Prim(Prim::SetField | Prim::SetFloatField), &[block, index, value]) => {
            (Cell::Field(block, index), Some(value))
        }
        (Op::Prim(Prim::CopyFields), _) => {
            known.retain(|(cell, _)| matches!(cell, Cell::Global(_)));
            return None;
        }
        (Op::Make(_), values) => {
            let block = inst.result?.into();
            let fields = (0..).zip(values).take(MOST_KNOWN);
            known.extend(
                fields.map(|(index, &value)| (Cell::Field(block, Atom::Int(index)), value)),
            );
            return None;
        }
        _ => return None,
    };
    if stored.is_some() {
        known.retain(|&(other, _)| !may_overlap(cell, other));
    } else if let Some(&(_, value)) = known.iter().find(|(other, _)| *other == cell) {
        return Some(value);
    }
    known.push((cell, stored.or(inst.result.map(Atom::Var))?));
    None
}

fn may_overlap(a: Cell, b: Cell) -> bool {
    match (a, b) {
        (Cell::Field(_, Atom::Int(a)), Cell::Field(_, Atom::Int(b))) => a == b,
        (Cell::Field(..), Cell::Field(..)) => true,
        _ => a == b,
    }
}

fn drop_overwritten(body: &mut Vec<Inst>) {
    let mut overwritten = FxHashSet::default();
    body.reverse();
    body.retain(|inst| match inst.op {
        Op::SetGlobal(global) => overwritten.insert(global),
        Op::GetGlobal(global) => {
            overwritten.remove(&global);
            true
        }
        // A session goes on after a fault, and sees what was stored before it.
        Op::Prim(prim) if prim.effect() == Effect::Fails => {
            overwritten.clear();
            true
        }
        _ => true,
    });
    body.reverse();
}
