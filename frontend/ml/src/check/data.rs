//! The types of tuples, constructors, lists and arrays.

use super::{Checked, Checker};
use crate::ast::{self, ExprKind, Path};
use crate::typed::{Expr, Var};
use crate::types::{Decl, Former, Layout, Type};
use kleene_common::{Diagnostic, Span};

/// A use of a constructor.
pub(super) struct Constructed {
    pub(super) decl: Decl,
    /// For an exception, this is the index of its first declaration.
    pub(super) index: usize,
    pub(super) whole: Type,
    pub(super) arguments: Vec<Type>,
    /// If it is a local exception, the variable that its values end in.
    pub(super) stamp: Option<Var>,
}

impl<'s> Checker<'s> {
    pub(super) fn tuple(
        &mut self,
        parts: &[ast::Expr<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let (tuple, types) = self.new_tuple(parts.len(), span);
        self.expect(span, tuple, expected)?;
        Ok(Expr::immutable(Layout::of_tuple(parts.len()), self.check_each(parts, types)?))
    }

    pub(super) fn new_tuple(&mut self, size: usize, origin: Span) -> (Type, Vec<Type>) {
        let parts: Vec<Type> = (0..size).map(|_| self.types.unknown()).collect();
        (self.types.form(Former::Tuple, &parts, origin), parts)
    }

    pub(super) fn construct(
        &mut self,
        path: &Path<'s>,
        argument: Option<&ast::Expr<'s>>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let it = self.named_constructor(path, span, expected)?;
        let arguments = match argument {
            Some(ast::Expr { kind: ExprKind::Tuple(parts), .. }) if it.arguments.len() != 1 => {
                parts
            }
            _ => argument.map_or(&[][..], std::slice::from_ref),
        };
        check_arity(path, it.arguments.len(), arguments.len(), span)?;
        self.expect(span, it.whole, expected)?;
        self.check_not_private(it.decl, span)?;
        let mut parts = self.check_each(arguments, it.arguments)?;
        if self.types.is_flat(&self.types[it.decl].constructors()[it.index]) {
            return Ok(parts.remove(0));
        }
        parts.extend(it.stamp.map(Expr::Variable));
        Ok(Expr::immutable(self.types[it.decl].constructors()[it.index].layout, parts))
    }

    pub(super) fn named_constructor(
        &mut self,
        path: &Path<'s>,
        origin: Span,
        expected: Type,
    ) -> Checked<Constructed> {
        let (decl, index) = self.constructor(path, expected)?;
        Ok(self.constructor_instance(decl, index, origin))
    }

    pub(super) fn constructor_instance(
        &mut self,
        decl: Decl,
        mut index: usize,
        origin: Span,
    ) -> Constructed {
        let whole = self.types.fresh(decl, origin);
        let declared = self.types[decl].constructors()[index].arguments.clone();
        let arguments = declared.into_iter().map(|ty| self.types.member(ty, whole)).collect();
        while let Some(original) = self.types[decl].constructors()[index].same_as {
            index = original;
        }
        let stamp = self.stamps.get(&index).copied().filter(|_| decl == Decl::EXN);
        Constructed { decl, index, whole, arguments, stamp }
    }

    pub(super) fn check_not_private(&self, decl: Decl, span: Span) -> Checked<()> {
        if !self.types[decl].is_private {
            return Ok(());
        }
        let name = self.types.full_name(decl);
        Err(Diagnostic::error(format!("cannot create or change values of the private type {name}"))
            .at(span, ""))
    }

    /// Whether `::` and the brackets at `span` are the usual ones, and no constructors of the program's own.
    pub(super) fn is_usual_list(&mut self, span: Span, expected: Type) -> Checked<bool> {
        let (decl, _) = self.constructor(&Path::implied("::", span), expected)?;
        Ok(self.is_same_type(decl, Decl::LIST))
    }

    /// A `::` that the program has declared.
    pub(super) fn own_cons(&mut self, span: Span, expected: Type) -> Checked<Constructed> {
        let path = Path::implied("::", span);
        let cons = self.named_constructor(&path, span, expected)?;
        check_arity(&path, cons.arguments.len(), 2, span).map(|()| cons)
    }

    pub(super) fn list(
        &mut self,
        items: &[ast::Expr<'s>],
        tail: Option<&ast::Expr<'s>>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        if !self.is_usual_list(span, expected)? {
            return self.own_list(items, tail, span, expected);
        }
        let list = self.expect_declared(span, Decl::LIST, expected)?;
        let items = self.check_each(items, std::iter::repeat(self.types.arguments(list)[0]))?;
        let tail = tail.map_or(Ok(Expr::ZERO), |tail| self.check(tail, list))?;
        Ok(Expr::List(items, tail.into()))
    }

    fn own_list(
        &mut self,
        items: &[ast::Expr<'s>],
        tail: Option<&ast::Expr<'s>>,
        span: Span,
        mut expected: Type,
    ) -> Checked<Expr> {
        let mut cells = Vec::new();
        for item in items {
            let cons = self.own_cons(span, expected)?;
            self.expect(span, cons.whole, expected)?;
            self.check_not_private(cons.decl, span)?;
            let layout = self.types[cons.decl].constructors()[cons.index].layout;
            cells.push((layout, self.check(item, cons.arguments[0])?));
            expected = cons.arguments[1];
        }
        let tail = match tail {
            Some(tail) => self.check(tail, expected)?,
            None => self.construct(&Path::implied("[]", span), None, span, expected)?,
        };
        Ok(cells
            .into_iter()
            .rfold(tail, |rest, (layout, item)| Expr::immutable(layout, vec![item, rest])))
    }

    pub(super) fn array(
        &mut self,
        items: &[ast::Expr<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let array = self.expect_declared(span, Decl::ARRAY, expected)?;
        let item = self.types.arguments(array)[0];
        let parts = self.check_each(items, std::iter::repeat(item))?;
        let layout = if parts.is_empty() { Layout::Block(0) } else { Layout::Array(item) };
        Ok(Expr::Construct { layout, is_mutable: !parts.is_empty(), parts })
    }

    fn check_each(
        &mut self,
        exprs: &[ast::Expr<'s>],
        types: impl IntoIterator<Item = Type>,
    ) -> Checked<Vec<Expr>> {
        exprs.iter().zip(types).map(|(expr, ty)| self.check(expr, ty)).collect()
    }
}

pub(super) fn check_arity(
    constructor: &Path,
    wanted: usize,
    given: usize,
    span: Span,
) -> Checked<()> {
    if wanted == given {
        return Ok(());
    }
    let message = format!(
        "the constructor {constructor} expects {wanted} argument(s), but is applied here to {given} argument(s)"
    );
    Err(Diagnostic::error(message).at(span, ""))
}
