//! Marks most functions of a huge program as cold, so that compiling it stays quick.
//!
//! What has a loop, calls itself or only does arithmetic is never marked: its loops may close, which
//! changes more than a constant factor. Of the others, those with the most callers for their size are
//! spared, up to a total size.

use super::manager::call_sites;
use crate::{FuncId, Function, Op, Program};

const MOST_SPARED: usize = 30_000;

pub(super) fn ration(program: &mut Program) {
    let all: Vec<FuncId> = program.functions.keys().collect();
    let sites = call_sites(program, &all);
    let mut candidates: Vec<(usize, FuncId)> = (program.functions.iter())
        .filter(|&(id, function)| {
            !function.cold && !may_repeat(id, function) && !is_arithmetic(function)
        })
        .map(|(id, function)| (function.size(), id))
        .collect();
    candidates.sort_by_key(|&(size, id)| size / sites[id].max(1) as usize);
    let mut spared = 0;
    for (size, id) in candidates {
        spared += size;
        program.functions[id].cold = spared > MOST_SPARED;
    }
}

fn may_repeat(id: FuncId, function: &Function) -> bool {
    function.callees().any(|callee| callee == id) || function.has_loops()
}

fn is_arithmetic(function: &Function) -> bool {
    let mut insts = function.conts.values().flat_map(|cont| &cont.body);
    insts.all(|inst| matches!(inst.op, Op::Prim(prim) if prim.is_arithmetic()))
}
