//! The primitives on paths. Every path that a program names comes through here.

use std::collections::BTreeSet;
use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use crate::errors::{self, denied, invalid};
use crate::{Confinement, Reply, World};

const KIND: i64 = 0;
const REMOVE_FILE: i64 = 1;
const RENAME: i64 = 2;
const MAKE_FOLDER: i64 = 3;
const REMOVE_FOLDER: i64 = 4;
const LIST_FOLDER: i64 = 5;
const CURRENT_FOLDER: i64 = 6;
const TEMPORARY_FOLDER: i64 = 7;
const VARIABLE: i64 = 8;
const CHANGE_FOLDER: i64 = 9;
const LIST_VARIABLES: i64 = 10;

impl World {
    /// Asks about a path or changes what is there.
    pub fn ask_path(&mut self, operation: i64, path: &[u8], other: &[u8]) -> Reply {
        let answer = self.paths.ask(operation, from_bytes(path), from_bytes(other));
        answer.unwrap_or_else(|error| Reply::Number(errors::code(&error)))
    }

    /// Where `create_file` is to put the file that it calls `path`. None if that is known to be taken.
    pub fn place_for_new(&self, path: &Path) -> io::Result<Option<PathBuf>> {
        let (confinement, path) = (self.paths.confinement()?, self.paths.full(path)?);
        confinement.map_or_else(|| Ok(Some(path.clone())), |it| it.place_for_new(&path))
    }
}

pub(crate) struct Paths {
    forbids_files: bool,
    /// The program's current folder, if it has changed that. The process's own never changes.
    folder: Option<PathBuf>,
}

impl Paths {
    pub(crate) fn new(forbids_files: bool) -> Paths {
        Paths { forbids_files, folder: None }
    }

    pub(crate) fn open(&self, path: &Path, mode: Mode) -> io::Result<File> {
        let path = self.checked(path, |confinement, path| confinement.openable(path, mode))?;
        OpenOptions::new()
            .read(mode.reads())
            .write(mode.writes())
            .custom_flags(mode.flags())
            .open(path)
    }

    fn ask(&mut self, operation: i64, path: &Path, other: &Path) -> io::Result<Reply> {
        let confinement = self.confinement()?;
        let done = |()| Reply::Number(0);
        let bytes = |text: OsString| Reply::Bytes(text.into_vec());
        match operation {
            KIND => self.kind(path).map(Reply::Number),
            REMOVE_FILE => fs::remove_file(self.checked(path, Confinement::own)?).map(done),
            RENAME => {
                let from = self.checked(path, Confinement::own)?;
                let to = self.checked(other, |it, to| it.destination(&from, to))?;
                fs::rename(from, to).map(done)
            }
            MAKE_FOLDER => fs::create_dir(self.checked(path, Confinement::unused)?).map(done),
            REMOVE_FOLDER => fs::remove_dir(self.checked(path, Confinement::own)?).map(done),
            LIST_FOLDER => {
                let names = match confinement {
                    Some(it) => it.names_in(&self.full(path)?, path.is_relative())?,
                    None => names_in(&self.full(path)?)?,
                };
                Ok(listing(names))
            }
            CURRENT_FOLDER => {
                Ok(bytes(self.folder.clone().map_or_else(env::current_dir, Ok)?.into()))
            }
            TEMPORARY_FOLDER => {
                Ok(bytes(confinement.map_or_else(env::temp_dir, |it| it.scratch().into()).into()))
            }
            VARIABLE if confinement.is_some() => Err(denied()),
            VARIABLE => env::var_os(path).map(bytes).ok_or_else(|| errors::system(libc::ENOENT)),
            LIST_VARIABLES => Ok(listing(env::vars_os().map(|(name, _)| name).collect())),
            CHANGE_FOLDER => {
                // The dot makes the system ask whether it is a folder that may be entered.
                let folder = self.checked(path, Confinement::enterable)?.join(".");
                fs::metadata(&folder)?;
                self.folder = Some(fs::canonicalize(folder)?);
                Ok(done(()))
            }
            _ => Err(invalid()),
        }
    }

    fn kind(&self, path: &Path) -> io::Result<i64> {
        match self.checked(path, Confinement::visible).and_then(fs::metadata) {
            Ok(metadata) => Ok(if metadata.is_dir() { 2 } else { 1 }),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(0)
            }
            Err(error) => Err(error),
        }
    }

    /// The path to give to the system, by `rule` if the process is confined.
    fn checked(
        &self,
        path: &Path,
        rule: impl FnOnce(&Confinement, &Path) -> io::Result<PathBuf>,
    ) -> io::Result<PathBuf> {
        match self.confinement()? {
            Some(confinement) => rule(confinement, &self.full(path)?),
            None => self.full(path),
        }
    }

    fn confinement(&self) -> io::Result<Option<&'static Confinement>> {
        if self.forbids_files { Err(denied()) } else { Confinement::of_process() }
    }

    fn full(&self, path: &Path) -> io::Result<PathBuf> {
        if path.as_os_str().is_empty() {
            return Err(errors::system(libc::ENOENT));
        }
        Ok(self.folder.as_ref().map_or_else(|| path.to_owned(), |folder| folder.join(path)))
    }
}

/// Each name is ended by a zero.
fn listing(names: BTreeSet<OsString>) -> Reply {
    Reply::Bytes(
        names.into_iter().flat_map(|name| name.into_vec().into_iter().chain([0])).collect(),
    )
}

pub(crate) fn from_bytes(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

/// In byte order, so that a program's output does not depend on the file system.
pub(crate) fn names_in(folder: &Path) -> io::Result<BTreeSet<OsString>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect()
}

/// How a file is to be opened: a sum of the constants here.
#[derive(Clone, Copy)]
pub(crate) struct Mode(i64);

impl Mode {
    pub(crate) const READ: Mode = Mode(1);
    const WRITE: Mode = Mode(2);
    const APPEND: Mode = Mode(4);
    const CREATE: Mode = Mode(8);
    pub(crate) const TRUNCATE: Mode = Mode(16);
    pub(crate) const EXCLUSIVE: Mode = Mode(32);

    pub(crate) fn new(sum: i64) -> io::Result<Mode> {
        if (0..2 * Mode::EXCLUSIVE.0).contains(&sum) { Ok(Mode(sum)) } else { Err(invalid()) }
    }

    pub(crate) fn has(self, part: Mode) -> bool {
        self.0 & part.0 != 0
    }

    /// As in C, a file that is not opened for writing is opened for reading.
    pub(crate) fn reads(self) -> bool {
        self.has(Mode::READ) || !self.writes()
    }

    pub(crate) fn writes(self) -> bool {
        self.has(Mode::WRITE) || self.has(Mode::APPEND)
    }

    /// Whether anything on the disk may change.
    pub(crate) fn changes(self) -> bool {
        self.writes() || self.has(Mode::CREATE) || self.has(Mode::TRUNCATE)
    }

    fn flags(self) -> libc::c_int {
        let all = [
            (Mode::APPEND, libc::O_APPEND),
            (Mode::CREATE, libc::O_CREAT),
            (Mode::TRUNCATE, libc::O_TRUNC),
            (Mode::EXCLUSIVE, libc::O_EXCL),
        ];
        all.into_iter().filter(|&(part, _)| self.has(part)).map(|(_, flag)| flag).sum()
    }
}
