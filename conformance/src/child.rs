//! Runs a child process within a time limit, and captures what it writes.

use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread::{Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};
use std::{env, thread};

use kleene_runtime::process::{self, Hold};
use tempfile::TempDir;
use wait_timeout::ChildExt;

/// How often a parent looks whether it has been asked to end.
const LOOK_EVERY: Duration = Duration::from_millis(50);
const READER_STACK_BYTES: usize = 128 << 10;

/// A temporary folder for children, which is removed even if a [caught signal](process::catch_signals) ends
/// the process.
pub struct Scratch {
    folder: TempDir,
    /// Dropped after the folder.
    _hold: Hold,
}

impl Scratch {
    /// Makes an empty one.
    pub fn new() -> io::Result<Scratch> {
        let _hold = Hold::new()?;
        Ok(Scratch { folder: tempfile::tempdir()?, _hold })
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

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

/// Runs `command` with no input. Once a stream has given `most_bytes`, it is closed. The child's time is
/// also up when this process [is ending](process::is_ending).
pub fn run(command: &mut Command, limit: Duration, most_bytes: u64) -> io::Result<Finished> {
    feed(command, Stdio::null(), limit, most_bytes)
}

/// As [`run`], with this standard input.
pub fn feed(
    command: &mut Command,
    input: Stdio,
    limit: Duration,
    most_bytes: u64,
) -> io::Result<Finished> {
    feed_until(command, input, most_bytes, |child| {
        let start = Instant::now();
        loop {
            let left = limit.saturating_sub(start.elapsed());
            let status = child.wait_timeout(left.min(LOOK_EVERY))?;
            if status.is_some() || left.is_zero() || process::is_ending() {
                return Ok(status);
            }
        }
    })
}

/// As [`run`], where the child's time is up if `wait` gives no status.
pub fn run_until(
    command: &mut Command,
    most_bytes: u64,
    wait: impl FnOnce(&mut Child) -> io::Result<Option<ExitStatus>>,
) -> io::Result<Finished> {
    feed_until(command, Stdio::null(), most_bytes, wait)
}

/// As [`run_until`], with this standard input.
pub fn feed_until(
    command: &mut Command,
    input: Stdio,
    most_bytes: u64,
    wait: impl FnOnce(&mut Child) -> io::Result<Option<ExitStatus>>,
) -> io::Result<Finished> {
    command.stdin(input).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = process::end_with_parent(command).spawn()?;
    let (stdout, stderr) = (child.stdout.take(), child.stderr.take());
    thread::scope(|scope| {
        let watched = read(scope, stdout, most_bytes).and_then(|stdout| {
            let readers = [stdout, read(scope, stderr, most_bytes)?];
            Ok((readers, wait(&mut child)?))
        });
        if !matches!(watched, Ok((_, Some(_)))) {
            child.kill()?;
            child.wait()?;
        }
        let (readers, status) = watched?;
        let [stdout, stderr] = readers.map(|reader| reader.join().expect("reading does not panic"));
        Ok(Finished {
            status: status.and_then(|status| status.code()),
            timed_out: status.is_none(),
            stdout: stdout?,
            stderr: String::from_utf8_lossy(&stderr?).into_owned(),
        })
    })
}

/// Starts a thread that reads `stream`.
fn read<'scope>(
    scope: &'scope Scope<'scope, '_>,
    stream: Option<impl Read + Send + 'scope>,
    most_bytes: u64,
) -> io::Result<ScopedJoinHandle<'scope, io::Result<Vec<u8>>>> {
    thread::Builder::new().stack_size(READER_STACK_BYTES).spawn_scoped(scope, move || {
        let mut bytes = Vec::new();
        stream.expect("the stream is piped").take(most_bytes).read_to_end(&mut bytes)?;
        Ok(bytes)
    })
}

/// Whether a program is on the `PATH`.
pub fn is_installed(program: &str) -> bool {
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(program).is_file())
}
