//! `kleene bench`.

mod measure;
mod plot;
mod table;

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use kleene::Backend;
use kleene_conformance::Executor;
use kleene_runtime::process;
use kleene_runtime::save::Kind;

use crate::failure::{Failure, Outcome, Status};
use crate::flags::{Children, Limits, Optimisation};
use crate::input::{Dialect, Input};
use crate::save::{protect, save};
use measure::{Bench, Ending, Report};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// Time the backends side by side
///
/// Each run is a process of its own. After one run to warm up, the backends take turns, and their
/// outputs must agree. One that takes over 10 seconds, or what --timeout says, is left out.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  kleene bench examples/imp/gcd.imp --plot gcd.svg -- a=1071 b=462"
)]
pub(crate) struct Args {
    /// The programs
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The programs' own arguments
    #[arg(value_name = "ARG", last = true)]
    arguments: Vec<OsString>,
    /// How many timed runs each backend gets
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
    /// Also draw the run times in this SVG file
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    children: Children,
    #[command(flatten)]
    dialect: Dialect,
    #[command(flatten)]
    optimisation: Optimisation,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn execute(args: Args) -> Outcome {
    if let Some(path) = &args.plot {
        protect(path, args.files.iter().map(PathBuf::as_path))?;
    }
    args.limits.enforce_memory();
    let plans = args.files.iter().map(|file| Ok((file, executors_for(file, &args)?)));
    let plans = plans.collect::<Outcome<Vec<_>>>()?;
    // From here on, this process holds only what its children print.
    crate::ALLOCATOR.limit_to(usize::MAX);
    let turns = plans.iter().map(|(_, executors)| executors.len() as u64).sum::<u64>()
        * (u64::from(args.runs) + 1);
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}")
        .expect("the template is valid");
    let bench = Bench {
        kleene: Children::kleene()?,
        flags: [vec![format!("-O{}", args.optimisation.number)], args.dialect.flags()].concat(),
        arguments: &args.arguments,
        runs: args.runs,
        timeout: args.limits.timeout.unwrap_or(DEFAULT_TIMEOUT),
        max_memory: args.limits.max_memory,
        progress: ProgressBar::new(turns).with_style(style),
    };
    process::catch_signals();
    let reports = plans
        .iter()
        .map(|(file, executors)| bench.measure(file, executors))
        .collect::<Outcome<Vec<_>>>();
    bench.progress.finish_and_clear();
    let reports = reports?;

    let text = match args.json {
        true => serde_json::to_string_pretty(&reports).expect("a report is plain data") + "\n",
        false => table::tables(&reports),
    };
    process::Stdout.write_all(text.as_bytes())?;
    if let Some(path) = &args.plot {
        save(path, plot::plot(&reports).as_bytes(), Kind::Data)?;
    }
    reports.iter().try_for_each(verdict)
}

/// Checks the program and its arguments first, so that a mistake is reported once and in full.
fn executors_for(file: &Path, args: &Args) -> Outcome<Vec<Executor>> {
    if file == "-" {
        return Err(Failure::usage("bench reads a program many times, so it needs a file"));
    }
    match args.dialect.open(file)? {
        Input::Machine(assembly) => {
            Ok(assembly.check().map(|()| vec![Executor::Run(Backend::Vm)])?)
        }
        Input::Source(program) => program
            .arguments(&crate::input::as_text(&args.arguments))
            .map(|_| args.children.executors()),
    }
}

fn verdict(report: &Report) -> Outcome {
    let file = &report.file;
    let endings = || report.backends.iter().map(|row| &row.ending);
    if let Some(Ending::Failed { message }) =
        endings().find(|ending| matches!(ending, Ending::Failed { .. }))
    {
        return Err(Failure::Reported {
            status: Status::ProgramAtFault,
            report: format!("{message}\n"),
        });
    }
    if !report.outputs_agree {
        return Err(Failure::new(
            Status::ProgramAtFault,
            format!("the outputs of {file} differ between runs"),
        ));
    }
    if !endings().any(|ending| matches!(ending, Ending::Ok(_))) {
        return Err(Failure::new(Status::LimitReached, format!("no backend finished {file}")));
    }
    Ok(())
}

/// A time in the unit that suits it.
fn duration(seconds: f64) -> String {
    match seconds {
        1.0.. => format!("{seconds:.2} s"),
        0.1.. => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{:.2} ms", seconds * 1e3),
    }
}
