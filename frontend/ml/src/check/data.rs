//! The types of tuples, constructors, lists, arrays and records.

use super::declare::distinct;
use super::{Checked, Checker, variable_pattern};
use crate::ast::{self, ExprKind, Path};
use crate::typed::{Expr, Step};
use crate::types::{Decl, Field, Former, Layout, Type};
use kleene_common::tokens::Name;
use kleene_common::{Diagnostic, Span};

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
        path: Path<'s>,
        argument: Option<&ast::Expr<'s>>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let (decl, index) = self.constructor(path)?;
        let (whole, types) = self.constructor_instance(decl, index, span);
        let arguments = match argument {
            Some(ast::Expr { kind: ExprKind::Tuple(parts), .. }) if types.len() != 1 => parts,
            _ => argument.map_or(&[][..], std::slice::from_ref),
        };
        check_arity(path, types.len(), arguments.len(), span)?;
        self.expect(span, whole, expected)?;
        let layout = self.types[decl].constructors()[index].layout;
        Ok(Expr::immutable(layout, self.check_each(arguments, types)?))
    }

    /// The type of a constructor's value, and those of its arguments.
    pub(super) fn constructor_instance(
        &mut self,
        decl: Decl,
        index: usize,
        origin: Span,
    ) -> (Type, Vec<Type>) {
        let whole = self.types.fresh(decl, origin);
        let declared = self.types[decl].constructors()[index].arguments.clone();
        (whole, declared.into_iter().map(|ty| self.types.member(ty, whole)).collect())
    }

    /// The type of a record, and those of its fields.
    pub(super) fn record_instance(&mut self, decl: Decl, origin: Span) -> (Type, Vec<Type>) {
        let whole = self.types.fresh(decl, origin);
        let declared = self.types[decl].fields().to_vec();
        (whole, declared.into_iter().map(|field| self.types.member(field.ty, whole)).collect())
    }

    pub(super) fn list(
        &mut self,
        items: &[ast::Expr<'s>],
        tail: Option<&ast::Expr<'s>>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let list = self.expect_declared(span, Decl::LIST, expected)?;
        let items = self.check_each(items, std::iter::repeat(self.types.arguments(list)[0]))?;
        let tail = tail.map_or(Ok(Expr::ZERO), |tail| self.check(tail, list))?;
        Ok(Expr::List(items, tail.into()))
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

    /// In `{ r with … }`, only the fields that stay tie the new type to the old.
    pub(super) fn record(
        &mut self,
        base: Option<&ast::Expr<'s>>,
        fields: &[(Name<'s>, ast::Expr<'s>)],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let names: Vec<Name> = fields.iter().map(|(name, _)| *name).collect();
        let (decl, indices) = self.record_with_fields(&names, base.is_none())?;
        let (whole, types) = self.record_instance(decl, span);
        let layout = self.types.record_layout(decl);
        let mut parts: Vec<Option<Expr>> = types.iter().map(|_| None).collect();
        let mut steps = Vec::new();
        if let Some(base) = base {
            let (old, old_types) = self.record_instance(decl, span);
            let (var, value) = (self.new_variable("record", old), self.check(base, old)?);
            self.variables[var.0].escaping_uses += 1;
            steps.push(Step::Let(variable_pattern(var, old, span), value, span));
            for kept in (0..types.len()).filter(|index| !indices.contains(index)) {
                self.expect(base.span, old_types[kept], types[kept])?;
                parts[kept] =
                    Some(Expr::Field(Expr::Variable(var).into(), layout, kept, types[kept]));
            }
        }
        self.expect(span, whole, expected)?;
        for ((_, value), index) in fields.iter().zip(indices) {
            parts[index] = Some(self.check(value, types[index])?);
        }
        let missing =
            self.types[decl].fields().iter().zip(&parts).filter(|(_, part)| part.is_none());
        let missing = Vec::from_iter(missing.map(|(field, _)| field.name)).join(" ");
        if !missing.is_empty() {
            return Err(Diagnostic::error(format!("some record fields are undefined: {missing}"))
                .at(span, ""));
        }
        let is_mutable = self.types[decl].has_mutable_field();
        let record =
            Expr::Construct { layout, is_mutable, parts: parts.into_iter().flatten().collect() };
        Ok(if steps.is_empty() { record } else { Expr::Block(steps, record.into()) })
    }

    /// The latest type that has all these fields, and their indices. If they are to be all of its
    /// fields, a type that has no others goes first.
    pub(super) fn record_with_fields(
        &self,
        names: &[Name<'s>],
        are_all: bool,
    ) -> Checked<(Decl, Vec<usize>)> {
        distinct("record field", names.iter().copied())?;
        let meanings =
            names.iter().map(|&name| self.fields_named(name)).collect::<Checked<Vec<_>>>()?;
        let index_in = |decl: Decl, meanings: &[(Decl, usize)]| {
            meanings.binary_search_by_key(&decl, |&(owner, _)| owner).ok().map(|at| meanings[at].1)
        };
        let mut fitting = meanings[0].iter().rev().filter_map(|&(decl, _)| {
            let indices = meanings.iter().map(|meanings| index_in(decl, meanings));
            Some((decl, indices.collect::<Option<Vec<usize>>>()?))
        });
        let is_exact =
            |(decl, _): &(Decl, _)| !are_all || self.types[*decl].fields().len() == names.len();
        fitting.clone().find(is_exact).or_else(|| fitting.next()).ok_or_else(|| {
            let error = Diagnostic::error("no record type has all of these fields");
            names.iter().zip(&meanings).fold(error, |error, (name, meanings)| {
                let owner = &self.types[meanings[meanings.len() - 1].0].name;
                error.at(name.span, format!("this belongs to {owner}"))
            })
        })
    }

    pub(super) fn field(
        &mut self,
        record: &ast::Expr<'s>,
        name: Name,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let (record, layout, index, field) = self.access(record, name)?;
        self.expect(span, field.ty, expected)?;
        Ok(Expr::Field(record.into(), layout, index, field.ty))
    }

    pub(super) fn set_field(
        &mut self,
        record: &ast::Expr<'s>,
        name: Name,
        value: &ast::Expr<'s>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let (record, layout, index, field) = self.access(record, name)?;
        if !field.is_mutable {
            return Err(Diagnostic::error(format!(
                "the record field {} is not mutable",
                name.text
            ))
            .at(name.span, ""));
        }
        let value = self.check(value, field.ty)?;
        self.expect_declared(span, Decl::UNIT, expected)?;
        Ok(Expr::SetField(Box::new([record, value]), layout, index))
    }

    /// The record, its layout, the field's index, and the field with its type in this record.
    fn access(
        &mut self,
        record: &ast::Expr<'s>,
        name: Name,
    ) -> Checked<(Expr, Layout, usize, Field<'s>)> {
        let meanings = self.fields_named(name)?;
        let (decl, index) = meanings[meanings.len() - 1];
        let (whole, field) = (self.types.fresh(decl, name.span), self.types[decl].fields()[index]);
        let field = Field { ty: self.types.member(field.ty, whole), ..field };
        Ok((self.check(record, whole)?, self.types.record_layout(decl), index, field))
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
    constructor: Path,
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
