//! Types, and their definitions.

use super::{Parser, unsupported};
use crate::ast::{
    ConstructorDefinition, FieldDefinition, Label, Member, Path, TypeBody, TypeDefinition,
    TypeExpr, TypeGroup, TypeKind, TypeParameter, Variants,
};
use crate::lex::Token;
use kleene_common::tokens::{Name, Parsed};

impl<'s> Parser<'s> {
    /// A type, perhaps after `'a 'b.` or `type a b.`
    pub(super) fn type_scheme(&mut self) -> Parsed<TypeExpr<'s>> {
        let start = self.tokens.span();
        let quotes =
            (0..).take_while(|count| self.tokens.ahead(2 * count) == Some(Token::Quote)).count();
        let are_types = self.tokens.eat(Token::Type);
        let variables = match self.tokens.ahead(2 * quotes) {
            _ if are_types => self.type_names()?,
            Some(Token::Dot) => (0..quotes).map(|_| self.type_variable()).collect::<Parsed<_>>()?,
            _ => return self.type_expr(),
        };
        self.expect(Token::Dot, "`.`")?;
        let kind = TypeKind::Scheme { variables, are_types, body: self.type_expr()?.into() };
        Ok(TypeExpr { kind, span: self.since(start) })
    }

    pub(super) fn type_names(&mut self) -> Parsed<Vec<Name<'s>>> {
        let mut names = vec![self.expect(Token::Name, "the name of a type")?];
        while self.tokens.at(Token::Name) {
            names.push(self.tokens.advance());
        }
        Ok(names)
    }

    pub(super) fn type_expr(&mut self) -> Parsed<TypeExpr<'s>> {
        let (start, mut ty) = (self.tokens.span(), self.arrow_type()?);
        while self.tokens.eat(Token::As) {
            self.link()?;
            let kind = TypeKind::Alias(ty.into(), self.type_variable()?.text);
            ty = TypeExpr { kind, span: self.since(start) };
        }
        Ok(ty)
    }

    fn arrow_type(&mut self) -> Parsed<TypeExpr<'s>> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let (label, mut factors) = (parser.type_label()?, parser.factors()?);
            let left = match factors.len() {
                1 => factors.remove(0),
                _ => TypeExpr { kind: TypeKind::Tuple(factors), span: parser.since(start) },
            };
            if label == Label::Plain && !parser.tokens.at(Token::Arrow) {
                return Ok(left);
            }
            parser.expect(Token::Arrow, "`->`")?;
            let kind = TypeKind::Arrow(label, Box::new([left, parser.arrow_type()?]));
            Ok(TypeExpr { kind, span: parser.since(start) })
        })
    }

    fn type_label(&mut self) -> Parsed<Label<&'s str>> {
        let text = self.tokens.text();
        let make = match self.tokens.peek() {
            _ if text.starts_with('?') && self.tokens.eat(Token::Label) => {
                return Ok(Label::Optional(&text[1..text.len() - 1]));
            }
            _ if self.tokens.eat_text("?") => Label::Optional,
            Some(Token::Name) if self.tokens.ahead(1) == Some(Token::Colon) => Label::Named,
            _ => return Ok(Label::Plain),
        };
        let name = self.expect(Token::Name, "the name of a label")?;
        self.expect(Token::Colon, "`:`").map(|_| make(name.text))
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
        let mut arguments = match self.tokens.peek() {
            Some(Token::Quote) => simple(TypeKind::Variable(self.type_variable()?.text), self),
            Some(Token::LeftBracket | Token::AtLeast | Token::AtMost) => {
                simple(TypeKind::Variants(self.variants()?), self)
            }
            _ if self.tokens.eat(Token::Underscore) => simple(TypeKind::Any, self),
            _ if self.tokens.eat(Token::LeftParen) => {
                self.refuse(Token::Module, "first-class modules")?;
                let inner = self.separated(Token::Comma, Self::type_expr)?;
                self.expect(Token::RightParen, "`)`").map(|_| inner)?
            }
            _ if self.tokens.text().starts_with(['<', '#']) => {
                return Err(unsupported("objects and classes", start));
            }
            _ => Vec::new(),
        };
        while arguments.len() != 1 || self.tokens.at(Token::Name) || self.at_type_qualifier() {
            self.link()?;
            arguments = simple(TypeKind::Named(self.type_name()?, arguments), self);
        }
        Ok(arguments.remove(0))
    }

    fn at_type_qualifier(&self) -> bool {
        self.at_qualifier() || self.at_applied_qualifier()
    }

    pub(super) fn type_name(&mut self) -> Parsed<Path<'s>> {
        Ok(Path { module: self.qualifier_with(true)?, name: self.expect(Token::Name, "a type")? })
    }

    fn variants(&mut self) -> Parsed<Variants<'s>> {
        let (is_open, is_bounded) = (self.tokens.at(Token::AtLeast), self.tokens.at(Token::AtMost));
        self.tokens.advance();
        self.tokens.eat(Token::Bar);
        let members = match is_open && self.tokens.at(Token::RightBracket) {
            true => Vec::new(),
            false => self.separated(Token::Bar, Self::member)?,
        };
        let mut required = Vec::new();
        if is_bounded && self.tokens.eat_text(">") {
            while self.tokens.at(Token::Backquote) {
                required.push(self.tag()?);
            }
        }
        if self.tokens.text() == "&" {
            return Err(unsupported("conjunctions of types", self.tokens.span()));
        }
        self.expect(Token::RightBracket, "`|` or `]`")?;
        Ok(Variants { members, is_open, required: is_bounded.then_some(required) })
    }

    fn member(&mut self) -> Parsed<Member<'s>> {
        if !self.tokens.at(Token::Backquote) {
            return self.type_expr().map(Member::Inherited);
        }
        Ok(Member::Tag(
            self.tag()?,
            self.tokens.eat(Token::Of).then(|| self.type_expr()).transpose()?,
        ))
    }

    fn type_variable(&mut self) -> Parsed<Name<'s>> {
        let quote = self.expect(Token::Quote, "a type variable")?;
        let kind = if self.tokens.at(Token::Capital) { Token::Capital } else { Token::Name };
        let name = self.expect(kind, "the name of a type variable")?;
        Ok(Name { span: quote.span.to(name.span), ..name })
    }

    /// What follows `type`.
    pub(super) fn type_group(&mut self) -> Parsed<TypeGroup<'s>> {
        let is_recursive = !self.tokens.eat(Token::Nonrec);
        Ok(TypeGroup {
            is_recursive,
            definitions: self.separated(Token::And, Self::type_definition)?,
        })
    }

    fn type_definition(&mut self) -> Parsed<TypeDefinition<'s>> {
        let (params, path) = (self.type_parameters()?, self.type_name()?);
        if self.tokens.text() == "+=" || path.module.is_some() {
            return Err(unsupported("extensible variants", self.tokens.span()));
        }
        self.refuse(Token::Assign, "`type t :=` outside `with`")?;
        let mut definition = abstract_type(path.name, params);
        while matches!(definition.body, TypeBody::Abstract) && self.tokens.eat(Token::Equals) {
            definition.is_private = self.tokens.eat(Token::Private);
            match self.type_body()? {
                TypeBody::Abstract if definition.equal_to.is_some() => {
                    return Err(self.unexpected("constructors or fields"));
                }
                TypeBody::Abstract => definition.equal_to = Some(self.type_expr()?),
                body => definition.body = body,
            }
        }
        if self.tokens.text() == "constraint" {
            return Err(unsupported("constraints on type parameters", self.tokens.span()));
        }
        Ok(TypeDefinition {
            is_secret: self.tokens.eat(Token::Attribute) && self.is_library,
            ..definition
        })
    }

    /// What follows the `=` of `with type`.
    pub(super) fn type_equation(
        &mut self,
        name: Name<'s>,
        params: Vec<TypeParameter<'s>>,
    ) -> Parsed<TypeDefinition<'s>> {
        let is_private = self.tokens.eat(Token::Private);
        Ok(TypeDefinition {
            equal_to: Some(self.type_expr()?),
            is_private,
            ..abstract_type(name, params)
        })
    }

    pub(super) fn type_parameters(&mut self) -> Parsed<Vec<TypeParameter<'s>>> {
        if self.tokens.eat(Token::LeftParen) {
            let params = self.separated(Token::Comma, Self::type_parameter)?;
            return self.expect(Token::RightParen, "`)`").map(|_| params);
        }
        match self.tokens.peek() {
            Some(Token::Quote | Token::Underscore | Token::Infix | Token::Prefix) => {
                Ok(vec![self.type_parameter()?])
            }
            _ => Ok(Vec::new()),
        }
    }

    /// A `!` says that the type is injective, which matters only to GADTs.
    fn type_parameter(&mut self) -> Parsed<TypeParameter<'s>> {
        let is_marked = matches!(self.tokens.text(), "+" | "-" | "!" | "+!" | "-!" | "!+" | "!-");
        let variance = if is_marked { self.tokens.advance().text } else { "" };
        let name = match self.tokens.at(Token::Underscore) {
            true => self.tokens.advance(),
            false => self.type_variable()?,
        };
        Ok(TypeParameter { name, variance })
    }

    /// Takes constructors or fields, if they come next.
    fn type_body(&mut self) -> Parsed<TypeBody<'s>> {
        self.refuse(Token::Range, "extensible variants")?;
        if self.tokens.at(Token::LeftBrace) {
            return self.field_definitions().map(TypeBody::Record);
        }
        let has_bar = self.tokens.eat(Token::Bar);
        Ok(match (self.tokens.peek(), self.tokens.ahead(1)) {
            (Some(Token::Capital | Token::Bool), _)
            | (Some(Token::LeftBracket), Some(Token::RightBracket))
            | (Some(Token::LeftParen), Some(Token::RightParen | Token::Cons))
                if !self.at_type_qualifier() =>
            {
                TypeBody::Variant(self.separated(Token::Bar, Self::constructor_definition)?)
            }
            _ if has_bar => TypeBody::Variant(Vec::new()),
            _ => TypeBody::Abstract,
        })
    }

    fn field_definitions(&mut self) -> Parsed<Vec<FieldDefinition<'s>>> {
        self.tokens.advance();
        if self.tokens.at(Token::RightBrace) {
            return Err(self.unexpected("the name of a field"));
        }
        self.items_until(Token::RightBrace, |parser| {
            let is_mutable = parser.tokens.eat(Token::Mutable);
            let name = parser.expect(Token::Name, "the name of a field")?;
            parser.expect(Token::Colon, "`:`")?;
            Ok(FieldDefinition { name, is_mutable, ty: parser.type_scheme()? })
        })
    }

    pub(super) fn constructor_definition(&mut self) -> Parsed<ConstructorDefinition<'s>> {
        let name = self.constructor_name().ok_or_else(|| self.unexpected("a constructor"))?;
        self.refuse(Token::Colon, "GADTs")?;
        let (arguments, fields) = match self.tokens.eat(Token::Of) {
            true if self.tokens.at(Token::LeftBrace) => (Vec::new(), self.field_definitions()?),
            true => (self.factors()?, Vec::new()),
            false => (Vec::new(), Vec::new()),
        };
        Ok(ConstructorDefinition { name, arguments, fields })
    }
}

fn abstract_type<'s>(name: Name<'s>, params: Vec<TypeParameter<'s>>) -> TypeDefinition<'s> {
    let body = TypeBody::Abstract;
    TypeDefinition { name, params, equal_to: None, body, is_private: false, is_secret: false }
}
