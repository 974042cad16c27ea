//! Moves a product or a division out of a loop that does not change its operands.
//!
//! Assumes the facts of `small_integers`, and takes only what needs no check. Where a fact was shown
//! inside the loop it may be false outside, which is harmless, as only the loop looks at the result.
//! Cheaper work moves only along with such an operation, since each result takes a register.

use cranelift_entity::EntitySet;

use super::Context;
use crate::analysis::{Graph, Loop, Loops};
use crate::{Atom, Exit, Fact, Function, Inst, Op, Prim, Var};

pub(super) fn hoist_invariants(function: &mut Function, _: &mut Context) {
    let graph = Graph::of(function);
    for inner in Loops::of(&graph).innermost() {
        let before = graph.dominator(inner.header).expect("no exit leads to the entry");
        if matches!(function.conts[before].exit, Exit::Jump(..)) {
            let moving = worth_moving(function, inner);
            for &label in &inner.own {
                let moves = |inst: &mut Inst| inst.result.is_some_and(|it| moving.contains(it));
                let moved: Vec<Inst> = function.conts[label].body.extract_if(.., moves).collect();
                function.conts[before].body.extend(moved);
            }
        }
    }
}

fn worth_moving(function: &Function, inner: &Loop) -> EntitySet<Var> {
    let conts = || inner.own.iter().map(|&label| &function.conts[label]);
    let mut varying = EntitySet::new();
    varying.extend(conts().flat_map(|cont| cont.definitions()));
    let mut invariant = Vec::new();
    for inst in conts().flat_map(|cont| &cont.body) {
        let varies = |arg: &Atom| arg.as_var().is_some_and(|var| varying.contains(var));
        if let Some(result) = inst.result
            && is_unchecked(function, inst)
            && !inst.args.iter().any(varies)
        {
            varying.remove(result);
            invariant.push((result, inst));
        }
    }
    let mut moving = EntitySet::new();
    for (result, inst) in invariant.into_iter().rev() {
        let is_slow =
            matches!(inst.op, Op::Prim(Prim::Mul | Prim::WrapMul | Prim::Quot | Prim::Rem));
        if is_slow || moving.contains(result) {
            moving.extend(inst.args.iter().filter_map(|arg| arg.as_var()).chain([result]));
        }
    }
    moving
}

fn is_unchecked(function: &Function, inst: &Inst) -> bool {
    let is_small = |atom: Atom| function.fact(atom) >= Fact::Small;
    let are_small = || inst.args.iter().all(|&arg| is_small(arg));
    inst.result.is_some_and(|result| is_small(result.into()))
        && match inst.op {
            Op::Prim(Prim::Copy) => true,
            Op::Prim(Prim::Add | Prim::Sub | Prim::Mul) => are_small(),
            Op::Prim(Prim::WrapAdd | Prim::WrapSub | Prim::WrapMul) => are_small(),
            Op::Prim(Prim::Quot | Prim::Rem) => {
                are_small() && matches!(inst.args[1], Atom::Int(1..))
            }
            _ => false,
        }
}
