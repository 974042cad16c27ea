//! Replaces a branch between two short computations by doing both and selecting one result.
//!
//! A processor often guesses such a branch wrong, which costs more than the spare work. Assumes
//! the facts of `small_integers`, and takes only what needs no check. The facts of the side not
//! selected may then be false, which is harmless, as nothing looks at its result.

use super::Context;
use crate::{Atom, Cont, Exit, Fact, Function, Inst, Op, Prim};

const MOST_INSTRUCTIONS: usize = 4;
const MOST_SELECTIONS: usize = 2;

pub(super) fn select(function: &mut Function, _: &mut Context) {
    for label in function.conts.keys() {
        let Exit::Branch(condition, sides) = function.conts[label].exit else { continue };
        let [yes, no] = sides.map(|side| &function.conts[side]);
        let (Exit::Jump(join, if_yes), Exit::Jump(other, if_no)) = (&yes.exit, &no.exit) else {
            continue;
        };
        let choices: Vec<(Atom, Atom)> =
            if_yes.iter().copied().zip(if_no.iter().copied()).collect();
        if join != other
            || yes.cold
            || no.cold
            || choices.iter().filter(|(a, b)| a != b).count() > MOST_SELECTIONS
            || cost(function, yes) + cost(function, no) > MOST_INSTRUCTIONS
        {
            continue;
        }
        let (join, mut body) = (*join, [&yes.body[..], &no.body].concat());
        let mut args = Vec::new();
        for (index, (a, b)) in choices.into_iter().enumerate() {
            args.push(if a == b {
                a
            } else {
                let result = function.vars.push(function.vars[function.conts[join].params[index]]);
                body.push(Inst::new(Some(result), Prim::Select, &[condition, a, b]));
                result.into()
            });
        }
        function.conts[label].body.extend(body);
        function.conts[label].exit = Exit::Jump(join, args);
    }
}

fn cost(function: &Function, side: &Cont) -> usize {
    let cost = |inst: &Inst| {
        let atoms = || inst.args.iter().copied().chain(inst.result.map(Atom::Var));
        match inst.op {
            Op::Prim(Prim::Copy) => 0,
            Op::Prim(
                Prim::Add | Prim::Sub | Prim::Monus | Prim::Mul | Prim::ShiftRight | Prim::BitAnd,
            ) if atoms().all(|atom| function.fact(atom) >= Fact::Small) => 1,
            Op::Prim(Prim::WrapAdd | Prim::WrapSub) => 1,
            _ => MOST_INSTRUCTIONS + 1,
        }
    };
    side.body.iter().map(cost).sum()
}
