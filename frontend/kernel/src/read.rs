//! Reads the text of a program as data.

use crate::datum::{Data, Datum};
use crate::lex::Token;
use kleene_common::source::Entry;
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Source, Span};

type Tokens<'s> = kleene_common::tokens::Tokens<'s, Token>;

/// A way of writing that a dialect may lack.
#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// `#lang racket`.
    Lang,
    /// `"text"`.
    Text,
    /// `#\a`.
    Character,
    /// `#true`.
    LongBoolean,
    /// `[a b]`.
    SquareBracket,
    /// `#(a b)`.
    Vector,
}

/// The notations that a text uses, each with the place of its first use.
pub type Notations = Vec<(Notation, Span)>;

/// The data of one entry. Which notations are allowed may not be known until all of it is read.
pub fn read(source: &Source, entry: &Entry) -> Parsed<(Vec<Datum>, Notations)> {
    let (tokens, mut reader) =
        (&mut Tokens::of_entry(source, entry), Reader { notations: Vec::new() });
    if tokens.at(Token::Lang) {
        reader.note(Notation::Lang, tokens.advance().span);
    }
    let mut data = Vec::new();
    while reader.skip(tokens).map(|()| !tokens.at_end())? {
        data.push(reader.datum(tokens)?);
    }
    Ok((data, reader.notations))
}

struct Reader {
    notations: Notations,
}

impl Reader {
    fn skip(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        while tokens.eat(Token::SkipDatum) {
            tokens.nested(|tokens| Reader { notations: Vec::new() }.datum(tokens))?;
        }
        Ok(())
    }

    fn datum(&mut self, tokens: &mut Tokens) -> Parsed<Datum> {
        self.skip(tokens)?;
        let (start, text) = (tokens.span(), tokens.text());
        let kind = match tokens.peek() {
            Some(Token::Open | Token::OpenVector) => tokens.nested(|tokens| self.list(tokens))?,
            Some(Token::Quote) => {
                let names = [
                    ("'", "quote"),
                    ("`", "quasiquote"),
                    (",", "unquote"),
                    (",@", "unquote-splicing"),
                ];
                let name =
                    names.into_iter().find(|(mark, _)| *mark == text).map_or("", |(_, name)| name);
                let head =
                    Datum { span: tokens.advance().span, kind: Data::Symbol(name.to_owned()) };
                Data::List(vec![head, tokens.nested(|tokens| self.datum(tokens))?], None)
            }
            Some(Token::UnclosedComment) => {
                return Err(malformed("this comment has no `|#`", start));
            }
            None if text.starts_with('"') => {
                return Err(malformed("this string is never closed", start.first_byte()));
            }
            Some(token @ (Token::Text | Token::Character | Token::Word)) if text != "." => {
                tokens.advance();
                self.atom(token, text, start)?
            }
            _ => return Err(tokens.unexpected("an expression")),
        };
        Ok(Datum { span: start.to(tokens.last_span()), kind })
    }

    fn atom(&mut self, token: Token, text: &str, span: Span) -> Parsed<Data> {
        Ok(match (token, text) {
            (Token::Text, _) => {
                self.note(Notation::Text, span);
                let escapes =
                    || malformed(r#"the escapes of a string are \" \\ \n \t and \r"#, span);
                Data::Text(unescape(&text[1..text.len() - 1]).ok_or_else(escapes)?)
            }
            (Token::Character, _) => {
                self.note(Notation::Character, span);
                Data::Character(
                    character(&text[2..])
                        .ok_or_else(|| malformed("no character has this name", span))?,
                )
            }
            (_, "#t" | "#f") => Data::Boolean(text == "#t"),
            (_, "#true" | "#false") => {
                self.note(Notation::LongBoolean, span);
                Data::Boolean(text == "#true")
            }
            _ if text.starts_with('#') => {
                return Err(malformed("a name cannot start with `#`", span));
            }
            _ => number(text).unwrap_or_else(|| Data::Symbol(text.to_owned())),
        })
    }

    fn list(&mut self, tokens: &mut Tokens) -> Parsed<Data> {
        let opener = tokens.advance();
        match opener.text {
            "[" => self.note(Notation::SquareBracket, opener.span),
            "#(" => self.note(Notation::Vector, opener.span),
            _ => {}
        }
        let (mut items, mut tail) = (Vec::new(), None);
        while self.skip(tokens).map(|()| !tokens.at(Token::Close) && !tokens.at_end())? {
            if !items.is_empty() && opener.text != "#(" && tokens.eat_text(".") {
                match self.datum(tokens)? {
                    Datum { kind: Data::List(more, end), .. } => {
                        items.extend(more);
                        tail = end;
                    }
                    last => tail = Some(Box::new(last)),
                }
                self.skip(tokens)?;
                break;
            }
            items.push(self.datum(tokens)?);
        }
        let closer = if opener.text == "[" { "]" } else { ")" };
        if tokens.at_end() {
            return Err(malformed(&format!("this bracket has no `{closer}`"), opener.span));
        }
        if !tokens.eat_text(closer) {
            return Err(tokens
                .unexpected(&format!("`{closer}`"))
                .at(opener.span, "this is still open"));
        }
        Ok(if opener.text == "#(" { Data::Vector(items) } else { Data::List(items, tail) })
    }

    fn note(&mut self, notation: Notation, span: Span) {
        if self.notations.iter().all(|seen| seen.0 != notation) {
            self.notations.push((notation, span));
        }
    }
}

/// A syntax error.
pub fn malformed(why: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("syntax error: {why}")).at(span, "")
}

/// The number that a word is, if it is one.
fn number(word: &str) -> Option<Data> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    if is_digits(unsigned) {
        return word.parse().ok().map(Data::Integer);
    }
    if unsigned.split_once('/').is_some_and(|(above, below)| is_digits(above) && is_digits(below)) {
        let (above, below) = word.split_once('/')?;
        return Some(Data::Ratio(above.parse().ok()?, below.parse().ok()?));
    }
    let starts_well = unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.');
    word.parse().ok().filter(|_| starts_well).map(Data::Float)
}

/// The characters that have names.
pub const CHARACTER_NAMES: [(&str, char); 5] =
    [("space", ' '), ("newline", '\n'), ("tab", '\t'), ("return", '\r'), ("nul", '\0')];

fn character(name: &str) -> Option<char> {
    let named = CHARACTER_NAMES.into_iter().find(|(known, _)| *known == name);
    named.map(|(_, character)| character).or(name.parse().ok())
}

fn unescape(body: &str) -> Option<String> {
    let mut characters = body.chars();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        let escaped = if character == '\\' { Some(characters.next()?) } else { None };
        text.push(match escaped {
            None => character,
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            Some(same @ ('"' | '\\')) => same,
            Some(_) => return None,
        });
    }
    Some(text)
}
