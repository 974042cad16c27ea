//! What a program can reach outside itself: streams, files, its arguments, clocks and the C library.
//!
//! This is the part of the runtime that knows no values, so the reference interpreter uses it too. Each
//! method of [`World`] is the primitive of the same name, on plain numbers and bytes.

mod confinement;
mod errors;
mod handles;
mod paths;
mod pending;
mod setting;
mod stream;
mod system;

pub use confinement::{Confinement, open_source};
pub use errors::{DENIED, Halt, error_text};
pub use pending::{flush_files, flush_files_if_free};
pub use setting::{Input, ReadLine, Setting};
pub use system::{entropy, math, scramble};

use std::collections::BTreeMap;

use handles::Handle;
use paths::Paths;
use system::Stopwatch;

/// All that one run, or one session, has outside itself, apart from its standard output.
pub struct World {
    setting: Setting,
    /// Answers [`World::read_line`] in place of standard input.
    read_line: Option<ReadLine>,
    handles: BTreeMap<i64, Handle>,
    next_handle: i64,
    paths: Paths,
    stopwatch: Stopwatch,
}

/// What a primitive gives. A negative number is an error code.
#[derive(Debug, PartialEq, Eq)]
pub enum Reply {
    /// A small integer.
    Number(i64),
    /// A text of bytes.
    Bytes(Vec<u8>),
}

impl World {
    /// A world in which only the three standard streams are open.
    pub fn new(setting: Setting) -> World {
        let handles = BTreeMap::from_iter((0..).zip(Handle::standard(&setting.input)));
        World {
            read_line: matches!(setting.input, Input::Unchosen).then_some(setting::next_line),
            next_handle: handles.len() as i64,
            handles,
            paths: Paths::new(setting.forbids_files),
            stopwatch: Stopwatch::start(),
            setting,
        }
    }

    /// Has `read_line` answer the primitive of that name, in place of standard input.
    pub fn reading(self, read_line: ReadLine) -> World {
        World { read_line: Some(read_line), ..self }
    }

    /// Must come before each run of a session, which may be in a new copy of the process.
    pub fn begin_run(&mut self) {
        self.stopwatch.resume();
    }

    /// Flushes every file, and leaves it open. The error names one that could not be written.
    pub fn end_run(&mut self) -> Result<(), String> {
        self.stopwatch.pause();
        let outcomes: Vec<_> = self.handles.values().map(Handle::flush_at_end).collect();
        outcomes.into_iter().collect()
    }

    /// The word of the command line at `index`, or 0 beyond the last.
    pub fn word(&self, index: i64) -> Reply {
        let word = usize::try_from(index).ok().and_then(|index| self.setting.words.get(index));
        word.cloned().map_or(Reply::Number(0), Reply::Bytes)
    }

    /// Microseconds: with 0 of processor time, and with 1 since the Unix epoch.
    pub fn clock(&self, which: i64) -> i64 {
        match which {
            0 => self.stopwatch.elapsed(),
            1 => system::since_epoch(),
            _ => errors::code(&errors::invalid()),
        }
    }
}

/// The world of [`Setting::usual`].
impl Default for World {
    fn default() -> World {
        World::new(Setting::usual())
    }
}
