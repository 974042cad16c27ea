//! The types of expressions.

use super::function::whole;
use super::{Checked, Checker};
use crate::ast::{self, Constant, ExprKind};
use crate::typed::Expr;
use crate::types::{Decl, Former, Layout, Type};
use kleene_common::Span;
use kleene_common::tokens::Name;

impl<'s> Checker<'s> {
    pub(super) fn check(&mut self, expr: &ast::Expr<'s>, expected: Type) -> Checked<Expr> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Constant(constant) => self.constant(constant, span, expected),
            ExprKind::Variable(path) => self.named_call(path, &[], span, expected),
            ExprKind::Operator(path, operands) => self.operation(path, operands, span, expected),
            ExprKind::Apply(function, arguments) => self.apply(function, arguments, span, expected),
            ExprKind::Constructor(path, argument) => {
                self.construct(path, argument.as_deref(), span, expected)
            }
            ExprKind::Tag(name, argument) => self.tagged(name, argument.as_deref(), span, expected),
            ExprKind::Tuple(parts) => self.tuple(parts, span, expected),
            ExprKind::List(items, tail) => self
                .list(items, tail.as_deref(), span, expected)
                .map_err(|error| self.in_list(error, items)),
            ExprKind::Array(items) => self.array(items, span, expected),
            ExprKind::Record(base, fields) => self.record(base.as_deref(), fields, span, expected),
            ExprKind::Field(record, name) => self.field(record, name, span, expected),
            ExprKind::SetField(record, name, value) => {
                self.set_field(record, name, value, span, expected)
            }
            ExprKind::Function(label, cases) => self.function(*label, cases, span, expected),
            ExprKind::Defaulted(name, default, case) => {
                self.defaulted(name, default, case, span, expected)
            }
            ExprKind::NewTypes(names, body) => {
                let (typed, ty) = self.with_new_types(names, |this| this.infer(body))?;
                self.expect(span, ty, expected).map(|()| typed)
            }
            ExprKind::Match(subject, cases) => self.matching(subject, cases, span, expected),
            ExprKind::Block(steps, last) => self.block(steps, last, expected),
            ExprKind::If(test, then, otherwise) => {
                self.conditional(test, then, otherwise.as_deref(), span, expected)
            }
            ExprKind::Try(body, cases) => self.attempt(body, cases, span, expected),
            ExprKind::For { counter, is_upward, parts } => {
                self.for_loop(*counter, *is_upward, parts, span, expected)
            }
            ExprKind::While(test, body) => self.while_loop(test, body, span, expected),
            ExprKind::Lazy(inner) => {
                let ty = self.expect_declared(span, Decl::LAZY, expected)?;
                Ok(Expr::Lazy(self.check(inner, self.types.arguments(ty)[0])?.into()))
            }
            ExprKind::Assert(test) => self.assertion(test, span, expected),
            ExprKind::Annotated(inner, written) => self.annotated(inner, written, span, expected),
            ExprKind::Coerced(inner, written) => self.coerced(inner, written, span, expected),
            ExprKind::Unreachable => Ok(Expr::Assert(Expr::ZERO.into(), span)),
        }
    }

    pub(super) fn infer(&mut self, expr: &ast::Expr<'s>) -> Checked<(Expr, Type)> {
        let ty = self.types.unknown();
        Ok((self.check(expr, ty)?, ty))
    }

    /// Checks an expression that the construct at `reason` wants to be of a declared type.
    pub(super) fn check_as(
        &mut self,
        expr: &ast::Expr<'s>,
        decl: Decl,
        reason: Span,
    ) -> Checked<Expr> {
        let ty = self.types.fresh(decl, reason);
        self.check(expr, ty)
    }

    /// The expression at `span` is of a declared type. Gives that type.
    pub(super) fn expect_declared(
        &mut self,
        span: Span,
        decl: Decl,
        expected: Type,
    ) -> Checked<Type> {
        let ty = self.types.fresh(decl, span);
        let arguments = self.types.arguments(ty).to_vec();
        self.expect(span, ty, expected)?;
        // `ty` may now go by the name of an abbreviation, whose arguments are others.
        Ok(self.types.form(Former::Named(decl), &arguments, span))
    }

    fn constant(&mut self, constant: &Constant, span: Span, expected: Type) -> Checked<Expr> {
        let ty = match constant {
            Constant::String(text) if self.types.decl(expected) == Some(Decl::FORMAT) => {
                self.format_type(text, span)?
            }
            _ => self.types.fresh(type_of(constant), span),
        };
        self.expect(span, ty, expected)?;
        Ok(match parts_of(constant) {
            Some((layout, parts)) => {
                Expr::immutable(layout, parts.map(|it| Expr::Constant(Constant::Int(it))).collect())
            }
            None => Expr::Constant(constant.clone()),
        })
    }

    fn conditional(
        &mut self,
        test: &ast::Expr<'s>,
        then: &ast::Expr<'s>,
        otherwise: Option<&ast::Expr<'s>>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let test = self.check_as(test, Decl::BOOL, span.first_byte())?;
        let (then, otherwise) = match otherwise {
            Some(otherwise) => (self.check(then, expected)?, self.check(otherwise, expected)?),
            None => self.without_else(span, |this| {
                let then = this.check_as(then, Decl::UNIT, span.first_byte())?;
                let unit = this.types.fresh(Decl::UNIT, span.first_byte());
                this.expect(span, unit, expected).map(|()| (then, Expr::ZERO))
            })?,
        };
        Ok(Expr::If(Box::new([test, then, otherwise])))
    }

    fn attempt(
        &mut self,
        body: &ast::Expr<'s>,
        cases: &[ast::Case<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let body = self.check(body, expected)?;
        Ok(Expr::Try(body.into(), self.handlers(&whole(cases), span.first_byte(), expected)?))
    }

    fn for_loop(
        &mut self,
        counter: Name<'s>,
        is_upward: bool,
        [first, last, body]: &[ast::Expr<'s>; 3],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let int = self.types.fresh(Decl::INT, counter.span);
        let (first, last) = (self.check(first, int)?, self.check(last, int)?);
        let (start, counter) = (self.here(), self.new_variable(counter.text, int));
        self.bind(counter);
        let (body, _) = self.infer(body)?;
        self.leave(start);
        self.expect_declared(span, Decl::UNIT, expected)?;
        Ok(Expr::For { counter, is_upward, parts: Box::new([first, last, body]) })
    }

    fn while_loop(
        &mut self,
        test: &ast::Expr<'s>,
        body: &ast::Expr<'s>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let parts = [self.check_as(test, Decl::BOOL, span.first_byte())?, self.infer(body)?.0];
        self.expect_declared(span, Decl::UNIT, expected)?;
        Ok(Expr::While(parts.into()))
    }

    /// `assert false` has every type.
    fn assertion(&mut self, test: &ast::Expr<'s>, span: Span, expected: Type) -> Checked<Expr> {
        let test = self.check_as(test, Decl::BOOL, span.first_byte())?;
        if !matches!(test, Expr::Construct { layout: Layout::Immediate(0), .. }) {
            self.expect_declared(span, Decl::UNIT, expected)?;
        }
        Ok(Expr::Assert(test.into(), span))
    }

    /// The inside gets a copy, so that no abbreviation from there replaces what is written here.
    fn annotated(
        &mut self,
        inner: &ast::Expr<'s>,
        written: &ast::TypeExpr<'s>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let ty = self.annotation(written)?;
        let copy = self.types.instantiate(ty, written.span);
        let inner = self.check_argument(inner, copy)?;
        self.expect(span, ty, expected).map(|()| inner)
    }
}

pub(super) fn type_of(constant: &Constant) -> Decl {
    match constant {
        Constant::Int(_) => Decl::INT,
        Constant::Int32(_) => Decl::INT32,
        Constant::Int64(_) => Decl::INT64,
        Constant::Float(_) => Decl::FLOAT,
        Constant::Char(_) => Decl::CHAR,
        Constant::String(_) => Decl::STRING,
    }
}

/// The layout and the parts of an `int32` or an `int64`, as `library/predefined.ml` declares them.
pub(super) fn parts_of(constant: &Constant) -> Option<(Layout, impl Iterator<Item = i64>)> {
    match *constant {
        Constant::Int32(n) => Some((Layout::Block(0), vec![n.into()].into_iter())),
        Constant::Int64(n) => Some((Layout::Pair, vec![n >> 32, n & 0xffff_ffff].into_iter())),
        _ => None,
    }
}
