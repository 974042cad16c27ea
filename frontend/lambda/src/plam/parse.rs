//! Parses one line at a time, with the definitions that are in force there.

use std::rc::Rc;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::ast::Action;
use super::lex::Token;
use crate::ast::{Definition, Name as Owned, Node, Term};
use kleene_common::tokens::{Name, Parsed, Tokens};
use kleene_common::{Diagnostic, Span};

/// The binders of a list, which capture nothing.
pub(super) const IF_EMPTY: &str = " f";
pub(super) const IF_LONGER: &str = " l";

pub(super) enum Phrase<'s> {
    Action(Action),
    Import(&'s str),
    Run(&'s str),
}

/// What names and literals mean.
pub(super) struct Meanings {
    pub(super) definitions: FxHashMap<Owned, Rc<Definition>>,
    /// What binary numerals are made of, whatever these names mean.
    pair: Term,
    bits: [Term; 2],
    end: Term,
}

impl Meanings {
    pub(super) fn new() -> Meanings {
        let fixed = |name, term| Term::from(Node::Defined(Definition::new(name, term)));
        let [x, y, p] = ["x", "y", "p"].map(Term::variable);
        let pair = p.applied_to(x.clone()).applied_to(y.clone()).under("p").under("y").under("x");
        let bits = [("F", y), ("T", x)].map(|(name, body)| fixed(name, body.under("y").under("x")));
        let end = fixed("end", bits[1].clone().under("e"));
        Meanings { definitions: FxHashMap::default(), pair: fixed("pair", pair), bits, end }
    }
}

struct Parser<'p> {
    meanings: &'p Meanings,
    is_definition: bool,
    open_brackets: usize,
}

type Input<'s> = Tokens<'s, Token>;

/// The next line that is not blank, and the span of its first token.
pub(super) fn line<'s>(
    tokens: &mut Input<'s>,
    meanings: &Meanings,
) -> Parsed<Option<(Phrase<'s>, Span)>> {
    skip_breaks(tokens);
    if tokens.at_end() {
        return Ok(None);
    }
    let span = tokens.span();
    let phrase = if tokens.at(Token::LineCommand) {
        line_command(tokens.advance())?
    } else {
        Phrase::Action(Parser { meanings, is_definition: false, open_brackets: 0 }.action(tokens)?)
    };
    if !tokens.at_end() {
        tokens.expect(Token::Break, "the end of the line")?;
    }
    Ok(Some((phrase, span)))
}

fn line_command(Name { text, span }: Name<'_>) -> Parsed<Phrase<'_>> {
    let (command, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let file = rest.split("--").next().unwrap_or_default().trim();
    Ok(match command {
        ":print" => Phrase::Action(Action::Print(rest.trim_start().to_owned())),
        _ if file.is_empty() => return Err(syntax_error(&format!("{command} needs a file"), span)),
        ":import" => Phrase::Import(file),
        ":run" => Phrase::Run(file),
        _ => Phrase::Action(Action::Export { file: format!("{file}.plam"), folder: "".into() }),
    })
}

impl Parser<'_> {
    fn action(&mut self, tokens: &mut Input) -> Parsed<Action> {
        if tokens.eat_text(":quit") || tokens.eat_text(":q") {
            return Ok(Action::Quit);
        }
        if tokens.eat_text(":review") {
            let name = tokens.expect(Token::Word, "a name or `all`")?.text;
            return Ok(if name == "all" { Action::ReviewAll } else { Action::Review(name.into()) });
        }
        if tokens.at(Token::Word) && tokens.ahead(1) == Some(Token::Equals) {
            let Name { text, span } = tokens.advance();
            if is_variable(text) || text.ends_with('\'') {
                let hint = "a name has several letters, or a capital one, and no prime";
                return Err(syntax_error(&format!("`{text}` cannot be defined"), span).hint(hint));
            }
            tokens.advance();
            skip_breaks(tokens);
            self.is_definition = true;
            return Ok(Action::Define(Definition::new(text, self.term(tokens)?)));
        }
        let detailed_first = tokens.eat_text(":d");
        let by_value = tokens.eat_text(":cbv");
        let is_detailed = detailed_first || tokens.eat_text(":d");
        Ok(Action::Evaluate { term: self.term(tokens)?, is_detailed, by_value })
    }

    fn term(&mut self, tokens: &mut Input) -> Parsed<Term> {
        use Token::*;
        let mut term = self.atom(tokens)?;
        loop {
            self.follow_line(tokens);
            if !matches!(tokens.peek(), Some(Word | Number | Open | OpenList | Lambda)) {
                return Ok(term);
            }
            term = term.applied_to(self.atom(tokens)?).within_limit(tokens.last_span())?;
        }
    }

    fn atom(&mut self, tokens: &mut Input) -> Parsed<Term> {
        self.follow_line(tokens);
        let span = tokens.span();
        let term = match tokens.peek() {
            Some(Token::Word) => self.word(tokens.advance()),
            Some(Token::Number) => self.number(tokens.advance()),
            Some(Token::Lambda) => tokens.nested(|tokens| self.abstraction(tokens)),
            Some(Token::Open) => self.bracketed(tokens, Token::Close, "`)`", Self::term),
            Some(Token::OpenList) => {
                self.bracketed(tokens, Token::CloseList, "`,` or `]`", Self::list)
            }
            _ => Err(tokens.unexpected("a term")),
        };
        term?.within_limit(span)
    }

    fn word(&self, Name { text, span }: Name) -> Parsed<Term> {
        let definitions = &self.meanings.definitions;
        match definitions.get(text) {
            Some(definition) => Ok(Node::Defined(definition.clone()).into()),
            None if is_variable(text) => Ok(Term::variable(text)),
            None if text.ends_with('\'') => {
                Err(syntax_error("only a variable takes a prime", span))
            }
            None => Err(Diagnostic::error(format!("undefined name `{text}`"))
                .at(span, "no line above defines this")
                .suggest(text, definitions.keys().map(|name| &**name))),
        }
    }

    fn number(&self, Name { text, span }: Name) -> Parsed<Term> {
        let n: UBig = text.trim_end_matches('b').parse().expect("the token is digits");
        if !text.ends_with('b') {
            return Ok(Node::Numeral(IBig::from(n)).into());
        }
        let Meanings { pair, bits, end, .. } = self.meanings;
        (0..n.bit_len().max(1)).rev().try_fold(end.clone(), |rest, place| {
            let bit = bits[usize::from(n.bit(place))].clone();
            pair.clone().applied_to(bit).applied_to(rest).within_limit(span)
        })
    }

    fn abstraction(&mut self, tokens: &mut Input) -> Parsed<Term> {
        let (span, mut binders) = (tokens.advance().span, Vec::new());
        loop {
            self.follow_line(tokens);
            if !binders.is_empty() && tokens.eat(Token::Dot) {
                break;
            }
            let wanted = if binders.is_empty() { "a variable" } else { "a variable or `.`" };
            let Name { text, span } = tokens.expect(Token::Word, wanted)?;
            let letters = text.trim_end_matches('\'');
            if !letters.bytes().all(|letter| letter.is_ascii_lowercase()) {
                return Err(syntax_error("a binder is one small letter", span));
            }
            let last = letters.len() - 1;
            binders.extend((0..last).map(|at| &text[at..=at]).chain([&text[last..]]));
        }
        skip_breaks(tokens);
        let body = self.term(tokens)?;
        binders
            .into_iter()
            .rev()
            .try_fold(body, |body, binder| body.under(binder).within_limit(span))
    }

    fn list(&mut self, tokens: &mut Input) -> Parsed<Term> {
        skip_breaks(tokens);
        let items = if tokens.at(Token::CloseList) {
            Vec::new()
        } else {
            tokens.separated(Token::Comma, |tokens| self.term(tokens))?
        };
        let cell = |body: Term| body.under(IF_LONGER).under(IF_EMPTY);
        items.into_iter().rev().try_fold(cell(Term::variable(IF_EMPTY)), |rest, item| {
            cell(Term::variable(IF_LONGER).applied_to(item).applied_to(rest))
                .within_limit(tokens.span())
        })
    }

    fn bracketed(
        &mut self,
        tokens: &mut Input,
        closing: Token,
        wanted: &str,
        inside: fn(&mut Self, &mut Input) -> Parsed<Term>,
    ) -> Parsed<Term> {
        let opening = tokens.advance().span;
        self.open_brackets += 1;
        let term = tokens.nested(|tokens| inside(self, tokens))?;
        self.open_brackets -= 1;
        tokens.expect(closing, wanted).map_err(|error| error.at(opening, "this is still open"))?;
        Ok(term)
    }

    /// Goes past a line break at which the line goes on.
    fn follow_line(&self, tokens: &mut Input) {
        if self.open_brackets > 0 {
            skip_breaks(tokens);
        } else if self.is_definition && tokens.at(Token::Break) && next_line_stays_open(tokens) {
            tokens.advance();
        }
    }
}

/// Whether the line after this break starts with `(` and leaves a bracket open.
fn next_line_stays_open(tokens: &Input) -> bool {
    let line = (1..).map_while(|distance| tokens.ahead(distance).filter(|&it| it != Token::Break));
    let opened = line.map(|token| match token {
        Token::Open | Token::OpenList => 1,
        Token::Close | Token::CloseList => -1,
        _ => 0,
    });
    tokens.ahead(1) == Some(Token::Open) && opened.sum::<i64>() > 0
}

fn skip_breaks(tokens: &mut Input) {
    while tokens.eat(Token::Break) {}
}

fn is_variable(word: &str) -> bool {
    matches!(word.trim_end_matches('\'').as_bytes(), [b'a'..=b'z'])
}

fn syntax_error(message: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("syntax error: {message}")).at(span, "")
}
