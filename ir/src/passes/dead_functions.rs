//! Removes the functions that the main one cannot reach.

use cranelift_entity::{EntitySet, SecondaryMap};

use crate::analysis::callees_first;
use crate::{Callee, Exit, FuncId, Op, Program};

pub(super) fn dead_functions(program: &mut Program) {
    let mut reached = EntitySet::<FuncId>::new();
    reached.extend(callees_first(program));
    let mut renamed = SecondaryMap::with_default(Program::MAIN);
    for (id, function) in std::mem::take(&mut program.functions) {
        if reached.contains(id) {
            renamed[id] = program.functions.push(function);
        }
    }
    for cont in program.functions.values_mut().flat_map(|function| function.conts.values_mut()) {
        for inst in &mut cont.body {
            if let Op::Closure(function) = &mut inst.op {
                *function = renamed[*function];
            }
        }
        if let Exit::Call { callee: Callee::Known(callee), .. } = &mut cont.exit {
            *callee = renamed[*callee];
        }
    }
}
