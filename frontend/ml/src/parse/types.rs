//! Types, and their definitions.

use super::{Parser, unsupported};
use crate::ast::{
    ConstructorDefinition, FieldDefinition, Path, TypeBody, TypeDefinition, TypeExpr, TypeKind,
};
use crate::lex::Token;
use kleene_common::tokens::{Name, Parsed};

impl<'s> Parser<'s> {
    pub(super) fn type_expr(&mut self) -> Parsed<TypeExpr<'s>> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            if parser.tokens.at(Token::Name) && parser.tokens.ahead(1) == Some(Token::Colon) {
                return Err(unsupported("labelled arguments", start));
            }
            parser.refuse(Token::Type, "locally abstract types")?;
            let mut factors = parser.factors()?;
            let left = match factors.len() {
                1 => factors.remove(0),
                _ => TypeExpr { kind: TypeKind::Tuple(factors), span: parser.since(start) },
            };
            if matches!(parser.tokens.peek(), Some(Token::Dot | Token::Quote))
                && matches!(left.kind, TypeKind::Variable(_))
            {
                return Err(unsupported("explicit polymorphism, `'a. t`", left.span));
            }
            parser.refuse(Token::As, "`as` in types")?;
            if !parser.tokens.eat(Token::Arrow) {
                return Ok(left);
            }
            let kind = TypeKind::Arrow(vec![left, parser.type_expr()?]);
            Ok(TypeExpr { kind, span: parser.since(start) })
        })
    }

    fn factors(&mut self) -> Parsed<Vec<TypeExpr<'s>>> {
        let mut factors = vec![self.applied_type()?];
        while self.tokens.eat_text("*") {
            factors.push(self.applied_type()?);
        }
        Ok(factors)
    }

    /// A simple type, and the constructors that follow it.
    pub(super) fn applied_type(&mut self) -> Parsed<TypeExpr<'s>> {
        let start = self.tokens.span();
        let simple = |kind, parser: &Self| vec![TypeExpr { kind, span: parser.since(start) }];
        let mut arguments = if self.tokens.eat(Token::LeftParen) {
            let inner = self.separated(Token::Comma, Self::type_expr)?;
            self.expect(Token::RightParen, "`)`")?;
            inner
        } else if self.tokens.at(Token::Quote) {
            simple(TypeKind::Variable(self.type_variable()?.text), self)
        } else if self.tokens.eat(Token::Underscore) {
            simple(TypeKind::Any, self)
        } else if self.tokens.text().starts_with('<') {
            return Err(unsupported("objects and classes", start));
        } else {
            self.refuse(Token::LeftBracket, "polymorphic variants")?;
            Vec::new()
        };
        while arguments.len() != 1 || self.tokens.at(Token::Name) || self.at_qualifier() {
            self.link()?;
            let path =
                Path { module: self.qualifier()?, name: self.expect(Token::Name, "a type")? };
            arguments = simple(TypeKind::Named(path, arguments), self);
        }
        Ok(arguments.remove(0))
    }

    fn type_variable(&mut self) -> Parsed<Name<'s>> {
        let quote = self.expect(Token::Quote, "a type variable")?;
        let kind = if self.tokens.at(Token::Capital) { Token::Capital } else { Token::Name };
        let name = self.expect(kind, "the name of a type variable")?;
        Ok(Name { span: quote.span.to(name.span), ..name })
    }

    pub(super) fn type_definition(&mut self) -> Parsed<TypeDefinition<'s>> {
        let params = if self.tokens.eat(Token::LeftParen) {
            let params = self.separated(Token::Comma, Self::type_parameter)?;
            self.expect(Token::RightParen, "`)`")?;
            params
        } else if self.at_sign()
            || self.tokens.at(Token::Quote)
            || self.tokens.at(Token::Underscore)
        {
            vec![self.type_parameter()?]
        } else {
            Vec::new()
        };
        let name = self.expect(Token::Name, "the name of a type")?;
        if self.tokens.text() == "+=" {
            return Err(unsupported("extensible variants", self.tokens.span()));
        }
        let body =
            if self.tokens.eat(Token::Equals) { self.type_body()? } else { TypeBody::Abstract };
        self.refuse(Token::Equals, "re-exporting a type")?;
        Ok(TypeDefinition { name, params, body })
    }

    fn type_parameter(&mut self) -> Parsed<Name<'s>> {
        if self.at_sign() {
            return Err(unsupported("variance annotations", self.tokens.span()));
        }
        if self.tokens.at(Token::Underscore) {
            Ok(self.tokens.advance())
        } else {
            self.type_variable()
        }
    }

    fn type_body(&mut self) -> Parsed<TypeBody<'s>> {
        self.refuse(Token::Range, "extensible variants")?;
        if self.tokens.eat(Token::LeftBrace) {
            if self.tokens.at(Token::RightBrace) {
                return Err(self.unexpected("the name of a field"));
            }
            Ok(TypeBody::Record(self.items_until(Token::RightBrace, Self::field_definition)?))
        } else if self.tokens.eat(Token::Bar)
            || self.tokens.at(Token::Capital) && !self.at_qualifier()
        {
            Ok(TypeBody::Variant(self.separated(Token::Bar, Self::constructor_definition)?))
        } else {
            Ok(TypeBody::Abbreviation(self.type_expr()?))
        }
    }

    fn field_definition(&mut self) -> Parsed<FieldDefinition<'s>> {
        let is_mutable = self.tokens.eat(Token::Mutable);
        let name = self.field_name()?;
        self.expect(Token::Colon, "`:`")?;
        Ok(FieldDefinition { name, is_mutable, ty: self.type_expr()? })
    }

    pub(super) fn constructor_definition(&mut self) -> Parsed<ConstructorDefinition<'s>> {
        let may_be_built_in = self.is_library;
        let name = match may_be_built_in.then(|| self.constructor_name(None)).flatten() {
            Some(path) => path.name,
            None => self.expect(Token::Capital, "a constructor")?,
        };
        self.refuse(Token::Colon, "GADTs")?;
        let mut arguments = Vec::new();
        if self.tokens.eat(Token::Of) {
            self.refuse(Token::LeftBrace, "inline records")?;
            arguments = self.factors()?;
        }
        Ok(ConstructorDefinition { name, arguments })
    }
}
