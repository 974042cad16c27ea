//! The text of a program, and places in it.

mod entries;
mod files;

use std::ops::Range;

use kleene_ir::Place;

pub use entries::Origin;
pub use entries::{Entry, PROGRESS};
pub use files::{File, Files, beside};

/// The size of the largest source file.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// A stretch of a [`Source`], in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// The first byte alone, which must be a whole character.
    pub fn first_byte(self) -> Span {
        Span { start: self.start, end: self.start + 1 }
    }

    /// The bytes that it covers.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }
}

/// A named text whose lines all end in a line feed alone.
#[derive(Clone, Debug)]
pub struct Source {
    entries: Vec<Entry>,
    text: String,
    line_starts: Vec<u32>,
    /// The bytes that continue a character. They take up no column.
    continuations: Vec<u32>,
}

impl Source {
    /// A source from text. `name` is what diagnostics call it.
    pub fn new(name: impl Into<String>, text: &str) -> Source {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let offsets = |wanted: fn(u8) -> bool| {
            let found = (0u32..).zip(text.bytes()).filter(move |&(_, byte)| wanted(byte));
            found.map(|(offset, _)| offset)
        };
        let after_breaks = offsets(|byte| byte == b'\n').map(|offset| offset + 1);
        let line_starts = [0].into_iter().chain(after_breaks).collect();
        let continuations = offsets(|byte| byte & 0xc0 == 0x80).collect();
        let (name, range) = (name.into(), 0..text.len());
        let entries = vec![Entry { name, origin: Origin::Program, range, failed_at: None }];
        Source { entries, text, line_starts, continuations }
    }

    /// A source from the bytes of a file, decoded and no more. [`Language::read`](crate::Language::read) is
    /// for programs.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Source {
        Source::new(name, &crate::encoding::decode(bytes).text)
    }

    /// Replaces some characters, which are in order. Each replacement takes up one column, unless it is empty.
    pub fn edited(self, edits: &[(Range<usize>, &str)]) -> Source {
        let (mut text, mut done, mut widthless) = (String::new(), 0, Vec::new());
        for (range, replacement) in edits {
            text += &self.text[done..range.start];
            widthless.extend((text.len() + 1..text.len() + replacement.len()).map(|at| at as u32));
            text += replacement;
            done = range.end;
        }
        let mut source = Source::new(self.name(), &(text + &self.text[done..]));
        source.continuations.extend(widthless);
        source.continuations.sort_unstable();
        source
    }

    /// What diagnostics call it.
    pub fn name(&self) -> &str {
        &self.newest().name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where `span` starts.
    pub fn place(&self, span: Span) -> Place {
        let line = self.line_starts.partition_point(|&start| start <= span.start);
        let characters = |end: u32| end - self.continuations.partition_point(|&at| at < end) as u32;
        let column = characters(span.start) - characters(self.line_starts[line - 1]) + 1;
        Place { line: line as u32, column }
    }

    /// The character at `place`, or nothing at the end of a line.
    pub fn span_at(&self, place: Place) -> Span {
        let line = self.line(place.line);
        let mut characters = self.text[line.clone()].char_indices();
        match characters.nth(place.column.saturating_sub(1) as usize) {
            Some((at, character)) => line.start + at..line.start + at + character.len_utf8(),
            None => line.end..line.end,
        }
        .into()
    }

    /// The bytes of a line, counting from 1, without its line feed.
    pub fn line(&self, line: u32) -> Range<usize> {
        let start = |index: u32| self.line_starts.get(index as usize).map(|&start| start as usize);
        let end = start(line).map_or(self.text.len(), |next| next.saturating_sub(1));
        start(line.saturating_sub(1)).unwrap_or(end)..end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let source = Source::new("f", "é\r\n↦\t↦ x\ry");
        for (name, line, column) in [("x", 2, 5), ("y", 3, 1)] {
            let offset = source.text().find(name).unwrap();
            let span = Span::from(offset..offset + 1);
            assert_eq!(source.place(span), Place { line, column });
            assert_eq!(source.span_at(Place { line, column }), span);
        }
    }

    #[test]
    fn encodings_give_the_same_text() {
        let encodings: [&[u8]; 4] =
            [b"\xc3\xa9;", b"\xef\xbb\xbf\xc3\xa9;", b"\xff\xfe\xe9\0;\0", b"\xe9;"];
        for bytes in encodings {
            assert_eq!(Source::decode("f", bytes).text(), "é;");
        }
    }
}
