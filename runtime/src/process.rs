//! The edge of a process that runs a program: its standard output and its exit.
//!
//! The `kleene` command and built executables share this, so they behave alike.

use std::io::{self, BufWriter, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::{LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use crate::Stop;

/// Names a file to which a run reports its time and memory, for `kleene bench`.
pub const STATS_VARIABLE: &str = "KLEENE_STATS";

pub(crate) const FLUSH_EVERY: Duration = Duration::from_millis(30);

static BUFFER: LazyLock<Mutex<BufWriter<io::Stdout>>> =
    LazyLock::new(|| Mutex::new(BufWriter::with_capacity(1 << 16, io::stdout())));
static ADVICE: OnceLock<String> = OnceLock::new();
static HAS_FLUSHER: AtomicBool = AtomicBool::new(false);
static IS_FLUSHER_STARTING: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Buffered standard output that loses nothing.
///
/// A thread flushes it every few hundredths of a second and on Ctrl-C, so that the output of a
/// program that goes on to loop for ever is still seen. [`exit`] flushes it too, from any thread.
pub struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !HAS_FLUSHER.load(Relaxed) && !HAS_FLUSHER.swap(true, Relaxed) {
            start_flusher();
        }
        buffer().write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        buffer().flush()
    }
}

/// Has a closed pipe, or a file that has reached its size limit, show as a failed write and not as a signal.
pub fn fail_writes_quietly() {
    #[cfg(unix)]
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: ignoring a signal touches no memory.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
}

/// Flushes the output, reports how the run ended, and ends the process.
pub fn exit(outcome: Result<(), Stop>) -> ! {
    // The lock is never released: nothing is written after this, and only one thread reports.
    let mut buffer = buffer();
    let flushed = buffer.flush().map_err(Stop::from);
    let status = outcome.and(flushed).map_or_else(|stop| report(&stop), |()| 0);
    std::process::exit(status.into())
}

fn report(stop: &Stop) -> u8 {
    if !matches!(stop, Stop::OutputClosed | Stop::Quit(_)) {
        // With standard error gone too, the status is all that is left to tell.
        let _ = writeln!(io::stderr(), "{stop}");
    }
    if let (Stop::OutOfMemory | Stop::OutOfTime, Some(advice)) = (stop, ADVICE.get()) {
        let _ = writeln!(io::stderr(), "hint: {advice}");
    }
    stop.status()
}

/// Has [`exit`] show a hint if the memory or the time limit is reached. Only the first is kept.
pub fn advise(advice: String) {
    let _ = ADVICE.set(advice);
}

/// Calls `run`. If [`STATS_VARIABLE`] is set, writes to that file the nanoseconds of `compiling`
/// and of `run`, and the peak resident memory in KiB (0 where the system does not tell).
pub fn measured<T>(compiling: Duration, run: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let outcome = run();
    if let Some(path) = env::var_os(STATS_VARIABLE) {
        let (compiling, running) = (compiling.as_nanos(), start.elapsed().as_nanos());
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let peak = status.split("VmHWM:").nth(1).and_then(|rest| rest.split_whitespace().next());
        // Whoever asked for the file notices that it is missing.
        let _ = fs::write(path, format!("{compiling} {running} {}\n", peak.unwrap_or("0")));
    }
    outcome
}

/// Copies the process, with only the calling thread. Gives the original the number of the copy.
pub(crate) fn fork() -> io::Result<Option<libc::pid_t>> {
    // A thread that is starting holds locks of the standard library, which a copy would wait on for ever.
    while IS_FLUSHER_STARTING.load(SeqCst) {
        thread::yield_now();
    }
    let mut buffer = buffer();
    buffer.flush()?;
    // SAFETY: the flusher holds no lock while we hold this one, and `Checkpoints` rules out other threads.
    match unsafe { libc::fork() } {
        -1 => Err(io::Error::last_os_error()),
        0 => {
            HAS_FLUSHER.store(false, Relaxed);
            Ok(None)
        }
        copy => Ok(Some(copy)),
    }
}

fn buffer() -> MutexGuard<'static, BufWriter<io::Stdout>> {
    BUFFER.lock().unwrap_or_else(PoisonError::into_inner)
}

fn start_flusher() {
    IS_FLUSHER_STARTING.store(true, SeqCst);
    let flusher = thread::Builder::new().stack_size(1 << 16).spawn(|| {
        IS_FLUSHER_STARTING.store(false, SeqCst);
        loop {
            thread::sleep(FLUSH_EVERY);
            let mut buffer = buffer();
            let flushed = buffer.flush();
            if INTERRUPTED.load(Relaxed) {
                // SAFETY: raising a signal touches no memory. Its default action is back in place.
                unsafe { libc::raise(libc::SIGINT) };
            }
            drop(buffer);
            if let Err(error) = flushed {
                exit(Err(error.into()));
            }
        }
    });
    if flusher.is_err() {
        IS_FLUSHER_STARTING.store(false, SeqCst);
    } else {
        // SAFETY: the handler does only what is allowed in one.
        unsafe {
            let handler = note_interrupt as *const () as libc::sighandler_t;
            if libc::signal(libc::SIGINT, handler) == libc::SIG_IGN {
                libc::signal(libc::SIGINT, libc::SIG_IGN);
            }
        }
    }
}

/// Leaves the first Ctrl-C to the flusher. A second one ends the process at once.
extern "C" fn note_interrupt(signal: libc::c_int) {
    INTERRUPTED.store(true, Relaxed);
    // SAFETY: `signal` may be called from a handler.
    unsafe { libc::signal(signal, libc::SIG_DFL) };
}
