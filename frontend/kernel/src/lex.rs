//! The tokens of s-expressions.

use logos::{FilterResult, Lexer, Logos};

/// A token of an s-expression.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+", skip(r";[^\n]*", allow_greedy = true))]
pub enum Token {
    /// A round or a square bracket.
    #[regex(r"[(\[]")]
    Open,
    /// The end of any list or vector.
    #[regex(r"[)\]]")]
    Close,
    /// The start of a vector.
    #[token("#(")]
    OpenVector,
    /// A mark that abbreviates `quote` or one of its kin.
    #[regex("'|`|,@?")]
    Quote,
    /// A string, with its escapes.
    #[regex(r#""([^"\\]|\\(.|\n))*""#)]
    Text,
    /// `#\a` or `#\space`.
    #[regex(r#"#\\(.|\n)[^\s()\[\]";'`,]*"#)]
    Character,
    /// The line that names a dialect.
    #[regex(r"#lang [^\n]*", allow_greedy = true)]
    Lang,
    /// Makes a comment of the next datum.
    #[token("#;")]
    SkipDatum,
    /// A block comment is skipped, unless it never ends.
    #[token("#|", block_comment)]
    UnclosedComment,
    /// A number, a name, a boolean or a dot.
    #[regex(r##"[^\s\p{Cc}()\[\]";'`,#][^\s\p{Cc}()\[\]";'`,]*|#[A-Za-z][^\s\p{Cc}()\[\]";'`,]*"##)]
    Word,
}

fn block_comment(lexer: &mut Lexer<Token>) -> FilterResult<(), ()> {
    let (rest, mut at, mut depth) = (lexer.remainder().as_bytes(), 0, 1);
    while depth > 0 {
        match rest[at..] {
            [] => return FilterResult::Emit(()),
            [b'|', b'#', ..] => (at, depth) = (at + 2, depth - 1),
            [b'#', b'|', ..] => (at, depth) = (at + 2, depth + 1),
            _ => at += 1,
        }
    }
    lexer.bump(at);
    FilterResult::Skip
}
