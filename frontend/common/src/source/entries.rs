//! The source of a session at the prompt: all its entries so far, one after another.
//!
//! A front end reads them all, takes only the definitions from the earlier ones, and compiles the last. So
//! it keeps no state between entries, and a view sees the same definitions as a run does.

use std::ops::Range;

use dashu_int::IBig;
use kleene_ir::Place;

use super::{Source, Span};

/// The shared global in which a run may keep the offset of the phrase that it has reached.
pub const PROGRESS: &str = "progress";

/// Where an entry came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// It is a whole program, and part of no session.
    Program,
    /// It is a file that was loaded into a session.
    File,
    /// It was typed, starting on this line of the session.
    Prompt(u32),
}

/// One part of a session, or all of a file.
#[derive(Clone, Debug)]
pub struct Entry {
    /// What its diagnostics call it.
    pub name: String,
    /// Where it came from.
    pub origin: Origin,
    /// Its bytes in the text of the source.
    pub range: Range<usize>,
    /// The offset of the phrase in which its run failed, if the language keeps track of that.
    pub failed_at: Option<usize>,
}

impl Entry {
    /// Whether it was typed at the prompt.
    pub fn is_typed(&self) -> bool {
        matches!(self.origin, Origin::Prompt(_))
    }

    /// Whether it is the same file as an `earlier` entry, loaded again.
    pub fn reloads(&self, earlier: &Entry) -> bool {
        self.origin == Origin::File
            && self.name == earlier.name
            && self.range.start > earlier.range.start
    }
}

impl Source {
    /// A session whose only entry is empty.
    pub fn session() -> Source {
        let mut source = Source::new("", "");
        source.entries[0].origin = Origin::Prompt(1);
        source
    }

    /// This session with one more entry.
    pub fn followed_by(&self, entry: &Source, origin: Origin) -> Source {
        let (mut session, start) = (self.clone(), self.text.len() + 1);
        let moved = |&offset: &u32| offset + start as u32;
        session.text.extend(["\n", &entry.text]);
        session.line_starts.extend(entry.line_starts.iter().map(moved));
        session.continuations.extend(entry.continuations.iter().map(moved));
        let (name, range) = (entry.name().to_owned(), start..session.text.len());
        session.entries.push(Entry { name, origin, range, failed_at: None });
        session
    }

    /// Records that the run of the last entry has failed, and left these shared globals.
    pub fn note_failure(&mut self, globals: &[(String, IBig)]) {
        let progress = globals.iter().find(|(name, _)| name == PROGRESS);
        let newest = self.entries.last_mut().expect("a source has an entry");
        newest.failed_at = progress.and_then(|(_, offset)| offset.try_into().ok());
    }

    /// The name of the entry that has a place, and the place as that entry counts its lines.
    pub fn locate(&self, place: Place) -> (&str, Place) {
        let entry = self.entry_at(self.line(place.line).into());
        let first = if let Origin::Prompt(line) = entry.origin { line } else { 1 };
        let line = place.line + first - self.place(entry.range.clone().into()).line;
        (&entry.name, Place { line, ..place })
    }

    /// `FILE:LINE:COLUMN`.
    pub fn address(&self, span: Span) -> String {
        let (name, Place { line, column }) = self.locate(self.place(span));
        format!("{name}:{line}:{column}")
    }

    /// Whether this is what a prompt has been given so far.
    pub fn is_session(&self) -> bool {
        self.newest().origin != Origin::Program
    }

    /// Oldest first. A program has just one.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The last entry.
    pub fn newest(&self) -> &Entry {
        self.entries.last().expect("a source has an entry")
    }

    /// The entry in which `span` starts.
    pub fn entry_at(&self, span: Span) -> &Entry {
        &self.entries[self.entry_index(span)]
    }

    /// The position of that entry.
    pub fn entry_index(&self, span: Span) -> usize {
        self.entries.partition_point(|entry| entry.range.start <= span.range().start) - 1
    }

    /// Whether `span` is in an entry that has been run already.
    pub fn is_past(&self, span: Span) -> bool {
        span.range().start < self.newest().range.start
    }
}
