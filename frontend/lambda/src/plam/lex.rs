//! The tokens.

use logos::Logos;

use kleene_common::reading::{self, APOSTROPHES, DASHES, Mending, Typography};

pub(super) fn mend(text: &str) -> Mending {
    reading::mend::<Token>(
        text,
        Typography {
            is_literal: |_, text| text.starts_with(":print"),
            ..Typography::plain(&[(APOSTROPHES, "'"), (DASHES, "--"), ("𝜆𝛌", "\\")])
        },
    )
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[\s--\n]+", skip(r"--[^\n]*", allow_greedy = true))]
pub(super) enum Token {
    /// A variable, a name, or a run of binders.
    #[regex("[A-Za-z][A-Za-z0-9_]*'*")]
    Word,
    #[regex("[0-9]+b?")]
    Number,
    /// A command and the rest of its line.
    #[regex(r":(print|import|run|export)([\s--\n][^\n]*)?", allow_greedy = true, priority = 20)]
    LineCommand,
    #[regex(":[a-z]+")]
    Command,
    #[regex(r"\\|λ")]
    Lambda,
    #[token(".")]
    Dot,
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenList,
    #[token("]")]
    CloseList,
    #[token("\n")]
    Break,
}
