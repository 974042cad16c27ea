//! Applications, whose arguments find their parameters by position or by label.

use super::{COMPARISONS, Checked, Checker};
use crate::ast::{self, Argument, ExprKind, Label, Path};
use crate::primitive::Primitive;
use crate::typed::{Expr, Pattern, Step};
use crate::types::{Decl, Former, Layout, Printer, Symbol, Type};
use kleene_common::{Diagnostic, Span};

/// What is applied, its type, and its place.
type Callee = (Expr, Type, Span);

/// A parameter of the function, and what an application does about it.
struct Slot<'a, 's> {
    label: Label<Symbol>,
    ty: Type,
    filling: Filling<'a, 's>,
}

enum Filling<'a, 's> {
    Given(&'a Argument<'s>),
    /// It is optional, and a later argument shows that it will not come.
    Default,
    /// The result of the application still takes it.
    Awaited,
}

impl<'s> Checker<'s> {
    pub(super) fn apply(
        &mut self,
        function: &ast::Expr<'s>,
        arguments: &[Argument<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        if let ExprKind::Variable(path) = &function.kind {
            return self.named_call(path, arguments, span, expected);
        }
        let (typed, ty) = self.infer(function)?;
        self.call((typed, ty, function.span), arguments, span, expected)
    }

    pub(super) fn operation(
        &mut self,
        path: &Path<'s>,
        operands: &[Argument<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let var = self.value(path)?;
        let (operator, ty) = self.usage(var, path.span());
        let primitive =
            if let Expr::Primitive(used) = &operator { Some(&used.primitive) } else { None };
        match (primitive, operands) {
            // These are typed as applications, so that optional arguments get their defaults.
            (Some(Primitive::Pipe), [argument, function])
            | (Some(Primitive::Apply), [function, argument])
                if is_inferred(&function.value) =>
            {
                return self.apply(&function.value, std::slice::from_ref(argument), span, expected);
            }
            _ if self.compares_integers
                && self.context.library.is_none()
                && COMPARISONS.contains(&path.name.text)
                && self.is_standard(path) =>
            {
                let int = self.types.fresh(Decl::INT, path.span());
                self.expect(span, self.types.arguments(ty)[0], int)?;
            }
            _ => {}
        }
        let called = self.call((operator, ty, path.span()), operands, span, expected);
        called.map_err(|error| self.in_operation(error, path, operands))
    }

    pub(super) fn named_call(
        &mut self,
        path: &Path<'s>,
        arguments: &[Argument<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let var = self.value(path)?;
        let (function, ty) = self.usage(var, path.span());
        self.call((function, ty, path.span()), arguments, span, expected)
    }

    fn call(
        &mut self,
        (function, ty, origin): Callee,
        arguments: &[Argument<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let (slots, mut result) = self.slots(ty, origin, arguments, span)?;
        let mut values = Vec::with_capacity(slots.len());
        for slot in &slots {
            values.push(match slot.filling {
                Filling::Given(argument) => Some(self.argument(argument, slot)?),
                Filling::Default => Some(Expr::ZERO),
                Filling::Awaited => None,
            });
        }
        for slot in slots.iter().rev().filter(|slot| matches!(slot.filling, Filling::Awaited)) {
            result = self.types.form(Former::Arrow(slot.label), &[slot.ty, result], origin);
        }
        self.expect(span, result, expected)?;
        Ok(match values.iter().all(Option::is_some) {
            true => self.application(function, values.into_iter().flatten().collect()),
            false => self.awaiting(
                function,
                slots.iter().map(|slot| slot.ty).zip(values).collect(),
                span,
            ),
        })
    }

    /// The parameters up to the last that gets an argument, and the type that is left.
    fn slots<'a>(
        &mut self,
        mut ty: Type,
        origin: Span,
        arguments: &'a [Argument<'s>],
        span: Span,
    ) -> Checked<(Vec<Slot<'a, 's>>, Type)> {
        let (whole, ignores_labels) = (ty, self.ignores_labels(ty, arguments));
        let (mut left, mut slots, mut applied) =
            (Vec::from_iter(arguments.iter().rev()), Vec::new(), origin);
        while let Some(&next) = left.last() {
            let (label, [parameter, result]) = match self.types.as_arrow(ty) {
                Some(arrow) => arrow,
                None if next.label != Label::Plain && !slots.is_empty() && self.is_formed(ty) => {
                    return Err(self.no_such_label(next, whole));
                }
                None => self.assumed_arrow(ty, applied, next, slots.is_empty())?,
            };
            let name = label.name().map(|it| self.types.spelling(it));
            let position = match ignores_labels {
                true => (!label.is_optional()).then_some(left.len() - 1),
                false => left.iter().rposition(|argument| argument.label.name() == name),
            };
            let filling = match position {
                Some(position) => {
                    applied = span.to(left[position].value.span);
                    Filling::Given(left.remove(position))
                }
                None if label.is_optional() && left.iter().any(|it| it.label == Label::Plain) => {
                    Filling::Default
                }
                None => Filling::Awaited,
            };
            slots.push(Slot { label, ty: parameter, filling });
            ty = result;
        }
        Ok((slots, ty))
    }

    /// A function that gets all its arguments at once may get them without labels.
    fn ignores_labels(&mut self, mut ty: Type, arguments: &[Argument]) -> bool {
        let (mut required, mut has_labels) = (0, false);
        while required <= arguments.len()
            && !arguments.is_empty()
            && let Some((label, [_, result])) = self.types.as_arrow(ty)
        {
            required += usize::from(!label.is_optional());
            has_labels |= matches!(label, Label::Named(_));
            ty = result;
        }
        has_labels
            && required == arguments.len()
            && self.is_formed(ty)
            && arguments.iter().all(|argument| argument.label == Label::Plain)
    }

    fn is_formed(&mut self, ty: Type) -> bool {
        let ty = self.types.expand(ty);
        self.types.former(ty).is_some()
    }

    /// What is applied at `span` is not known to be a function, and now has to be one.
    fn assumed_arrow(
        &mut self,
        ty: Type,
        span: Span,
        argument: &Argument<'s>,
        is_first: bool,
    ) -> Checked<(Label<Symbol>, [Type; 2])> {
        let arrow = self.new_arrow(argument.label, argument.value.span);
        let parts = self.types.as_arrow(arrow).expect("it is an arrow");
        let hint = match is_first {
            true => "it is not a function, so it cannot be applied",
            false => "the function is applied to too many arguments; is a `;` missing?",
        };
        self.expect(span, ty, arrow).map(|()| parts).map_err(|error| error.hint(hint))
    }

    pub(super) fn new_arrow(&mut self, label: Label<&'s str>, origin: Span) -> Type {
        let (parameter, result) = (self.types.unknown(), self.types.unknown());
        self.arrow(label, parameter, result, origin)
    }

    fn no_such_label(&mut self, argument: &Argument, function: Type) -> Diagnostic {
        let ty = Printer::new(&mut self.types, &[function]).quote(function);
        Diagnostic::error(format!("this argument cannot be applied with label {}", argument.label))
            .at(argument.value.span, format!("the function has type {ty}"))
    }

    /// `~name:value` stands for `?name:(Some value)`.
    fn argument(&mut self, Argument { label, value }: &Argument<'s>, slot: &Slot) -> Checked<Expr> {
        if !slot.label.is_optional() || label.is_optional() {
            return self.check_argument(value, slot.ty);
        }
        let option = self.expect_declared(value.span, Decl::OPTION, slot.ty)?;
        let inner = self.check_argument(value, self.types.arguments(option)[0])?;
        Ok(Expr::immutable(Layout::Block(0), vec![inner]))
    }

    /// Where a plain function is expected, one that starts with optional parameters gets their defaults.
    pub(super) fn check_argument(&mut self, expr: &ast::Expr<'s>, expected: Type) -> Checked<Expr> {
        if !is_inferred(expr) || !matches!(self.types.as_arrow(expected), Some((Label::Plain, _))) {
            return self.check(expr, expected);
        }
        let (function, whole) = self.infer(expr)?;
        let (mut ty, mut values) = (whole, Vec::new());
        while let Some((Label::Optional(_), [option, result])) = self.types.as_arrow(ty) {
            values.push((option, Some(Expr::ZERO)));
            ty = result;
        }
        match self.types.as_arrow(ty) {
            Some((Label::Plain, [parameter, _])) if !values.is_empty() => {
                self.expect(expr.span, ty, expected)?;
                values.push((parameter, None));
                Ok(self.awaiting(function, values, expr.span))
            }
            _ => self.expect(expr.span, whole, expected).map(|()| function),
        }
    }

    /// A function of the arguments that are missing. The others are evaluated now, from right to left.
    fn awaiting(
        &mut self,
        mut function: Expr,
        values: Vec<(Type, Option<Expr>)>,
        span: Span,
    ) -> Expr {
        let (mut steps, mut awaited, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for (ty, value) in values.into_iter().rev() {
            let (var, usage) = self.temporary("argument", ty);
            match value {
                Some(value) => steps.push(Step::Let(Pattern::variable(var, ty, span), value, span)),
                None => awaited.push(var),
            }
            arguments.push(usage);
        }
        arguments.reverse();
        let unknown = self.types.unknown();
        if !function.is_evaluated() {
            let (var, usage) = self.temporary("function", unknown);
            let value = std::mem::replace(&mut function, usage);
            steps.push(Step::Let(Pattern::variable(var, unknown, span), value, span));
        }
        let call = self.application(function, arguments);
        Expr::Block(
            steps,
            awaited
                .into_iter()
                .fold(call, |body, var| self.lambda(var, body, unknown, span))
                .into(),
        )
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
                (Primitive::Printer(_), [format, ..])
                    if let Some(direct) = super::formats::direct(used, format) =>
                {
                    self.application(direct, arguments.split_off(1))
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
}

/// Whether it has a type of its own, which the type that is expected of it cannot influence.
fn is_inferred(expr: &ast::Expr) -> bool {
    use ExprKind::{Annotated, Apply, Block, Field, If, Operator, Variable};
    match &expr.kind {
        Block(steps, last) => {
            !steps.iter().any(|step| matches!(step, ast::Step::Let(_))) && is_inferred(last)
        }
        If(_, then, Some(otherwise)) => is_inferred(then) && is_inferred(otherwise),
        other => {
            matches!(other, Variable(_) | Apply(..) | Operator(..) | Field(..) | Annotated(..))
        }
    }
}
