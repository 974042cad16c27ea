//! The tokens of programs and of their annotations.

use dashu_int::IBig;
use kleene_common::tokens::Parsed;
use logos::Logos;

use kleene_common::reading::{self, DASHES, Mending, Typography};

pub(crate) fn mend(text: &str) -> Mending {
    reading::mend::<Token>(
        text,
        Typography::plain(&[
            (DASHES, "-"),
            ("⩽", "<="),
            ("⩾", ">="),
            ("∗", "*"),
            ("←⟵", ":="),
            ("→⟶⟹", "=>"),
            ("↔⟺", "<=>"),
        ]),
    )
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\n]+", skip(r"#[^\n]*", allow_greedy = true))]
pub(crate) enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("[0-9]+")]
    Numeral,

    #[token("skip")]
    Skip,
    #[token("print")]
    Print,
    #[token("new")]
    New,
    #[token("in")]
    In,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[token("end")]
    End,
    #[token("while")]
    While,
    #[token("do")]
    Do,
    #[token("done")]
    Done,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("not")]
    Not,
    #[token("and")]
    And,
    #[token("or")]
    Or,

    #[token(":=")]
    Assign,
    #[token(";")]
    Semicolon,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[-+*/%·×]")]
    Operator,
    #[regex("==?|<>|!=|<=?|>=?|[≤≥≠]")]
    Relation,

    #[token(",")]
    Comma,
    /// A sign that only annotations use.
    #[regex(r"[{}\[\].^¬!∧∨⇒⇔∀∃]|&&|\|\||/\\|\\/|==?>|<=>")]
    Logic,
}

pub(crate) type Tokens<'s> = kleene_common::tokens::Tokens<'s, Token>;

pub(crate) fn numeral(tokens: &mut Tokens) -> IBig {
    tokens.advance().text.parse().expect("a numeral is digits")
}

pub(crate) fn parenthesised<'s, T>(
    tokens: &mut Tokens<'s>,
    inside: impl FnOnce(&mut Tokens<'s>) -> Parsed<T>,
) -> Parsed<T> {
    let opener = tokens.expect(Token::Open, "`(`")?.span;
    let parsed = tokens.nested(inside)?;
    tokens.expect(Token::Close, "`)`").map_err(|error| error.at(opener, "this is still open"))?;
    Ok(parsed)
}
