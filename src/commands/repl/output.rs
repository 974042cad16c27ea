//! Starts each result and each message on a line of its own.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use kleene_runtime::process::Stdout;

use super::console;

static IS_LINE_OPEN: AtomicBool = AtomicBool::new(false);

/// Standard output, where [`end_line`] knows what has been written.
pub(super) struct Lines;

impl Write for Lines {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        bytes.last().inspect(|&&last| IS_LINE_OPEN.store(last != b'\n', Relaxed));
        Stdout.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Stdout.flush()
    }
}

pub(super) fn end_line() -> io::Result<()> {
    if IS_LINE_OPEN.load(Relaxed) { writeln!(Lines) } else { Ok(()) }
}

/// Says why an entry was cut short, perhaps in the middle of a line.
pub(super) fn complain(cause: impl Display) {
    let _ = writeln!(io::stderr(), "{}{cause}", if console::is_interactive() { "\n" } else { "" });
}
