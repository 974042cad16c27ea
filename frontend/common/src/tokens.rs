//! A cursor over tokens, which every parser reads from.

use std::fmt::Debug;

use logos::{Lexer, Logos};

use crate::source::{Entry, File};
use crate::{Diagnostic, Error, Request, Source, Span};

/// How deeply a program may nest. Long flat sequences and chains of operators do not nest.
pub const MAX_NESTING: usize = 10_000;

/// A part of a program, or the first error in it.
pub type Parsed<T> = Result<T, Diagnostic>;

/// A word of the program, with its place.
#[derive(Clone, Copy, Debug)]
pub struct Name<'s> {
    /// As it is written.
    pub text: &'s str,
    /// Where.
    pub span: Span,
}

/// The kinds of token of one language.
pub trait Kind:
    for<'s> Logos<'s, Source = str, Extras = (), Error = ()> + Copy + PartialEq + Debug
{
}

impl<T> Kind for T where
    T: for<'s> Logos<'s, Source = str, Extras = (), Error = ()> + Copy + PartialEq + Debug
{
}

/// The tokens of a text, and how far a parser has come.
pub struct Tokens<'s, K> {
    text: &'s str,
    /// A character that starts no token has no kind. It is an error only once a parser gets there.
    tokens: Vec<(Option<K>, Span)>,
    /// The offset that spans give to the start of `text`.
    base: usize,
    end: usize,
    next: usize,
    nesting: usize,
}

impl<'s, K: Kind> Tokens<'s, K> {
    /// Those of a program, or of the last entry of a session.
    pub fn new(source: &'s Source) -> Self {
        Tokens::of_entry(source, source.newest())
    }

    /// Those of one entry.
    pub fn of_entry(source: &'s Source, entry: &Entry) -> Self {
        Tokens::starting_at(&source.text()[..entry.range.end], entry.range.start)
    }

    /// Those of any text.
    pub fn of_text(text: &'s str) -> Self {
        Tokens::starting_at(text, 0)
    }

    fn starting_at(text: &'s str, start: usize) -> Self {
        let mut lexer = K::lexer(text);
        lexer.bump(start);
        let tokens: Vec<(_, Span)> =
            lexer.spanned().map(|(kind, range)| (kind.ok(), range.into())).collect();
        let end = tokens.last().map_or(start, |(_, span)| span.range().end);
        Tokens { text, tokens, base: 0, end, next: 0, nesting: 0 }
    }

    /// Those of a further source file.
    pub fn of_file(file: &'s File) -> Self {
        let (mut all, base) = (Tokens::new(&file.source), file.start);
        for (_, span) in &mut all.tokens {
            *span = (base + span.range().start..base + span.range().end).into();
        }
        Tokens { base, end: base + all.end, ..all }
    }

    /// Those of any text, where `join` may stretch each token over the text that follows it.
    pub fn joining(text: &'s str, join: impl Fn(K, &mut Lexer<'s, K>) -> K) -> Self {
        let (mut lexer, mut tokens) = (K::lexer(text), Vec::new());
        while let Some(kind) = lexer.next() {
            tokens.push((kind.ok().map(|kind| join(kind, &mut lexer)), lexer.span().into()));
        }
        Tokens { text, tokens, base: 0, end: text.len(), next: 0, nesting: 0 }
    }

    /// The kinds of them all.
    pub fn kinds(&self) -> Vec<K> {
        self.tokens.iter().filter_map(|token| token.0).collect()
    }

    /// The offset just after the last.
    pub fn end(&self) -> usize {
        self.end
    }

    /// The kind of the next token.
    pub fn peek(&self) -> Option<K> {
        self.ahead(0)
    }

    /// The kind of the token that is `distance` after the next.
    pub fn ahead(&self, distance: usize) -> Option<K> {
        self.tokens.get(self.next + distance)?.0
    }

    /// Whether the next token is of this kind.
    pub fn at(&self, kind: K) -> bool {
        self.peek() == Some(kind)
    }

    /// Whether all have been taken.
    pub fn at_end(&self) -> bool {
        self.next == self.tokens.len()
    }

    /// The span of the next token. At the end of the file, it is just after the last.
    pub fn span(&self) -> Span {
        self.tokens.get(self.next).map_or((self.end..self.end).into(), |&(_, span)| span)
    }

    /// The span of the token that was taken last.
    pub fn last_span(&self) -> Span {
        self.tokens[self.next - 1].1
    }

    /// The text of the next token.
    pub fn text(&self) -> &'s str {
        let range = self.span().range();
        &self.text[range.start - self.base..range.end - self.base]
    }

    /// Takes the next token.
    pub fn advance(&mut self) -> Name<'s> {
        let taken = Name { text: self.text(), span: self.span() };
        self.next += usize::from(!self.at_end());
        taken
    }

    /// Takes the next token if it is of this kind.
    pub fn eat(&mut self, kind: K) -> bool {
        let found = self.at(kind);
        self.next += usize::from(found);
        found
    }

    /// Takes the next token if it has this text, whatever its kind.
    pub fn eat_text(&mut self, text: &str) -> bool {
        let found = self.text() == text;
        self.next += usize::from(found);
        found
    }

    /// Takes a token of this kind, which an error would call `wanted`.
    pub fn expect(&mut self, kind: K, wanted: &str) -> Parsed<Name<'s>> {
        if self.at(kind) { Ok(self.advance()) } else { Err(self.unexpected(wanted)) }
    }

    /// The syntax error of finding the next token where `wanted` should be.
    pub fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = match self.text() {
            "" => "the end of the file".to_owned(),
            "\n" => "the end of the line".to_owned(),
            text if self.peek().is_none() => {
                let character = text.chars().next().unwrap_or_default();
                format!("the character {character:?} (U+{:04X})", u32::from(character))
            }
            text => format!("`{text:.40}`"),
        };
        // A caret on a line break would be drawn across two lines.
        let start = self.span().range().start;
        Diagnostic::error(format!("syntax error: expected {wanted}, found {found}")).at(
            (start..start + self.text().trim_end_matches('\n').len()).into(),
            format!("expected {wanted}"),
        )
    }

    /// Parses something one level deeper.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.descend()?;
        let parsed = parse(self);
        self.ascend();
        parsed
    }

    /// Goes one level deeper, until the matching [`Self::ascend`].
    pub fn descend(&mut self) -> Parsed<()> {
        if self.nesting == MAX_NESTING {
            let message = format!("nesting limit reached: more than {MAX_NESTING} levels");
            return Err(Diagnostic::limit(message).at(self.span(), "this is nested too deeply"));
        }
        self.nesting += 1;
        Ok(())
    }

    /// Comes back from a [`Self::descend`].
    pub fn ascend(&mut self) {
        self.nesting -= 1;
    }

    /// Parses one or more items with `separator` between them.
    pub fn separated<T>(
        &mut self,
        separator: K,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }
}

/// The view behind `emit tokens`.
pub fn show<K: Kind>(request: Request) -> Result<(), Error> {
    let mut tokens = Tokens::<K>::new(request.source);
    while !tokens.at_end() {
        let kind = tokens.peek().ok_or_else(|| tokens.unexpected("a token"))?;
        let Name { text, span } = tokens.advance();
        let place = request.source.place(span);
        let (place, kind) = (format!("{}:{}", place.line, place.column), format!("{kind:?}"));
        writeln!(request.output, "{place:7} {kind:13} {}", text.replace('\n', "\\n"))?;
    }
    Ok(())
}
