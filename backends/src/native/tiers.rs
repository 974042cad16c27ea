//! Decides when the JIT compiles each function, and how well.
//!
//! A function is compiled when it is first called, and then *roughly*: with no passes and Cranelift's
//! quickest settings. Rough code counts its calls. Once it is hot, it is optimised together with what
//! it has been seen to use, and the table of functions leads to the new code from then on.
//!
//! A loop cannot change to better code half-way, so a function that has one is optimised at once,
//! with all that it reaches. So is a program that is small enough for that to cost nothing.

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_entity::{EntityRef, EntitySet};
use cranelift_module::Module;
use kleene_ir::passes::Piecemeal;
use kleene_ir::{FuncId, Function, Program};

use super::module::{Job, Unit, signature};

const SMALL_PROGRAM: usize = 300;
/// A function of this size is worth inlining even if it has yet to run.
const SMALL_FUNCTION: usize = 40;
/// A function is compiled along with a hot one if it has had this share of the calls that make one.
const WARM_SHARE: u32 = 32;

pub(super) struct Tiers {
    optimiser: Piecemeal,
    hasty: OwnedTargetIsa,
    /// The number of calls after which a function is hot.
    warm_up: u32,
    optimised: EntitySet<FuncId>,
}

/// A change to the table of functions.
pub(super) enum Change {
    /// The function's code is no longer to be entered.
    Retired(FuncId),
    Compiled { id: FuncId, symbol: cranelift_module::FuncId, is_rough: bool, frames: Vec<u32> },
}

impl Tiers {
    pub(super) fn new(optimiser: Piecemeal, hasty: OwnedTargetIsa, warm_up: u32) -> Tiers {
        Tiers { optimiser, hasty, warm_up, optimised: EntitySet::new() }
    }

    /// Compiles a function that has no code, or whose rough code is hot. `counts` has the calls that
    /// each function has counted.
    pub(super) fn compile(
        &mut self,
        unit: &mut Unit,
        module: &mut dyn Module,
        id: FuncId,
        counts: &[u32],
    ) -> Vec<Change> {
        let function = &unit.program.functions[id];
        if self.optimiser.is_simplified(id) || counts[id.index()] > 0 {
            self.optimise(unit, module, id, Some(counts))
        } else if self.warm_up == 0
            || !function.cold && function.has_loops()
            || id == Program::MAIN && is_small(&unit.program)
        {
            self.optimise(unit, module, id, None)
        } else {
            vec![self.compile_roughly(unit, module, id)]
        }
    }

    fn compile_roughly(&self, unit: &mut Unit, module: &mut dyn Module, id: FuncId) -> Change {
        let function = self.optimiser.rough(&mut unit.program, id);
        let symbol = module.declare_anonymous_function(&signature(function.params().len()));
        let symbol = symbol.expect("a function needs no name");
        let job = Job {
            function: &function,
            symbol,
            hasty: Some(&*self.hasty),
            counter: Some((id, self.warm_up)),
            is_direct: &|_, _| false,
        };
        Change::Compiled { id, symbol, is_rough: true, frames: unit.define(module, job, None).frames }
    }

    /// With no `counts`, all that is not cold is taken to be hot.
    fn optimise(
        &mut self,
        unit: &mut Unit,
        module: &mut dyn Module,
        root: FuncId,
        counts: Option<&[u32]>,
    ) -> Vec<Change> {
        let (mut retired, mut compiled, mut pending) = (Vec::new(), Vec::new(), vec![root]);
        let is_wanted = |id: FuncId, function: &Function| {
            counts.is_none_or(|counts| counts[id.index()] > 0) || function.size() <= SMALL_FUNCTION
        };
        while let Some(id) = pending.pop() {
            if !self.optimised.insert(id) {
                continue;
            }
            retired.extend(self.optimiser.simplify(&mut unit.program, id, is_wanted));
            let function = self.optimiser.finish(&mut unit.program, id);
            let is_direct = |callee: FuncId, seldom: bool| {
                self.optimised.contains(callee)
                    || counts.map_or(!seldom, |counts| counts[callee.index()] > self.warm_up / WARM_SHARE)
            };
            let (symbol, runs_once) = (unit.symbols[id], id == Program::MAIN && !function.has_loops());
            let hasty = runs_once.then_some(&*self.hasty);
            let job = Job { function: &function, symbol, hasty, counter: None, is_direct: &is_direct };
            let defined = unit.define(module, job, None);
            pending.extend(defined.needed);
            compiled.push(Change::Compiled { id, symbol, is_rough: false, frames: defined.frames });
        }
        retired.into_iter().map(Change::Retired).chain(compiled).collect()
    }
}

fn is_small(program: &Program) -> bool {
    let functions = program.functions.values().filter(|function| !function.cold);
    functions.map(Function::size).sum::<usize>() <= SMALL_PROGRAM
}
