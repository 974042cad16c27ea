//! Optimises a program a part at a time, for a compiler that waits until each function is called.

use cranelift_entity::{EntitySet, SecondaryMap};

use super::manager::{Rewrite, call_sites, is_local, run_on_functions};
use super::{Level, PROMOTE_SLOTS, Pass, Target, pipeline};
use crate::analysis::{Graph, Summaries, callees_first};
use crate::{Callee, Exit, FuncId, Function, Op, Program};

/// The state of a program of which some functions have been optimised.
pub struct Piecemeal {
    passes: Vec<Pass>,
    done: EntitySet<FuncId>,
    summaries: Summaries,
}

impl Piecemeal {
    /// Prepares `program` for machine code. From here on its functions keep their numbers.
    pub fn new(program: &mut Program, level: Level) -> Piecemeal {
        let passes = pipeline(level, Target::Registers);
        for pass in &passes {
            let Rewrite::Program(rewrite) = pass.rewrite else { break };
            rewrite(program);
        }
        Piecemeal { passes, done: EntitySet::new(), summaries: Summaries::new() }
    }

    /// Optimises `root` and what it reaches other than through cold code, unless that has been done.
    pub fn optimise(&mut self, program: &mut Program, root: FuncId) {
        if !self.done.insert(root) {
            return;
        }
        let mut run = |program: &mut Program, order: &[FuncId], passes: &[Pass], sites: &_| {
            run_on_functions(program, order, passes, Target::Registers, sites, &mut self.summaries)
        };
        if program.functions[root].cold {
            return run(program, &[root], &[PROMOTE_SLOTS], &SecondaryMap::new());
        }
        let (mut part, mut pending) = (EntitySet::new(), vec![root]);
        while let Some(id) = pending.pop() {
            part.insert(id);
            let is_new = |&id: &FuncId| !program.functions[id].cold && self.done.insert(id);
            pending.extend(soon_needed(&program.functions[id]).into_iter().filter(is_new));
        }
        for group in self.passes.split(|pass| !is_local(pass)).filter(|group| !group.is_empty()) {
            let reached = callees_first(program);
            let mut order: Vec<_> =
                reached.iter().copied().filter(|&id| part.contains(id)).collect();
            if !order.contains(&root) {
                order.push(root);
            }
            run(program, &order, group, &call_sites(program, &reached));
        }
        // What has been through the last passes suits no earlier one, so no later part may copy it.
        part.iter().for_each(|id| self.summaries[id].is_known = false);
    }
}

/// The functions that `function` calls or makes closures of, outside its cold code.
fn soon_needed(function: &Function) -> Vec<FuncId> {
    let graph = Graph::of(function);
    let (cold, mut needed) = (graph.cold(function), Vec::new());
    for &label in graph.order().iter().filter(|&&label| !cold.contains(label)) {
        let cont = &function.conts[label];
        needed.extend(cont.body.iter().filter_map(|inst| match inst.op {
            Op::Closure(id) => Some(id),
            _ => None,
        }));
        if let Exit::Call { callee: Callee::Known(id), .. } = cont.exit {
            needed.push(id);
        }
    }
    needed
}
