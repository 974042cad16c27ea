//! Runs a list of passes over a program.

use cranelift_entity::{PrimaryMap, SecondaryMap};

use super::Target;
use crate::analysis::{Summaries, Summary, callees_first};
use crate::rewrite::tidy;
use crate::verify::verify_function;
use crate::{Constants, FuncId, Function, Program, verify};

/// A step of the optimiser.
#[derive(Clone, Copy)]
pub struct Pass {
    /// Its name.
    pub name: &'static str,
    pub(super) rewrite: Rewrite,
}

#[derive(Clone, Copy)]
pub(super) enum Rewrite {
    Program(fn(&mut Program)),
    Function(fn(&mut Function, &mut Context)),
}

/// What a pass over one function can see of the others.
pub(super) struct Context<'a> {
    /// The function that is being rewritten.
    pub(super) id: FuncId,
    pub(super) constants: &'a mut Constants,
    /// A function may be looked at only if its summary is known.
    pub(super) functions: &'a PrimaryMap<FuncId, Function>,
    pub(super) summaries: &'a Summaries,
    /// How many calls of each function there were when this run of passes began.
    pub(super) call_sites: &'a SecondaryMap<FuncId, u32>,
}

impl Context<'_> {
    /// Runs those of `passes` that work on one function.
    pub(super) fn apply(&mut self, passes: &[Pass], function: &mut Function) {
        for pass in passes {
            if let Rewrite::Function(rewrite) = pass.rewrite {
                rewrite(function, self);
                tidy(function);
            }
        }
    }
}

/// Runs `passes` in order.
///
/// # Panics
/// In a debug build, if the program breaks a rule of the IR before or after any of them.
pub fn run(program: &mut Program, passes: &[Pass], target: Target) {
    debug_assert!(verify(program).is_ok(), "before any pass, {}", verify(program).unwrap_err());
    for group in passes.chunk_by(|a, b| is_local(a) && is_local(b)) {
        if let [Pass { name, rewrite: Rewrite::Program(rewrite) }] = group {
            rewrite(program);
            debug_assert!(
                verify(program).is_ok(),
                "after {name}, {}",
                verify(program).unwrap_err()
            );
        } else {
            let mut order = callees_first(program);
            let call_sites = call_sites(program, &order);
            // Functions that are never called must suit the target all the same.
            order.extend(
                program.functions.keys().filter(|&id| id != Program::MAIN && call_sites[id] == 0),
            );
            run_on_functions(program, &order, group, target, &call_sites, &mut Summaries::new());
        }
    }
}

pub(super) fn is_local(pass: &Pass) -> bool {
    matches!(pass.rewrite, Rewrite::Function(_))
}

/// How often `callers` call each function. A closure may be called from anywhere, so counts twice.
pub(super) fn call_sites(program: &Program, callers: &[FuncId]) -> SecondaryMap<FuncId, u32> {
    let mut sites = SecondaryMap::new();
    for function in callers.iter().map(|&id| &program.functions[id]) {
        function.callees().for_each(|callee| sites[callee] += 1);
        function.closures().for_each(|callee| sites[callee] += 2);
    }
    sites
}

/// Takes each function of `order` through all of `passes`, and summarises it anew.
pub(super) fn run_on_functions(
    program: &mut Program,
    order: &[FuncId],
    passes: &[Pass],
    target: Target,
    call_sites: &SecondaryMap<FuncId, u32>,
    summaries: &mut Summaries,
) {
    order.iter().for_each(|&id| summaries[id] = Summary::default());
    for &id in order {
        if target != Target::Registers && is_unwieldy(&program.functions[id]) {
            continue;
        }
        let stand_in = Function::new("", program.functions[id].params().len());
        let mut function = std::mem::replace(&mut program.functions[id], stand_in);
        let is_cold = function.cold;
        for pass in passes.iter().filter(|pass| !is_cold || pass.name == super::PROMOTE_SLOTS.name)
        {
            let Program { constants, functions, .. } = program;
            Context { id, constants, functions, summaries, call_sites }
                .apply(&[*pass], &mut function);
            let verified = || verify_function(program, &function);
            debug_assert!(verified().is_ok(), "after {}, {}", pass.name, verified().unwrap_err());
        }
        if call_sites[id] > 0 && !is_cold {
            summaries[id] = Summary::of(id, &function, summaries);
        }
        program.functions[id] = function;
    }
}

/// Whether following every slot through every continuation would take too long. A stack machine
/// runs such a function well enough as it is.
fn is_unwieldy(function: &Function) -> bool {
    function.slots as usize * function.conts.len() > 5_000_000
}
