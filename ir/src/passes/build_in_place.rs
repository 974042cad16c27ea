//! Makes a loop of a recursion whose result only goes into the tail of a new pair.
//!
//! This is tail recursion modulo cons (Friedman and Wise, *Unwinding Stylized Recursions into
//! Iterations*). The pair is made first, with a hole, and the next turn fills that in:
//!
//! ```text
//! r = copy(rest)                 p = cons x, unset
//! p = cons x, r         =>       set_cdr hole, p
//! return p                       jump top(p, rest)
//! ```
//!
//! The loop is a second copy of the body, which is entered where the first frame would have been
//! needed. So its tail calls of other functions may take that one frame.

use super::Context;
use crate::rewrite::Copier;
use crate::{
    Atom, Callee, Cont, Effect, Exit, FuncId, Function, Inst, Label, Next, Op, Prim, Token,
};

const LARGEST: usize = 150;

pub(super) fn build_in_place(function: &mut Function, context: &mut Context) {
    let id = context.id;
    let sites: Vec<Label> =
        function.conts.keys().filter(|&label| builds(function, label, id)).collect();
    if sites.is_empty() || function.slots > 0 || function.size() > LARGEST {
        return;
    }
    // The copy's entry becomes the top of the loop, which also takes the first pair and the latest.
    let labels: Vec<Label> = function.conts.keys().collect();
    let copies = Copier::duplicate(function, labels.iter().copied()).labels;
    let (top, [first, latest]) =
        (copies[&Function::ENTRY], [function.new_var(), function.new_var()]);
    function.conts[top].params.extend([first, latest]);
    let (first, latest) = (Atom::Var(first), Atom::Var(latest));
    let fill = |value: Atom| Inst::new(None, Prim::SetCdr, &[latest, value]);
    let end = function.new_cont(1);
    let result = function.conts[end].params[0].into();
    function.conts[end].body.push(fill(result));
    function.conts[end].exit = Exit::Return(first);

    for site in &sites {
        let (pair, args) = make_pair_first(function, *site);
        function.conts[*site].exit = Exit::Jump(top, [args, vec![pair, pair]].concat());
        let (pair, args) = make_pair_first(function, copies[site]);
        function.conts[copies[site]].body.push(fill(pair));
        function.conts[copies[site]].exit = Exit::Jump(top, [args, vec![first, pair]].concat());
    }
    for label in &labels {
        match &mut function.conts[copies[label]].exit {
            exit @ Exit::Return(_) => *exit = Exit::Jump(end, exit.atoms().to_vec()),
            exit @ &mut Exit::Call { callee, next: Next::Return, .. }
                if callee == Callee::Known(id) =>
            {
                *exit = Exit::Jump(top, [exit.atoms(), &[first, latest]].concat());
            }
            Exit::Call { next: next @ Next::Return, .. } => *next = Next::Cont(end),
            _ => {}
        }
    }
}

/// Whether `label` calls the function itself, only to return a pair with the result as its tail.
fn builds(function: &Function, label: Label, id: FuncId) -> bool {
    let Exit::Call { callee, next: Next::Cont(next), .. } = function.conts[label].exit else {
        return false;
    };
    let Cont { params, body, exit: Exit::Return(returned), .. } = &function.conts[next] else {
        return false;
    };
    let Some((pair, before)) = body.split_last() else { return false };
    let result = Atom::Var(params[0]);
    let can_go_first =
        |inst: &Inst| function.effect(inst) == Effect::None && !inst.args.contains(&result);
    callee == Callee::Known(id)
        && pair.op == Op::Prim(Prim::Cons)
        && pair.result == returned.as_var()
        && pair.args[0] != result
        && pair.args[1] == result
        && before.iter().all(can_go_first)
}

/// Moves what follows the call of `site` before it. Gives the pair, and the call's arguments.
fn make_pair_first(function: &mut Function, site: Label) -> (Atom, Vec<Atom>) {
    let call = std::mem::take(&mut function.conts[site].exit);
    let Cont { mut body, exit, .. } = std::mem::take(&mut function.conts[call.targets()[0]]);
    body.last_mut().expect("it makes a pair").args[1] = Token::Unset.into();
    function.conts[site].body.append(&mut body);
    (exit.atoms()[0], call.atoms().to_vec())
}
