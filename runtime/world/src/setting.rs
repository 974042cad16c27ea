//! What whoever starts a run chooses of its world.

use std::io::{self, BufRead};
use std::sync::{LazyLock, Mutex, PoisonError};

/// Gives the bytes of the next line of input, without its newline.
pub type ReadLine = fn() -> Option<Vec<u8>>;

static USUAL: LazyLock<Mutex<Setting>> = LazyLock::new(Mutex::default);

/// What a [`World`](crate::World) starts from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Setting {
    /// The program's name, and then its arguments.
    pub words: Vec<Vec<u8>>,
    /// Its standard input.
    pub input: Input,
    /// Whether every file, folder and environment variable is refused.
    pub forbids_files: bool,
    /// Is called before each write to a file, so that the process can arrange to
    /// [flush it](crate::flush_files) on a signal.
    pub before_writing: Option<fn()>,
}

/// Where standard input comes from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Input {
    /// Handle 0 is empty, and only the primitive `read_line` reads the process's own, which is what
    /// clients of the first release rely on.
    #[default]
    Unchosen,
    /// These bytes.
    Bytes(Vec<u8>),
    /// The process's own, of which more may be read than the program takes.
    Process,
    /// The process's own, a line at a time through this function, so that a prompt can share it.
    Lines(ReadLine),
}

impl Setting {
    /// No input and no files.
    pub fn sealed() -> Setting {
        Setting { input: Input::Bytes(Vec::new()), forbids_files: true, ..Setting::default() }
    }

    /// That of a run which is given no other, such as one within a view.
    pub fn usual() -> Setting {
        USUAL.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Changes that for the whole process. This is for a command, which owns its process.
    pub fn change_usual(change: impl FnOnce(&mut Setting)) {
        change(&mut USUAL.lock().unwrap_or_else(PoisonError::into_inner));
    }
}

/// Goes through the standard library's buffer, so that the rest of the process loses nothing.
pub(crate) fn next_line() -> Option<Vec<u8>> {
    io::stdin().lock().split(b'\n').next()?.ok()
}
