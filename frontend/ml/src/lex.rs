//! OCaml's tokens, those of the constructs outside the subset too, so that errors can name them.

use logos::{FilterResult, Lexer, Logos};

use kleene_common::reading::{self, APOSTROPHES, ARROWS, DASHES, Mending, Typography};

pub(crate) fn mend(text: &str) -> Mending {
    reading::mend::<Token>(
        text,
        Typography {
            spellings: &[
                (DASHES, "-"),
                (APOSTROPHES, "'"),
                (ARROWS, "->"),
                ("←⟵", "<-"),
                ("≤⩽", "<="),
                ("≥⩾", ">="),
                ("≠", "<>"),
                ("∗×", "*"),
                ("ˆ", "^"),
            ],
            leading: &[],
            quotes: "\"",
            is_literal: |kind, _| matches!(kind, Token::Char | Token::String | Token::RawString),
        },
    )
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\n\f]+")]
#[logos(subpattern symbol = r"[!$%&*+\-./:<=>?@^|~]")]
pub(crate) enum Token {
    /// It is always skipped.
    #[token("(*", comment)]
    Comment,
    /// So is this, but for the `[@@abstract]` that the library has.
    #[token("[@", attribute)]
    Attribute,
    #[regex("[a-z][A-Za-z0-9_']*|_[A-Za-z0-9_']+")]
    Name,
    #[regex("[A-Z][A-Za-z0-9_']*")]
    Capital,
    #[regex(
        "[0-9][0-9_]*|0[xX][0-9a-fA-F][0-9a-fA-F_]*|0[oO][0-7][0-7_]*|0[bB][01][01_]*",
        priority = 3
    )]
    Int,
    #[regex(r"[0-9][0-9_]*(\.[0-9_]*([eE][+-]?[0-9][0-9_]*)?|[eE][+-]?[0-9][0-9_]*)", priority = 3)]
    Float,
    /// An `int32`, an `int64` or a `nativeint`.
    #[regex(
        "([0-9][0-9_]*|0[xX][0-9a-fA-F][0-9a-fA-F_]*|0[oO][0-7][0-7_]*|0[bB][01][01_]*)[lLn]",
        priority = 3
    )]
    SizedInt,
    /// Digits that run into letters.
    #[regex("[0-9][0-9A-Za-z_']*", priority = 1)]
    OtherNumber,
    #[regex(
        r"0[xX][0-9a-fA-F][0-9a-fA-F_]*(\.[0-9a-fA-F_]*|(\.[0-9a-fA-F_]*)?[pP][+-]?[0-9][0-9_]*)"
    )]
    HexadecimalFloat,
    #[regex(r"'([^'\\]|\\[^0-9x]|\\[0-9]{3}|\\x[0-9a-fA-F]{2}|\\o[0-7]{3})'")]
    Char,
    #[token("\"", |lexer| take(lexer, string_length(lexer.remainder())))]
    String,
    #[regex(r"\{[a-z_]*\|", |lexer| take(lexer, raw_length(lexer.slice(), lexer.remainder())))]
    RawString,

    #[regex(r"[=<>|&$@^+\-*/%](?&symbol)*", priority = 1)]
    #[regex("!=|mod|land|lor|lxor|lsl|lsr|asr|or", priority = 10)]
    Infix,
    #[regex(r"!(?&symbol)*|[~?](?&symbol)+", priority = 1)]
    Prefix,
    /// `~name:` or `?name:`.
    #[regex("[~?][a-z_][A-Za-z0-9_']*:")]
    Label,
    #[regex(r"let[$&*+\-/<=>@^|][!$%&*+\-/:=>?@^|]*")]
    LetOperator,
    #[regex(r"and[$&*+\-/<=>@^|][!$%&*+\-/:=>?@^|]*")]
    AndOperator,

    #[token("and")]
    And,
    #[token("as")]
    As,
    #[token("assert")]
    Assert,
    #[token("begin")]
    Begin,
    #[token("do")]
    Do,
    #[token("done")]
    Done,
    #[token("downto")]
    Downto,
    #[token("else")]
    Else,
    #[token("end")]
    End,
    #[token("exception")]
    Exception,
    #[token("external")]
    External,
    #[token("false")]
    #[token("true")]
    Bool,
    #[token("for")]
    For,
    #[token("fun")]
    Fun,
    #[token("function")]
    Function,
    #[token("functor")]
    Functor,
    #[token("if")]
    If,
    #[token("in")]
    In,
    #[token("include")]
    Include,
    #[token("lazy")]
    Lazy,
    #[token("let")]
    Let,
    #[token("match")]
    Match,
    #[token("module")]
    Module,
    #[token("mutable")]
    Mutable,
    #[token("nonrec")]
    Nonrec,
    #[token("of")]
    Of,
    #[token("open")]
    Open,
    #[token("private")]
    Private,
    #[token("rec")]
    Rec,
    #[token("sig")]
    Sig,
    #[token("struct")]
    Struct,
    #[token("then")]
    Then,
    #[token("to")]
    To,
    #[token("try")]
    Try,
    #[token("type")]
    Type,
    #[token("val")]
    Val,
    #[token("when")]
    When,
    #[token("while")]
    While,
    #[token("with")]
    With,

    #[token("(")]
    LeftParen,
    #[token(")")]
    RightParen,
    #[token("[")]
    LeftBracket,
    #[token("]")]
    RightBracket,
    #[token("[|")]
    LeftArray,
    #[token("|]")]
    RightArray,
    #[token("[<")]
    AtMost,
    #[token("[>")]
    AtLeast,
    #[token("{")]
    LeftBrace,
    #[token("}")]
    RightBrace,
    #[token("->")]
    Arrow,
    #[token("<-")]
    LeftArrow,
    #[token("|")]
    Bar,
    #[token("=")]
    Equals,
    #[token(":")]
    Colon,
    #[token("::")]
    Cons,
    #[token(":=")]
    Assign,
    #[token(":>")]
    Coerce,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(";;")]
    EndOfPhrase,
    #[token(".")]
    Dot,
    #[token("..")]
    Range,
    #[token("'")]
    Quote,
    #[token("_")]
    Underscore,
    #[token("`")]
    Backquote,
    #[token("#")]
    Hash,
    /// `~` or `?`, before a name that is both a label and a variable.
    #[regex("[~?]")]
    Pun,

    /// A keyword that only a construct outside the subset has.
    #[regex("class|object|new|method|inherit|initializer|virtual|constraint", priority = 10)]
    Reserved,
    #[token("[%")]
    Extension,
    /// A whole definition of the library. The lexer itself never gives one.
    Definition,
}

fn take(lexer: &mut Lexer<Token>, length: Option<usize>) -> bool {
    length.map(|length| lexer.bump(length)).is_some()
}

/// The length of the rest of a string, with its closing quote.
fn string_length(rest: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        match rest.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The same for a string that `{tag|` opens.
fn raw_length(opening: &str, rest: &str) -> Option<usize> {
    let closing = format!("|{}}}", &opening[1..opening.len() - 1]);
    Some(rest.find(&closing)? + closing.len())
}

fn comment(lexer: &mut Lexer<Token>) -> FilterResult<(), ()> {
    let is_closed = take(lexer, comment_length(lexer.remainder()));
    if is_closed { FilterResult::Skip } else { FilterResult::Error(()) }
}

fn attribute(lexer: &mut Lexer<Token>) -> FilterResult<(), ()> {
    let length = attribute_length(lexer.remainder());
    match take(lexer, length) {
        true if lexer.slice() == "[@@abstract]" => FilterResult::Emit(()),
        true => FilterResult::Skip,
        false => FilterResult::Error(()),
    }
}

/// Brackets nest within an attribute, and a `]` within a literal or a comment closes none.
fn attribute_length(rest: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 1);
    while depth > 0 {
        at += match &rest.as_bytes()[at..] {
            [] => return None,
            [bracket @ (b'[' | b']'), ..] => {
                depth += if *bracket == b'[' { 1 } else { -1 };
                1
            }
            [b'(', b'*', ..] => 2 + comment_length(&rest[at + 2..])?,
            _ => literal_length(rest, at)?,
        };
    }
    Some(at)
}

/// The length of the string or the character at an offset, or 1 if there is none.
fn literal_length(text: &str, at: usize) -> Option<usize> {
    Some(match &text.as_bytes()[at..] {
        [b'"', ..] => 1 + string_length(&text[at + 1..])?,
        [b'{', b'|', ..] => 2 + raw_length("{|", &text[at + 2..])?,
        [b'\'', b'\\', _, b'\'', ..] => 4,
        [b'\'', _, b'\'', ..] => 3,
        _ => 1,
    })
}

/// Comments nest, and a `*)` within a literal closes none.
fn comment_length(rest: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 1);
    while depth > 0 {
        at += match &rest.as_bytes()[at..] {
            [] => return None,
            [b'(', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b')', ..] => {
                depth -= 1;
                2
            }
            _ => literal_length(rest, at)?,
        };
    }
    Some(at)
}
