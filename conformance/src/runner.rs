//! Runs a case through the `kleene` command, and says what is wrong.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, io};

use kleene_world::Confinement;
use similar::TextDiff;

use crate::child::{self, Finished, Scratch};
use crate::{Case, Executor};

const MOST_DIFF_LINES: usize = 40;
const LONGEST_LINE: usize = 200;
/// Output is read this far past what is expected, so that endless printing fails quickly.
const SPARE_BYTES: u64 = 1 << 20;

/// How cases are run.
#[derive(Clone)]
pub struct Runner {
    /// The `kleene` binary.
    pub kleene: PathBuf,
    /// The level of optimisation for `run` and `build`.
    pub level: u8,
    /// The time that each process may take.
    pub timeout: Duration,
    /// The memory limit in bytes, unless a case sets its own.
    pub max_memory: usize,
    /// Whether programs collect at every allocation.
    pub gc_stress: bool,
}

impl Runner {
    /// Runs `case` in a scratch folder, under [`Confinement`]. The error says how the outcome differs from
    /// what is expected.
    pub fn run(&self, case: &Case, executor: Option<Executor>) -> Result<(), String> {
        let finished =
            self.outcome(case, executor).map_err(|error| format!("cannot run it: {error}"))?;
        let stdout = String::from_utf8_lossy(&finished.stdout);
        let mut faults = Vec::new();
        match finished.status {
            _ if finished.timed_out => faults.push(format!("no answer in {:?}", self.timeout)),
            Some(status) if status == case.status => {}
            Some(status) => faults.push(format!("exit status {status}, expected {}", case.status)),
            None => faults.push("ended by a signal".to_owned()),
        }
        let stderr = finished.stderr.to_lowercase();
        let missing = case.stderr.iter().filter(|phrase| !stderr.contains(&phrase.to_lowercase()));
        faults.extend(missing.map(|phrase| format!("standard error lacks `{phrase}`")));
        if !faults.is_empty() {
            faults.extend(excerpt(&finished.stderr));
        }
        let same_words = || case.stdout.split_whitespace().eq(stdout.split_whitespace());
        if case.stdout != stdout && !(case.by_words && same_words()) {
            let diff = TextDiff::configure()
                .timeout(Duration::from_secs(1))
                .diff_lines(&*case.stdout, &*stdout);
            faults.extend(excerpt(&diff.unified_diff().header("expected", "actual").to_string()));
        }
        if faults.is_empty() { Ok(()) } else { Err(faults.join("\n")) }
    }

    fn outcome(&self, case: &Case, executor: Option<Executor>) -> io::Result<Finished> {
        let folder = Scratch::new()?;
        let program = path::absolute(&case.program)?;
        // The executable and the linker's files lie beside this, out of the program's reach.
        let scratch = folder.path().join(Confinement::SCRATCH_NAME);
        fs::create_dir(&scratch)?;
        let confinement = Confinement::new(&program, &scratch)?;
        let input = standard_input(&program, &confinement)?;
        let start = |binary: &Path, args: Vec<OsString>, input: Stdio| {
            let mut command = Command::new(binary);
            command
                .args(args)
                .current_dir(confinement.scratch())
                .envs(confinement.variables())
                .env("TMPDIR", folder.path())
                .env("KLEENE_MAX_MEMORY", self.max_memory.to_string());
            command.envs(self.gc_stress.then_some(("KLEENE_GC_STRESS", "1")));
            child::feed(
                &mut command,
                input,
                self.timeout,
                2 * case.stdout.len() as u64 + SPARE_BYTES,
            )
        };
        let level = format!("-O{}", self.level);
        let mut words: Vec<OsString> = case
            .words
            .iter()
            .map(|word| if word == "{}" { program.clone().into() } else { word.into() })
            .collect();
        match executor {
            None => {}
            Some(Executor::Run(backend)) => {
                words.splice(1..1, ["--backend", backend.name(), &level].map(OsString::from));
            }
            Some(Executor::Exe) => {
                let executable = folder.path().join("program");
                let build = vec![
                    "build".into(),
                    level.into(),
                    program.into(),
                    "-o".into(),
                    executable.clone().into(),
                ];
                let built = start(&self.kleene, build, Stdio::null())?;
                let arguments = case.flags_and_arguments().1.into_iter().map(OsString::from);
                return match built.status {
                    Some(0) => start(&executable, arguments.collect(), input),
                    _ => Ok(built),
                };
            }
        }
        start(&self.kleene, words, input)
    }
}

/// The `.in` file beside a program. It is held to the program's own rules, since it may be a link.
fn standard_input(program: &Path, confinement: &Confinement) -> io::Result<Stdio> {
    let path = program.with_extension("in");
    if fs::symlink_metadata(&path).is_err() {
        return Ok(Stdio::null());
    }
    let named = |error| io::Error::other(format!("cannot read {}: {error}", path.display()));
    confinement.open(&path).map(Stdio::from).map_err(named)
}

fn excerpt(text: &str) -> Vec<String> {
    let mut lines: Vec<String> =
        text.lines().take(MOST_DIFF_LINES).map(|line| format!("{line:.LONGEST_LINE$}")).collect();
    if let more @ 1.. = text.lines().count() - lines.len() {
        lines.push(format!("… and {more} more lines"));
    }
    lines
}
