//! Runs every case and example on every executor, unoptimised and optimised, and on the JIT and the
//! VM once more with a collection at every allocation.

use std::path::Path;
use std::time::Duration;

use kleene_backends::Backend::{Jit, Vm};
use kleene_conformance::{Case, Executor, Runner, is_missing};
use kleene_runtime::limits::DEFAULT_MAX_MEMORY;
use libtest_mimic::{Arguments, Trial};

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders =
        ["conformance/cases", "examples"].map(|folder| Case::find(&root.join(folder)).unwrap());
    let mut trials = Vec::new();
    for program in folders.concat() {
        let case = Case::read(&program).unwrap();
        let name = program.strip_prefix(root).unwrap().display();
        for executor in case.executors(&Executor::available()) {
            // The cases of this folder end in time only because their loops become arithmetic.
            let needs_optimising = program.parent().unwrap().ends_with("closed");
            let mut ways = vec![(2, false)];
            ways.extend((executor.is_some() && !needs_optimising).then_some((0, false)));
            ways.extend(matches!(executor, Some(Executor::Run(Jit | Vm))).then_some((2, true)));
            for (level, gc_stress) in ways {
                let runner = Runner {
                    kleene: env!("CARGO_BIN_EXE_kleene").into(),
                    level,
                    timeout: Duration::from_secs(120),
                    max_memory: DEFAULT_MAX_MEMORY,
                    gc_stress,
                };
                let stress = if gc_stress { " under stress" } else { "" };
                let name = executor.map_or(name.to_string(), |executor| {
                    format!("{name} {executor} -O{level}{stress}")
                });
                let (is_ignored, case) =
                    (case.needs_solver() && is_missing(&["z3", "cvc5"]), case.clone());
                let trial = Trial::test(name, move || Ok(runner.run(&case, executor)?));
                trials.push(trial.with_ignored_flag(is_ignored));
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
