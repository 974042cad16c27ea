//! An SMT solver, as a child process.

use std::io::{self, Read, Seek, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fmt};

use kleene_frontend::proof::Answer;
use kleene_runtime::process;
use wait_timeout::ChildExt;

/// In order of preference: the name, the flags to read standard input, and the flag for a limit in
/// milliseconds. That limit ends a solver whose parent has been killed, where the system does not.
const SOLVERS: [(&str, &[&str], &str); 2] =
    [("z3", &["-smt2", "-in"], "timeout="), ("cvc5", &["--lang=smt2"], "--tlimit=")];
const LONGEST_ANSWER: u64 = 64 << 20;

/// `z3`, or else `cvc5`.
pub struct Solver {
    path: PathBuf,
    flags: Vec<String>,
    limit: Duration,
}

/// No solver is installed.
#[derive(Debug)]
pub struct NoSolver;

impl fmt::Display for NoSolver {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(
            "cannot find an SMT solver on the PATH; install z3 (`apt install z3`, `dnf install z3` or \
             `brew install z3`) or cvc5",
        )
    }
}

impl std::error::Error for NoSolver {}

impl Solver {
    /// Looks on the `PATH`. Each query may take as long as `limit`.
    pub fn find(limit: Duration) -> Result<Solver, NoSolver> {
        let folders: Vec<PathBuf> =
            env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
        let found = SOLVERS.iter().find_map(|&(name, flags, limiting)| {
            let file = format!("{name}{}", env::consts::EXE_SUFFIX);
            let path =
                folders.iter().map(|folder| folder.join(&file)).find(|path| path.is_file())?;
            let own_limit =
                format!("{limiting}{}", (2 * limit.as_millis() + 1000).min(i32::MAX as u128));
            Some(Solver {
                path,
                flags: flags.iter().map(|&flag| flag.to_owned()).chain([own_limit]).collect(),
                limit,
            })
        });
        found.ok_or(NoSolver)
    }

    /// Also holds it to about this many bytes, if it is z3. cvc5 has no such limit.
    pub fn with_memory(mut self, bytes: usize) -> Solver {
        let is_z3 = self.path.file_stem().is_some_and(|name| name == "z3");
        self.flags.extend(is_z3.then(|| format!("-memory:{}", (bytes >> 20).clamp(64, 1 << 30))));
        self
    }

    /// Decides a query, as a [`kleene_frontend::proof::Solver`] does. Only a clean exit with the one word
    /// `unsat` counts as that.
    pub fn decide(&self, query: &str, constants: &[&str]) -> Answer {
        match self.run(query).as_deref().map(str::trim) {
            Ok("unsat") => Answer::Unsatisfiable,
            Ok("sat") if constants.is_empty() => Answer::Satisfiable(Some(Vec::new())),
            Ok("sat") => {
                let query = format!(
                    "(set-option :produce-models true)\n{query}(get-value ({}))\n",
                    constants.join(" ")
                );
                Answer::Satisfiable(
                    self.run(&query).ok().and_then(|answer| values(&answer, constants)),
                )
            }
            Ok("unknown") => Answer::Unknown(
                "the solver gave up; it unfolds definitions, but does no induction".to_owned(),
            ),
            Ok(other) => Answer::Unknown(format!(
                "the solver's answer makes no sense: {:.200}",
                format!("{other:?}")
            )),
            Err(error) => Answer::Unknown(error.to_string()),
        }
    }

    /// The streams are files, so that nothing waits on a pipe that the solver has left open or unread.
    fn run(&self, script: &str) -> io::Result<String> {
        let (mut input, mut output) = (tempfile::tempfile()?, tempfile::tempfile()?);
        input.write_all(script.as_bytes())?;
        input.rewind()?;
        let failed = |what: String| io::Error::other(format!("{} {what}", self.path.display()));
        let mut command = Command::new(&self.path);
        command.args(&self.flags).stdin(input).stdout(output.try_clone()?).stderr(Stdio::null());
        let mut child = process::end_with_parent(&mut command)
            .spawn()
            .map_err(|error| failed(format!("does not start: {error}")))?;
        let Some(status) = child.wait_timeout(self.limit)? else {
            child.kill().and_then(|()| child.wait())?;
            return Err(failed(format!(
                "ran out of time after {:?}; --timeout allows more",
                self.limit
            )));
        };
        let mut answer = Vec::new();
        output.rewind().and_then(|()| output.take(LONGEST_ANSWER).read_to_end(&mut answer))?;
        let answer = String::from_utf8_lossy(&answer).into_owned();
        if status.success() {
            Ok(answer)
        } else {
            Err(failed(format!("failed ({status}) {:.200}", answer.trim())))
        }
    }
}

/// Reads `sat ((x 1) (y (- 2)))`.
fn values<Integer: std::str::FromStr>(answer: &str, constants: &[&str]) -> Option<Vec<Integer>> {
    let mut words = answer
        .split(|c: char| c.is_whitespace() || "()".contains(c))
        .filter(|word| !word.is_empty());
    words.next().filter(|&word| word == "sat")?;
    let mut value = |&constant: &&str| {
        words.next().filter(|&word| word == constant)?;
        match words.next()? {
            "-" => format!("-{}", words.next()?).parse().ok(),
            digits => digits.parse().ok(),
        }
    };
    constants.iter().map(&mut value).collect()
}
