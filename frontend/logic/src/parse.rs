//! Reads terms by operator precedence.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::ast::{Kind, Sentence, Term, Variable};
use crate::lex::{Token, unquote};
use crate::operators::{infix, prefix};
use kleene_common::source::Entry;
use kleene_common::tokens::{Name, Parsed, Tokens};
use kleene_common::{Diagnostic, Source, Span};

/// A chain of operators does not count as nesting, but it makes a term as deep as it is long.
const MOST_OPERATORS: usize = 200_000;

type Input<'s> = Tokens<'s, Token>;

pub(crate) fn sentences(source: &Source, entry: &Entry) -> Parsed<Vec<Sentence>> {
    let (mut tokens, mut sentences) = (Tokens::of_entry(source, entry), Vec::new());
    while !tokens.at_end() {
        sentences.push(sentence(&mut tokens)?);
        if !(tokens.eat_text(".") || entry.is_typed() && tokens.at_end()) {
            return Err(tokens.unexpected("an operator or `.`"));
        }
    }
    Ok(sentences)
}

/// A whole text that is one term, with or without its `.`.
pub(crate) fn goal(source: &Source) -> Parsed<Sentence> {
    let mut tokens = Tokens::new(source);
    tokens.eat_text("?-");
    let goal = sentence(&mut tokens)?;
    tokens.eat_text(".");
    if tokens.at_end() { Ok(goal) } else { Err(tokens.unexpected("an operator or the end")) }
}

fn sentence(tokens: &mut Input) -> Parsed<Sentence> {
    let mut parser = Parser::default();
    let term = parser.term(tokens, 1200, true)?;
    Ok(Sentence { term, variables: parser.variables })
}

#[derive(Default)]
struct Parser<'s> {
    variables: Vec<Variable>,
    indices: FxHashMap<&'s str, usize>,
    operators: usize,
}

impl<'s> Parser<'s> {
    /// A comma is an operator only if `joins`.
    fn term(&mut self, tokens: &mut Input<'s>, most: u16, joins: bool) -> Parsed<Term> {
        let start = tokens.span();
        let (mut left, mut priority) = self.operand(tokens, most, joins)?;
        loop {
            reject_unclosed(tokens)?;
            let name = tokens.text();
            if name == "-->" {
                return Err(not_supported("a grammar rule (`-->`)", tokens.span()));
            }
            let fits = |&[own, left, _]: &[u16; 3]| own <= most && priority <= left;
            let Some([own, _, right]) = infix(name).filter(fits).filter(|_| joins || name != ",")
            else {
                return Ok(left);
            };
            self.operators += 1;
            if self.operators > MOST_OPERATORS {
                let message =
                    format!("size limit reached: a clause has over {MOST_OPERATORS} operators");
                return Err(Diagnostic::limit(message).at(tokens.span(), ""));
            }
            tokens.advance();
            let operands = vec![left, self.term(tokens, right, joins)?];
            (left, priority) = (Term::compound(name, operands, start.to(tokens.last_span())), own);
        }
    }

    /// What comes before any infix operator, and its priority.
    fn operand(&mut self, tokens: &mut Input<'s>, most: u16, joins: bool) -> Parsed<(Term, u16)> {
        reject_unclosed(tokens)?;
        let (start, name) = (tokens.span(), tokens.text());
        if !tokens.at(Token::Name) || name == "." {
            return Ok((tokens.nested(|tokens| self.primary(tokens))?, 0));
        }
        tokens.advance();
        let is_adjacent = is_adjacent(tokens);
        if name == "-" && is_adjacent && tokens.at(Token::Integer) {
            let number = tokens.advance();
            return Ok((Term::new(Kind::Integer(-integer(number)?), start.to(number.span)), 0));
        }
        let takes_operand = starts_term(tokens) && !(is_adjacent && tokens.at(Token::Open));
        match prefix(name) {
            Some([own, operand]) if takes_operand => {
                let operand =
                    tokens.nested(|tokens| self.term(tokens, operand.min(most), joins))?;
                Ok((
                    Term::compound(name, vec![operand], start.to(tokens.last_span())),
                    own.min(most),
                ))
            }
            None if takes_operand && name == "table" => {
                Err(not_supported("`table`", start).hint("`--decide` tables a relational program"))
            }
            _ => Ok((tokens.nested(|tokens| self.named(tokens, name, start))?, 0)),
        }
    }

    fn primary(&mut self, tokens: &mut Input<'s>) -> Parsed<Term> {
        use Token::*;
        let Some(
            token @ (Quoted | Text | Variable | Integer | Float | Open | OpenList | OpenCurly),
        ) = tokens.peek()
        else {
            return Err(tokens.unexpected("a term"));
        };
        let first = tokens.advance();
        let kind = match token {
            Quoted => return self.named(tokens, &unquoted(first, 1)?, first.span),
            Text => Kind::Text(unquoted(first, 1)?),
            Variable => Kind::Variable(self.variable(first)),
            Integer => Kind::Integer(integer(first)?),
            Float => return Err(not_supported("a float", first.span)),
            OpenList if tokens.eat(CloseList) => Kind::Nil,
            OpenList => {
                let mut parts = self.arguments(tokens)?;
                let nil = Term::new(Kind::Nil, tokens.span());
                parts.push(if tokens.eat(Bar) { self.term(tokens, 1200, false)? } else { nil });
                tokens.expect(CloseList, "`,`, `|` or `]`")?;
                Kind::List(parts)
            }
            OpenCurly if tokens.eat(CloseCurly) => return self.named(tokens, "{}", first.span),
            OpenCurly => {
                let inside = self.term(tokens, 1200, true)?;
                tokens.expect(CloseCurly, "an operator or `}`")?;
                Kind::Compound("{}".into(), vec![inside])
            }
            _ => {
                let inside = self.term(tokens, 1200, true)?;
                return tokens.expect(Close, "an operator or `)`").map(|_| inside);
            }
        };
        Ok(Term::new(kind, first.span.to(tokens.last_span())))
    }

    /// The atom that has just been read, or the compound that it starts.
    fn named(&mut self, tokens: &mut Input<'s>, name: &str, start: Span) -> Parsed<Term> {
        let mut arguments = Vec::new();
        if is_adjacent(tokens) && tokens.eat(Token::Open) {
            arguments = self.arguments(tokens)?;
            tokens.expect(Token::Close, "`,` or `)`")?;
        }
        Ok(Term::compound(name, arguments, start.to(tokens.last_span())))
    }

    fn arguments(&mut self, tokens: &mut Input<'s>) -> Parsed<Vec<Term>> {
        tokens.separated(Token::Comma, |tokens| self.term(tokens, 1200, false))
    }

    fn variable(&mut self, Name { text, span }: Name<'s>) -> usize {
        let new = self.variables.len();
        let index = if text == "_" { new } else { *self.indices.entry(text).or_insert(new) };
        if index == new {
            self.variables.push(Variable { name: text.to_owned(), first: span, last: span });
        }
        self.variables[index].last = span;
        index
    }
}

/// A comment that has no end is lexed as a name, and a quote that has none as no token.
fn reject_unclosed(tokens: &Input) -> Parsed<()> {
    let text = tokens.text();
    let problem = match tokens.peek() {
        Some(Token::Name) if text.starts_with("/*") && !text.contains("*/") => {
            "this comment has no `*/`"
        }
        None if text.starts_with(['\'', '"']) => "this quote is not closed on its line",
        _ => return Ok(()),
    };
    Err(Diagnostic::error(format!("syntax error: {problem}")).at(tokens.span(), ""))
}

fn is_adjacent(tokens: &Input) -> bool {
    tokens.last_span().range().end == tokens.span().range().start
}

/// An infix operator starts a term only as the name of a compound, or if it is a prefix one too.
fn starts_term(tokens: &Input) -> bool {
    use Token::*;
    match (tokens.peek(), tokens.text()) {
        (None | Some(Comma | Bar | Close | CloseList | CloseCurly), _) | (_, ".") => false,
        (Some(Name), name) => {
            infix(name).is_none() || prefix(name).is_some() || tokens.ahead(1) == Some(Open)
        }
        _ => true,
    }
}

fn integer(token: Name) -> Parsed<IBig> {
    if token.text.starts_with("0'") {
        let character = unquoted(Name { text: &token.text[1..], ..token }, 0)?.chars().next();
        return Ok(character.map_or(0, u32::from).into());
    }
    Ok(IBig::from_str_with_radix_prefix(token.text).expect("the token is a number").0)
}

/// The token starts with a quote, and ends with `closing` of them.
fn unquoted(Name { text, span }: Name, closing: usize) -> Parsed<String> {
    unquote(&text[1..text.len() - closing], char::from(text.as_bytes()[0])).map_err(|letter| {
        Diagnostic::error(format!("syntax error: unknown escape `\\{letter}`")).at(span, "")
    })
}

pub(crate) fn not_supported(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} is not supported")).at(span, "")
}
