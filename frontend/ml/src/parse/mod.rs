//! Recursive descent over OCaml's grammar. This file has the phrases, and what all parts share.

mod expr;
mod literal;
mod operator;
mod pattern;
mod types;

use crate::ast::{Path, Phrase, PhraseKind, Step};
use crate::lex::{Token, unsupported_construct};
use kleene_common::source::Entry;
use kleene_common::tokens::{Name, Parsed, Tokens};
use kleene_common::{Diagnostic, Source, Span};

/// How many operators, cases, parameters or `else if`s may lie on one path through a tree. They
/// read as flat, but later stages recurse on them.
const LONGEST_CHAIN: usize = 120_000;

pub(crate) fn parse(source: &Source) -> Parsed<Vec<Phrase<'_>>> {
    entry(source, source.newest())
}

pub(crate) fn entry<'s>(source: &'s Source, entry: &Entry) -> Parsed<Vec<Phrase<'s>>> {
    Parser { tokens: Tokens::of_entry(source, entry), is_library: false, chain: 0 }.phrases()
}

/// The library may also use `external`, and declare the built-in constructors.
pub(crate) fn parse_library(text: &str) -> Parsed<Vec<Phrase<'_>>> {
    Parser { tokens: Tokens::of_text(text), is_library: true, chain: 0 }.phrases()
}

/// The error for a construct of OCaml that is outside the subset.
pub(crate) fn unsupported(construct: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("not supported: {construct}"))
        .at(span, "this is outside Kleene's subset of OCaml")
}

struct Parser<'s> {
    tokens: Tokens<'s, Token>,
    is_library: bool,
    /// The longest chain so far within the innermost [`Self::nested`].
    chain: usize,
}

impl<'s> Parser<'s> {
    fn phrases(mut self) -> Parsed<Vec<Phrase<'s>>> {
        let mut phrases = Vec::new();
        loop {
            let mut is_separated = phrases.is_empty();
            while self.tokens.eat(Token::EndOfPhrase) {
                is_separated = true;
            }
            if self.tokens.at_end() {
                return Ok(phrases);
            }
            let start = self.tokens.span();
            self.chain = 0;
            let kind = self.phrase(is_separated)?;
            phrases.push(Phrase { kind, span: self.since(start) });
        }
    }

    fn phrase(&mut self, may_be_expression: bool) -> Parsed<PhraseKind<'s>> {
        let needs_separator = |error: Diagnostic| {
            error.hint("an expression at the top level needs `;;` before it, or `let () =`")
        };
        Ok(match self.tokens.peek() {
            Some(Token::Let) => {
                let group = self.let_group()?;
                if !self.tokens.at(Token::In) {
                    return Ok(PhraseKind::Let(group));
                } else if !may_be_expression {
                    return Err(needs_separator(self.unexpected("a definition or `;;`")));
                }
                self.tokens.advance();
                PhraseKind::Expr(self.sequence_from(group.keyword, vec![Step::Let(group)])?)
            }
            Some(Token::Type) => {
                self.tokens.advance();
                PhraseKind::Types(self.separated(Token::And, Self::type_definition)?)
            }
            Some(Token::Exception) => {
                self.tokens.advance();
                let constructor = self.constructor_definition()?;
                self.refuse(Token::Equals, "renaming an exception")?;
                PhraseKind::Exception(constructor)
            }
            Some(Token::Open) => {
                self.tokens.advance();
                let module = self.expect(Token::Capital, "the name of a module")?;
                self.refuse(Token::Dot, "nested modules")?;
                PhraseKind::Open(module)
            }
            _ if self.is_library && self.tokens.eat_text("external") => self.external()?,
            _ if may_be_expression => PhraseKind::Expr(self.sequence()?),
            _ if self.at_expression() => {
                return Err(needs_separator(self.unexpected("a definition or `;;`")));
            }
            _ => return Err(self.unexpected("a definition or `;;`")),
        })
    }

    fn external(&mut self) -> Parsed<PhraseKind<'s>> {
        let name = self.value_name().ok_or_else(|| self.unexpected("a name"))?;
        self.expect(Token::Colon, "`:`")?;
        let ty = self.type_expr()?;
        self.expect(Token::Equals, "`=`")?;
        let primitive = self.expect(Token::String, "the name of a primitive")?;
        Ok(PhraseKind::External(name, ty, primitive.text.trim_matches(['"', '%'])))
    }

    /// Takes `x` or `( + )`, if that comes next.
    fn value_name(&mut self) -> Option<Name<'s>> {
        match self.value_name_length()? {
            1 => Some(self.tokens.advance()),
            _ => {
                let [open, operator, close] = [(); 3].map(|()| self.tokens.advance());
                Some(Name { text: operator.text, span: open.span.to(close.span) })
            }
        }
    }

    fn value_name_length(&self) -> Option<usize> {
        use Token::{Assign, Equals, Infix, LeftParen, Prefix, RightParen};
        match [0, 1, 2].map(|distance| self.tokens.ahead(distance)) {
            [Some(Token::Name), ..] => Some(1),
            [Some(LeftParen), Some(Infix | Prefix | Equals | Assign), Some(RightParen)] => Some(3),
            _ => None,
        }
    }

    /// Takes `Module.`, if that comes next.
    fn qualifier(&mut self) -> Parsed<Option<Name<'s>>> {
        use Token::{Capital, Dot, LeftArray, LeftBrace, LeftBracket, LeftParen};
        if !self.at_qualifier() {
            return Ok(None);
        }
        let module = self.expect(Capital, "a module")?;
        self.expect(Dot, "`.`")?;
        let is_bracket =
            matches!(self.tokens.peek(), Some(LeftParen | LeftBracket | LeftArray | LeftBrace));
        if is_bracket && self.value_name_length().is_none() {
            return Err(unsupported("local opens", module.span.to(self.tokens.span())));
        } else if self.at_qualifier() {
            return Err(unsupported("nested modules", module.span.to(self.tokens.span())));
        }
        Ok(Some(module))
    }

    fn at_qualifier(&self) -> bool {
        self.tokens.at(Token::Capital) && self.tokens.ahead(1) == Some(Token::Dot)
    }

    /// Takes a constructor's name, if that comes next.
    fn constructor_name(&mut self, module: Option<Name<'s>>) -> Option<Path<'s>> {
        let start = self.tokens.span();
        let text = match (self.tokens.peek()?, self.tokens.ahead(1)) {
            (Token::Capital | Token::Bool, _) => {
                return Some(Path { module, name: self.tokens.advance() });
            }
            (Token::LeftParen, Some(Token::RightParen)) => "()",
            (Token::LeftBracket, Some(Token::RightBracket)) => "[]",
            (Token::LeftParen, Some(Token::Cons))
                if self.tokens.ahead(2) == Some(Token::RightParen) =>
            {
                self.tokens.advance();
                "::"
            }
            _ => return None,
        };
        self.tokens.advance();
        Some(Path::implied(text, start.to(self.tokens.advance().span)))
    }

    fn field_name(&mut self) -> Parsed<Name<'s>> {
        if self.at_qualifier() {
            return Err(unsupported("record fields of modules", self.tokens.span()));
        }
        self.expect(Token::Name, "the name of a field")
    }

    /// One or more items with `separator` between them.
    fn separated<T>(
        &mut self,
        separator: Token,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.tokens.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items, up to a closing bracket. The `;` after the last is optional.
    fn items_until<T>(
        &mut self,
        close: Token,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.tokens.at(close) {
            items.push(item(self)?);
            if !self.tokens.eat(Token::Semicolon) {
                break;
            }
        }
        let wanted = match close {
            Token::RightBracket => "`;` or `]`",
            Token::RightArray => "`;` or `|]`",
            _ => "`;` or `}`",
        };
        self.expect(close, wanted).map(|_| items)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.tokens.descend()?;
        let outer = std::mem::take(&mut self.chain);
        let parsed = parse(self);
        self.chain = self.chain.max(outer);
        self.tokens.ascend();
        parsed
    }

    /// Counts one more link of a chain.
    fn link(&mut self) -> Parsed<()> {
        self.chain += 1;
        if self.chain <= LONGEST_CHAIN {
            return Ok(());
        }
        let message = format!("size limit reached: a chain of more than {LONGEST_CHAIN} parts");
        Err(Diagnostic::limit(message).at(self.tokens.span(), "the chain is too long by here"))
    }

    fn since(&self, start: Span) -> Span {
        start.to(self.tokens.last_span())
    }

    fn expect(&mut self, kind: Token, wanted: &str) -> Parsed<Name<'s>> {
        if self.tokens.at(kind) { Ok(self.tokens.advance()) } else { Err(self.unexpected(wanted)) }
    }

    /// Fails if the next token is of this kind, which here would start `construct`.
    fn refuse(&self, kind: Token, construct: &str) -> Parsed<()> {
        if self.tokens.at(kind) { Err(unsupported(construct, self.tokens.span())) } else { Ok(()) }
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let (text, span) = (self.tokens.text(), self.tokens.span());
        let unclosed = |what| {
            Diagnostic::error(format!("syntax error: this {what} is never closed"))
                .at(span, "it starts here")
        };
        match self.tokens.peek() {
            Some(Token::Unsupported) => unsupported(&unsupported_construct(text), span),
            Some(Token::OtherNumber) if text.ends_with(['l', 'L', 'n']) => {
                unsupported("int32, int64 and nativeint", span)
            }
            Some(Token::HexadecimalFloat) => unsupported("hexadecimal floats", span),
            None if text.starts_with("(*") => unclosed("comment"),
            None if text.starts_with(['"', '{']) => unclosed("string"),
            _ => self.tokens.unexpected(wanted),
        }
    }
}
