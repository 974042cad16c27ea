//! Recursive descent over OCaml's grammar. This file has names, and what all parts share.

mod expr;
mod function;
mod literal;
mod modules;
mod operator;
mod pattern;
mod phrase;
mod types;

use std::rc::Rc;

use crate::ast::{Path, Phrase, Qualifier, Signature};
use crate::lex::Token;
use crate::library;
use kleene_common::source::{Entry, File};
use kleene_common::tokens::{Name, Parsed, Tokens};
use kleene_common::{Diagnostic, Source, Span};

/// How many operators, cases, parameters or `else if`s may lie on one path through a tree. They
/// read as flat, but later stages recurse on them.
const LONGEST_CHAIN: usize = 120_000;

pub(crate) fn parse(source: &Source) -> Parsed<Vec<Phrase<'_>>> {
    entry(source, source.newest())
}

pub(crate) fn entry<'s>(source: &'s Source, entry: &Entry) -> Parsed<Vec<Phrase<'s>>> {
    Parser::new(Tokens::of_entry(source, entry)).phrases()
}

pub(crate) fn file(file: &File) -> Parsed<Vec<Phrase<'_>>> {
    Parser::new(Tokens::of_file(file)).phrases()
}

/// An `.mli` file.
pub(crate) fn interface(file: &File) -> Parsed<Signature<'_>> {
    Parser::new(Tokens::of_file(file)).interface()
}

/// A module of the library, whose definitions stay [unread](crate::ast::PhraseKind::Unread).
pub(crate) fn library_outline(text: &str) -> Parsed<Vec<Phrase<'_>>> {
    let tokens = Tokens::joining(text, |kind, lexer| match kind {
        Token::Let | Token::External => {
            lexer.bump(library::definition_end(text, lexer.span().start) - lexer.span().end);
            Token::Definition
        }
        _ => kind,
    });
    Parser { is_library: true, ..Parser::new(tokens) }.phrases()
}

/// One of those definitions.
pub(crate) fn library_definition(text: &str) -> Parsed<Vec<Phrase<'_>>> {
    Parser { is_library: true, ..Parser::new(Tokens::of_text(text)) }.phrases()
}

/// The error for a construct of OCaml that is outside the subset.
pub(crate) fn unsupported(construct: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("not supported: {construct}"))
        .at(span, "this is outside Kleene's subset of OCaml")
}

struct Parser<'s> {
    tokens: Tokens<'s, Token>,
    /// The library may also use `external`.
    is_library: bool,
    /// The longest chain so far within the innermost [`Self::nested`].
    chain: usize,
}

impl<'s> Parser<'s> {
    fn new(tokens: Tokens<'s, Token>) -> Self {
        Parser { tokens, is_library: false, chain: 0 }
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
        use Token::*;
        match [0, 1, 2].map(|distance| self.tokens.ahead(distance)) {
            [Some(Name), ..] => Some(1),
            [
                Some(LeftParen),
                Some(Infix | Prefix | Equals | Assign | LetOperator | AndOperator),
                Some(RightParen),
            ] => Some(3),
            _ => None,
        }
    }

    /// Takes `Module.`, as many times as it comes.
    fn qualifier(&mut self) -> Parsed<Option<Rc<Qualifier<'s>>>> {
        self.qualifier_with(false)
    }

    /// The same, where a module may also be `F(A)` if `allows_functors`.
    fn qualifier_with(&mut self, allows_functors: bool) -> Parsed<Option<Rc<Qualifier<'s>>>> {
        let mut module = None;
        while self.at_qualifier() || allows_functors && self.at_applied_qualifier() {
            self.link()?;
            module = Some(self.applied_module(module)?.into());
            self.expect(Token::Dot, "`.`")?;
        }
        Ok(module)
    }

    /// `A` or `F(A)`, after what qualifies it.
    fn applied_module(&mut self, module: Option<Rc<Qualifier<'s>>>) -> Parsed<Qualifier<'s>> {
        let path = Path { module, name: self.expect(Token::Capital, "the name of a module")? };
        let mut arguments = Vec::new();
        while self.tokens.eat(Token::LeftParen) {
            arguments.push(self.nested(Self::functor_argument)?);
            self.expect(Token::RightParen, "`)`")?;
        }
        Ok(Qualifier { path, arguments })
    }

    fn functor_argument(&mut self) -> Parsed<Qualifier<'s>> {
        let mut argument = self.applied_module(None)?;
        while self.tokens.eat(Token::Dot) {
            self.link()?;
            argument = self.applied_module(Some(argument.into()))?;
        }
        Ok(argument)
    }

    fn at_applied_qualifier(&self) -> bool {
        [0, 1, 2].map(|distance| self.tokens.ahead(distance))
            == [Token::Capital, Token::LeftParen, Token::Capital].map(Some)
    }

    fn module_path(&mut self) -> Parsed<Path<'s>> {
        let module = self.qualifier()?;
        Ok(Path { module, name: self.expect(Token::Capital, "the name of a module")? })
    }

    fn at_qualifier(&self) -> bool {
        self.tokens.at(Token::Capital) && self.tokens.ahead(1) == Some(Token::Dot)
    }

    /// Takes a constructor's name, if that comes next.
    fn constructor_name(&mut self) -> Option<Name<'s>> {
        let start = self.tokens.span();
        let text = match (self.tokens.peek()?, self.tokens.ahead(1)) {
            (Token::Capital | Token::Bool, _) => return Some(self.tokens.advance()),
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
        Some(Name { text, span: start.to(self.tokens.advance().span) })
    }

    fn field_name(&mut self) -> Parsed<Path<'s>> {
        let module = self.qualifier()?;
        Ok(Path { module, name: self.expect(Token::Name, "the name of a field")? })
    }

    /// Takes a backquote and the name after it.
    fn tag(&mut self) -> Parsed<Name<'s>> {
        let quote = self.expect(Token::Backquote, "a tag, such as `A")?;
        let kind = if self.tokens.at(Token::Name) { Token::Name } else { Token::Capital };
        let name = self.expect(kind, "the name of a tag")?;
        Ok(Name { span: quote.span.to(name.span), ..name })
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
            Some(Token::Extension) => unsupported("extension nodes", span),
            Some(Token::Infix) if text.starts_with('%') => unsupported("extension nodes", span),
            None if text.starts_with("(*") => unclosed("comment"),
            None if text.starts_with("[@") => unclosed("attribute"),
            None if text.starts_with(['"', '{']) => unclosed("string"),
            Some(kind) if is_often_a_name(kind) => {
                let hint = format!("`{text}` is a keyword of OCaml, so nothing can have that name");
                self.tokens.unexpected(wanted).hint(hint)
            }
            _ => self.tokens.unexpected(wanted),
        }
    }
}

/// Whether it is a keyword that a beginner may not know to be one.
fn is_often_a_name(kind: Token) -> bool {
    use Token::*;
    matches!(kind, Reserved | Val | Sig | Struct | Private | Functor | External | Include | Mutable)
}
