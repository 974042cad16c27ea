//! The tokens. What a word is depends on where it stands, so the parser decides that.

use logos::Logos;

use kleene_common::reading::{self, DASHES, Mending, Typography};

pub(crate) fn mend(text: &str) -> Mending {
    reading::mend::<Token>(text, Typography::plain(&[(DASHES, "-"), ("⟵", "<-")]))
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t]+", skip(r"#[^\n]*", allow_greedy = true))]
pub(crate) enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex("[0-9]+")]
    Number,
    #[regex("<-|<−|←")]
    Arrow,
    #[token("+")]
    Plus,
    #[regex("-|−")]
    Minus,
    #[token("=")]
    Equal,
    #[regex("!=|≠")]
    Unequal,
    #[token("[")]
    OpenLabel,
    #[token("]")]
    CloseLabel,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token("\n")]
    Newline,
}
