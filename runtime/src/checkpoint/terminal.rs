//! Puts the terminal back as it was, after a process that was reading keys has been ended.

use std::mem;
use std::sync::OnceLock;

use libc::{STDIN_FILENO, STDOUT_FILENO, termios};

use crate::process::write_if_ready;

/// A line editor asks the terminal to mark what is pasted. This takes that back, and ends the line.
const STOP_EDITING: &[u8] = b"\x1b[?2004l\n";

static USUAL_MODES: OnceLock<Option<termios>> = OnceLock::new();

pub(super) fn remember() {
    USUAL_MODES.get_or_init(modes);
}

/// A signal handler may call this.
pub(super) fn restore() {
    let (Some(Some(usual)), Some(current)) = (USUAL_MODES.get(), modes()) else { return };
    // SAFETY: `usual` is there to be read, and the other calls touch no memory.
    unsafe {
        // A shell that has taken the terminal back has set modes of its own.
        let foreground = libc::tcgetpgrp(STDIN_FILENO);
        let is_taken = foreground > 0 && foreground != libc::getpgrp();
        if is_taken || current.c_lflag == usual.c_lflag {
            return;
        }
        libc::tcsetattr(STDIN_FILENO, libc::TCSANOW, usual);
        if libc::isatty(STDOUT_FILENO) == 1 {
            write_if_ready(STDOUT_FILENO, STOP_EDITING);
        }
    }
}

fn modes() -> Option<termios> {
    // SAFETY: zeros are a valid `termios`, which is there to be written.
    unsafe {
        let mut modes: termios = mem::zeroed();
        (libc::tcgetattr(STDIN_FILENO, &mut modes) == 0).then_some(modes)
    }
}
