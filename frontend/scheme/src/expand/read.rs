//! The reader of the top rung, which has the lexical syntax of both Racket and R7RS.

use super::atoms::{character, number, unescape};
use super::syntax::{Arena, Node, Syntax};
use crate::parse::not_supported;
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, MAX_NESTING, Span};
use kleene_kernel::datum::{Data, Datum};
use kleene_kernel::read::malformed;

/// Each abbreviation comes before those that start it.
const ABBREVIATIONS: [(&str, &str); 8] = [
    ("'", "quote"),
    ("`", "quasiquote"),
    (",@", "unquote-splicing"),
    (",", "unquote"),
    ("#'", "syntax"),
    ("#`", "quasisyntax"),
    ("#,@", "unsyntax-splicing"),
    ("#,", "unsyntax"),
];

/// The notations that end in a list or a string, and what the library makes their values with.
const MADE: [(&str, &str); 8] = [
    ("#u8", "literal-bytevector"),
    ("#vu8", "literal-bytevector"),
    ("#", "literal-bytevector"),
    ("#hash", "literal-hash"),
    ("#hasheq", "literal-hasheq"),
    ("#hasheqv", "literal-hasheq"),
    ("#rx", "literal-regexp"),
    ("#px", "literal-pregexp"),
];

pub(super) struct Text {
    /// What follows `#lang`, and the place of that line.
    pub(super) language: Option<(String, Span)>,
    pub(super) forms: Vec<Syntax>,
}

/// Reads `text`, whose spans start at `base`.
pub(super) fn read(text: &str, base: usize, arena: &mut Arena) -> Parsed<Text> {
    let mut reader =
        Reader { rest: text, end: base + text.len(), arena, depth: 0, folds_case: false };
    reader.skip()?;
    let language = reader.rest.strip_prefix("#lang ").map(|line| {
        let (start, name) = (reader.offset(), line.split(['\n', ';']).next().unwrap_or_default());
        reader.rest = &line[name.len()..];
        (name.trim().to_owned(), reader.since(start))
    });
    let mut forms = Vec::new();
    while reader.skip().map(|()| !reader.rest.is_empty())? {
        forms.push(reader.datum()?);
    }
    Ok(Text { language, forms })
}

struct Reader<'t, 'a> {
    rest: &'t str,
    /// The offset of the end of the text.
    end: usize,
    arena: &'a mut Arena,
    depth: usize,
    folds_case: bool,
}

impl<'t> Reader<'t, '_> {
    fn datum(&mut self) -> Parsed<Syntax> {
        if self.depth == MAX_NESTING {
            let message = format!("nesting limit reached: more than {MAX_NESTING} levels");
            return Err(
                Diagnostic::limit(message).at(self.next_span(), "this is nested too deeply")
            );
        }
        self.depth += 1;
        let datum = self.skip().and_then(|()| self.next_datum());
        self.depth -= 1;
        datum
    }

    fn next_datum(&mut self) -> Parsed<Syntax> {
        let start = self.offset();
        if let Some(&(_, name)) = ABBREVIATIONS.iter().find(|(mark, _)| self.eat(mark)) {
            let name = Node::Name(self.arena.written(name));
            let items = [self.arena.add(name, self.since(start)), self.datum()?];
            return Ok(self.arena.list(&items, self.since(start)));
        }
        let data = match self.rest.chars().next() {
            Some('(' | '[' | '{') => return self.list(start),
            Some('"') => Data::Text(self.string(false)?),
            Some('#') if !self.rest.starts_with("#%") => return self.hashed(start),
            Some(first) if !is_delimiter(first) && !self.at_dot() => {
                let (word, is_quoted) = self.word()?;
                match number(&word, self.since(start)).filter(|_| !is_quoted) {
                    Some(number) => number?,
                    None => {
                        let name = Node::Name(self.arena.written(&word));
                        return Ok(self.arena.add(name, self.since(start)));
                    }
                }
            }
            _ => return Err(self.unexpected("an expression")),
        };
        Ok(self.arena.atom(data, self.since(start)))
    }

    /// What starts with `#`.
    fn hashed(&mut self, start: usize) -> Parsed<Syntax> {
        let data = if self.eat("#\\") {
            let first = self.rest.chars().next().map_or(0, char::len_utf8);
            let is_alone = !self.rest.starts_with(char::is_alphanumeric);
            let length = if is_alone {
                first
            } else {
                self.rest.find(is_delimiter).unwrap_or(self.rest.len())
            };
            let name = self.take(length);
            Data::Character(
                character(name)
                    .ok_or_else(|| malformed("no character has this name", self.since(start)))?,
            )
        } else if self.eat("#:") {
            Data::Keyword(self.word()?.0)
        } else if self.eat("#&") {
            let content = self.datum()?;
            Data::Made("literal-box", vec![self.plain(content)])
        } else {
            let word = self.take(self.rest.find(is_delimiter).unwrap_or(self.rest.len()));
            let span = self.since(start);
            match (word, self.rest.chars().next()) {
                ("#", Some('(' | '[' | '{')) => return self.vector(start),
                (_, Some('(' | '[' | '"'))
                    if let Some(&(_, maker)) = MADE.iter().find(|it| it.0 == word) =>
                {
                    Data::Made(maker, self.parts_after(word)?)
                }
                ("#t" | "#T" | "#true", _) => Data::Boolean(true),
                ("#f" | "#F" | "#false", _) => Data::Boolean(false),
                _ if let Some(number) = number(word, span) => number?,
                _ if word.ends_with(['=', '#'])
                    && word[1..].starts_with(|it: char| it.is_ascii_digit()) =>
                {
                    return Err(not_supported("a datum label in a program's text", span));
                }
                _ => return Err(malformed("a name cannot start with `#`", span)),
            }
        };
        Ok(self.arena.atom(data, self.since(start)))
    }

    fn vector(&mut self, start: usize) -> Parsed<Syntax> {
        let items = self.list(self.offset())?;
        self.arena
            .items(items)
            .ok_or_else(|| malformed("a vector has no dot", self.since(start)))?;
        Ok(self.arena.add(Node::Vector(items), self.since(start)))
    }

    /// The items of the list after `prefix`. Of a string, they are its bytes if `prefix` is just `#`, and else itself.
    fn parts_after(&mut self, prefix: &str) -> Parsed<Vec<Datum>> {
        let (start, takes_string) = (self.offset(), matches!(prefix, "#" | "#rx" | "#px"));
        if self.rest.starts_with('"') != takes_string {
            let why = format!(
                "`{prefix}` is followed by a {}",
                if takes_string { "string" } else { "list" }
            );
            return Err(malformed(&why, self.since(start - prefix.len())));
        } else if takes_string {
            let (text, span) = (self.string(false)?, self.since(start));
            let byte = |code: char| Datum { span, kind: Data::Integer(u32::from(code).into()) };
            return Ok(if prefix == "#" {
                text.chars().map(byte).collect()
            } else {
                vec![Datum { span, kind: Data::Text(text) }]
            });
        }
        let list = self.datum()?;
        let items = self
            .arena
            .items(list)
            .ok_or_else(|| malformed("this list may have no dot", self.since(start)))?;
        Ok(items.into_iter().map(|item| self.plain(item)).collect())
    }

    fn plain(&self, syntax: Syntax) -> Datum {
        let mut room = usize::MAX;
        self.arena.datum(syntax, &mut room).expect("there is room")
    }

    /// `(a . b . c)` is Racket's `(b a c)`.
    fn list(&mut self, start: usize) -> Parsed<Syntax> {
        let opener = self.next_span();
        let closer = match self.take(1) {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };
        let (mut items, mut tail) = (Vec::new(), None);
        while self
            .skip()
            .map(|()| !self.rest.is_empty() && !self.rest.starts_with([')', ']', '}']))?
        {
            if items.is_empty() || !self.at_dot() {
                items.push(self.datum()?);
                continue;
            }
            self.take(1);
            let dotted = self.datum()?;
            if !self.skip().map(|()| self.at_dot())? {
                tail = Some(dotted);
                break;
            }
            self.take(1);
            items.insert(0, dotted);
        }
        if self.rest.is_empty() {
            return Err(malformed(&format!("this bracket has no `{closer}`"), opener));
        } else if !self.eat(closer) {
            return Err(self.unexpected(&format!("`{closer}`")).at(opener, "this is still open"));
        }
        let span = self.since(start);
        let tail = tail.unwrap_or_else(|| self.arena.add(Node::Nil, span));
        Ok(self.arena.prepend(&items, tail, span))
    }

    /// A name or a number, and whether some of it is between bars or after a backslash.
    fn word(&mut self) -> Parsed<(String, bool)> {
        let (mut word, mut is_quoted) = (String::new(), false);
        loop {
            let length = self.rest.find(|it| is_delimiter(it) || it == '|' || it == '\\');
            let plain = self.take(length.unwrap_or(self.rest.len()));
            word += &if self.folds_case { plain.to_lowercase() } else { plain.to_owned() };
            if self.rest.starts_with('|') {
                word += &self.string(true)?;
            } else if self.eat("\\") {
                word += self.take(self.rest.chars().next().map_or(0, char::len_utf8));
            } else {
                return Ok((word, is_quoted));
            }
            is_quoted = true;
        }
    }

    /// What stands between two double quotes, or two bars.
    fn string(&mut self, is_name: bool) -> Parsed<String> {
        let (opener, quote, mut length) = (self.next_span(), self.rest.as_bytes()[0], 1);
        loop {
            match self.rest.as_bytes().get(length) {
                None if is_name => return Err(malformed("this `|` is never closed", opener)),
                None => return Err(malformed("this string is never closed", opener)),
                Some(&byte) if byte == quote => break,
                Some(byte) => length += if *byte == b'\\' { 2 } else { 1 },
            }
        }
        let body = &self.take(length + 1)[1..length];
        let span = self.since(opener.range().start);
        let escapes = || {
            malformed(
                r#"the escapes of a string are \" \\ \n \t \r \a \b \e, \x41; and \u03bb"#,
                span,
            )
        };
        unescape(body).or_else(|| is_name.then(|| body.to_owned())).ok_or_else(escapes)
    }

    /// Skips white space and comments.
    fn skip(&mut self) -> Parsed<()> {
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.starts_with(';') {
                self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else if self.rest.starts_with("#|") {
                self.block_comment()?;
            } else if self.eat("#;") {
                self.datum()?;
            } else if self.eat("#!fold-case") {
                self.folds_case = true;
            } else if self.eat("#!no-fold-case") || self.eat("#!r6rs") || self.eat("#!r7rs") {
                self.folds_case = false;
            } else {
                return Ok(());
            }
        }
    }

    fn block_comment(&mut self) -> Parsed<()> {
        let (opener, mut length, mut depth) = ((self.offset()..self.offset() + 2).into(), 2, 1);
        while depth > 0 {
            (length, depth) = match self.rest.as_bytes()[length..] {
                [] => return Err(malformed("this comment has no `|#`", opener)),
                [b'|', b'#', ..] => (length + 2, depth - 1),
                [b'#', b'|', ..] => (length + 2, depth + 1),
                _ => (length + 1, depth),
            };
        }
        self.take(length);
        Ok(())
    }

    fn at_dot(&self) -> bool {
        self.rest
            .strip_prefix('.')
            .is_some_and(|after| after.chars().next().is_none_or(is_delimiter))
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let length = self.rest.find(is_delimiter).unwrap_or(self.rest.len());
        let (found, length) = match self.rest.chars().next() {
            None => ("the end of the file".to_owned(), 0),
            Some(first) if first.is_control() => {
                (format!("the character {first:?} (U+{:04X})", u32::from(first)), first.len_utf8())
            }
            Some(_) => (format!("`{:.40}`", &self.rest[..length.max(1)]), length.max(1)),
        };
        let span = (self.offset()..self.offset() + length).into();
        Diagnostic::error(format!("syntax error: expected {wanted}, found {found}"))
            .at(span, format!("expected {wanted}"))
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, length: usize) -> &'t str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn since(&self, start: usize) -> Span {
        (start..self.offset()).into()
    }

    fn next_span(&self) -> Span {
        (self.offset()..self.offset() + self.rest.chars().next().map_or(0, char::len_utf8)).into()
    }
}

fn is_delimiter(character: char) -> bool {
    character.is_whitespace() || character.is_control() || "()[]{}\";'`,".contains(character)
}
