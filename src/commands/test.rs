//! `kleene test`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::ProgressBar;
use kleene_conformance::{Case, Executor, Runner};
use kleene_runtime::allowance;
use kleene_runtime::process;
use rayon::prelude::*;

use crate::failure::{Failure, Outcome, Status};
use crate::flags::{Children, Limits, Optimisation};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

/// Run programs against their .out files, on every backend
///
/// Each program NAME.EXT must print what NAME.out holds, given NAME.in as its input if there is one.
/// Comments in its first ten lines may set the command (`cmd: run {} 3 4`), the status (`exit: 1`),
/// a phrase of standard error (`stderr: division by zero`), `compare: words` and `backends: jit vm`.
/// A run may take 30 seconds, unless --timeout says otherwise. It can read only under the program's
/// folder, and never a .out file, and write only in a scratch folder.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kleene test --timeout 5 examples")]
pub(crate) struct Args {
    /// Programs, or folders to search
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    children: Children,
    #[command(flatten)]
    optimisation: Optimisation,
    #[command(flatten)]
    limits: Limits,
}

enum Verdict {
    Passed,
    Skipped,
    /// Each distinct fault, with the backends that showed it.
    Failed(Vec<(String, Vec<Executor>)>),
}

pub(super) fn execute(args: Args) -> Outcome {
    let mut programs = Vec::new();
    // A shell's `*` names the `.in` and `.out` files too.
    let is_companion = |path: &Path| {
        args.paths.len() > 1 && path.extension().is_some_and(|it| it == "in" || it == "out")
    };
    for path in args.paths.iter().filter(|path| !is_companion(path)) {
        let name = path.display();
        let found = Case::find(path)
            .map_err(|error| Failure::usage(format!("cannot read {name}: {error}")))?;
        if found.is_empty() {
            return Err(Failure::usage(format!("found no program with a .out file in {name}")));
        }
        programs.extend(found);
    }
    if programs.is_empty() {
        return Err(Failure::usage("name the programs, and not only their .out files"));
    }
    let runner = Runner {
        gc_stress: false,
        kleene: Children::kleene()?,
        level: args.optimisation.number,
        timeout: args.limits.timeout.unwrap_or(DEFAULT_TIMEOUT),
        max_memory: args.limits.max_memory,
    };
    let executors = args.children.executors();
    process::catch_signals();
    let progress = ProgressBar::new(programs.len() as u64);
    let workers = rayon::ThreadPoolBuilder::new().num_threads(allowance::workers()).build_global();
    workers.map_err(|error| Failure::usage(format!("cannot start a thread: {error}")))?;
    let judged = programs.par_iter().map(|program| judge(program, &runner, &executors));
    let verdicts: Vec<Verdict> = judged.inspect(|_| progress.inc(1)).collect();
    progress.finish_and_clear();
    report(&programs, &verdicts)
}

fn judge(program: &Path, runner: &Runner, executors: &[Executor]) -> Verdict {
    let case = match Case::read(program) {
        Ok(case) => case,
        Err(fault) => return Verdict::Failed(vec![(fault, Vec::new())]),
    };
    let runs = case.executors(executors).into_par_iter();
    let outcomes: Vec<_> = runs.map(|executor| (executor, runner.run(&case, executor))).collect();
    let mut faults: Vec<(String, Vec<Executor>)> = Vec::new();
    for (executor, outcome) in &outcomes {
        let Err(fault) = outcome else { continue };
        match faults.iter_mut().find(|(known, _)| known == fault) {
            Some((_, executors)) => executors.extend(executor),
            None => faults.push((fault.clone(), Vec::from_iter(*executor))),
        }
    }
    match (outcomes.len(), faults.len()) {
        (0, _) => Verdict::Skipped,
        (_, 0) => Verdict::Passed,
        _ => Verdict::Failed(faults),
    }
}

fn report(programs: &[PathBuf], verdicts: &[Verdict]) -> Outcome {
    let output = &mut process::Stdout;
    let (mut passed, mut failed, mut skipped) = (0, 0, 0);
    for (program, verdict) in programs.iter().zip(verdicts) {
        let (word, count, faults) = match verdict {
            Verdict::Passed => ("ok", &mut passed, &[][..]),
            Verdict::Skipped => ("skip", &mut skipped, &[][..]),
            Verdict::Failed(faults) => ("FAIL", &mut failed, &faults[..]),
        };
        *count += 1;
        writeln!(output, "{word:4} {}", program.display())?;
        for (fault, executors) in faults {
            let names: Vec<String> = executors.iter().map(Executor::to_string).collect();
            if !names.is_empty() {
                writeln!(output, "     on {}:", names.join(", "))?;
            }
            fault.lines().try_for_each(|line| writeln!(output, "       {line}"))?;
        }
    }
    let skipped = if skipped > 0 { format!(", {skipped} skipped") } else { String::new() };
    writeln!(output, "{passed} passed, {failed} failed{skipped}")?;
    if failed == 0 {
        Ok(())
    } else {
        Err(Failure::Reported { status: Status::ProgramAtFault, report: String::new() })
    }
}
