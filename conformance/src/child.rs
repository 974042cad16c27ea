//! Runs a child process within a time limit, and captures what it writes.

use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;
use std::{env, thread};

use wait_timeout::ChildExt;

/// How a child ended.
pub struct Finished {
    /// Its exit status. There is none if a signal ended it, or if it was killed for its time.
    pub status: Option<i32>,
    /// Whether it was killed for its time.
    pub timed_out: bool,
    /// Its standard output.
    pub stdout: Vec<u8>,
    /// Its standard error.
    pub stderr: String,
}

/// Runs `command` with no input. Once a stream has given `most_bytes`, it is closed.
pub fn run(command: &mut Command, limit: Duration, most_bytes: u64) -> io::Result<Finished> {
    run_until(command, most_bytes, |child| child.wait_timeout(limit))
}

/// The same, where the child's time is up if `wait` gives no status.
pub fn run_until(
    command: &mut Command,
    most_bytes: u64,
    wait: impl FnOnce(&mut Child) -> io::Result<Option<ExitStatus>>,
) -> io::Result<Finished> {
    let mut child =
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (stdout, stderr) = (child.stdout.take(), child.stderr.take());
    thread::scope(|scope| {
        let readers =
            [scope.spawn(|| read(stdout, most_bytes)), scope.spawn(|| read(stderr, most_bytes))];
        let status = wait(&mut child)?;
        if status.is_none() {
            child.kill()?;
            child.wait()?;
        }
        let [stdout, stderr] = readers.map(|reader| reader.join().expect("reading does not panic"));
        Ok(Finished {
            status: status.and_then(|status| status.code()),
            timed_out: status.is_none(),
            stdout: stdout?,
            stderr: String::from_utf8_lossy(&stderr?).into_owned(),
        })
    })
}

fn read(stream: Option<impl Read>, most_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.expect("the stream is piped").take(most_bytes).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Whether a program is on the `PATH`.
pub fn is_installed(program: &str) -> bool {
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(program).is_file())
}
