//! Optimises a program a part at a time, for a compiler that waits to see what runs.

use cranelift_entity::{EntitySet, SecondaryMap};

use super::manager::{Context, Rewrite, call_sites, is_local, run_on_functions};
use super::{Level, PROMOTE_SLOTS, Pass, Target, pipeline};
use crate::analysis::{Graph, Summaries, callees_first, postorder};
use crate::{Callee, Exit, FuncId, Function, Op, Program};

/// The state of a program of which some functions have been simplified.
///
/// The program keeps each function as it is before the last passes, where others can still inline it.
pub struct Piecemeal {
    early: Vec<Vec<Pass>>,
    last: Vec<Pass>,
    simplified: EntitySet<FuncId>,
    summaries: Summaries,
    call_sites: SecondaryMap<FuncId, u32>,
}

impl Piecemeal {
    /// Prepares `program` for machine code. From here on its functions keep their numbers.
    pub fn new(program: &mut Program, level: Level) -> Piecemeal {
        let passes = pipeline(level, Target::Registers);
        for pass in &passes {
            let Rewrite::Program(rewrite) = pass.rewrite else { break };
            rewrite(program);
        }
        let groups = passes.split(|pass| !is_local(pass)).filter(|group| !group.is_empty());
        let mut early: Vec<Vec<Pass>> = groups.map(<[Pass]>::to_vec).collect();
        Piecemeal {
            last: early.pop().unwrap_or_default(),
            early,
            simplified: EntitySet::new(),
            summaries: Summaries::new(),
            call_sites: call_sites(program, &callees_first(program)),
        }
    }

    /// Whether a function has been simplified. Its callers may then pass 0 for what it ignores, so
    /// its [rough](Self::rough) form must not be entered again.
    pub fn is_simplified(&self, id: FuncId) -> bool {
        self.simplified.contains(id)
    }

    /// Simplifies `root`, with the `wanted` functions that it reaches other than through cold code.
    /// Gives those that this is new to.
    pub fn simplify(
        &mut self,
        program: &mut Program,
        root: FuncId,
        wanted: impl Fn(FuncId, &Function) -> bool,
    ) -> Vec<FuncId> {
        if self.is_simplified(root) {
            return Vec::new();
        }
        let part = postorder(root, |id| {
            let is_new = |&id: &FuncId| {
                let function = &program.functions[id];
                !self.is_simplified(id) && !function.cold && wanted(id, function)
            };
            soon_needed(&program.functions[id]).into_iter().filter(is_new)
        });
        self.simplified.extend(part.iter().copied());
        for group in &self.early {
            let before = call_sites(program, &part);
            let (sites, summaries) = (&self.call_sites, &mut self.summaries);
            run_on_functions(program, &part, group, Target::Registers, sites, summaries);
            // What has been inlined into all its callers no longer counts as a caller itself.
            let mut alive = EntitySet::new();
            alive.extend(part.iter().copied());
            let alive = postorder(root, |id| {
                let function = &program.functions[id];
                function.callees().chain(function.closures()).filter(|&id| alive.contains(id))
            });
            let after = call_sites(program, &alive);
            for &id in &part {
                self.call_sites[id] =
                    (self.call_sites[id] + after[id]).saturating_sub(before[id]).max(1);
            }
        }
        part
    }

    /// A simplified function, taken through the last passes.
    pub fn finish(&self, program: &mut Program, id: FuncId) -> Function {
        self.copy(
            program,
            id,
            if program.functions[id].cold { &[PROMOTE_SLOTS] } else { &self.last },
        )
    }

    /// A function with no more done to it than machine code needs.
    pub fn rough(&self, program: &mut Program, id: FuncId) -> Function {
        self.copy(program, id, &[PROMOTE_SLOTS])
    }

    fn copy(&self, program: &mut Program, id: FuncId, passes: &[Pass]) -> Function {
        let mut function = program.functions[id].clone();
        let Program { constants, functions, .. } = program;
        let (summaries, call_sites) = (&self.summaries, &self.call_sites);
        Context { id, constants, functions, summaries, call_sites }.apply(passes, &mut function);
        function
    }
}

/// The functions that `function` calls or makes closures of, outside its cold code.
fn soon_needed(function: &Function) -> Vec<FuncId> {
    let graph = Graph::of(function);
    let (cold, mut needed) = (graph.cold(function), Vec::new());
    for &label in graph.order().iter().filter(|&&label| !cold.contains(label) && !function.cold) {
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
