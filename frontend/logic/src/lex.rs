//! The tokens.

use logos::{Filter, Lexer, Logos};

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
            is_literal: |kind, _| {
                matches!(kind, Token::Quoted | Token::Text | Token::Codes | Token::Integer)
            },
        },
    )
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+", skip(r"%[^\n]*", allow_greedy = true))]
#[logos(skip(r"/\*([^*]|\*+[^*/])*\*+/", priority = 20))]
pub(crate) enum Token {
    #[regex(r"[\p{Ll}\p{Lo}][\p{L}\p{N}_]*|!|;|[¬∧∨⊃⊥⊤⇒⇔↔∀∃⊢⊕]")]
    #[regex(r"[+\-*/\\^<>=~:.?@#&$]+", signs)]
    Name,
    #[token("'", quoted)]
    Quoted,
    #[token("\"", quoted)]
    Text,
    #[token("`", quoted)]
    Codes,
    #[regex(r"[\p{Lu}_][\p{L}\p{N}_]*")]
    Variable,
    #[regex(r"[0-9]+(_[0-9]+)*|0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+", after_digits)]
    Integer,
    #[regex(r"[0-9]+(\.[0-9]+([eE][+-]?[0-9]+|Inf|NaN)?|[eE][+-]?[0-9]+)")]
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

/// A first line that starts with `#` is a comment, unless it reads as the start of a term.
fn signs(lexer: &mut Lexer<Token>) -> Filter<()> {
    let (signs, rest) = (lexer.slice(), lexer.remainder());
    let starts_term = signs == "#\\" || rest.starts_with('(') || rest.is_empty();
    if lexer.span().start > 0 || !signs.starts_with('#') || starts_term {
        return Filter::Emit(());
    }
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
    Filter::Skip
}

/// Goes on to the closing quote, and tells whether there is one.
fn quoted(lexer: &mut Lexer<Token>) -> bool {
    let (quote, text) = (lexer.slice(), lexer.remainder());
    let mut rest = text;
    while let Some((_, later)) = next_character(rest, quote) {
        rest = later;
    }
    let is_closed = !rest.is_empty();
    if is_closed {
        lexer.bump(text.len() - rest.len() + 1);
    }
    is_closed
}

/// Takes in the rest of `0'a` or of `16'1f`.
fn after_digits(lexer: &mut Lexer<Token>) {
    let Some(rest) = lexer.remainder().strip_prefix('\'') else { return };
    let later = match lexer.slice().parse() {
        // A quote that is not doubled stands for itself too.
        Ok(0) => next_character(rest, "'").map(|it| it.1).or(rest.strip_prefix('\'')),
        Ok(radix @ 2..=36) => Some(rest.trim_start_matches(|it: char| it.is_digit(radix))),
        _ => None,
    };
    if let Some(later) = later.filter(|later| later.len() < rest.len()) {
        lexer.bump(1 + rest.len() - later.len());
    }
}

/// The letter of each escape that is also written, and its character.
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

/// A character; or nothing, for a line that is continued; or else the letter of a wrong escape.
type Spelt = Result<Option<char>, char>;

/// What `text` spells first and what follows that, unless it starts with the closing quote.
fn next_character<'t>(text: &'t str, quote: &str) -> Option<(Spelt, &'t str)> {
    let mut characters = text.chars();
    let first = characters.next()?;
    match first {
        '\\' => Some(escape(characters.as_str())),
        _ if quote.starts_with(first) => {
            Some((Ok(Some(first)), characters.as_str().strip_prefix(quote)?))
        }
        _ => Some((Ok(Some(first)), characters.as_str())),
    }
}

/// The same for what follows a backslash.
fn escape(text: &str) -> (Spelt, &str) {
    let mut characters = text.chars();
    let (letter, rest) = (characters.next().unwrap_or(' '), characters.as_str());
    let numbered = |digits: &str, radix| {
        let code = u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
        code.map(Some).ok_or(letter)
    };
    let (spelt, radix) = match letter {
        '\n' => return (Ok(None), rest),
        'c' => return (Ok(None), rest.trim_start()),
        'e' => return (Ok(Some('\x1b')), rest),
        's' => return (Ok(Some(' ')), rest),
        '\'' | '"' | '`' => return (Ok(Some(letter)), rest),
        'u' | 'U' if let Some(parts) = rest.split_at_checked(if letter == 'u' { 4 } else { 8 }) => {
            return (numbered(parts.0, 16), parts.1);
        }
        'x' => (rest, 16),
        '0'..='7' => (text, 8),
        _ => {
            let known = ESCAPES.iter().find(|it| it.0 == letter);
            return (known.map(|it| Some(it.1)).ok_or(letter), rest);
        }
    };
    let later = spelt.trim_start_matches(|it: char| it.is_digit(radix));
    let digits = &spelt[..spelt.len() - later.len()];
    (numbered(digits, radix), later.strip_prefix('\\').unwrap_or(later))
}

/// What a text spells from its opening quote on, or else the letter of a wrong escape.
pub(crate) fn unquote(text: &str) -> Result<String, char> {
    let ((quote, mut rest), mut spelt) = (text.split_at(1), String::new());
    while let Some((character, later)) = next_character(rest, quote) {
        spelt.extend(character?);
        rest = later;
    }
    Ok(spelt)
}

pub(crate) fn quote(text: &str, quote: char) -> String {
    let escaped = |character: char| match ESCAPES.iter().find(|it| it.1 == character) {
        Some(&(letter, _)) => format!("\\{letter}"),
        None if character == quote => format!("\\{quote}"),
        None if character.is_ascii_control() => format!("\\x{:X}\\", u32::from(character)),
        None => character.to_string(),
    };
    format!("{quote}{}{quote}", String::from_iter(text.chars().map(escaped)))
}

/// An atom as it must be written.
pub(crate) fn spell(atom: &str) -> String {
    let mut lexer = Token::lexer(atom);
    let is_name = lexer.next() == Some(Ok(Token::Name)) && lexer.slice() == atom;
    let is_punctuation = atom == "." || atom.starts_with("/*");
    if (is_name && !is_punctuation) || atom == "{}" { atom.to_owned() } else { quote(atom, '\'') }
}
