//! Says what the process does on a signal. A handler may call any of these functions.

use std::{mem, ptr};

use libc::{c_int, sighandler_t};

/// It must do only what is allowed in a signal handler.
pub(crate) type Handler = extern "C" fn(c_int);

/// The signals that ask a process to end.
pub(crate) const ENDING: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

pub(crate) fn handle(signal: c_int, handler: Handler) {
    set(signal, handler as sighandler_t);
}

/// Leaves alone a signal that has another handler, or that is ignored, as under `nohup`.
pub(crate) fn handle_if_default(signal: c_int, handler: Handler) {
    if action(signal) == libc::SIG_DFL {
        handle(signal, handler);
    }
}

pub(crate) fn ignore(signal: c_int) {
    set(signal, libc::SIG_IGN);
}

pub(crate) fn reset(signal: c_int) {
    set(signal, libc::SIG_DFL);
}

pub(crate) fn reset_if_handled_by(signal: c_int, handler: Handler) {
    if action(signal) == handler as sighandler_t {
        reset(signal);
    }
}

/// Ends the process so that its parent sees `signal` as the cause.
pub(crate) fn die_of(signal: c_int) -> ! {
    reset(signal);
    // SAFETY: these calls touch no memory.
    unsafe {
        libc::raise(signal);
        // The first process of a container outlives that.
        libc::_exit(128 + signal)
    }
}

fn action(signal: c_int) -> sighandler_t {
    // SAFETY: zeros are a valid `sigaction`, which is there to be written.
    unsafe {
        let mut current: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut current);
        current.sa_sigaction
    }
}

/// Also unblocks the signal, since a process inherits its parent's mask.
fn set(signal: c_int, action: sighandler_t) {
    // SAFETY: the action is one of the system's or a `Handler`, and the set is made before it is read.
    unsafe {
        libc::signal(signal, action);
        let mut only: libc::sigset_t = mem::zeroed();
        libc::sigemptyset(&mut only);
        libc::sigaddset(&mut only, signal);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &only, ptr::null_mut());
    }
}
