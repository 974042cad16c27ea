//! Does what the page asks for in a child `kleene`, within limits.

use std::collections::{BTreeMap, HashMap};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use kleene::Backend;
use kleene_conformance::child::{self, Scratch};
use kleene_runtime::process;
use rustix::process::{Pid, Signal, kill_process_group};
use serde::{Deserialize, Serialize};

use super::catalogue::{self, Offer, View};
use super::server::Refusal;
use crate::flags::Limits;

const MOST_JOBS: usize = 8;
const MOST_OUTPUT: u64 = 1 << 20;
const LOOK_EVERY: Duration = Duration::from_millis(4);
/// A child keeps to its time limit by itself, and says so. This is for one that does not.
const GRACE: Duration = Duration::from_secs(2);
/// How many runs a chart may take: four of each backend, of which few are slow.
const RUNS_IN_A_CHART: u32 = 8;

#[derive(Deserialize)]
pub(super) struct Job {
    /// What the page will call it, should it want it stopped.
    id: String,
    language: String,
    view: String,
    text: String,
    #[serde(default)]
    arguments: String,
    /// The program's standard input.
    #[serde(default)]
    input: String,
    /// A switch has the empty value.
    #[serde(default)]
    flags: BTreeMap<String, String>,
    backend: Option<String>,
    level: Option<u8>,
}

#[derive(Serialize)]
pub(super) struct Report {
    /// What the diagnostics call the program.
    file: String,
    stdout: String,
    stderr: String,
    status: Option<i32>,
    /// The reason, if it was ended from outside.
    cut_short: Option<&'static str>,
    seconds: f64,
}

pub(super) struct Jobs {
    kleene: PathBuf,
    timeout: Duration,
    max_memory: usize,
    /// Whether each job that is running has been asked to stop.
    running: Mutex<HashMap<String, bool>>,
}

impl Jobs {
    pub(super) fn new(kleene: PathBuf, limits: Limits) -> Jobs {
        let (timeout, max_memory) = (limits.timeout.unwrap_or_default(), limits.max_memory);
        Jobs { kleene, timeout, max_memory, running: Mutex::default() }
    }

    pub(super) fn run(&self, job: &Job) -> Result<Report, Refusal> {
        let wrong = |what| (400, format!("there is no such {what}"));
        let offer = catalogue::languages().into_iter().find(|it| it.name == job.language);
        let offer = offer.ok_or_else(|| wrong("language"))?;
        let view =
            offer.views.iter().find(|it| it.name == job.view).ok_or_else(|| wrong("view"))?;
        let file = format!("program.{}", offer.extension);
        let words = self.command_line(job, &offer, view, &file).ok_or_else(|| wrong("option"))?;
        {
            let mut running = self.running();
            if running.len() == MOST_JOBS || running.contains_key(&job.id) {
                return Err((429, "too much is running; stop something first".to_owned()));
            }
            running.insert(job.id.clone(), false);
        }
        let report = self.start(job, file, &words);
        self.running().remove(&job.id);
        report.map_err(|error| (500, format!("cannot run kleene: {error}")))
    }

    /// No job takes longer.
    pub(super) fn longest(&self) -> Duration {
        self.timeout * 2 + GRACE
    }

    /// Gives how many of these jobs were running.
    pub(super) fn stop(&self, ids: &[String]) -> usize {
        let mut running = self.running();
        ids.iter().filter_map(|id| running.get_mut(id).map(|is_stopped| *is_stopped = true)).count()
    }

    /// Nothing of the user's can become a flag: values follow `=`, and arguments `--`.
    fn command_line(
        &self,
        job: &Job,
        offer: &Offer,
        view: &View,
        file: &str,
    ) -> Option<Vec<String>> {
        let command = view.command[0];
        let timeout =
            if command == "bench" { self.timeout / RUNS_IN_A_CHART } else { self.timeout };
        let mut words = Vec::from_iter(
            view.command.iter().chain(&[file, "--no-files"]).map(|&it| it.to_owned()),
        );
        words.push(format!("--timeout={}", timeout.as_secs_f64()));
        words.push(format!("--max-memory={}", self.max_memory));
        for (name, value) in &job.flags {
            words.push(match offer.flags.iter().find(|flag| flag.name == name)?.value {
                Some(_) => format!("--{name}={value}"),
                None => format!("--{name}"),
            });
        }
        if let ("run" | "asm" | "emit" | "bench", Some(level)) = (command, job.level) {
            words.push(format!("-O{level}"));
        }
        if let ("run", Some(name)) = (command, &job.backend) {
            words.push(format!(
                "--backend={}",
                Backend::ALL.into_iter().find(|it| it.name() == name)?
            ));
        }
        if view.takes_arguments {
            words.extend(
                ["--"].into_iter().chain(job.arguments.split_whitespace()).map(String::from),
            );
        }
        Some(words)
    }

    fn start(&self, job: &Job, file: String, words: &[String]) -> io::Result<Report> {
        let (folder, start) = (Scratch::new()?, Instant::now());
        fs::write(folder.path().join(&file), &job.text)?;
        let input = folder.path().join("input");
        fs::write(&input, &job.input)?;
        let input = fs::File::open(input)?.into();
        let mut command = Command::new(&self.kleene);
        command
            .args(words)
            .current_dir(folder.path())
            .env("TMPDIR", folder.path())
            .env("NO_COLOR", "1");
        // A group of its own, so that a solver or an executable ends with it.
        command.process_group(0);
        let finished =
            child::feed_until(&mut command, input, MOST_OUTPUT, |child| self.wait(child, &job.id))?;
        let longest = finished.stdout.len().max(finished.stderr.len());
        let cut_short = match finished.timed_out {
            _ if longest as u64 == MOST_OUTPUT => Some("output limit reached"),
            true if self.running()[&job.id] => Some("stopped"),
            true if process::is_ending() => Some("the playground has been stopped"),
            true => Some("time limit reached"),
            false => None,
        };
        Ok(Report {
            file,
            stdout: String::from_utf8_lossy(&finished.stdout).into_owned(),
            stderr: finished.stderr,
            status: finished.status,
            cut_short,
            seconds: start.elapsed().as_secs_f64(),
        })
    }

    fn wait(&self, child: &mut Child, id: &str) -> io::Result<Option<ExitStatus>> {
        let start = Instant::now();
        while !self.running()[id] && !process::is_ending() && start.elapsed() < self.longest() {
            // Unlike waiting with a time limit, this needs no descriptor.
            if let Some(status) = child.try_wait()? {
                return Ok(Some(status));
            }
            thread::sleep(LOOK_EVERY);
        }
        kill_process_group(Pid::from_child(child), Signal::KILL)?;
        Ok(None)
    }

    fn running(&self) -> MutexGuard<'_, HashMap<String, bool>> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
