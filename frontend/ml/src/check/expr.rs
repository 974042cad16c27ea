//! The types of expressions.

use super::{COMPARISONS, Checked, Checker};
use crate::ast::{self, Constant, ExprKind, Path};
use crate::format::{self, Piece};
use crate::parse::unsupported;
use crate::primitive::{Primitive, Sink};
use crate::typed::{Expr, PrimitiveUse};
use crate::types::{Decl, Former, Layout, Type};
use kleene_common::Span;
use kleene_common::tokens::Name;

impl<'s> Checker<'s> {
    pub(super) fn check(&mut self, expr: &ast::Expr<'s>, expected: Type) -> Checked<Expr> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Constant(constant) => {
                self.expect_declared(span, type_of(constant), expected)?;
                Ok(Expr::Constant(constant.clone()))
            }
            ExprKind::Variable(path) => self.named_call(*path, &[], span, expected),
            ExprKind::Operator(path, operands) if self.is_integer_comparison(*path) => {
                self.integer_comparison(*path, operands, span, expected)
            }
            ExprKind::Operator(path, operands) => self.named_call(*path, operands, span, expected),
            ExprKind::Apply(function, arguments) => match function.kind {
                ExprKind::Variable(path) => self.named_call(path, arguments, span, expected),
                _ => {
                    let (typed, ty) = self.infer(function)?;
                    self.call((typed, ty, function.span), arguments, span, expected)
                }
            },
            ExprKind::Constructor(path, argument) => {
                self.construct(*path, argument.as_deref(), span, expected)
            }
            ExprKind::Tuple(parts) => self.tuple(parts, span, expected),
            ExprKind::List(items, tail) => self.list(items, tail.as_deref(), span, expected),
            ExprKind::Array(items) => self.array(items, span, expected),
            ExprKind::Record(base, fields) => self.record(base.as_deref(), fields, span, expected),
            ExprKind::Field(record, name) => self.field(record, *name, span, expected),
            ExprKind::SetField(record, name, value) => {
                self.set_field(record, *name, value, span, expected)
            }
            ExprKind::Function(cases) => self.function(cases, span, expected),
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

    pub(super) fn new_arrow(&mut self, origin: Span) -> (Type, [Type; 2]) {
        let parts = [self.types.unknown(), self.types.unknown()];
        (self.types.form(Former::Arrow, &parts, origin), parts)
    }

    fn named_call(
        &mut self,
        path: Path<'s>,
        arguments: &[ast::Expr<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let (var, origin) = (self.value(path)?, path.span());
        let variable = &mut self.variables[var.0];
        variable.escaping_uses += 1;
        let (primitive, mut ty) = (variable.primitive.clone(), variable.ty);
        if variable.is_scheme {
            ty = self.types.instantiate(ty, origin);
        }
        let (function, arguments) = match primitive {
            None => (Expr::Variable(var), arguments),
            Some((Primitive::Printer(sink), _)) => {
                let printing = self.printing(sink, origin, arguments.first())?;
                ty = printing.ty;
                (Expr::Primitive(printing), &arguments[1..])
            }
            Some((primitive, arity)) => (
                Expr::Primitive(PrimitiveUse { primitive, arity, ty, span: origin }.into()),
                arguments,
            ),
        };
        self.call((function, ty, origin), arguments, span, expected)
    }

    fn is_integer_comparison(&mut self, path: Path<'s>) -> bool {
        self.compares_integers
            && !self.is_in_library()
            && COMPARISONS.contains(&path.name.text)
            && self.is_standard(path)
    }

    fn integer_comparison(
        &mut self,
        path: Path<'s>,
        operands: &[ast::Expr<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let ty = self.types.unknown();
        let operator = self.named_call(path, &[], path.span(), ty)?;
        let int = self.types.fresh(Decl::INT, path.span());
        self.expect(span, self.types.arguments(ty)[0], int)?;
        self.call((operator, ty, path.span()), operands, span, expected)
    }

    fn call(
        &mut self,
        (function, mut ty, origin): (Expr, Type, Span),
        arguments: &[ast::Expr<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let (mut applied, mut parameters) = (origin, Vec::new());
        for argument in arguments {
            let [parameter, result] =
                self.callee(ty, applied, argument.span, parameters.is_empty())?;
            parameters.push(parameter);
            (ty, applied) = (result, span.to(argument.span));
        }
        let mut typed = Vec::with_capacity(arguments.len());
        for (argument, parameter) in arguments.iter().zip(parameters) {
            typed.push(self.check(argument, parameter)?);
        }
        self.expect(span, ty, expected)?;
        Ok(self.application(function, typed))
    }

    /// The parameter and the result of what is applied at `span`.
    fn callee(
        &mut self,
        ty: Type,
        span: Span,
        argument: Span,
        is_first: bool,
    ) -> Checked<[Type; 2]> {
        if let Some(parts) = self.types.as_arrow(ty) {
            return Ok(parts);
        }
        let (arrow, parts) = self.new_arrow(argument);
        let hint = match is_first {
            true => "it is not a function, so it cannot be applied",
            false => "the function is applied to too many arguments; is a `;` missing?",
        };
        self.expect(span, ty, arrow).map(|()| parts).map_err(|error| error.hint(hint))
    }

    /// Gathers all the arguments of a function in one call, through `|>` and `@@` too.
    fn application(&mut self, function: Expr, mut arguments: Vec<Expr>) -> Expr {
        match function {
            _ if arguments.is_empty() => function,
            Expr::Apply(inner, mut earlier) => {
                earlier.append(&mut arguments);
                self.application(*inner, earlier)
            }
            Expr::Primitive(ref used) => match (&used.primitive, &arguments[..]) {
                (Primitive::Pipe, [_, _, ..]) => self.application(arguments.remove(1), arguments),
                (Primitive::Apply, [_, _, ..]) => self.application(arguments.remove(0), arguments),
                (Primitive::Ref, [_]) => {
                    Expr::Construct { layout: Layout::Block(0), is_mutable: true, parts: arguments }
                }
                (primitive, [Expr::Variable(var), ..])
                    if primitive.accesses_reference() && arguments.len() == used.arity =>
                {
                    self.variables[var.0].escaping_uses -= 1;
                    Expr::Apply(function.into(), arguments)
                }
                _ => Expr::Apply(function.into(), arguments),
            },
            _ => Expr::Apply(function.into(), arguments),
        }
    }

    /// A function of `Printf` and its format are one primitive, with an operand for each conversion.
    fn printing(
        &mut self,
        sink: Sink,
        span: Span,
        format: Option<&ast::Expr>,
    ) -> Checked<Box<PrimitiveUse>> {
        let Some(ast::Expr { kind: ExprKind::Constant(Constant::String(text)), span: origin }) =
            format
        else {
            let construct = "a format that is not a string literal directly after its function";
            return Err(unsupported(construct, format.map_or(span, |format| format.span)));
        };
        let pieces = format::parse(text, *origin)?;
        let mut ty =
            self.types.fresh(if sink == Sink::String { Decl::STRING } else { Decl::UNIT }, span);
        let mut arity = 0;
        for piece in pieces.iter().rev() {
            if let Piece::Conversion(conversion) = piece
                && let Some(decl) = conversion.takes()
            {
                let parameter = self.types.fresh(decl, *origin);
                (ty, arity) =
                    (self.types.form(Former::Arrow, &[parameter, ty], *origin), arity + 1);
            }
        }
        Ok(PrimitiveUse { primitive: Primitive::Print(sink, pieces.into()), arity, ty, span }
            .into())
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
            None => {
                let then = self.check_as(then, Decl::UNIT, span.first_byte())?;
                self.expect_declared(span, Decl::UNIT, expected).map(|_| (then, Expr::ZERO))?
            }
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
        let cases = cases.iter().map(|case| (vec![&case.pattern], case));
        Ok(Expr::Try(body.into(), self.handlers(cases, span.first_byte(), expected)?))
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
        let (depth, counter) = (self.context.values.depth(), self.new_variable(counter.text, int));
        self.bind(counter);
        let (body, _) = self.infer(body)?;
        self.context.values.leave(depth);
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
        let inner = self.check(inner, copy)?;
        self.expect(span, ty, expected).map(|()| inner)
    }
}

pub(super) fn type_of(constant: &Constant) -> Decl {
    match constant {
        Constant::Int(_) => Decl::INT,
        Constant::Float(_) => Decl::FLOAT,
        Constant::Char(_) => Decl::CHAR,
        Constant::String(_) => Decl::STRING,
    }
}
