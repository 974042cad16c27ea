//! The primitives on handles. Each is given standard output, which belongs to its caller.

use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;

use crate::errors::{self, Failure, bad_handle, invalid};
use crate::paths::{self, Mode};
use crate::stream::{Ahead, Stream};
use crate::{Halt, Input, ReadLine, Reply, World};

const STANDARD_INPUT: i64 = 0;
/// What `read_byte` gives at the end.
const END: i64 = 256;
/// A larger position or length would be no small integer.
const LARGEST: u64 = (1 << 62) - 1;

const CLOSE: i64 = 0;
const FLUSH: i64 = 1;
const POSITION: i64 = 2;
const SEEK: i64 = 3;
const LENGTH: i64 = 4;
const IS_TERMINAL: i64 = 5;

pub(crate) enum Handle {
    /// These bytes, and then the lines that a function gives.
    Given(Ahead, Option<ReadLine>),
    File(Stream),
    Output,
    Errors,
}

impl World {
    /// Gives a handle that has not been used before.
    pub fn open_file(&mut self, path: &[u8], mode: i64) -> i64 {
        let path = paths::from_bytes(path);
        let opened = Mode::new(mode)
            .and_then(|mode| Ok(Stream::new(path.into(), self.paths.open(path, mode)?, mode)));
        match opened {
            Ok(stream) => {
                self.handles.insert(self.next_handle, Handle::File(stream));
                self.next_handle += 1;
                self.next_handle - 1
            }
            Err(error) => errors::code(&error),
        }
    }

    /// The next byte, or 256 at the end.
    #[inline]
    pub fn read_byte(
        &mut self,
        handle: i64,
        consumes: bool,
        output: &mut dyn Write,
    ) -> Result<i64, Halt> {
        let ahead = match self.ahead(handle, output) {
            Ok(ahead) => ahead,
            Err(failure) => return failure.code(),
        };
        let Some(&byte) = ahead.unread().first() else { return Ok(END) };
        ahead.take(consumes.into());
        Ok(byte.into())
    }

    /// Up to `most` bytes, ending early after the byte `delimiter`. It halts once it has more than `room`.
    pub fn read_bytes(
        &mut self,
        handle: i64,
        (most, delimiter): (i64, i64),
        room: usize,
        output: &mut dyn Write,
    ) -> Result<Reply, Halt> {
        let read = match usize::try_from(most) {
            _ if !self.handles.contains_key(&handle) => Err(bad_handle().into()),
            Ok(most) => self.gather(handle, (most, delimiter.try_into().ok()), room, output),
            Err(_) => Err(invalid().into()),
        };
        read.map(Reply::Bytes).or_else(|failure| failure.code().map(Reply::Number))
    }

    /// The next line of standard input without its newline, or 0 at the end or on an error.
    pub fn read_line(&mut self, room: usize, output: &mut dyn Write) -> Result<Reply, Halt> {
        if let Some(read_line) = self.read_line {
            output.flush().map_err(Halt::Output)?;
            return Ok(read_line().map_or(Reply::Number(0), Reply::Bytes));
        }
        Ok(match self.read_bytes(STANDARD_INPUT, (i64::MAX, b'\n'.into()), room, output)? {
            Reply::Bytes(mut line) if !line.is_empty() => {
                line.pop_if(|last| *last == b'\n');
                Reply::Bytes(line)
            }
            _ => Reply::Number(0),
        })
    }

    /// Gives 0 if all of `bytes` are taken.
    pub fn write_file(
        &mut self,
        handle: i64,
        bytes: &[u8],
        output: &mut dyn Write,
    ) -> Result<i64, Halt> {
        let written = match self.handles.get_mut(&handle) {
            Some(Handle::Output) => Ok(output.write_all(bytes).map_err(Halt::Output)?),
            Some(Handle::Errors) => {
                output.flush().map_err(Halt::Output)?;
                io::stderr().write_all(bytes)
            }
            Some(Handle::File(stream)) => {
                self.setting.before_writing.into_iter().for_each(|prepare| prepare());
                if stream.may_block() {
                    // It may be standard output under another name.
                    output.flush().map_err(Halt::Output)?;
                }
                stream.write(bytes)
            }
            Some(Handle::Given(..)) | None => Err(bad_handle()),
        };
        Ok(written.map_or_else(|error| errors::code(&error), |()| 0))
    }

    /// Closes, flushes, moves within or asks about a stream. A handle is closed even if its flush fails.
    pub fn control_file(
        &mut self,
        handle: i64,
        (operation, n): (i64, i64),
        output: &mut dyn Write,
    ) -> Result<i64, Halt> {
        let is_process = matches!(self.setting.input, Input::Process | Input::Lines(_));
        let answer = match (operation, self.handles.get_mut(&handle)) {
            (_, None) => Err(bad_handle()),
            (CLOSE | FLUSH, Some(Handle::Output)) => {
                Ok(output.flush().map(|()| 0).map_err(Halt::Output)?)
            }
            (CLOSE | FLUSH, Some(Handle::File(stream))) => stream.flush().map(|()| 0),
            (CLOSE | FLUSH, _) => Ok(0),
            (POSITION, Some(Handle::File(stream))) => stream.position(),
            (SEEK, Some(Handle::File(stream))) => {
                u64::try_from(n).map_err(|_| invalid()).and_then(|to| stream.seek(to)).map(|()| 0)
            }
            (LENGTH, Some(Handle::File(stream))) => stream.length(),
            (POSITION | SEEK | LENGTH, _) => Err(errors::system(libc::ESPIPE)),
            (IS_TERMINAL, Some(Handle::File(stream))) => Ok(stream.is_terminal().into()),
            (IS_TERMINAL, Some(standard)) => Ok((is_process && standard.is_terminal()).into()),
            _ => Err(invalid()),
        };
        if operation == CLOSE {
            self.handles.remove(&handle);
        }
        Ok(answer.map_or_else(|error| errors::code(&error), |number| number.min(LARGEST) as i64))
    }

    fn gather(
        &mut self,
        handle: i64,
        (most, delimiter): (usize, Option<u8>),
        room: usize,
        output: &mut dyn Write,
    ) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        while bytes.len() < most {
            let ahead = match self.ahead(handle, output) {
                // What has been taken is not lost, and the next read meets the error again.
                Err(Failure::Code(_)) if !bytes.is_empty() => break,
                ahead => ahead?,
            };
            let offered = &ahead.unread()[..ahead.unread().len().min(most - bytes.len())];
            let found = delimiter.and_then(|last| offered.iter().position(|&byte| byte == last));
            let count = found.map_or(offered.len(), |index| index + 1);
            if bytes.len() + count > room {
                return Err(Halt::OutOfMemory.into());
            }
            bytes.extend_from_slice(&offered[..count]);
            ahead.take(count);
            if count == 0 || found.is_some() {
                break;
            }
        }
        Ok(bytes)
    }

    /// What there is to read, which is nothing only at the end.
    #[inline]
    fn ahead(&mut self, handle: i64, output: &mut dyn Write) -> Result<&mut Ahead, Failure> {
        match self.handles.get_mut(&handle) {
            Some(Handle::File(stream)) => {
                if stream.ahead.unread().is_empty() {
                    if stream.may_block() {
                        output.flush().map_err(Halt::Output)?;
                    }
                    stream.refill()?;
                }
                Ok(&mut stream.ahead)
            }
            Some(Handle::Given(ahead, more)) => {
                if let (Some(read_line), []) = (more, ahead.unread()) {
                    output.flush().map_err(Halt::Output)?;
                    let line = read_line().map(|line| [&line[..], b"\n"].concat());
                    *ahead = Ahead::of(line.unwrap_or_default());
                }
                Ok(ahead)
            }
            _ => Err(bad_handle().into()),
        }
    }
}

impl Handle {
    /// Handles 0, 1 and 2.
    pub(crate) fn standard(input: &Input) -> [Handle; 3] {
        let input = match input {
            Input::Process if let Ok(own) = io::stdin().as_fd().try_clone_to_owned() => {
                Handle::File(Stream::inherited(own.into()))
            }
            Input::Unchosen | Input::Process => Handle::Given(Ahead::default(), None),
            Input::Bytes(bytes) => Handle::Given(Ahead::of(bytes.clone()), None),
            Input::Lines(read_line) => Handle::Given(Ahead::default(), Some(*read_line)),
        };
        [input, Handle::Output, Handle::Errors]
    }

    pub(crate) fn flush_at_end(&self) -> Result<(), String> {
        let Handle::File(stream) = self else { return Ok(()) };
        let name = stream.name.display();
        stream.flush().map_err(|error| format!("cannot write {name}: {}", error.kind()))
    }

    /// Whether the process's stream that this stands for is a terminal.
    fn is_terminal(&self) -> bool {
        match self {
            Handle::Output => io::stdout().is_terminal(),
            Handle::Errors => io::stderr().is_terminal(),
            Handle::Given(..) | Handle::File(_) => io::stdin().is_terminal(),
        }
    }
}
