//! Passes the parts of a tuple in place of the tuple, to a function that only takes it apart.
//!
//! This is the split into a worker and a wrapper (Peyton Jones and Launchbury, *Unboxed Values as First Class
//! Citizens*). The reads that a function starts with move to its callers:
//!
//! ```text
//! p = cons x, y                        p = cons x, y
//! call f(p)                            a = car p   b = cdr p
//!                                =>    call worker(a, b)
//! f(p): a = car p   b = cdr p   …      worker(a, b): …
//! ```
//!
//! `fold_objects` and `forward_stores` then see through the reads, and the tuple is never made. What is left
//! of `f` serves its closures.

use cranelift_entity::SecondaryMap;

use crate::analysis::use_counts;
use crate::{
    Atom, Callee, Cont, Effect, Exit, FuncId, Function, Inst, Next, Op, Prim, Program, Var,
};

/// A function with more parameters would pass too many on the stack.
const MOST_PARAMS: usize = 12;

/// For each parameter, the reads that take its place. One that has none stays.
type Plan = Vec<Vec<Inst>>;

pub(super) fn unpack_params(program: &mut Program) {
    let mut workers = SecondaryMap::<FuncId, Option<(FuncId, Plan)>>::new();
    for (id, fresh) in fresh_arguments(program).iter().filter(|(_, fresh)| !fresh.is_empty()) {
        let function = &mut program.functions[id];
        let Some(plan) = plan(function, fresh) else { continue };
        let mut wrapper = Function::new(function.name.clone(), plan.len());
        let args = wrapper.params().iter().map(|&param| param.into()).collect();
        wrapper.conts[Function::ENTRY].exit =
            Exit::Call { callee: Callee::Known(id), args, next: Next::Return };
        let mut worker = std::mem::replace(function, wrapper);
        take_parts(&mut worker.conts[Function::ENTRY], &plan);
        workers[id] = Some((program.functions.push(worker), plan));
    }
    if workers.values().any(Option::is_some) {
        program.functions.values_mut().for_each(|function| call_workers(function, &workers));
    }
}

/// For each function, the positions at which some call passes an object that it has just made.
fn fresh_arguments(program: &Program) -> SecondaryMap<FuncId, Vec<usize>> {
    let mut fresh = SecondaryMap::<FuncId, Vec<usize>>::new();
    let warm = program.functions.values().filter(|function| !function.cold);
    for cont in warm.flat_map(|function| function.conts.values()) {
        let Exit::Call { callee: Callee::Known(callee), args, .. } = &cont.exit else { continue };
        let makes = |inst: &&Inst| matches!(inst.op, Op::Make(_) | Op::Prim(Prim::Cons));
        for made in cont.body.iter().rev().filter(makes).take(MOST_PARAMS) {
            let position =
                args.iter().take(MOST_PARAMS).position(|arg| arg.as_var() == made.result);
            if let Some(position) = position.filter(|position| !fresh[*callee].contains(position)) {
                fresh[*callee].push(position);
            }
        }
    }
    fresh
}

/// Unpacks each `fresh` parameter whose only uses are reads that come before any change to an object.
fn plan(function: &Function, fresh: &[usize]) -> Option<Plan> {
    let changes =
        |inst: &Inst| matches!(inst.op, Op::Prim(prim) if prim.effect() == Effect::Writes);
    let (start, uses) = (&function.conts[Function::ENTRY].body, use_counts(function));
    let reads = |(position, &param): (usize, &Var)| {
        let is_read = |inst: &&Inst| match (inst.op, &inst.args[..]) {
            (Op::Prim(Prim::Car | Prim::Cdr), &[whole])
            | (Op::Prim(Prim::Field), &[whole, Atom::Int(_)]) => whole == param.into(),
            _ => false,
        };
        let early = start.iter().take_while(|inst| fresh.contains(&position) && !changes(inst));
        let reads: Vec<Inst> = early.filter(is_read).cloned().collect();
        if reads.len() == uses[param] as usize { reads } else { Vec::new() }
    };
    let plan: Plan = function.params().iter().enumerate().map(reads).collect();
    let count: usize = plan.iter().map(|reads| reads.len().max(1)).sum();
    (!function.cold && count <= MOST_PARAMS && plan.iter().any(|reads| !reads.is_empty()))
        .then_some(plan)
}

/// Makes parameters of the results of the reads.
fn take_parts(entry: &mut Cont, plan: &Plan) {
    let mut params = Vec::new();
    for (&param, reads) in entry.params.iter().zip(plan) {
        params.extend(
            reads.iter().filter_map(|read| read.result).chain(reads.is_empty().then_some(param)),
        );
    }
    entry.body.retain(|inst| inst.result.is_none_or(|result| !params.contains(&result)));
    entry.params = params;
}

fn call_workers(function: &mut Function, workers: &SecondaryMap<FuncId, Option<(FuncId, Plan)>>) {
    for Cont { body, exit, .. } in function.conts.values_mut() {
        let Exit::Call { callee: Callee::Known(callee), args, .. } = exit else { continue };
        let Some((worker, plan)) = &workers[*callee] else { continue };
        *callee = *worker;
        for (whole, reads) in std::mem::take(args).into_iter().zip(plan) {
            args.extend(reads.is_empty().then_some(whole));
            for read in reads {
                let part = function.vars.push(crate::Fact::Any);
                body.push_mut(Inst { result: Some(part), ..read.clone() }).args[0] = whole;
                args.push(part.into());
            }
        }
    }
}
