//! The further source files of a program, which a front end reads as it meets their names.
//!
//! Their spans and lines carry on after those of the program's own source, so a span or a place is still all
//! that a later stage needs to keep.

use std::cell::OnceCell;
use std::io;
use std::path::{Component, Path, PathBuf};

use kleene_ir::{Builder, Place};

use super::{MAX_SOURCE_BYTES, Origin, Source, Span};
use crate::reading::{self, Mending};
use crate::{Diagnostic, Error, Options};

/// In a session the further files start on this line, so that they stay where they are as it grows.
const BEYOND_ANY_SESSION: u32 = 1 << 28;

/// The most files that one program may have.
const MOST_FILES: usize = 1_000;

/// A program's own source, and the files that it has named so far. Adding one needs no `&mut`, since a front end
/// still borrows names from the others.
pub struct Files<'a> {
    own: &'a Source,
    options: &'a Options,
    mend: fn(&str) -> Mending,
    first: OnceCell<Box<File>>,
}

/// One further file.
pub struct File {
    pub(crate) source: Source,
    /// The offset of its first byte, and the number of its first line.
    pub(crate) start: usize,
    first_line: u32,
    next: OnceCell<Box<File>>,
}

impl File {
    /// Its path.
    pub fn name(&self) -> &str {
        self.source.name()
    }

    /// Its text, and the offset that spans give to the start of that.
    pub fn text(&self) -> (&str, usize) {
        (self.source.text(), self.start)
    }
}

impl<'a> Files<'a> {
    /// Does something that may read a program's other files, and may fail in one of them.
    pub fn with<T>(
        own: &Source,
        options: &Options,
        mend: fn(&str) -> Mending,
        work: impl for<'s> FnOnce(&'s Files<'s>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let files = Files::new(own, options, mend);
        work(&files).map_err(|error| files.rejecting(error))
    }

    /// None has been read yet. `mend` is that of the [language](crate::Language::mend).
    pub fn new(own: &'a Source, options: &'a Options, mend: fn(&str) -> Mending) -> Self {
        Files { own, options, mend, first: OnceCell::new() }
    }

    /// The program's own source.
    pub fn own(&self) -> &'a Source {
        self.own
    }

    /// Whether any file may be read.
    pub fn may_read(&self) -> bool {
        self.options.read_file.is_some()
    }

    /// The path that `name` stands for where it is written at `span`.
    pub fn path(&self, name: &str, span: Span) -> PathBuf {
        beside(self.locate(span).0, name)
    }

    /// Reads the file at `path`, which the program names at `span`. Gives nothing if there is no such file.
    pub fn read(&self, path: &Path, span: Span) -> Result<Option<&File>, Diagnostic> {
        let name = path.display().to_string();
        let refusal =
            |why: &str| Diagnostic::error(format!("cannot read {name}: {why}")).at(span, "");
        let read = self.options.read_file.ok_or_else(|| refusal("no file may be read here"))?;
        let bytes = match read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            other => other.map_err(|error| refusal(&error.to_string()))?,
        };
        let (source, _) = reading::read(&name, &bytes, self.mend)
            .map_err(|_| refusal("it is not the text of a program"))?;
        let lines = |source: &Source| source.line_starts.len() as u32;
        let (slot, start, first_line) = match self.all().last() {
            Some(last) => (
                &last.next,
                last.start + last.source.text.len(),
                last.first_line + lines(&last.source),
            ),
            None if self.own.is_session() => (&self.first, self.own.text.len(), BEYOND_ANY_SESSION),
            None => (&self.first, self.own.text.len(), 1 + lines(self.own)),
        };
        if self.all().count() == MOST_FILES || start > MAX_SOURCE_BYTES {
            return Err(Diagnostic::limit("size limit reached: too many source files").at(span, ""));
        }
        let file = File { source, start: start + 1, first_line, next: OnceCell::new() };
        Ok(Some(slot.get_or_init(|| Box::new(file))))
    }

    /// Where `span` starts, as the IR counts lines.
    pub fn place(&self, span: Span) -> Place {
        match self.holding(span) {
            Some((file, place)) => Place { line: place.line + file.first_line - 1, ..place },
            None => self.own.place(span),
        }
    }

    /// The name of the file in which `span` starts, and the place in that.
    pub fn locate(&self, span: Span) -> (&str, Place) {
        match self.holding(span) {
            Some((file, place)) => (file.name(), place),
            None => self.own.locate(self.own.place(span)),
        }
    }

    /// Tells a program which of its lines are in which file.
    pub fn declare(&self, ir: &mut Builder) {
        self.all().for_each(|file| ir.add_file(file.name(), file.first_line));
    }

    /// Lets a diagnostic quote any of the files.
    pub fn quoting(&self, diagnostic: Diagnostic) -> Diagnostic {
        let join = |all: Source, file: &File| all.followed_by(&file.source, Origin::File);
        match self.first.get() {
            Some(_) => diagnostic.within(&self.all().fold(self.own.clone(), join)),
            None => diagnostic,
        }
    }

    /// The same, for all the diagnostics of an error.
    fn rejecting(&self, error: Error) -> Error {
        match error {
            Error::Rejected(all) => {
                Error::Rejected(all.into_iter().map(|it| self.quoting(it)).collect())
            }
            other => other,
        }
    }

    fn holding(&self, span: Span) -> Option<(&File, Place)> {
        let offset = span.range().start;
        let file = self.all().take_while(|file| file.start <= offset).last()?;
        Some((file, file.source.place((offset - file.start..offset - file.start).into())))
    }

    fn all(&self) -> impl Iterator<Item = &File> {
        std::iter::successors(self.first.get(), |file| file.next.get()).map(|file| &**file)
    }
}

/// The path of `name` in the folder of `file`. It has no `.`, and no `..` after a folder, so that a cycle of
/// files soon repeats a path.
pub fn beside(file: &str, name: &str) -> PathBuf {
    let mut simple = PathBuf::new();
    for component in Path::new(file).parent().unwrap_or(Path::new("")).join(name).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if simple.file_name().is_some() => _ = simple.pop(),
            other => simple.push(other),
        }
    }
    simple
}
