//! Runs one program on each backend in turn, and sums up the times.
//!
//! A child reports its own compile time, run time and peak memory, so that starting the process
//! counts toward none. An executable's compile time is the whole of `kleene build`, linking too.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, io};

use indicatif::ProgressBar;
use kleene_conformance::Executor;
use kleene_conformance::child::{self, Scratch};
use kleene_runtime::process::{self, STATS_VARIABLE};
use serde::Serialize;

use crate::failure::{Failure, Outcome};

/// A program that prints more is timing the pipe.
const MOST_OUTPUT: u64 = 256 << 20;

pub(super) struct Bench<'a> {
    pub(super) kleene: PathBuf,
    /// The flags that `run` and `build` both get.
    pub(super) flags: Vec<String>,
    pub(super) arguments: &'a [OsString],
    pub(super) runs: u32,
    pub(super) timeout: Duration,
    pub(super) max_memory: usize,
    pub(super) progress: ProgressBar,
}

#[derive(Serialize)]
pub(super) struct Report {
    pub(super) file: String,
    pub(super) outputs_agree: bool,
    pub(super) backends: Vec<Row>,
}

#[derive(Serialize)]
pub(super) struct Row {
    pub(super) backend: String,
    #[serde(flatten)]
    pub(super) ending: Ending,
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(super) enum Ending {
    Ok(Summary),
    Timeout,
    /// It met another limit, or it cannot run on this machine.
    Stopped {
        message: String,
    },
    /// The program is at fault.
    Failed {
        message: String,
    },
}

/// Times are medians.
#[derive(Serialize)]
pub(super) struct Summary {
    pub(super) compile_seconds: f64,
    pub(super) run_seconds: f64,
    pub(super) run_deviation_seconds: f64,
    pub(super) peak_memory_bytes: u64,
    /// The run time over that of the fastest backend.
    pub(super) ratio: f64,
    pub(super) runs_seconds: Vec<f64>,
}

struct Sample {
    compiling: f64,
    running: f64,
    peak_bytes: u64,
}

impl Bench<'_> {
    pub(super) fn measure(&self, file: &Path, executors: &[Executor]) -> Outcome<Report> {
        let folder = Scratch::new()
            .map_err(|error| Failure::usage(format!("cannot make a temporary folder: {error}")))?;
        let mut series: Vec<Result<Vec<Sample>, Ending>> =
            executors.iter().map(|_| Ok(Vec::new())).collect();
        let (mut first_output, mut outputs_agree) = (None, true);
        for round in (0..=self.runs).take_while(|_| !process::is_ending()) {
            for (&executor, series) in executors.iter().zip(&mut series) {
                self.progress.set_message(format!("{} on {executor}", file.display()));
                if let Ok(samples) = series {
                    match self.sample(file, executor, folder.path()) {
                        Ok((sample, output)) => {
                            outputs_agree &=
                                *first_output.get_or_insert_with(|| output.clone()) == output;
                            samples.extend((round > 0).then_some(sample));
                        }
                        Err(ending) => *series = Err(ending),
                    }
                }
                self.progress.inc(1);
            }
        }
        if process::is_ending() {
            return Err(Failure::usage("interrupted"));
        }
        let run_time = |samples: &Vec<Sample>| median(samples.iter().map(|sample| sample.running));
        let fastest = series.iter().flatten().map(run_time).fold(f64::INFINITY, f64::min);
        let row = |(executor, series): (&Executor, Result<Vec<Sample>, Ending>)| Row {
            backend: executor.to_string(),
            ending: series
                .map_or_else(|ending| ending, |samples| Ending::Ok(summarise(&samples, fastest))),
        };
        let backends = executors.iter().zip(series).map(row).collect();
        Ok(Report { file: file.display().to_string(), outputs_agree, backends })
    }

    fn sample(
        &self,
        file: &Path,
        executor: Executor,
        folder: &Path,
    ) -> Result<(Sample, Vec<u8>), Ending> {
        let (executable, stats) = (folder.join("program"), folder.join("stats"));
        let mut building = 0.0;
        let mut command = Command::new(&self.kleene);
        if let Executor::Run(backend) = executor {
            command
                .args(["run", "--backend", backend.name()])
                .args(&self.flags)
                .arg("--")
                .arg(file);
        } else {
            let start = Instant::now();
            self.finish(
                command
                    .env("TMPDIR", folder)
                    .args(["build", "-o"])
                    .arg(&executable)
                    .args(&self.flags)
                    .arg("--")
                    .arg(file),
            )?;
            building = start.elapsed().as_secs_f64();
            command = Command::new(&executable);
        }
        let output = self.finish(command.args(self.arguments).env(STATS_VARIABLE, &stats))?;
        let numbers: Vec<u64> =
            fs::read_to_string(&stats)?.split_whitespace().flat_map(str::parse).collect();
        let [compiling, running, peak] = numbers[..] else {
            return Err(Ending::Stopped { message: "it reported no times".to_owned() });
        };
        let seconds = |nanoseconds| Duration::from_nanos(nanoseconds).as_secs_f64();
        Ok((
            Sample {
                compiling: building + seconds(compiling),
                running: seconds(running),
                peak_bytes: peak << 10,
            },
            output,
        ))
    }

    /// Gives the output of a child that succeeds.
    fn finish(&self, command: &mut Command) -> Result<Vec<u8>, Ending> {
        command.env("KLEENE_MAX_MEMORY", self.max_memory.to_string());
        let finished = child::run(command, self.timeout, MOST_OUTPUT)?;
        let message = finished.stderr.trim_end().to_owned();
        match finished.status {
            _ if finished.timed_out => Err(Ending::Timeout),
            _ if finished.stdout.len() as u64 == MOST_OUTPUT => {
                Err(Ending::Stopped { message: "too much output".to_owned() })
            }
            Some(0) => Ok(finished.stdout),
            Some(2 | 3) => Err(Ending::Stopped { message }),
            _ => Err(Ending::Failed { message }),
        }
    }
}

impl From<io::Error> for Ending {
    fn from(error: io::Error) -> Ending {
        Ending::Stopped { message: error.to_string() }
    }
}

fn summarise(samples: &[Sample], fastest: f64) -> Summary {
    let runs: Vec<f64> = samples.iter().map(|sample| sample.running).collect();
    let mean = runs.iter().sum::<f64>() / runs.len() as f64;
    let squares: f64 = runs.iter().map(|run| (run - mean).powi(2)).sum();
    let run_seconds = median(runs.iter().copied());
    Summary {
        compile_seconds: median(samples.iter().map(|sample| sample.compiling)),
        run_seconds,
        run_deviation_seconds: (squares / (runs.len() - 1).max(1) as f64).sqrt(),
        peak_memory_bytes: samples.iter().map(|sample| sample.peak_bytes).max().unwrap_or(0),
        ratio: run_seconds / fastest,
        runs_seconds: runs,
    }
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

impl Ending {
    /// The summary, or a few words on why there is none.
    pub(super) fn summary(&self) -> Result<&Summary, &str> {
        match self {
            Ending::Ok(summary) => Ok(summary),
            Ending::Timeout => Err("timed out"),
            Ending::Stopped { .. } => Err("stopped"),
            Ending::Failed { .. } => Err("failed"),
        }
    }
}
