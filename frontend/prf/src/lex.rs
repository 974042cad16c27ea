//! The tokens.

use logos::{Lexer, Logos};

use kleene_common::reading::{self, Mending, Typography};

/// Any sign may be an operator, so a dash stays what it is.
pub(crate) fn mend(text: &str) -> Mending {
    reading::mend::<Token>(text, Typography::plain(&[]))
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[\s--\n]+", skip(r"//[^\n]*", allow_greedy = true))]
pub(crate) enum Token {
    #[regex(r"[\p{L}_--μµ][\p{L}\p{M}\p{Nd}_--μµ]*")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[token("mu")]
    #[regex("μ|µ")]
    Mu,
    #[token("#")]
    Count,
    #[token("if")]
    If,
    #[token("<")]
    Less,
    #[regex("<=|≤")]
    AtMost,
    /// Its first character. The rest follows in [`operator`].
    #[regex(r"[^\s\p{L}\p{Nd}\p{Cc}_()\[\]{},:!#<|&≤]", operator)]
    Operator,

    #[token(":=")]
    Define,
    #[token("||")]
    Or,
    #[token("&&")]
    And,
    #[token("!")]
    Not,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("{")]
    OpenCurly,
    #[token("}")]
    CloseCurly,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("\n")]
    Newline,
}

/// An operator runs on until something else starts, a comment included.
fn operator(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder();
    let ends = |&(at, c): &(usize, char)| {
        c.is_whitespace()
            || c.is_control()
            || c.is_alphabetic()
            || c.is_ascii_digit()
            || "_()[]{},:!#<|&≤".contains(c)
            || rest[at..].starts_with("//")
    };
    lexer.bump(rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at));
}
