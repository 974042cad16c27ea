//! Reads terms by operator precedence.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::ast::{Kind, Sentence, Term, Variable};
use crate::lex::{Token, unquote};
use crate::operators::{Fixity, Operator, Operators};
use kleene_common::tokens::{Name, Parsed, Tokens};
use kleene_common::{Diagnostic, Source, Span};

/// A chain of operators does not count as nesting, but it makes a term as deep as it is long.
const MOST_OPERATORS: usize = 200_000;

pub(crate) type Input<'s> = Tokens<'s, Token>;

/// What a program's directives can change about how it is read.
#[derive(Clone, Default)]
pub(crate) struct Syntax {
    pub(crate) operators: Operators,
    pub(crate) double_quotes: DoubleQuotes,
}

#[derive(Clone, Copy, Default)]
pub(crate) enum DoubleQuotes {
    #[default]
    String,
    Codes,
    Chars,
    Atom,
}

impl Syntax {
    /// A term and its `.`, which may be left out at the end of a text that `is_typed`.
    pub(crate) fn sentence(&self, tokens: &mut Input, is_typed: bool) -> Parsed<Sentence> {
        let mut parser = Parser {
            syntax: self,
            variables: Vec::new(),
            indices: FxHashMap::default(),
            operators: 0,
            long_quote: None,
        };
        let term = parser.term(tokens, 1200, true).and_then(|term| {
            let is_ended = tokens.eat_text(".") || is_typed && tokens.at_end();
            if is_ended { Ok(term) } else { Err(tokens.unexpected("an operator or `.`")) }
        });
        match (term, parser.long_quote) {
            (Ok(term), _) => Ok(Sentence { term, variables: parser.variables }),
            (Err(_), Some(quote)) => Err(unclosed_quote(quote)),
            (Err(error), None) => Err(error),
        }
    }

    /// A whole text that is one term, with or without its `.`.
    pub(crate) fn goal(&self, source: &Source) -> Parsed<Sentence> {
        let mut tokens = Tokens::new(source);
        tokens.eat_text("?-");
        let goal = self.sentence(&mut tokens, true)?;
        if tokens.at_end() { Ok(goal) } else { Err(tokens.unexpected("an operator or the end")) }
    }
}

struct Parser<'s, 'o> {
    syntax: &'o Syntax,
    variables: Vec<Variable>,
    indices: FxHashMap<&'s str, usize>,
    operators: usize,
    /// The first quote that runs over a line's end. It is the likely cause of a later error.
    long_quote: Option<Span>,
}

impl<'s> Parser<'s, '_> {
    /// A comma and a bar are operators only if `joins`.
    fn term(&mut self, tokens: &mut Input<'s>, most: u16, joins: bool) -> Parsed<Term> {
        let start = tokens.span();
        let (mut left, mut priority) = self.operand(tokens, most, joins)?;
        loop {
            reject_unclosed(tokens)?;
            let name = tokens.text();
            let [infix, postfix] = [Fixity::Infix, Fixity::Postfix].map(|fixity| {
                let fits = |it: &Operator| it.priority <= most && priority <= it.left();
                self.operator(name, fixity)
                    .filter(fits)
                    .filter(|_| joins || !matches!(name, "," | "|"))
            });
            let Some(mut operator) = infix.or(postfix) else { return Ok(left) };
            self.operators += 1;
            if self.operators > MOST_OPERATORS {
                let message =
                    format!("size limit reached: a clause has over {MOST_OPERATORS} operators");
                return Err(Diagnostic::limit(message).at(tokens.span(), ""));
            }
            tokens.advance();
            let mut operands = vec![left];
            match postfix {
                Some(postfix) if infix.is_none() || !self.starts_term(tokens) => operator = postfix,
                _ => operands.push(self.term(tokens, operator.right(), joins)?),
            }
            left = Term::compound(name, operands, start.to(tokens.last_span()));
            priority = operator.priority;
        }
    }

    /// What comes before any infix operator, and its priority.
    fn operand(&mut self, tokens: &mut Input<'s>, most: u16, joins: bool) -> Parsed<(Term, u16)> {
        reject_unclosed(tokens)?;
        let (start, name) = (tokens.span(), tokens.text());
        if !tokens.at(Token::Name) || is_end(tokens) {
            return Ok((tokens.nested(|tokens| self.primary(tokens))?, 0));
        }
        tokens.advance();
        let is_adjacent = is_adjacent(tokens);
        if name == "-"
            && is_adjacent
            && matches!(tokens.peek(), Some(Token::Integer | Token::Float))
        {
            let negated = match number(tokens)? {
                Kind::Integer(n) => Kind::Integer(-n),
                Kind::Float(x) => Kind::Float(-x),
                other => other,
            };
            return Ok((Term::new(negated, start.to(tokens.last_span())), 0));
        }
        let takes_operand = |operator: &Operator| {
            let is_operand = || self.operator(tokens.text(), Fixity::Infix).is_some();
            self.starts_term(tokens)
                && !(is_adjacent && tokens.at(Token::Open) || operator.is_quiet && is_operand())
        };
        let Some(operator) = self.operator(name, Fixity::Prefix).filter(takes_operand) else {
            return Ok((tokens.nested(|tokens| self.named(tokens, name, start))?, 0));
        };
        let operand =
            tokens.nested(|tokens| self.term(tokens, operator.right().min(most), joins))?;
        let term = Term::compound(name, vec![operand], start.to(tokens.last_span()));
        Ok((term, operator.priority.min(most)))
    }

    fn primary(&mut self, tokens: &mut Input<'s>) -> Parsed<Term> {
        use Token::*;
        let token = match tokens.peek() {
            None | Some(Name | Comma | Bar | Close | CloseList | CloseCurly) => {
                return Err(tokens.unexpected("a term"));
            }
            Some(Integer | Float) => return Ok(Term::new(number(tokens)?, tokens.last_span())),
            Some(token) => token,
        };
        let first = tokens.advance();
        let kind = match token {
            Quoted => {
                let name = self.unquoted(first)?;
                return self.named(tokens, &name, first.span);
            }
            Text => return self.double_quoted(first),
            Codes => return Ok(Term::codes(&self.unquoted(first)?, first.span)),
            Variable => {
                reject_dict(tokens)?;
                Kind::Variable(self.variable(first))
            }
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
            // `name()` is taken for the atom, as it is in a head or a goal.
            if !tokens.at(Token::Close) {
                arguments = self.arguments(tokens)?;
            }
            tokens.expect(Token::Close, "`,` or `)`")?;
        } else if name.starts_with(char::is_alphabetic) {
            reject_dict(tokens)?;
        }
        Ok(Term::compound(name, arguments, start.to(tokens.last_span())))
    }

    fn arguments(&mut self, tokens: &mut Input<'s>) -> Parsed<Vec<Term>> {
        tokens.separated(Token::Comma, |tokens| self.term(tokens, 1200, false))
    }

    fn double_quoted(&mut self, token: Name) -> Parsed<Term> {
        let (text, span) = (self.unquoted(token)?, token.span);
        Ok(match self.syntax.double_quotes {
            DoubleQuotes::String => Term::new(Kind::Text(text), span),
            DoubleQuotes::Codes => Term::codes(&text, span),
            DoubleQuotes::Atom => Term::atom(&text, span),
            DoubleQuotes::Chars => {
                Term::list(text.chars().map(|it| Term::atom(&it.to_string(), span)).collect(), span)
            }
        })
    }

    fn unquoted(&mut self, token: Name) -> Parsed<String> {
        if token.text.contains('\n') {
            self.long_quote.get_or_insert(token.span.first_byte());
        }
        unquoted(token)
    }

    fn variable(&mut self, Name { text, span }: Name<'s>) -> usize {
        let new = self.variables.len();
        let index = if text == "_" { new } else { *self.indices.entry(text).or_insert(new) };
        match self.variables.get_mut(index) {
            Some(known) => known.is_repeated = true,
            None => {
                self.variables.push(Variable { name: text.into(), first: span, is_repeated: false })
            }
        }
        index
    }

    fn operator(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        self.syntax.operators.get(name, fixity)
    }

    /// An operator that follows its operand starts a term only as the name of a compound, or if it is a
    /// prefix one too.
    fn starts_term(&self, tokens: &Input) -> bool {
        use Token::*;
        let is = |fixity| self.operator(tokens.text(), fixity).is_some_and(|it| !it.is_quiet);
        match (tokens.peek(), tokens.text()) {
            (None | Some(Comma | Bar | Close | CloseList | CloseCurly), _) | (_, ".") => false,
            (Some(Name), _) => {
                !(is(Fixity::Infix) || is(Fixity::Postfix))
                    || is(Fixity::Prefix)
                    || tokens.ahead(1) == Some(Open)
            }
            _ => true,
        }
    }
}

/// Whether a full stop is next, where a term should be, and is no atom.
fn is_end(tokens: &Input) -> bool {
    use Token::*;
    tokens.text() == "." && !matches!(tokens.ahead(1), Some(Comma | Bar | Close | CloseList))
}

/// A comment that has no end is lexed as a name, and a quote that has none as no token.
fn reject_unclosed(tokens: &Input) -> Parsed<()> {
    let text = tokens.text();
    match tokens.peek() {
        Some(Token::Name) if text.starts_with("/*") && !text.contains("*/") => {
            Err(Diagnostic::error("syntax error: this comment has no `*/`").at(tokens.span(), ""))
        }
        None if text.starts_with(['\'', '"', '`']) => Err(unclosed_quote(tokens.span())),
        _ => Ok(()),
    }
}

fn unclosed_quote(span: Span) -> Diagnostic {
    Diagnostic::error("syntax error: this quote is not closed on its line").at(span, "")
}

fn reject_dict(tokens: &Input) -> Parsed<()> {
    if is_adjacent(tokens) && tokens.at(Token::OpenCurly) {
        return Err(not_supported("a dict", tokens.last_span().to(tokens.span())));
    }
    Ok(())
}

fn is_adjacent(tokens: &Input) -> bool {
    tokens.last_span().range().end == tokens.span().range().start
}

/// Takes a token that is a number.
fn number(tokens: &mut Input) -> Parsed<Kind> {
    let (is_float, token) = (tokens.at(Token::Float), tokens.advance());
    if is_float {
        return float(token).map(Kind::Float);
    }
    let digits = match token.text.split_once('\'') {
        Some(("0", _)) => {
            let spelt = unquoted(Name { text: &token.text[1..], ..token })?;
            Ok(u32::from(spelt.chars().next().unwrap_or('\'')).into())
        }
        Some((radix, digits)) => IBig::from_str_radix(digits, radix.parse().expect("it is small")),
        None => IBig::from_str_with_radix_prefix(token.text).map(|it| it.0),
    };
    Ok(Kind::Integer(digits.expect("the token is a number")))
}

fn float(Name { text, span }: Name) -> Parsed<f64> {
    match text.parse::<f64>() {
        Ok(x) if x.is_finite() => Ok(x),
        Ok(_) => Err(Diagnostic::error("syntax error: this is too large for a float").at(span, "")),
        Err(_) => Ok(if text.ends_with("Inf") { f64::INFINITY } else { f64::NAN }),
    }
}

fn unquoted(Name { text, span }: Name) -> Parsed<String> {
    unquote(text).map_err(|letter| {
        Diagnostic::error(format!("syntax error: unknown escape `\\{letter}`")).at(span, "")
    })
}

pub(crate) fn not_supported(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} is not supported")).at(span, "")
}
