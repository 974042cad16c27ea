//! The tokens.

use logos::Logos;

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
