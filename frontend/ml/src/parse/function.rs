//! Bindings, parameters and arguments.

use super::Parser;
use crate::ast::{
    Argument, Case, Expr, ExprKind, Label, Let, Pattern, PatternKind, Step, TypeExpr,
};
use crate::lex::Token;
use kleene_common::Span;
use kleene_common::tokens::{Name, Parsed};

enum Parameter<'s> {
    /// It may have a default.
    Value(Label<&'s str>, Pattern<'s>, Option<Expr<'s>>),
    Types(Vec<Name<'s>>),
}

impl<'s> Parser<'s> {
    /// From a `let` to just before its `in`.
    pub(super) fn let_step(&mut self) -> Parsed<Step<'s>> {
        let keyword = self.tokens.advance().span;
        if matches!(self.tokens.peek(), Some(Token::Open | Token::Module | Token::Exception)) {
            return Ok(Step::Local(self.phrase(false)?.into()));
        }
        let is_recursive = self.tokens.eat(Token::Rec);
        let bindings = self.separated(Token::And, Self::binding)?;
        Ok(Step::Let(Let { is_recursive, bindings, keyword }))
    }

    /// `let* p = a and* q = b in e` is `( let* ) (( and* ) a b) (fun (p, q) -> e)`.
    pub(super) fn operator_binding(&mut self) -> Parsed<ExprKind<'s>> {
        let operator = self.tokens.advance();
        let (mut pattern, mut value) = self.punned_binding()?;
        while self.tokens.at(Token::AndOperator) {
            self.link()?;
            let and = self.tokens.advance();
            let (next_pattern, next_value) = self.punned_binding()?;
            let span = self.since(pattern.span);
            pattern = Pattern { kind: PatternKind::Tuple(vec![pattern, next_pattern]), span };
            value = Expr { kind: ExprKind::operator(and.into(), [value, next_value]), span };
        }
        self.expect(Token::In, "`in`")?;
        let (start, body) = (pattern.span, self.sequence()?);
        let rest = ExprKind::Function(Label::Plain, vec![Case { pattern, guard: None, body }]);
        Ok(ExprKind::operator(operator.into(), [value, self.finish(rest, start)]))
    }

    fn punned_binding(&mut self) -> Parsed<(Pattern<'s>, Expr<'s>)> {
        if self.tokens.at(Token::Name)
            && matches!(self.tokens.ahead(1), Some(Token::In | Token::AndOperator))
        {
            let name = self.tokens.advance();
            return Ok((variable_pattern(name), variable(name)));
        }
        self.binding()
    }

    fn binding(&mut self) -> Parsed<(Pattern<'s>, Expr<'s>)> {
        let is_function =
            self.value_name_length().is_some_and(|length| self.parameter_starts_at(length));
        if is_function && let Some(name) = self.value_name() {
            let function = self.nested(|parser| parser.function(Token::Equals, "`=`"))?;
            return Ok((variable_pattern(name), function));
        }
        let pattern = self.annotated_pattern()?;
        let coercion = self.tokens.eat(Token::Coerce).then(|| self.type_expr()).transpose()?;
        self.expect(Token::Equals, "`=`")?;
        let is_nested_let = self.tokens.at(Token::Let);
        let value = if is_nested_let { self.nested(Self::sequence) } else { self.sequence() }?;
        Ok(match (coercion, pattern.kind) {
            (Some(target), PatternKind::Annotated(inner, ty)) => {
                (*inner, coerced(annotated(value, Some(*ty)), Some(target)))
            }
            (coercion, kind) => (Pattern { kind, ..pattern }, coerced(value, coercion)),
        })
    }

    /// Parameters, perhaps the type of the result, `separator`, and a body.
    pub(super) fn function(&mut self, separator: Token, wanted: &str) -> Parsed<Expr<'s>> {
        let mut parameters = vec![(self.tokens.span(), self.parameter()?)];
        while self.parameter_starts_at(0) {
            parameters.push((self.tokens.span(), self.parameter()?));
        }
        let result = if separator == Token::Arrow { Self::applied_type } else { Self::type_expr };
        let result = self.tokens.eat(Token::Colon).then(|| result(self)).transpose()?;
        let coercion = self.tokens.eat(Token::Coerce).then(|| self.type_expr()).transpose()?;
        self.expect(separator, wanted)?;
        let mut body = coerced(annotated(self.sequence()?, result), coercion);
        for (start, parameter) in parameters.into_iter().rev() {
            self.link()?;
            let kind = match parameter {
                Parameter::Types(names) => ExprKind::NewTypes(names, body.into()),
                Parameter::Value(Label::Optional(name), pattern, Some(default)) => {
                    ExprKind::Defaulted(
                        name,
                        default.into(),
                        Case { pattern, guard: None, body }.into(),
                    )
                }
                Parameter::Value(label, pattern, _) => {
                    ExprKind::Function(label, vec![Case { pattern, guard: None, body }])
                }
            };
            body = self.finish(kind, start);
        }
        Ok(body)
    }

    fn parameter_starts_at(&self, distance: usize) -> bool {
        self.pattern_starts_at(distance)
            || matches!(self.tokens.ahead(distance), Some(Token::Label | Token::Pun))
    }

    fn parameter(&mut self) -> Parsed<Parameter<'s>> {
        let sign = self.tokens.text();
        if self.tokens.at(Token::LeftParen) && self.tokens.ahead(1) == Some(Token::Type) {
            self.tokens.advance();
            self.tokens.advance();
            let names = self.type_names()?;
            return self.expect(Token::RightParen, "`)`").map(|_| Parameter::Types(names));
        } else if self.tokens.eat(Token::Label) {
            let label = label(sign, &sign[1..sign.len() - 1]);
            return match label.is_optional() && self.tokens.eat(Token::LeftParen) {
                true => self.bracketed_parameter(label),
                false => Ok(Parameter::Value(label, self.simple_pattern()?, None)),
            };
        } else if !self.tokens.eat(Token::Pun) {
            return Ok(Parameter::Value(Label::Plain, self.simple_pattern()?, None));
        } else if self.tokens.eat(Token::LeftParen) && self.tokens.at(Token::Name) {
            return self.bracketed_parameter(label(sign, self.tokens.text()));
        }
        let name = self.expect(Token::Name, "the name of a label")?;
        Ok(Parameter::Value(label(sign, name.text), variable_pattern(name), None))
    }

    /// `pattern : type = default)`.
    fn bracketed_parameter(&mut self, label: Label<&'s str>) -> Parsed<Parameter<'s>> {
        let pattern = self.annotated_pattern()?;
        let has_default = label.is_optional() && self.tokens.eat(Token::Equals);
        let default = has_default.then(|| self.sequence()).transpose()?;
        self.expect(Token::RightParen, "`)`").map(|_| Parameter::Value(label, pattern, default))
    }

    pub(super) fn at_argument(&self) -> bool {
        self.at_simple() || matches!(self.tokens.peek(), Some(Token::Label | Token::Pun))
    }

    pub(super) fn argument(&mut self) -> Parsed<Argument<'s>> {
        let sign = self.tokens.text();
        if self.tokens.eat(Token::Label) {
            return Ok(Argument {
                label: label(sign, &sign[1..sign.len() - 1]),
                value: self.simple()?,
            });
        } else if !self.tokens.eat(Token::Pun) {
            return self.simple().map(Argument::from);
        }
        let is_annotated =
            self.tokens.at(Token::LeftParen) && self.tokens.ahead(1) == Some(Token::Name);
        let (start, is_annotated) =
            (self.tokens.span(), is_annotated && self.tokens.eat(Token::LeftParen));
        let name = self.expect(Token::Name, "the name of a label")?;
        let value = if is_annotated { self.closed(variable(name), start)? } else { variable(name) };
        Ok(Argument { label: label(sign, name.text), value })
    }

    /// What may follow an expression within parentheses: `: t`, `:> t`, and then the `)`.
    pub(super) fn closed(&mut self, inner: Expr<'s>, opening: Span) -> Parsed<Expr<'s>> {
        let ty = self.tokens.eat(Token::Colon).then(|| self.type_expr()).transpose()?;
        let target = self.tokens.eat(Token::Coerce).then(|| self.type_expr()).transpose()?;
        self.expect(Token::RightParen, "`)`").map_err(|error| error.at(opening, "opened here"))?;
        Ok(self.finish(coerced(annotated(inner, ty), target).kind, opening))
    }
}

/// `sign` starts with `~` or `?`.
fn label<'s>(sign: &str, name: &'s str) -> Label<&'s str> {
    if sign.starts_with('?') { Label::Optional(name) } else { Label::Named(name) }
}

pub(super) fn variable(name: Name) -> Expr {
    Expr { kind: ExprKind::Variable(name.into()), span: name.span }
}

pub(super) fn variable_pattern(name: Name) -> Pattern {
    Pattern { kind: PatternKind::Variable(name), span: name.span }
}

pub(super) fn annotated<'s>(inner: Expr<'s>, ty: Option<TypeExpr<'s>>) -> Expr<'s> {
    let Some(ty) = ty else { return inner };
    Expr { span: inner.span, kind: ExprKind::Annotated(inner.into(), ty.into()) }
}

fn coerced<'s>(inner: Expr<'s>, target: Option<TypeExpr<'s>>) -> Expr<'s> {
    let Some(target) = target else { return inner };
    Expr { span: inner.span, kind: ExprKind::Coerced(inner.into(), target.into()) }
}
