//! Keeps floats in registers, and makes an object of one only where it is stored or passed on.
//!
//! The result of float arithmetic becomes [unboxed](Fact::Unboxed), and so does a parameter that
//! only ever receives such results and constants. This must be the last pass.

use cranelift_entity::{EntitySet, SecondaryMap};

use super::Context;
use crate::{Atom, Constant, Exit, Fact, Function, Inst, Op, Prim, Var};

pub(super) fn unbox_floats(function: &mut Function, context: &mut Context) {
    let insts = function.conts.values().flat_map(|cont| &cont.body);
    let computes = |inst: &&Inst| matches!(inst.op, Op::Prim(prim) if prim.gives_unboxed());
    let results: Vec<Var> = insts.filter(computes).filter_map(|inst| inst.result).collect();
    if results.is_empty() {
        return;
    }
    for var in unboxed(function, context, results) {
        function.vars[var] = Fact::Unboxed;
    }
    for label in function.conts.keys() {
        let mut cont = std::mem::take(&mut function.conts[label]);
        let mut body = Vec::new();
        for mut inst in cont.body {
            if !matches!(inst.op, Op::Prim(prim) if prim.takes_unboxed()) {
                inst.args.iter_mut().for_each(|arg| make_object(arg, function, &mut body));
            }
            body.push(inst);
        }
        let params = match cont.exit {
            Exit::Jump(target, _) if target == label => cont.params.clone(),
            Exit::Jump(target, _) => function.conts[target].params.clone(),
            _ => Vec::new(),
        };
        for (index, arg) in cont.exit.atoms_mut().iter_mut().enumerate() {
            if params.get(index).is_none_or(|&param| function.vars[param] != Fact::Unboxed) {
                make_object(arg, function, &mut body);
            }
        }
        cont.body = body;
        function.conts[label] = cont;
    }
}

fn make_object(atom: &mut Atom, function: &mut Function, body: &mut Vec<Inst>) {
    if function.fact(*atom) == Fact::Unboxed {
        let object = function.new_var();
        body.push(Inst::new(Some(object), Prim::BoxFloat, &[*atom]));
        *atom = object.into();
    }
}

/// `results`, and the parameters that they reach and nothing but floats does.
fn unboxed(function: &Function, context: &Context, results: Vec<Var>) -> Vec<Var> {
    let mut flows = Vec::new();
    for cont in function.conts.values() {
        if let Exit::Jump(target, args) = &cont.exit {
            flows.extend(args.iter().copied().zip(function.conts[*target].params.iter().copied()));
        }
    }
    let mut onward = SecondaryMap::<Var, Vec<Var>>::new();
    for &(arg, param) in &flows {
        arg.as_var().into_iter().for_each(|var| onward[var].push(param));
    }
    let reach = |mut pending: Vec<Var>| {
        let mut reached = EntitySet::new();
        while let Some(var) = pending.pop() {
            if reached.insert(var) {
                pending.extend(&onward[var]);
            }
        }
        reached
    };
    let reached = reach(results);
    let is_float = |atom: Atom| match atom {
        Atom::Var(var) => reached.contains(var),
        Atom::Const(id) => matches!(context.constants[id], Constant::Float(_)),
        _ => false,
    };
    let mixed = reach(flows.iter().filter(|flow| !is_float(flow.0)).map(|flow| flow.1).collect());
    reached.iter().filter(|&var| !mixed.contains(var)).collect()
}
