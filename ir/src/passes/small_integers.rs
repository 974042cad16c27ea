//! Records which variables are small integers, so that machine code needs no checks or roots
//! for them.
//!
//! A variable gets the [`Fact`] that holds wherever it is defined. Where a branch has shown more,
//! an instruction uses a `copy` that carries the better fact. Passes that move or share
//! instructions must come before this one.

use rustc_hash::FxHashSet;

use super::Context;
use crate::analysis::{Graph, Ranges};
use crate::{Atom, Fact, Function, Inst, Op, Prim};

pub(super) fn small_integers(function: &mut Function, _: &mut Context) {
    let ranges = Ranges::of(function, &Graph::of(function));
    for (var, fact) in function.vars.iter_mut() {
        *fact = ranges.defined(var.into()).fact();
    }
    note_unchecked_operands(function);
    for label in function.conts.keys() {
        let mut intervals = ranges.used(label).iter();
        let mut body = Vec::new();
        for mut inst in std::mem::take(&mut function.conts[label].body) {
            for (arg, interval) in inst.args.iter_mut().zip(&mut intervals) {
                let fact = interval.fact().min(most_useful(inst.op));
                if matches!(arg, Atom::Var(_)) && fact >= Fact::Small && fact > function.fact(*arg)
                {
                    let copy = function.vars.push(fact);
                    body.push(Inst::new(Some(copy), Prim::Copy, &[*arg]));
                    *arg = copy.into();
                }
            }
            body.push(inst);
        }
        function.conts[label].body = body;
    }
}

/// What its own continuation gives to an operation that takes only small integers must be one.
fn note_unchecked_operands(function: &mut Function) {
    let is_unchecked = |op| matches!(op, Op::Prim(prim) if prim.wraps() || matches!(prim, Prim::SmallLt | Prim::Below));
    for cont in function.conts.values() {
        let insts = cont.body.iter().filter(|inst| is_unchecked(inst.op));
        let operands: FxHashSet<Atom> = insts.flat_map(|inst| inst.args.clone()).collect();
        for var in cont.definitions().filter(|&var| operands.contains(&var.into())) {
            function.vars[var] = function.vars[var].max(Fact::Small);
        }
    }
}

/// The most that it helps to know of an operand.
fn most_useful(op: Op) -> Fact {
    match op {
        Op::Prim(Prim::Quot | Prim::Rem) => Fact::Positive,
        Op::Prim(Prim::Fits | Prim::Monus) => Fact::Natural,
        Op::Prim(Prim::Add | Prim::Sub | Prim::Mul | Prim::Eq | Prim::Lt) => Fact::Small,
        Op::Prim(Prim::BothSmall | Prim::AddFits | Prim::SubFits | Prim::MulFits) => Fact::Small,
        _ => Fact::Any,
    }
}
