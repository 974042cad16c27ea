//! Compares the backends on generated programs, for as long as asked.

use std::process::{Command, ExitCode};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{env, thread};

use clap::Parser;
use clap::builder::PossibleValuesParser;
use kleene_backends::Backend;
use kleene_conformance::{Agreed, Campaign, GENERATORS, Generator, Sample, Tally, child, compare};

const BATCH: u64 = 10;

/// Compares the backends on generated programs, and prints the seed and the shrunk program of any
/// disagreement.
#[derive(Parser)]
struct Args {
    /// Use only these generators
    #[arg(value_parser = PossibleValuesParser::new(GENERATORS.iter().map(|generator| generator.name)))]
    generators: Vec<String>,
    /// How long to go on
    #[arg(long, default_value_t = 1.0)]
    minutes: f64,
    /// The first seed [default: a random one]
    #[arg(long)]
    seed: Option<u64>,
    /// How many programs to run at once [default: one for each processor]
    #[arg(long)]
    jobs: Option<usize>,
    /// Compare just this program of the one generator
    #[arg(long, hide = true, allow_hyphen_values = true)]
    program: Option<String>,
    #[arg(long, hide = true)]
    argument: Vec<String>,
    #[arg(long, hide = true)]
    with_executable: bool,
}

/// A child that finds agreement exits with this, plus the index of its kind.
const FIRST_STATUS: u8 = 10;
const AGREEMENTS: [Agreed; 3] = [Agreed::Finished, Agreed::Failed, Agreed::TooLong];

struct Progress {
    generator: &'static Generator,
    tally: Tally,
    time: Duration,
    disagrees: bool,
}

fn main() -> ExitCode {
    let args = Args::parse();
    let mut chosen = GENERATORS.iter().filter(|it| {
        args.generators.is_empty() || args.generators.iter().any(|name| name == it.name)
    });
    if let Some(text) = args.program {
        let (generator, sample) = (
            chosen.next().expect("there are generators"),
            Sample { text, arguments: args.argument },
        );
        let index = compare(generator, &sample, args.with_executable)
            .map(|agreed| AGREEMENTS.iter().position(|&it| it == agreed))
            .inspect_err(|disagreement| print!("{disagreement}"));
        return index
            .ok()
            .flatten()
            .map_or(ExitCode::FAILURE, |index| (FIRST_STATUS + index as u8).into());
    }
    let start = |generator| Progress {
        generator,
        tally: Tally::default(),
        time: Duration::ZERO,
        disagrees: false,
    };
    let progress = Mutex::new(Vec::from_iter(chosen.map(start)));
    let seed = AtomicU64::new(args.seed.unwrap_or_else(|| fastrand::u64(..1 << 40)));
    println!("starting from seed {}", seed.load(Relaxed));
    if !Backend::JIT_AVAILABLE {
        println!("this build has no machine code, so only the stack machine is compared");
    }
    let began = Instant::now();
    thread::scope(|scope| {
        for _ in
            0..args.jobs.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from))
        {
            scope.spawn(|| {
                while began.elapsed().as_secs_f64() < 60.0 * args.minutes
                    && run_batch(&progress, &seed).is_some()
                {}
            });
        }
    });
    let progress = progress.into_inner().expect("no thread has panicked");
    println!("generator  finished  failed alike  too long");
    for Progress { generator, tally, .. } in &progress {
        println!(
            "{:9} {:9} {:13} {:9}",
            generator.name, tally.finished, tally.failed, tally.passed_over
        );
    }
    println!(
        "{} programs compared",
        progress.iter().map(|it| it.tally.finished + it.tally.failed).sum::<u64>()
    );
    if progress.iter().any(|it| it.disagrees) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

/// Gives a turn to the generator that has had the least time. One that has found a disagreement gets no more.
fn run_batch(progress: &Mutex<Vec<Progress>>, seed: &AtomicU64) -> Option<()> {
    let lock = || progress.lock().expect("no thread has panicked");
    let (index, generator) = {
        let progress = lock();
        let (index, least) = progress
            .iter()
            .enumerate()
            .filter(|(_, it)| !it.disagrees)
            .min_by_key(|(_, it)| it.time)?;
        (index, least.generator)
    };
    let (first, began) = (seed.fetch_add(BATCH, Relaxed), Instant::now());
    let outcome = Campaign { generator, seeds: first..first + BATCH, executable_every: 200 }
        .run_with(|sample, with_executable| in_child(generator, sample, with_executable));
    let own = &mut lock()[index];
    own.time += began.elapsed();
    match outcome {
        Ok(Tally { finished, failed, passed_over }) => {
            own.tally.finished += finished;
            own.tally.failed += failed;
            own.tally.passed_over += passed_over;
        }
        Err(counterexample) => {
            own.disagrees = true;
            println!("{}, {counterexample}\n", generator.name);
        }
    }
    Some(())
}

/// Wrong code may crash, and that must be one more disagreement to shrink.
fn in_child(
    generator: &Generator,
    sample: &Sample,
    with_executable: bool,
) -> Result<Agreed, String> {
    let mut command = Command::new(env::current_exe().expect("this program can be found"));
    command.args([generator.name, "--program", &sample.text]);
    command.args(sample.arguments.iter().map(|argument| format!("--argument={argument}")));
    command.args(with_executable.then_some("--with-executable"));
    let finished =
        child::run(&mut command, Campaign::PATIENCE, 1 << 20).expect("this program can be run");
    match finished.status {
        Some(status)
            if let Some(&agreed) = AGREEMENTS.get((status - i32::from(FIRST_STATUS)) as usize) =>
        {
            Ok(agreed)
        }
        Some(_) => Err(format!("{}{}", String::from_utf8_lossy(&finished.stdout), finished.stderr)),
        None if finished.timed_out => Err(Campaign::HANGS.to_owned()),
        None => Err("a backend crashes".to_owned()),
    }
}
