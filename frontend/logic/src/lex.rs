//! The tokens.

use logos::Logos;

use kleene_common::reading::{self, ARROWS, DASHES, Mending, Typography};

pub(crate) fn mend(text: &str) -> Mending {
    reading::mend::<Token>(
        text,
        Typography {
            spellings: &[
                (DASHES, "-"),
                (ARROWS, "->"),
                ("←⟵", ":-"),
                ("≤⩽", "=<"),
                ("≥⩾", ">="),
                ("∗×", "*"),
            ],
            leading: &[],
            quotes: "\"'",
            is_literal: |kind, _| matches!(kind, Token::Quoted | Token::Text | Token::Integer),
        },
    )
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+", skip(r"%[^\n]*", allow_greedy = true))]
#[logos(skip(r"/\*([^*]|\*+[^*/])*\*+/", priority = 20))]
pub(crate) enum Token {
    #[regex(r"[\p{Ll}\p{Lo}][\p{L}\p{N}_]*|[+\-*/\\^<>=~:.?@#&$]+|!|;")]
    Name,
    #[regex(r"'([^'\\\n]|\\(.|\n)|'')*'")]
    Quoted,
    #[regex(r#""([^"\\\n]|\\(.|\n)|"")*""#)]
    Text,
    #[regex(r"[\p{Lu}_][\p{L}\p{N}_]*")]
    Variable,
    #[regex(r"[0-9]+(_[0-9]+)*|0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+|0'([^'\\\n]|\\.|'')")]
    Integer,
    #[regex(r"[0-9]+(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)")]
    Float,
    #[token(",")]
    Comma,
    #[token("|")]
    Bar,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenList,
    #[token("]")]
    CloseList,
    #[token("{")]
    OpenCurly,
    #[token("}")]
    CloseCurly,
}

/// Each escape's letter, and its character.
const ESCAPES: [(char, char); 8] = [
    ('n', '\n'),
    ('t', '\t'),
    ('r', '\r'),
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('v', '\x0b'),
    ('\\', '\\'),
];

/// What the inside of quotes spells, or else the letter of an unknown escape.
pub(crate) fn unquote(inside: &str, quote: char) -> Result<String, char> {
    let (mut characters, mut text) = (inside.chars(), String::new());
    while let Some(character) = characters.next() {
        if character != '\\' && character != quote {
            text.push(character);
            continue;
        }
        match characters.next().unwrap_or(quote) {
            '\n' => {}
            itself @ ('\'' | '"' | '`') => text.push(itself),
            letter => text.push(ESCAPES.iter().find(|it| it.0 == letter).ok_or(letter)?.1),
        }
    }
    Ok(text)
}

pub(crate) fn quote(text: &str, quote: char) -> String {
    let escaped = |character| match ESCAPES.iter().find(|it| it.1 == character) {
        Some(&(letter, _)) => vec!['\\', letter],
        None if character == quote => vec!['\\', quote],
        None => vec![character],
    };
    [quote].into_iter().chain(text.chars().flat_map(escaped)).chain([quote]).collect()
}

/// An atom as it must be written.
pub(crate) fn spell(atom: &str) -> String {
    let mut lexer = Token::lexer(atom);
    let is_name = lexer.next() == Some(Ok(Token::Name)) && lexer.slice() == atom;
    let is_punctuation = atom == "." || atom.starts_with("/*");
    if (is_name && !is_punctuation) || atom == "{}" { atom.to_owned() } else { quote(atom, '\'') }
}
