//! The edge of a process that runs a program: its standard output and its exit.
//!
//! The `kleene` command and built executables share this, so they behave alike.

mod ending;
pub(crate) mod signals;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::FileTypeExt;
use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::{LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use kleene_world::{Input, Setting};

use crate::{Stop, save};
pub(crate) use ending::write_if_ready;
pub use ending::{Hold, is_ending};

/// Names a file to which a run reports its time and memory, for `kleene bench`.
pub const STATS_VARIABLE: &str = "KLEENE_STATS";

const FLUSH_EVERY: Duration = Duration::from_millis(30);
const BUFFER_BYTES: usize = 1 << 16;
const SMALL_PIECE: usize = 1 << 12;

static BUFFER: LazyLock<Mutex<BufWriter<Pieces>>> =
    LazyLock::new(|| Mutex::new(BufWriter::with_capacity(BUFFER_BYTES, Pieces::new())));
static ADVICE: OnceLock<String> = OnceLock::new();
static HAS_FLUSHER: AtomicBool = AtomicBool::new(false);
static IS_FLUSHER_STARTING: AtomicBool = AtomicBool::new(false);

/// Buffered standard output that loses nothing.
///
/// A thread flushes it every few hundredths of a second and on a signal to end, so that the output of a
/// program that goes on to loop for ever is still seen. [`exit`] flushes it too, from any thread. Once the
/// process [is ending](is_ending), a thread that uses it goes no further.
pub struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        catch_signals();
        let mut buffer = buffer_unless_ending();
        // A length that is known here needs no call to copy it.
        if let &[byte] = bytes { buffer.write_all(&[byte]) } else { buffer.write_all(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        buffer_unless_ending().flush()
    }
}

/// Standard output, written in pieces so that a slow reader can be told from one that has stopped.
struct Pieces {
    output: io::Stdout,
    usual_bytes: usize,
}

impl Pieces {
    fn new() -> Pieces {
        let output = io::stdout();
        let metadata = output.as_fd().try_clone_to_owned().and_then(|it| File::from(it).metadata());
        // Neither a file nor a pipe that can be widened holds up a large piece.
        let takes_much = metadata.is_ok_and(|metadata| {
            metadata.is_file() || cfg!(target_os = "linux") && metadata.file_type().is_fifo()
        });
        Pieces { output, usual_bytes: if takes_much { BUFFER_BYTES } else { SMALL_PIECE } }
    }
}

impl Write for Pieces {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let most = if is_ending() { SMALL_PIECE } else { self.usual_bytes };
        self.output.write(&bytes[..bytes.len().min(most)]).inspect(|_| ending::note_progress())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

/// Has a closed pipe, or a file that has reached its size limit, show as a failed write and not as a signal.
pub fn fail_writes_quietly() {
    [libc::SIGPIPE, libc::SIGXFSZ].into_iter().for_each(signals::ignore);
}

/// Gives the programs that this process runs its standard input, and has a signal flush their files.
pub fn share_with_programs() {
    Setting::change_usual(|usual| {
        usual.input = Input::Process;
        usual.before_writing = Some(catch_signals);
    });
}

/// Has Ctrl-C, `SIGTERM` and `SIGHUP` wait for the output and for each [`Hold`] before they end the process.
/// Writing to [`Stdout`] does this too.
#[inline]
pub fn catch_signals() {
    if !HAS_FLUSHER.load(Relaxed) && !HAS_FLUSHER.swap(true, Relaxed) {
        start_flusher();
    }
}

/// Has Linux kill the child of `command` when the thread that starts it ends, even by `SIGKILL`. Other systems
/// cannot.
pub fn end_with_parent(command: &mut Command) -> &mut Command {
    #[cfg(target_os = "linux")]
    {
        let parent = std::process::id() as libc::pid_t;
        // SAFETY: between `fork` and `exec` this makes two system calls, which touch no memory.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(command, move || {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
                if libc::getppid() == parent { Ok(()) } else { Err(io::ErrorKind::Other.into()) }
            });
        }
    }
    command
}

/// Flushes all files and the output, reports how the run ended, and ends the process.
///
/// At the time or the memory limit, it waits for a reader only as long as that goes on reading.
pub fn exit(outcome: Result<(), Stop>) -> ! {
    outcome.as_ref().err().into_iter().for_each(ending::begin_at);
    kleene_world::flush_files();
    // The lock is never released: nothing is written after this, and only one thread reports.
    let mut buffer = buffer();
    let flushed = buffer.flush().map_err(Stop::from);
    ending::wait_for_holds();
    if let Some(signal) = ending::signal() {
        signals::die_of(signal);
    }
    let status = match outcome.and(flushed) {
        Ok(()) => 0,
        // A reader that leaves after the limit does not make the run a success.
        Err(Stop::OutputClosed) => report(&ending::limit().unwrap_or(Stop::OutputClosed)),
        Err(stop) => report(&stop),
    };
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
        let figures = format!("{compiling} {running} {}\n", peak.unwrap_or("0"));
        // Whoever asked for the file notices that it is missing.
        let _ = save::replace(path.as_ref(), figures.as_bytes(), save::Kind::Data);
    }
    outcome
}

/// Copies the process, with only the calling thread. Gives the original the number of the copy.
pub(crate) fn fork() -> io::Result<Option<libc::pid_t>> {
    // A thread that is starting holds locks of the standard library, which a copy would wait on for ever.
    while IS_FLUSHER_STARTING.load(SeqCst) {
        thread::yield_now();
    }
    let mut buffer = buffer_unless_ending();
    buffer.flush()?;
    // SAFETY: the flusher holds no lock while we hold this one, and `Checkpoints` rules out other threads.
    match unsafe { libc::fork() } {
        -1 => Err(io::Error::last_os_error()),
        0 => {
            HAS_FLUSHER.store(false, Relaxed);
            signals::ENDING.into_iter().for_each(leave_uncaught);
            Ok(None)
        }
        copy => Ok(Some(copy)),
    }
}

/// Undoes [`catch_signals`] for one signal.
pub(crate) fn leave_uncaught(signal: libc::c_int) {
    signals::reset_if_handled_by(signal, ending::begin);
}

fn buffer() -> MutexGuard<'static, BufWriter<Pieces>> {
    BUFFER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A program that went on writing would keep the lock, and a slow reader busy, for ever.
fn buffer_unless_ending() -> MutexGuard<'static, BufWriter<Pieces>> {
    while is_ending() {
        thread::park();
    }
    buffer()
}

fn start_flusher() {
    IS_FLUSHER_STARTING.store(true, SeqCst);
    let flusher = thread::Builder::new().stack_size(1 << 16).spawn(|| {
        IS_FLUSHER_STARTING.store(false, SeqCst);
        loop {
            thread::sleep(FLUSH_EVERY);
            let flushed = buffer().flush();
            if flushed.is_err() || ending::signal().is_some() {
                exit(flushed.map_err(Stop::from));
            }
        }
    });
    if flusher.is_err() {
        IS_FLUSHER_STARTING.store(false, SeqCst);
    } else {
        for signal in signals::ENDING {
            signals::handle_if_default(signal, ending::begin);
        }
    }
}
