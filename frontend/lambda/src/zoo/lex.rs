//! The tokens.

use logos::Logos;

use kleene_common::reading::{self, APOSTROPHES, Mending, Typography};

pub(super) fn mend(text: &str) -> Mending {
    reading::mend::<Token>(
        text,
        Typography::plain(&[(APOSTROPHES, "'"), ("ˆ𝜆𝛌", "^"), ("‐‑−", "-"), ("–—", "--")]),
    )
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+", skip(r"--[^\n]*", allow_greedy = true, priority = 20))]
pub(super) enum Token {
    #[regex(r"[A-Za-z0-9_'!@$%&*\-+|\\\[\]{},<=>?/~`]+")]
    Name,
    #[regex(":[a-z]+")]
    Directive,
    #[token(":=")]
    Define,
    #[regex(r"\^|λ")]
    Lambda,
    #[token(".")]
    Dot,
    #[token(";")]
    Semicolon,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}
