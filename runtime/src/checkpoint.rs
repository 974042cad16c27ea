//! Lets a process try something, and go on as if it had not if that never ends or ends the process.
//!
//! The work is done in a copy of the process. If it returns, the copy takes the place of the original;
//! otherwise the original goes on. So one mechanism undoes an endless loop, a long multiplication and a
//! compiler that runs out of memory, and none of them has to poll.
//!
//! The shell waits for the process that it started. That one stays behind as a *keeper*: it passes on
//! Ctrl-C, which all others ignore, and at last the exit status. The others end when it does.

mod keeper;
mod terminal;

use std::io::{self, Read, Write};
use std::os::unix::net::UnixStream;
use std::time::{Duration, Instant};

use crate::process::signals;
use crate::{Stop, process};
use keeper::{Heard, Keeper};

/// How often a waiting original looks at the clock and the keeper.
const PATIENCE: Duration = Duration::from_millis(20);

/// The means to make [attempts](Checkpoints::attempt).
pub struct Checkpoints {
    keeper: Keeper,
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
        let keeper = Keeper::leave_behind()?;
        // This is how an original stops its copy.
        signals::reset(libc::SIGTERM);
        keeper.follow();
        Ok(Checkpoints { keeper })
    }

    /// Does `work`. If it ends the process or has to be stopped, all but its output is undone.
    pub fn attempt<T>(
        &self,
        time_limit: Option<Duration>,
        work: impl FnOnce() -> T,
    ) -> Result<T, Undone> {
        // An original must outlast the keeper, to stop its copy.
        self.keeper.stop_following();
        let result = self.attempt_in_copy(time_limit, work);
        self.keeper.follow();
        result
    }

    fn attempt_in_copy<T>(
        &self,
        time_limit: Option<Duration>,
        work: impl FnOnce() -> T,
    ) -> Result<T, Undone> {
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
        self.keeper.send_status(status);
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
                Err(_) => match self.keeper.hear() {
                    Some(Heard::Interrupt) => break Undone::Interrupted,
                    Some(Heard::Gone) => break Undone::Exited(Some(0)),
                    None if limit.is_some_and(|it| start.elapsed() > it) => {
                        break Undone::OutOfTime;
                    }
                    None => {}
                },
            }
        };
        self.stop(id, copy);
        cause
    }

    /// Lets a copy flush what it has written so far, unless Ctrl-C is pressed meanwhile.
    fn stop(&self, id: libc::pid_t, mut copy: &UnixStream) {
        // SAFETY: sending a signal touches no memory, and the copy has not been collected.
        let send = |signal| unsafe { libc::kill(id, signal) };
        send(libc::SIGTERM);
        while !matches!(copy.read(&mut [0]), Ok(0)) {
            if let Some(Heard::Interrupt) = self.keeper.hear() {
                send(libc::SIGKILL);
            }
        }
        collect(id);
    }
}

/// Waits for a child to end, and gives its exit status.
fn collect(id: libc::pid_t) -> Option<i32> {
    let mut status = 0;
    // SAFETY: `status` is there to be written.
    let is_collected = unsafe { libc::waitpid(id, &mut status, 0) } == id;
    (is_collected && libc::WIFEXITED(status)).then(|| libc::WEXITSTATUS(status))
}
