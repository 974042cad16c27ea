//! The process that the shell waits for, and the line between it and the one that works.
//!
//! The keeper sends a byte for each Ctrl-C, and at last receives the exit status. When the line closes,
//! because a signal asks the keeper to end or has killed it, the worker ends too.

use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::SeqCst};

use libc::c_int;

use super::terminal;
use crate::process::{self, signals};

/// The status of a keeper whose worker has vanished.
const LOST: u8 = 101;

/// This process's end of the line, for its signal handlers.
static LINE: AtomicI32 = AtomicI32::new(-1);
/// In the keeper: the signal that has asked it to end, or 0.
static ENDING_SIGNAL: AtomicI32 = AtomicI32::new(0);
/// In the worker: whether it is to end as soon as the line closes.
static IS_FOLLOWING: AtomicBool = AtomicBool::new(false);

/// The worker's end of the line.
pub(super) struct Keeper(UnixStream);

/// News from the keeper.
pub(super) enum Heard {
    Interrupt,
    Gone,
}

impl Keeper {
    /// Makes this process the keeper, and returns in a copy of it.
    pub(super) fn leave_behind() -> io::Result<Keeper> {
        let (to_keeper, to_worker) = UnixStream::pair()?;
        to_keeper.set_nonblocking(true)?;
        terminal::remember();
        // Each original leaves an orphan, and in a container nobody else may collect those.
        #[cfg(target_os = "linux")]
        // SAFETY: this call touches no memory.
        unsafe {
            libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1)
        };
        signals::ignore(libc::SIGINT);
        if process::fork()?.is_some() {
            drop(to_keeper);
            keep(to_worker);
        }
        LINE.store(to_keeper.as_raw_fd(), SeqCst);
        signals::handle(libc::SIGIO, end_if_gone);
        Ok(Keeper(to_keeper))
    }

    /// From now on this process ends with the keeper, whatever it is waiting for, and drops each Ctrl-C.
    pub(super) fn follow(&self) {
        IS_FOLLOWING.store(true, SeqCst);
        // SAFETY: these calls touch no memory. They ask for `SIGIO` when there is news.
        unsafe {
            libc::fcntl(self.0.as_raw_fd(), libc::F_SETOWN, libc::getpid());
            libc::fcntl(self.0.as_raw_fd(), libc::F_SETFL, libc::O_ASYNC | libc::O_NONBLOCK);
        }
        end_if_gone(libc::SIGIO);
    }

    /// From now on the news waits for [`Keeper::hear`].
    pub(super) fn stop_following(&self) {
        IS_FOLLOWING.store(false, SeqCst);
    }

    pub(super) fn hear(&self) -> Option<Heard> {
        hear()
    }

    pub(super) fn send_status(&self, status: u8) {
        self.stop_following();
        let _ = (&self.0).write_all(&[status]);
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        self.stop_following();
    }
}

fn hear() -> Option<Heard> {
    let mut byte = 0u8;
    // SAFETY: `byte` is there to be written.
    match unsafe { libc::read(LINE.load(SeqCst), (&raw mut byte).cast(), 1) } {
        1 => Some(Heard::Interrupt),
        -1 if io::Error::last_os_error().kind() == ErrorKind::WouldBlock => None,
        _ => Some(Heard::Gone),
    }
}

extern "C" fn end_if_gone(_: c_int) {
    while IS_FOLLOWING.load(SeqCst)
        && let Some(heard) = hear()
    {
        if let Heard::Gone = heard {
            terminal::restore();
            // SAFETY: ending the process touches no memory.
            unsafe { libc::_exit(0) };
        }
    }
}

fn keep(mut worker: UnixStream) -> ! {
    LINE.store(worker.as_raw_fd(), SeqCst);
    signals::ignore(libc::SIGCHLD);
    signals::handle(libc::SIGINT, pass_on_interrupt);
    for signal in [libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT] {
        process::leave_uncaught(signal);
        signals::handle_if_default(signal, hang_up);
    }
    // With no status, this waits until every worker has gone, so the shell gets the terminal to itself.
    let mut status = [LOST];
    let _ = worker.read_exact(&mut status);
    terminal::restore();
    match ENDING_SIGNAL.load(SeqCst) {
        0 => std::process::exit(status[0].into()),
        signal => signals::die_of(signal),
    }
}

extern "C" fn pass_on_interrupt(_: c_int) {
    // SAFETY: `write` may be called from a handler, and it reads one byte of a constant.
    unsafe { libc::write(LINE.load(SeqCst), b"!".as_ptr().cast(), 1) };
}

extern "C" fn hang_up(signal: c_int) {
    ENDING_SIGNAL.store(signal, SeqCst);
    // SAFETY: `shutdown` may be called from a handler, and it touches no memory.
    unsafe { libc::shutdown(LINE.load(SeqCst), libc::SHUT_WR) };
}
