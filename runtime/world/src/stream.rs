//! An open file, and the bytes that have been read ahead from it or from another source.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write};
use std::os::unix::fs::FileExt;
use std::path::PathBuf;
use std::sync::Arc;

use crate::errors::{Failure, bad_handle};
use crate::paths::Mode;
use crate::pending::Pending;

const READ_BYTES: usize = 16 << 10;

/// Bytes that have been read, and that the program has yet to take.
#[derive(Default)]
pub(crate) struct Ahead {
    bytes: Vec<u8>,
    taken: usize,
}

impl Ahead {
    pub(crate) fn of(bytes: Vec<u8>) -> Ahead {
        Ahead { bytes, taken: 0 }
    }

    #[inline]
    pub(crate) fn unread(&self) -> &[u8] {
        &self.bytes[self.taken..]
    }

    #[inline]
    pub(crate) fn take(&mut self, count: usize) {
        self.taken += count;
    }

    fn clear(&mut self) {
        self.bytes.clear();
        self.taken = 0;
    }
}

pub(crate) struct Stream {
    pub(crate) name: PathBuf,
    pub(crate) ahead: Ahead,
    file: Arc<File>,
    mode: Mode,
    /// If it is not, it may keep a reader waiting, and what is written goes out at once.
    is_regular: bool,
    pending: Option<Pending>,
    /// Where to read next, for a file that is only read. The system's own offset would be moved by an
    /// entry at the prompt that is then undone.
    own_offset: Option<u64>,
}

impl Stream {
    pub(crate) fn new(name: PathBuf, file: File, mode: Mode) -> Stream {
        let is_regular = file.metadata().is_ok_and(|metadata| metadata.is_file());
        let file = Arc::new(file);
        Stream {
            name,
            ahead: Ahead::default(),
            pending: (is_regular && mode.writes()).then(|| Pending::new(Arc::clone(&file))),
            own_offset: (is_regular && !mode.writes()).then_some(0),
            file,
            mode,
            is_regular,
        }
    }

    /// One that goes on where the process's parent has left off, and moves that place.
    pub(crate) fn inherited(file: File) -> Stream {
        Stream { own_offset: None, ..Stream::new(PathBuf::new(), file, Mode::READ) }
    }

    pub(crate) fn may_block(&self) -> bool {
        !self.is_regular
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// Reads ahead, once all has been taken. At the end that gives nothing.
    pub(crate) fn refill(&mut self) -> Result<(), Failure> {
        if !self.mode.reads() {
            return Err(bad_handle().into());
        }
        self.flush()?;
        self.ahead.clear();
        let bytes = &mut self.ahead.bytes;
        bytes.resize(READ_BYTES, 0);
        let read = loop {
            let read = match self.own_offset {
                Some(offset) => self.file.read_at(bytes, offset),
                None => (&*self.file).read(bytes),
            };
            if !read.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted) {
                break read;
            }
        };
        bytes.truncate(*read.as_ref().unwrap_or(&0));
        self.own_offset = self.own_offset.map(|offset| offset + bytes.len() as u64);
        Ok(read.map(drop)?)
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if !self.mode.writes() {
            return Err(bad_handle());
        }
        if self.is_regular && !self.ahead.unread().is_empty() {
            self.seek(self.position()?)?;
        }
        match &self.pending {
            Some(pending) => pending.write(bytes),
            None => (&*self.file).write_all(bytes),
        }
    }

    pub(crate) fn flush(&self) -> io::Result<()> {
        self.pending.as_ref().map_or(Ok(()), Pending::flush)
    }

    pub(crate) fn position(&self) -> io::Result<u64> {
        self.flush()?;
        let offset = self.own_offset.map_or_else(|| (&*self.file).stream_position(), Ok)?;
        Ok(offset.saturating_sub(self.ahead.unread().len() as u64))
    }

    pub(crate) fn seek(&mut self, position: u64) -> io::Result<()> {
        self.flush()?;
        (&*self.file).seek(SeekFrom::Start(position))?;
        self.own_offset = self.own_offset.and(Some(position));
        self.ahead.clear();
        Ok(())
    }

    /// What has no position has no length either.
    pub(crate) fn length(&self) -> io::Result<u64> {
        self.position()?;
        Ok(self.file.metadata()?.len())
    }
}
