//! The one way from the bytes of a file to a [`Source`].
//!
//! Word processors and PDFs put look-alikes in the place of spaces, quotes, dashes and arrows. Where a
//! language has only one meaning for one, it is read as that. The language's own lexer tells what is code,
//! so strings and comments stay as they are.

use std::ops::Range;

use logos::Logos;

use crate::tokens::Kind;
use crate::{Diagnostic, Source, encoding};

/// Some characters, and what each is read as.
pub type Spelling = (&'static str, &'static str);

/// What is typed for `-`.
pub const DASHES: &str = "‐‑‒–—―−﹣－";
/// What is typed for `'`.
pub const APOSTROPHES: &str = "‘’‛′´";
/// What is typed for `->`.
pub const ARROWS: &str = "→⟶";
const DOUBLE_QUOTES: &str = "“”„‟″";

const EVERYWHERE: &[Spelling] = &[
    (
        "\u{b}\u{c}\u{1a}\u{85}\u{a0}\u{2000}\u{2001}\u{2002}\u{2003}\u{2004}\u{2005}\u{2006}\u{2007}",
        " ",
    ),
    ("\u{2008}\u{2009}\u{200a}\u{2028}\u{2029}\u{202f}\u{205f}\u{3000}", " "),
    // Those of no width: soft hyphens, joiners, marks of direction and of byte order.
    ("\u{ad}\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}\u{feff}", ""),
    ("\u{202a}\u{202b}\u{202c}\u{202d}\u{202e}\u{2066}\u{2067}\u{2068}\u{2069}", ""),
    ("ﬀ", "ff"),
    ("ﬁ", "fi"),
    ("ﬂ", "fl"),
    ("ﬃ", "ffi"),
    ("ﬄ", "ffl"),
    ("≔", ":="),
];

/// What to type for a look-alike that has been left in place, and is then part of an error.
const ADVICE: &[Spelling] = &[
    (DASHES, "`-`"),
    (APOSTROPHES, "`'`, or ` for a backquote"),
    (DOUBLE_QUOTES, "`\"`"),
    (ARROWS, "`->`"),
    ("←⟵", "`<-` or `:=`, as the language has it"),
    ("≠", "the language's own sign, such as `<>`, `\\=` or `=\\=`"),
];

/// How one language reads look-alikes.
#[derive(Clone, Copy)]
pub struct Typography<K> {
    /// These apply anywhere outside a literal.
    pub spellings: &'static [Spelling],
    /// These apply only at the start of a token.
    pub leading: &'static [Spelling],
    /// The ASCII quotes that enclose a literal.
    pub quotes: &'static str,
    /// Whether a token is a literal, given its kind and its text.
    pub is_literal: fn(K, &str) -> bool,
}

impl<K> Typography<K> {
    /// That of a language without literals.
    pub const fn plain(spellings: &'static [Spelling]) -> Typography<K> {
        Typography { spellings, leading: &[], quotes: "", is_literal: |_, _| false }
    }
}

/// What a language finds in a text.
#[derive(Default)]
pub struct Mending {
    /// In order.
    edits: Vec<(Range<usize>, &'static str)>,
    /// The first character outside comments that is not ASCII and stays.
    first_foreign: Option<Range<usize>>,
}

/// A file that is no program in any language. It has the reason.
#[derive(Debug)]
pub struct Unreadable(pub String);

/// Also gives a warning, if the encoding had to be guessed and the guess matters.
pub fn read(
    name: &str,
    bytes: &[u8],
    mend: fn(&str) -> Mending,
) -> Result<(Source, Option<Diagnostic>), Unreadable> {
    let encoding::Decoded { mut text, guess } = encoding::decode(bytes);
    if text.contains('\0') {
        return Err(Unreadable(format!("{name} is a binary file, not the text of a program")));
    }
    if text.starts_with("#!") {
        text.drain(..text.find(['\n', '\r']).unwrap_or(text.len()));
    }
    let source = Source::new(name, &text);
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    if source.text().bytes().all(is_plain) {
        return Ok((source, None));
    }
    let Mending { edits, first_foreign } = mend(source.text());
    let warning = guess.zip(first_foreign).map(|(encoding, range)| {
        Diagnostic::warning(format!(
            "this file is not valid UTF-8, so it was read as {encoding}, which is a guess"
        ))
        .at(range.into(), "this may have been misread")
        .hint("save the file as UTF-8")
        .within(&source)
    });
    Ok((source.edited(&edits), warning))
}

/// Finds the look-alikes in a text whose tokens are of the kind `K`.
pub fn mend<K: Kind>(text: &str, typography: Typography<K>) -> Mending {
    let (mut mending, mut start) = (Mending::default(), 0);
    while let Some(after_literal) = mending.scan(text, start, typography) {
        start = after_literal;
    }
    mending
}

impl Mending {
    /// Reads on from `start`. It stops after a literal in typographic quotes, which the lexer would misread.
    fn scan<K: Kind>(
        &mut self,
        text: &str,
        start: usize,
        typography: Typography<K>,
    ) -> Option<usize> {
        for (kind, range) in K::lexer(&text[start..]).spanned() {
            let (first, token) = (start + range.start, &text[start..][range]);
            if kind.is_ok_and(|kind| (typography.is_literal)(kind, token)) {
                self.keep(token, first);
                continue;
            }
            for (at, character) in token.char_indices().filter(|(_, it)| !it.is_ascii_graphic()) {
                let range = first + at..first + at + character.len_utf8();
                if let Some((quote, closing)) =
                    closing_quote(text, range.clone(), typography.quotes)
                {
                    self.keep(&text[range.end..closing.start], range.end);
                    self.edits.extend([(range, quote), (closing.clone(), quote)]);
                    return Some(closing.end);
                }
                let leading = if at == 0 { typography.leading } else { &[] };
                match [leading, typography.spellings, EVERYWHERE]
                    .into_iter()
                    .find_map(|it| spell(it, character))
                {
                    Some(spelling) => self.edits.push((range, spelling)),
                    None => self.keep(&text[range.clone()], range.start),
                }
            }
        }
        None
    }

    fn keep(&mut self, part: &str, start: usize) {
        let foreign = || part.char_indices().find(|(_, character)| !character.is_ascii());
        self.first_foreign = (self.first_foreign.take()).or_else(|| {
            foreign().map(|(at, character)| start + at..start + at + character.len_utf8())
        });
    }
}

/// If `opening` looks like one of `quotes`: that quote, and the one that closes it on the same line.
fn closing_quote(
    text: &str,
    opening: Range<usize>,
    quotes: &str,
) -> Option<(&'static str, Range<usize>)> {
    let kinds = [(DOUBLE_QUOTES, "\""), (APOSTROPHES, "'")];
    let (likes, quote) = kinds
        .into_iter()
        .find(|(likes, quote)| quotes.contains(quote) && likes.contains(&text[opening.clone()]))?;
    let mut rest =
        text[opening.end..].char_indices().take_while(|&(_, character)| character != '\n');
    while let Some((at, character)) = rest.next() {
        if character == '\\' {
            rest.next();
        } else if likes.contains(character) || quote.contains(character) {
            return Some((quote, opening.end + at..opening.end + at + character.len_utf8()));
        }
    }
    None
}

fn spell(spellings: &[Spelling], character: char) -> Option<&'static str> {
    spellings.iter().find(|(characters, _)| characters.contains(character)).map(|it| it.1)
}

/// A hint about a look-alike in a word that an error points at.
pub fn advice(word: &str) -> Option<String> {
    let hint = |it: char| {
        spell(ADVICE, it).map(|typed| {
            format!("`{it}` (U+{:04X}) may come from a document; type {typed}", u32::from(it))
        })
    };
    word.chars()
        .find_map(hint)
        .filter(|_| !word.contains(char::is_whitespace) && !word.starts_with(['"', '\'']))
}

/// As much of a stack-machine listing as tells its code from the rest.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
enum Listing {
    #[regex(r#""([^"\\\n]|\\.)*""#)]
    Text,
}

/// Reads a stack-machine listing, as [`Language::read`](crate::Language::read) does a program.
pub fn read_listing(name: &str, bytes: &[u8]) -> Result<(Source, Option<Diagnostic>), Unreadable> {
    const LISTING: Typography<Listing> =
        Typography { quotes: "\"", is_literal: |_, _| true, ..Typography::plain(&[(DASHES, "-")]) };
    read(name, bytes, |text| mend(text, LISTING))
}
