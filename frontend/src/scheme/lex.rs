//! The tokens.

use logos::{FilterResult, Lexer, Logos};

use crate::reading::{self, APOSTROPHES, DASHES, Mending, Typography};

/// A name may have any sign in it, so arrows stay. TeX prints a backquote as `‘`, which is therefore a quote
/// only in a program that has no comma to go with a backquote.
pub(super) fn mend(text: &str) -> Mending {
    let has_commas = Token::lexer(text).spanned().any(|(_, range)| text[range].starts_with(','));
    reading::mend(
        text,
        Typography {
            spellings: &[(DASHES, "-"), ("∗", "*")],
            leading: if has_commas { &[("’′", "'")] } else { &[(APOSTROPHES, "'")] },
            quotes: "\"",
            is_literal: |kind, _| matches!(kind, Token::Text | Token::Character),
        },
    )
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+", skip(r";[^\n]*", allow_greedy = true))]
pub(super) enum Token {
    #[regex(r"[(\[]")]
    Open,
    #[regex(r"[)\]]")]
    Close,
    #[token("#(")]
    OpenVector,
    #[regex("'|`|,@?")]
    Quote,
    #[regex(r#""([^"\\]|\\(.|\n))*""#)]
    Text,
    #[regex(r#"#\\(.|\n)[^\s()\[\]";'`,]*"#)]
    Character,
    #[regex(r"#lang [^\n]*", allow_greedy = true)]
    Lang,
    #[token("#;")]
    SkipDatum,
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
