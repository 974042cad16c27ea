//! Guesses that an equation between computed numbers seldom holds, as when a loop searches for its
//! solutions (Ball and Larus, *Branch Prediction for Free*).
//!
//! Only a short detour is marked as cold, so a wrong guess costs no more than a jump. The usual
//! path then reads straight through, and `select` leaves it alone.

use cranelift_entity::EntitySet;

use super::Context;
use crate::analysis::{Definitions, Graph, Loops};
use crate::{Atom, Exit, Function, Label, Op, Prim};

pub(super) fn guess_branches(function: &mut Function, _: &mut Context) {
    let graph = Graph::of(function);
    let (loops, definitions) = (Loops::of(&graph), Definitions::of(function));
    let mut detours = EntitySet::new();
    for &label in graph.order() {
        let is_entered_seldom = |&from: &Label| match function.conts[from].exit {
            Exit::Branch(condition, [yes, no]) => {
                yes == label
                    && loops.header_of(no) == loops.header_of(yes)
                    && is_equation(&definitions, condition)
            }
            _ => detours.contains(from),
        };
        if loops.header_of(label).is_some_and(|header| header != label)
            && is_short_detour(function, label)
            && graph.predecessors(label).iter().all(is_entered_seldom)
            && !leads_far(function, &graph, label)
        {
            detours.insert(label);
        }
    }
    for label in detours.iter() {
        function.conts[label].cold = true;
    }
}

fn is_equation(definitions: &Definitions, condition: Atom) -> bool {
    use Prim::{Add, Mul, Sub, WrapAdd, WrapMul, WrapSub};
    let Some((Prim::Eq | Prim::Same, &[a @ Atom::Var(_), b @ Atom::Var(_)])) =
        definitions.prim(condition)
    else {
        return false;
    };
    [a, b].into_iter().any(|side| {
        matches!(
            definitions.prim(side),
            Some((Add | Sub | Mul | WrapAdd | WrapSub | WrapMul, [Atom::Var(_), Atom::Var(_)]))
        )
    })
}

fn is_short_detour(function: &Function, label: Label) -> bool {
    let cont = &function.conts[label];
    matches!(cont.exit, Exit::Jump(..))
        && cont.body.iter().all(|inst| matches!(inst.op, Op::Prim(_)))
}

/// Whether it is the only way to what follows it, all of which would count as cold with it.
fn leads_far(function: &Function, graph: &Graph, label: Label) -> bool {
    function.conts[label].exit.targets().iter().any(|&next| graph.dominator(next) == Some(label))
}
