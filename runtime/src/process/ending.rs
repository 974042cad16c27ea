//! Sees to it that a process ends once a limit or a signal says so, whatever it is waiting for.
//!
//! The output so far is still to be written, and its reader may have stopped reading. So from [`begin`]
//! on, a timer watches: it makes room in the pipes, and ends the process when nothing moves any more.
//! The timer is a signal and no thread, since there may be no memory left for one.

use std::io::{self, Write};
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicI32, AtomicU32, AtomicUsize};
use std::time::Duration;
use std::{ptr, thread};

use libc::{STDERR_FILENO, STDOUT_FILENO, c_int};

use super::signals;
use crate::Stop;

const TICK: Duration = Duration::from_millis(50);
/// For how many ticks a reader may take nothing.
const PATIENCE: u32 = 20;
/// The same, while there is a [`Hold`].
const PATIENCE_WITH_HOLD: u32 = 200;
const STREAMS: [c_int; 2] = [STDOUT_FILENO, STDERR_FILENO];

/// [`RUNNING`], a limit, or the number of a signal.
static CAUSE: AtomicI32 = AtomicI32::new(RUNNING);
const RUNNING: i32 = 0;
const OUT_OF_TIME: i32 = -1;
const OUT_OF_MEMORY: i32 = -2;

static HOLDS: AtomicUsize = AtomicUsize::new(0);
static WRITES: AtomicUsize = AtomicUsize::new(0);

/// Puts off the end that a signal or the time limit brings, so that its owner can tidy up.
///
/// An owner that takes long must look at [`is_ending`] now and then.
pub struct Hold(());

impl Hold {
    /// Fails if the process is ending already.
    pub fn new() -> io::Result<Hold> {
        HOLDS.fetch_add(1, SeqCst);
        let hold = Hold(());
        if is_ending() { Err(io::ErrorKind::Interrupted.into()) } else { Ok(hold) }
    }
}

impl Drop for Hold {
    fn drop(&mut self) {
        HOLDS.fetch_sub(1, SeqCst);
    }
}

/// Whether a limit or a signal is about to end the process.
pub fn is_ending() -> bool {
    CAUSE.load(SeqCst) != RUNNING
}

/// Begins the end, if `stop` is a limit that allows no waiting.
pub(super) fn begin_at(stop: &Stop) {
    match stop {
        Stop::OutOfTime => begin(OUT_OF_TIME),
        Stop::OutOfMemory => begin(OUT_OF_MEMORY),
        _ => {}
    }
}

/// Begins the end. This is a signal handler too. Only the first cause counts.
pub(super) extern "C" fn begin(cause: c_int) {
    if cause == libc::SIGINT {
        // A second Ctrl-C ends the process at once.
        signals::reset(cause);
    }
    if CAUSE.compare_exchange(RUNNING, cause, SeqCst, SeqCst).is_ok() {
        signals::handle(libc::SIGALRM, tick);
        let every = libc::timeval { tv_sec: 0, tv_usec: TICK.subsec_micros() as _ };
        let timer = libc::itimerval { it_interval: every, it_value: every };
        // SAFETY: `timer` is there to be read, and the old timer is not asked for.
        unsafe { libc::setitimer(libc::ITIMER_REAL, &timer, ptr::null_mut()) };
    }
}

/// The limit that is ending the process.
pub(super) fn limit() -> Option<Stop> {
    match CAUSE.load(SeqCst) {
        OUT_OF_TIME => Some(Stop::OutOfTime),
        OUT_OF_MEMORY => Some(Stop::OutOfMemory),
        _ => None,
    }
}

/// The signal that is ending the process.
pub(super) fn signal() -> Option<c_int> {
    Some(CAUSE.load(SeqCst)).filter(|&cause| cause > 0)
}

/// Tells the timer that some output has been taken.
pub(super) fn note_progress() {
    WRITES.fetch_add(1, Relaxed);
}

pub(super) fn wait_for_holds() {
    // Memory can run out in the very thread that has a hold.
    while is_ending() && CAUSE.load(SeqCst) != OUT_OF_MEMORY && HOLDS.load(SeqCst) > 0 {
        thread::sleep(Duration::from_millis(1));
    }
}

/// Writes a short text, unless that would wait. A signal handler may call this.
pub(crate) fn write_if_ready(stream: c_int, text: &[u8]) {
    let mut wanted = libc::pollfd { fd: stream, events: libc::POLLOUT, revents: 0 };
    // SAFETY: `wanted` is there to be written, and `text` to be read.
    unsafe {
        if libc::poll(&mut wanted, 1, 0) == 1 {
            libc::write(stream, text.as_ptr().cast(), text.len());
        }
    }
}

extern "C" fn tick(_: c_int) {
    static TICKS: AtomicU32 = AtomicU32::new(0);
    static LAST_CHANGE: AtomicU32 = AtomicU32::new(0);
    static LAST_SEEN: [AtomicUsize; 3] = [const { AtomicUsize::new(0) }; 3];

    let now = TICKS.fetch_add(1, Relaxed);
    #[cfg(target_os = "linux")]
    if now == 0 {
        STREAMS.into_iter().for_each(widen);
    }
    // A reader that takes a few bytes at a time shows only in what is left unread.
    let [output, errors] = STREAMS.map(unread_bytes);
    for (last, seen) in LAST_SEEN.iter().zip([WRITES.load(Relaxed), output, errors]) {
        if last.swap(seen, Relaxed) != seen {
            LAST_CHANGE.store(now, Relaxed);
        }
    }
    let patience = if HOLDS.load(SeqCst) > 0 { PATIENCE_WITH_HOLD } else { PATIENCE };
    if now.saturating_sub(LAST_CHANGE.load(Relaxed)) >= patience {
        give_up();
    }
}

/// Lets a pipe take all that is buffered, for its reader to find however late it comes.
#[cfg(target_os = "linux")]
fn widen(stream: c_int) {
    // SAFETY: these calls touch no memory, and fail on anything but a pipe.
    unsafe {
        if let size @ 1.. = libc::fcntl(stream, libc::F_GETPIPE_SZ) {
            let room = 2 * super::BUFFER_BYTES as c_int;
            libc::fcntl(stream, libc::F_SETPIPE_SZ, size.saturating_add(room));
        }
    }
}

fn unread_bytes(stream: c_int) -> usize {
    let mut count: c_int = 0;
    // SAFETY: `count` is there to be written.
    unsafe { libc::ioctl(stream, libc::FIONREAD, &mut count) };
    count as usize
}

/// Ends the process with no waiting and no allocation.
fn give_up() -> ! {
    kleene_world::flush_files_if_free();
    let Some(stop) = limit() else { signals::die_of(CAUSE.load(SeqCst)) };
    let mut line = io::Cursor::new([0; 256]);
    let _ = writeln!(line, "{stop}");
    write_if_ready(STDERR_FILENO, &line.get_ref()[..line.position() as usize]);
    // SAFETY: ending the process touches no memory.
    unsafe { libc::_exit(stop.status().into()) }
}
