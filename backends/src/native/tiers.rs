//! Decides when the JIT compiles each function, and how well.
//!
//! A function is compiled when it is first called, and then *roughly*: with no passes and Cranelift's
//! quickest settings. Its calls are counted. Once it is hot, it is optimised together with what
//! it has been seen to use, and the table of functions leads to the new code from then on.
//!
//! A loop cannot change to better code half-way, so a function that has one is optimised at once,
//! with all that it reaches. In a small program that starts from the main function, whose constants
//! may bound the loop.

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_entity::{EntityRef, EntitySet, PrimaryMap};
use cranelift_module::Module;
use kleene_ir::passes::Piecemeal;
use kleene_ir::{FuncId, Function, Program};
use kleene_runtime::native::{counting_stub, forwarding_stub};

use super::module::{Defined, Job, Symbol, Unit, signature};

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
    /// For each function, the symbol of its own code and that of the stub which goes through the table.
    symbols: PrimaryMap<FuncId, [Symbol; 2]>,
    stubbed: EntitySet<FuncId>,
}

/// A change to an entry of the table of functions.
pub(super) enum Change {
    /// The function is to be compiled anew when it is next called.
    Retire(FuncId),
    /// The entry gets this code, which has these stack maps.
    Install(FuncId, Symbol, Vec<u32>),
}

impl Tiers {
    pub(super) fn new(
        optimiser: Piecemeal,
        hasty: OwnedTargetIsa,
        warm_up: u32,
        unit: &Unit,
        module: &mut dyn Module,
    ) -> Tiers {
        let symbols =
            unit.symbols.iter().map(|(id, &own)| [own, declare(unit, module, id)]).collect();
        Tiers {
            optimiser,
            hasty,
            warm_up,
            optimised: EntitySet::new(),
            symbols,
            stubbed: EntitySet::new(),
        }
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
            || id == Program::MAIN && is_small_with_loops(&unit.program)
        {
            self.optimise(unit, module, id, None)
        } else {
            self.compile_roughly(unit, module, id)
        }
    }

    /// Calls of rough code may still be in progress when better code takes its place, so it has an entry
    /// of its own. The function's entry leads there through a counter.
    fn compile_roughly(
        &mut self,
        unit: &mut Unit,
        module: &mut dyn Module,
        id: FuncId,
    ) -> Vec<Change> {
        let function = self.optimiser.rough(&mut unit.program, id);
        let [symbol, counter] = [(); 2].map(|()| declare(unit, module, id));
        let link = &|callee, _| self.symbols[callee][1];
        let job = Job { function: &function, symbol, hasty: Some(&*self.hasty), link };
        let Defined { needed, frames } = unit.define(module, job);
        self.define_stubs(unit, module, needed);
        let entry = unit.rough_entry(id);
        define(
            module,
            counter,
            &counting_stub(unit.counter_offset(id), self.warm_up, unit.entry_offset(entry)),
        );
        vec![Change::Install(entry, symbol, frames), Change::Install(id, counter, Vec::new())]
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
            let link = &|callee: FuncId, seldom: bool| {
                let is_warm = |counts: &[u32]| counts[callee.index()] > self.warm_up / WARM_SHARE;
                let is_direct = self.optimised.contains(callee) || counts.map_or(!seldom, is_warm);
                self.symbols[callee][usize::from(!is_direct)]
            };
            let (symbol, runs_once) =
                (self.symbols[id][0], id == Program::MAIN && !function.has_loops());
            let job =
                Job { function: &function, symbol, hasty: runs_once.then_some(&*self.hasty), link };
            let Defined { needed, frames } = unit.define(module, job);
            pending.extend(self.define_stubs(unit, module, needed));
            compiled.push(Change::Install(id, symbol, frames));
        }
        retired.into_iter().map(Change::Retire).chain(compiled).collect()
    }

    /// Defines the stubs among the `needed` symbols, and gives the functions that are needed themselves.
    fn define_stubs(
        &mut self,
        unit: &Unit,
        module: &mut dyn Module,
        needed: Vec<(FuncId, Symbol)>,
    ) -> Vec<FuncId> {
        let mut direct = Vec::new();
        for (id, symbol) in needed {
            if symbol == self.symbols[id][0] {
                direct.push(id);
            } else if self.stubbed.insert(id) {
                define(module, symbol, &forwarding_stub(id.index(), unit.entry_offset(id)));
            }
        }
        direct
    }
}

/// A new symbol for code that takes the arguments of the function `id`.
fn declare(unit: &Unit, module: &mut dyn Module, id: FuncId) -> Symbol {
    module.declare_anonymous_function(&signature(unit.arity(id))).expect("it needs no name")
}

fn define(module: &mut dyn Module, symbol: Symbol, code: &[u8]) {
    module.define_function_bytes(symbol, 32, code, &[]).expect("a stub is defined once");
}

/// A loop that only the report of an error reaches does not count.
fn is_small_with_loops(program: &Program) -> bool {
    let functions = program.functions.values().filter(|function| !function.cold);
    functions.map(Function::size).sum::<usize>() <= SMALL_PROGRAM
        && program.usual_functions().into_iter().any(|id| program.functions[id].has_loops())
}
