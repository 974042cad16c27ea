//! The phrases of a file or a structure.

use super::{Parser, unsupported};
use crate::ast::{Constant, Path, Phrase, PhraseKind, Step};
use crate::lex::Token;
use kleene_common::Diagnostic;
use kleene_common::tokens::Parsed;

impl<'s> Parser<'s> {
    /// All of a file.
    pub(super) fn phrases(mut self) -> Parsed<Vec<Phrase<'s>>> {
        let phrases = self.structure()?;
        if self.tokens.at_end() {
            Ok(phrases)
        } else {
            Err(self.unexpected("a definition or `;;`"))
        }
    }

    /// Phrases up to an `end`, or to the end of the file.
    pub(super) fn structure(&mut self) -> Parsed<Vec<Phrase<'s>>> {
        let mut phrases = Vec::new();
        loop {
            let is_separated = self.separators() || phrases.is_empty();
            if self.tokens.at_end() || self.tokens.at(Token::End) {
                return Ok(phrases);
            }
            self.chain = 0;
            phrases.push(self.phrase(is_separated)?);
        }
    }

    /// Takes any number of `;;`, and tells whether there was one.
    pub(super) fn separators(&mut self) -> bool {
        let mut is_separated = false;
        while self.tokens.eat(Token::EndOfPhrase) {
            is_separated = true;
        }
        is_separated
    }

    pub(super) fn phrase(&mut self, may_be_expression: bool) -> Parsed<Phrase<'s>> {
        let start = self.tokens.span();
        let kind = match self.tokens.peek() {
            Some(Token::Let) => self.let_phrase(may_be_expression)?,
            Some(Token::Definition) => PhraseKind::Unread(self.tokens.advance().text),
            Some(Token::Hash) => self.directive()?,
            Some(Token::External) => self.external()?,
            Some(Token::Reserved) if self.tokens.text() == "class" => {
                return Err(unsupported("objects and classes", start));
            }
            _ if self.tokens.eat(Token::Type) => PhraseKind::Types(self.type_group()?),
            _ if self.tokens.eat(Token::Exception) => self.exception()?,
            _ if self.tokens.eat(Token::Module) => self.module_phrase()?,
            _ if self.tokens.eat(Token::Include) => PhraseKind::Include(self.module_expr()?),
            _ if self.tokens.eat(Token::Open) => {
                self.tokens.eat_text("!");
                PhraseKind::Open(self.module_expr()?)
            }
            _ if may_be_expression => PhraseKind::Expr(self.sequence()?),
            _ if self.at_expression() => return Err(self.unseparated()),
            _ => return Err(self.unexpected("a definition or `;;`")),
        };
        Ok(Phrase { kind, span: self.since(start) })
    }

    /// Only an `in` tells an expression from a definition.
    fn let_phrase(&mut self, may_be_expression: bool) -> Parsed<PhraseKind<'s>> {
        let start = self.tokens.span();
        match self.let_step()? {
            Step::Let(group) if !self.tokens.at(Token::In) => Ok(PhraseKind::Let(group)),
            _ if !may_be_expression && self.tokens.at(Token::In) => Err(self.unseparated()),
            step => {
                self.expect(Token::In, "`in`")?;
                self.sequence_from(start, vec![step]).map(PhraseKind::Expr)
            }
        }
    }

    fn unseparated(&self) -> Diagnostic {
        self.unexpected("a definition or `;;`")
            .hint("an expression at the top level needs `;;` before it, or `let () =`")
    }

    fn exception(&mut self) -> Parsed<PhraseKind<'s>> {
        let constructor = self.constructor_definition()?;
        if !constructor.arguments.is_empty() || !self.tokens.eat(Token::Equals) {
            return Ok(PhraseKind::Exception(constructor));
        }
        let module = self.qualifier()?;
        let name = self.expect(Token::Capital, "the name of an exception")?;
        Ok(PhraseKind::SameException(constructor.name, Path { module, name }))
    }

    /// `#use "topfind"` loads a package manager, of which nothing is needed here.
    fn directive(&mut self) -> Parsed<PhraseKind<'s>> {
        self.tokens.advance();
        let name = self.expect(Token::Name, "the name of a directive")?;
        if name.text == "use" {
            let wanted = self.unexpected("the name of a file, in quotes");
            let Some(Constant::String(file)) = self.constant()? else { return Err(wanted) };
            if &*file != b"topfind" {
                return Ok(PhraseKind::Use(String::from_utf8_lossy(&file).into_owned()));
            }
        } else if self.constant()?.is_none() && self.qualifier().is_ok() {
            _ = self.value_name().or_else(|| self.constructor_name());
        }
        Ok(PhraseKind::Directive(name))
    }

    fn external(&mut self) -> Parsed<PhraseKind<'s>> {
        let keyword = self.tokens.advance();
        if !self.is_library {
            return Err(unsupported("`external`", keyword.span));
        }
        let (name, ty) = self.typed_name()?;
        self.expect(Token::Equals, "`=`")?;
        let primitive = self.expect(Token::String, "the name of a primitive")?;
        Ok(PhraseKind::External(name, ty, primitive.text.trim_matches(['"', '%'])))
    }
}
