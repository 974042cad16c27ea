//! Lets a process try something, and go on as if it had not if that never ends or ends the process.
//!
//! The work is done in a copy of the process. If it returns, the copy takes the place of the original;
//! otherwise the original goes on. So one mechanism undoes an endless loop, a long multiplication and a
//! compiler that runs out of memory, and none of them has to poll.
//!
//! The shell waits for the process that it started. That one stays behind as a *keeper*: it passes on
//! Ctrl-C, which all others ignore, and at last the exit status.

use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::{Stop, process};

/// How often a waiting original looks at the clock and the keeper.
const PATIENCE: Duration = Duration::from_millis(20);
/// The status of a keeper whose successor has vanished.
const LOST: u8 = 101;

/// The keeper's end of the line to the working process.
static LINE: AtomicI32 = AtomicI32::new(-1);

/// The means to make [attempts](Checkpoints::attempt).
pub struct Checkpoints {
    keeper: UnixStream,
}

/// Why an attempt was undone.
#[derive(Debug)]
pub enum Undone {
    /// The work ended its process, with this status unless a signal did it.
    Exited(Option<i32>),
    /// Ctrl-C was pressed.
    Interrupted,
    /// The time ran out.
    OutOfTime,
    /// The system would not copy the process.
    Failed(io::Error),
}

impl Checkpoints {
    /// Leaves the keeper behind, and returns in a copy of the process.
    ///
    /// Only the calling thread is copied, here and in each attempt. So no other may hold a lock, apart
    /// from that of [`process::Stdout`].
    pub fn start() -> io::Result<Checkpoints> {
        let (keeper, successor) = UnixStream::pair()?;
        keeper.set_nonblocking(true)?;
        // SAFETY: these calls touch no memory.
        unsafe {
            // Each original leaves an orphan, and in a container nobody else may collect those.
            #[cfg(target_os = "linux")]
            libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1);
            libc::signal(libc::SIGINT, libc::SIG_IGN);
        }
        if process::fork()?.is_some() {
            drop(keeper);
            keep(successor);
        }
        Ok(Checkpoints { keeper })
    }

    /// Does `work`. If it ends the process or has to be stopped, all but its output is undone.
    pub fn attempt<T>(
        &self,
        time_limit: Option<Duration>,
        work: impl FnOnce() -> T,
    ) -> Result<T, Undone> {
        while self.is_interrupted() {}
        let (original, copy) = UnixStream::pair().map_err(Undone::Failed)?;
        copy.set_read_timeout(Some(PATIENCE)).map_err(Undone::Failed)?;
        if let Some(id) = process::fork().map_err(Undone::Failed)? {
            drop(original);
            return Err(self.watch(id, &copy, time_limit));
        }
        drop(copy);
        let result = work();
        if let Err(error) = process::Stdout.flush() {
            process::exit(Err(error.into()));
        }
        // The original may be about to stop this copy, so nothing more is done until it has gone.
        let _ = (&original).write_all(&[0]).and_then(|()| (&original).read_exact(&mut [0]));
        Ok(result)
    }

    /// Ends the process, and has the keeper end with `status`.
    pub fn finish(&self, status: u8) -> ! {
        let _ = (&self.keeper).write_all(&[status]);
        process::exit(Err(Stop::Quit(status)))
    }

    /// Waits for a copy. Returns only if that fails.
    fn watch(&self, id: libc::pid_t, mut copy: &UnixStream, limit: Option<Duration>) -> Undone {
        let start = Instant::now();
        let cause = loop {
            match copy.read(&mut [0]) {
                Ok(0) => return Undone::Exited(collect(id)),
                // SAFETY: ending the process touches no memory.
                Ok(_) => unsafe { libc::_exit(0) },
                Err(_) => match self.hear() {
                    Some(Heard::Interrupt) => break Undone::Interrupted,
                    Some(Heard::Gone) => break Undone::Exited(Some(0)),
                    None if limit.is_some_and(|it| start.elapsed() > it) => {
                        break Undone::OutOfTime;
                    }
                    None => {}
                },
            }
        };
        // Time for the copy to flush what it has written so far.
        std::thread::sleep(2 * process::FLUSH_EVERY);
        // SAFETY: sending a signal touches no memory, and the copy has not been collected.
        unsafe { libc::kill(id, libc::SIGKILL) };
        collect(id);
        cause
    }

    fn is_interrupted(&self) -> bool {
        matches!(self.hear(), Some(Heard::Interrupt))
    }

    fn hear(&self) -> Option<Heard> {
        match (&self.keeper).read(&mut [0]) {
            Ok(1) => Some(Heard::Interrupt),
            Err(error) if error.kind() == ErrorKind::WouldBlock => None,
            _ => Some(Heard::Gone),
        }
    }
}

/// News from the keeper.
enum Heard {
    Interrupt,
    Gone,
}

fn keep(mut successor: UnixStream) -> ! {
    LINE.store(successor.as_raw_fd(), Relaxed);
    // SAFETY: the handler does only what is allowed in one.
    unsafe {
        libc::signal(libc::SIGCHLD, libc::SIG_IGN);
        libc::signal(libc::SIGINT, pass_on_interrupt as *const () as libc::sighandler_t);
    }
    let mut status = [LOST];
    let _ = successor.read_exact(&mut status);
    std::process::exit(status[0].into())
}

extern "C" fn pass_on_interrupt(_: libc::c_int) {
    // SAFETY: `write` may be called from a handler, and it reads one byte of a constant.
    unsafe { libc::write(LINE.load(Relaxed), b"!".as_ptr().cast(), 1) };
}

/// Waits for a child to end, and gives its exit status.
fn collect(id: libc::pid_t) -> Option<i32> {
    let mut status = 0;
    // SAFETY: `status` is there to be written.
    let is_collected = unsafe { libc::waitpid(id, &mut status, 0) } == id;
    (is_collected && libc::WIFEXITED(status)).then(|| libc::WEXITSTATUS(status))
}
