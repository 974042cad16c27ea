//! Finds single comparisons again in the branches that languages without them build.
//!
//! - "Neither `a < b` nor `b < a`" becomes `eq a, b`.
//! - A branch that only chooses between 1 and 0 becomes the truth value itself.

use cranelift_entity::SecondaryMap;

use super::Context;
use crate::analysis::{Definitions, use_counts};
use crate::{Atom, Cont, Exit, Function, Inst, Label, Op, Prim, Var};

pub(super) fn merge_tests(function: &mut Function, _: &mut Context) {
    let (definitions, uses) = (Definitions::of(function), use_counts(function));
    let equalities = function
        .conts
        .keys()
        .filter_map(|label| Some((label, equality(function, &definitions, &uses, label)?)));
    for (label, (operands, targets)) in equalities.collect::<Vec<_>>() {
        let equal = append(function, label, Prim::Eq, &operands);
        function.conts[label].exit = Exit::Branch(equal, targets);
    }
    function.conts.keys().for_each(|label| make_truth_value(function, label));
}

/// The operands that the branch of `label` and the next one compare, and where control goes when
/// they are equal and when they are not.
fn equality(
    function: &Function,
    definitions: &Definitions,
    uses: &SecondaryMap<Var, u32>,
    label: Label,
) -> Option<([Atom; 2], [Label; 2])> {
    let Exit::Branch(first, [less, second]) = function.conts[label].exit else { return None };
    let (Prim::Lt, &[a, b]) = definitions.prim(first)? else { return None };
    let Cont { body, exit: Exit::Branch(tested, [greater, equal]), .. } = &function.conts[second]
    else {
        return None;
    };
    let [Inst { result: Some(result), op: Op::Prim(Prim::Lt), args, .. }] = &body[..] else {
        return None;
    };
    let agree = forwarded(function, less)? == forwarded(function, *greater)?;
    (agree && *tested == (*result).into() && args[..] == [b, a] && uses[*result] == 1)
        .then_some(([a, b], [*equal, less]))
}

fn make_truth_value(function: &mut Function, label: Label) {
    let Exit::Branch(tested, sides) = function.conts[label].exit else { return };
    let [Some((target, [yes])), Some((other, [no]))] = sides.map(|side| forwarded(function, side))
    else {
        return;
    };
    let negations = match (yes, no) {
        (Atom::Int(1), Atom::Int(0)) if target == other => 2,
        (Atom::Int(0), Atom::Int(1)) if target == other => 1,
        _ => return,
    };
    let truth =
        (0..negations).fold(tested, |value, _| append(function, label, Prim::Not, &[value]));
    function.conts[label].exit =
        target.map_or(Exit::Return(truth), |target| Exit::Jump(target, vec![truth]));
}

/// Where a continuation that does nothing else passes which values. No label is the return.
fn forwarded(function: &Function, label: Label) -> Option<(Option<Label>, &[Atom])> {
    let Cont { body, exit, .. } = &function.conts[label];
    (body.is_empty() && matches!(exit, Exit::Jump(..) | Exit::Return(_)))
        .then(|| (exit.targets().first().copied(), exit.atoms()))
}

fn append(function: &mut Function, label: Label, prim: Prim, args: &[Atom]) -> Atom {
    let result = function.new_var();
    function.conts[label].body.push(Inst::new(Some(result), prim, args));
    result.into()
}
