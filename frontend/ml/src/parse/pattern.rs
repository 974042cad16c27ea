//! Patterns. From the loosest, their operators are `as`, `|`, `,` and `::`.

use super::Parser;
use super::function::variable_pattern;
use super::literal::signed;
use crate::ast::{Constant, Path, Pattern, PatternKind, TypeExpr};
use crate::lex::Token;
use kleene_common::Span;
use kleene_common::tokens::Parsed;

const OPERATORS: [Token; 3] = [Token::Bar, Token::Comma, Token::Cons];

impl<'s> Parser<'s> {
    /// After `p as x`, the whole so far may be the first operand of any operator.
    pub(super) fn pattern(&mut self) -> Parsed<Pattern<'s>> {
        self.nested(|parser| {
            let mut pattern = parser.constructed_pattern()?;
            loop {
                pattern = parser.pattern_operators(pattern, &OPERATORS)?;
                if !parser.tokens.eat(Token::As) {
                    return Ok(pattern);
                }
                parser.link()?;
                let name = parser.value_name().ok_or_else(|| parser.unexpected("a variable"))?;
                let start = pattern.span;
                pattern = parser.finish_pattern(PatternKind::Alias(pattern.into(), name), start);
            }
        })
    }

    /// A pattern, perhaps with `: type`.
    pub(super) fn annotated_pattern(&mut self) -> Parsed<Pattern<'s>> {
        let pattern = self.pattern()?;
        let ty = self.tokens.eat(Token::Colon).then(|| self.type_scheme()).transpose()?;
        Ok(annotated(pattern, ty))
    }

    fn pattern_operators(
        &mut self,
        first: Pattern<'s>,
        operators: &[Token],
    ) -> Parsed<Pattern<'s>> {
        let [loosest, tighter @ ..] = operators else { return Ok(first) };
        let first = self.pattern_operators(first, tighter)?;
        if !self.tokens.at(*loosest) {
            return Ok(first);
        }
        let (start, mut parts) = (first.span, vec![first]);
        while self.tokens.eat(*loosest) {
            self.link()?;
            let next = self.constructed_pattern()?;
            parts.push(self.pattern_operators(next, tighter)?);
        }
        let kind = match loosest {
            Token::Bar => PatternKind::Or(parts),
            Token::Comma => PatternKind::Tuple(parts),
            _ => {
                let tail = parts.pop().map(Box::new);
                PatternKind::List(parts, tail)
            }
        };
        Ok(self.finish_pattern(kind, start))
    }

    fn constructed_pattern(&mut self) -> Parsed<Pattern<'s>> {
        let start = self.tokens.span();
        let kind = if self.tokens.eat(Token::Lazy) {
            PatternKind::Lazy(self.simple_pattern()?.into())
        } else if self.tokens.eat(Token::Exception) {
            PatternKind::Exception(self.nested(Self::constructed_pattern)?.into())
        } else {
            let head = self.simple_pattern()?;
            let has_argument =
                self.pattern_starts_at(0) || self.at_sign() || self.tokens.at(Token::Lazy);
            match head.kind {
                PatternKind::Constructor(path, None) if has_argument => {
                    let argument = self.nested(Self::constructed_pattern)?;
                    PatternKind::Constructor(path, Some(argument.into()))
                }
                PatternKind::Tag(name, None) if has_argument => {
                    PatternKind::Tag(name, Some(self.nested(Self::constructed_pattern)?.into()))
                }
                _ => return Ok(head),
            }
        };
        Ok(self.finish_pattern(kind, start))
    }

    pub(super) fn simple_pattern(&mut self) -> Parsed<Pattern<'s>> {
        let start = self.tokens.span();
        let module = self.qualifier()?;
        let kind = if let Some(name) = self.constructor_name() {
            PatternKind::Constructor(Path { module, name }, None)
        } else if let Some(module) = module {
            if !self.at_bracket() {
                return Err(self.unexpected("a constructor"));
            }
            PatternKind::Opened(module.path.clone(), self.simple_pattern()?.into())
        } else if self.tokens.at(Token::Backquote) {
            PatternKind::Tag(self.tag()?.text, None)
        } else if self.tokens.eat(Token::Hash) {
            PatternKind::Tags(self.type_name()?)
        } else if let Some(name) = self.value_name() {
            PatternKind::Variable(name)
        } else if self.tokens.eat(Token::Underscore) {
            PatternKind::Any
        } else if self.tokens.eat(Token::LeftParen) {
            self.refuse(Token::Module, "first-class modules")?;
            let inner = self.annotated_pattern()?;
            self.expect(Token::RightParen, "`)`")?;
            inner.kind
        } else if self.tokens.eat(Token::LeftBracket) {
            let items = self.items_until(Token::RightBracket, Self::pattern)?;
            items.iter().try_for_each(|_| self.link())?;
            PatternKind::List(items, None)
        } else if self.tokens.eat(Token::LeftArray) {
            let items = self.items_until(Token::RightArray, Self::pattern)?;
            items.iter().try_for_each(|_| self.link())?;
            PatternKind::Array(items)
        } else if self.tokens.eat(Token::LeftBrace) {
            self.record_pattern()?
        } else {
            self.constant_pattern()?
        };
        Ok(self.finish_pattern(kind, start))
    }

    fn record_pattern(&mut self) -> Parsed<PatternKind<'s>> {
        let mut fields = Vec::new();
        loop {
            let name = self.field_name()?;
            let ty = self.tokens.eat(Token::Colon).then(|| self.type_expr()).transpose()?;
            let is_pun = !self.tokens.eat(Token::Equals);
            let pattern = if is_pun { variable_pattern(name.name) } else { self.pattern()? };
            fields.push((name, annotated(pattern, ty)));
            if !self.tokens.eat(Token::Semicolon) || self.tokens.at(Token::RightBrace) {
                break;
            } else if self.tokens.eat(Token::Underscore) {
                self.tokens.eat(Token::Semicolon);
                break;
            }
        }
        self.expect(Token::RightBrace, "`}`").map(|_| PatternKind::Record(fields))
    }

    fn constant_pattern(&mut self) -> Parsed<PatternKind<'s>> {
        let is_signed = matches!(self.tokens.text(), "-" | "+")
            && matches!(
                self.tokens.ahead(1),
                Some(Token::Int | Token::SizedInt | Token::Float | Token::HexadecimalFloat)
            );
        let sign = is_signed.then(|| self.tokens.advance().text);
        let constant = self.constant()?.ok_or_else(|| self.unexpected("a pattern"))?;
        let constant = sign.and_then(|sign| signed(sign, &constant)).unwrap_or(constant);
        match constant {
            Constant::Char(first) if self.tokens.eat(Token::Range) => {
                if self.tokens.at(Token::Char)
                    && let Some(Constant::Char(last)) = self.constant()?
                {
                    return Ok(PatternKind::Range(first.min(last), first.max(last)));
                }
                Err(self.unexpected("a character"))
            }
            _ => Ok(PatternKind::Constant(constant)),
        }
    }

    /// Whether the token so far ahead starts a simple pattern without a sign.
    pub(super) fn pattern_starts_at(&self, distance: usize) -> bool {
        use Token::*;
        matches!(
            self.tokens.ahead(distance),
            Some(
                Name | Capital
                    | Bool
                    | Int
                    | Float
                    | HexadecimalFloat
                    | SizedInt
                    | Backquote
                    | Hash
                    | Char
                    | String
                    | RawString
                    | Underscore
                    | LeftParen
                    | LeftBracket
                    | LeftArray
                    | LeftBrace
            )
        )
    }

    fn finish_pattern(&self, kind: PatternKind<'s>, start: Span) -> Pattern<'s> {
        Pattern { kind, span: self.since(start) }
    }
}

fn annotated<'s>(inner: Pattern<'s>, ty: Option<TypeExpr<'s>>) -> Pattern<'s> {
    let Some(ty) = ty else { return inner };
    Pattern { span: inner.span, kind: PatternKind::Annotated(inner.into(), ty.into()) }
}
