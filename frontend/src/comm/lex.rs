//! The tokens of programs and of their annotations.

use logos::Logos;

use crate::reading::{self, DASHES, Mending, Typography};

pub(super) fn mend(text: &str) -> Mending {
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
pub(super) enum Token {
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
