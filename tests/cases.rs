//! Runs every case and example on every executor, unoptimised and optimised.

use std::path::Path;
use std::time::Duration;

use kleene_conformance::{Case, Executor, Runner};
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
            for &level in if executor.is_none() || needs_optimising { &[2][..] } else { &[0, 2] } {
                let runner = Runner {
                    kleene: env!("CARGO_BIN_EXE_kleene").into(),
                    level,
                    timeout: Duration::from_secs(120),
                    max_memory: DEFAULT_MAX_MEMORY,
                };
                let name = executor
                    .map_or(name.to_string(), |executor| format!("{name} {executor} -O{level}"));
                let case = case.clone();
                trials.push(Trial::test(name, move || Ok(runner.run(&case, executor)?)));
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
