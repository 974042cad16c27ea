//! The types of records and their fields.

use super::declare::distinct;
use super::scope::Space;
use super::{Checked, Checker};
use crate::ast::{self, Path};
use crate::typed::{Expr, Pattern, Step};
use crate::types::{Decl, Field, Type};
use kleene_common::{Diagnostic, Span};

impl<'s> Checker<'s> {
    /// The type of a record, and those of its fields.
    pub(super) fn record_instance(&mut self, decl: Decl, origin: Span) -> (Type, Vec<Type>) {
        let whole = self.types.fresh(decl, origin);
        let declared = self.types[decl].fields().to_vec();
        (whole, declared.into_iter().map(|field| self.types.member(field.ty, whole)).collect())
    }

    /// In `{ r with … }`, only the fields that stay tie the new type to the old.
    pub(super) fn record(
        &mut self,
        base: Option<&ast::Expr<'s>>,
        fields: &[(Path<'s>, ast::Expr<'s>)],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let base = base
            .map(|base| self.infer(base).map(|(value, ty)| (value, ty, base.span)))
            .transpose()?;
        let known = self.types.decl(expected).or_else(|| self.types.decl(base.as_ref()?.1));
        let names = Vec::from_iter(fields.iter().map(|(name, _)| name));
        let (decl, indices) = self.record_with_fields(&names, base.is_none(), known)?;
        self.check_not_private(decl, span)?;
        let (whole, types) = self.record_instance(decl, span);
        let layout = self.types.record_layout(decl);
        let mut parts: Vec<Option<Expr>> = types.iter().map(|_| None).collect();
        let mut steps = Vec::new();
        if let Some((value, ty, base_span)) = base {
            let (old, old_types) = self.record_instance(decl, span);
            self.expect(base_span, ty, old)?;
            let (var, _) = self.temporary("record", old);
            steps.push(Step::Let(Pattern::variable(var, old, span), value, span));
            for kept in (0..types.len()).filter(|index| !indices.contains(index)) {
                self.expect(base_span, old_types[kept], types[kept])?;
                parts[kept] =
                    Some(Expr::Field(Expr::Variable(var).into(), layout, kept, types[kept]));
            }
        }
        // The type may take the name of an abbreviation, whose parameters are others.
        let own = self.types.with_decl(whole, decl);
        self.expect(span, whole, expected)?;
        for ((_, value), index) in fields.iter().zip(indices) {
            parts[index] = Some(self.field_value(value, self.types[decl].fields()[index], own)?);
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

    /// The type that has all these fields, and their indices. That is the `known` one if it has them, and else the
    /// latest. If they are to be all of its fields, a type that has no others goes first.
    pub(super) fn record_with_fields(
        &mut self,
        names: &[&Path<'s>],
        are_all: bool,
        known: Option<Decl>,
    ) -> Checked<(Decl, Vec<usize>)> {
        distinct("record field", names.iter().map(|path| path.name))?;
        // The module of one field is that of all.
        let scope =
            self.scope_of(names.iter().find(|path| path.module.is_some()).unwrap_or(&names[0]))?;
        let indices_in = |this: &Self, decl: Decl| {
            let index = |path: &&Path| {
                this.types[decl].fields().iter().position(|it| it.name == path.name.text)
            };
            names.iter().map(index).collect::<Option<Vec<usize>>>().map(|indices| (decl, indices))
        };
        let candidates = self.members(scope, Space::Field, names[0].name.text);
        if let Some(known) = known.filter(|&decl| self.may_see(decl)) {
            let in_scope =
                candidates.iter().map(|it| it.0).find(|&decl| self.is_same_type(decl, known));
            if let Some(found) = indices_in(self, in_scope.unwrap_or(known)) {
                return Ok(found);
            }
        }
        let mut fitting = candidates.iter().filter_map(|&(decl, _)| indices_in(self, decl));
        let is_exact =
            |(decl, _): &(Decl, _)| !are_all || self.types[*decl].fields().len() == names.len();
        if let Some(found) = fitting.clone().find(is_exact).or_else(|| fitting.next()) {
            return Ok(found);
        }
        let mut error = Diagnostic::error("no record type has all of these fields");
        for path in names {
            let owners = self.members(scope, Space::Field, path.name.text);
            let (owner, _) =
                owners.first().ok_or_else(|| self.unbound(scope, Space::Field, path))?;
            error = error.at(path.span(), format!("this belongs to {}", self.types[*owner].name));
        }
        Err(error)
    }

    pub(super) fn field(
        &mut self,
        record: &ast::Expr<'s>,
        name: &Path<'s>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let (record, decl, index, whole) = self.access(record, name)?;
        let ty = self.types.member(self.types[decl].fields()[index].ty, whole);
        self.expect(span, ty, expected)?;
        Ok(Expr::Field(record.into(), self.types.record_layout(decl), index, ty))
    }

    pub(super) fn set_field(
        &mut self,
        record: &ast::Expr<'s>,
        name: &Path<'s>,
        value: &ast::Expr<'s>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let (record, decl, index, whole) = self.access(record, name)?;
        let field = self.types[decl].fields()[index];
        if !field.is_mutable {
            return Err(Diagnostic::error(format!("the record field {name} is not mutable"))
                .at(name.span(), ""));
        }
        self.check_not_private(decl, span)?;
        let value = self.field_value(value, field, whole)?;
        self.expect_declared(span, Decl::UNIT, expected)?;
        Ok(Expr::SetField(Box::new([record, value]), self.types.record_layout(decl), index))
    }

    /// The record, its declaration, the field's index, and the record's type.
    fn access(
        &mut self,
        record: &ast::Expr<'s>,
        name: &Path<'s>,
    ) -> Checked<(Expr, Decl, usize, Type)> {
        let (typed, ty) = self.infer(record)?;
        let known = self.types.decl(ty);
        let (decl, indices) = self.record_with_fields(&[name], false, known)?;
        let whole = self.types.fresh(decl, name.span());
        let own = self.types.with_decl(whole, decl);
        self.expect(record.span, ty, whole).map(|()| (typed, decl, indices[0], own))
    }

    fn field_value(&mut self, value: &ast::Expr<'s>, field: Field, whole: Type) -> Checked<Expr> {
        if !field.is_polymorphic {
            let ty = self.types.member(field.ty, whole);
            return self.check_argument(value, ty);
        }
        let [ty, wanted] = self.deeper(|this| [(); 2].map(|()| this.types.member(field.ty, whole)));
        let typed = self.deeper(|this| this.check(value, ty))?;
        self.types.generalise(wanted);
        self.check_general(&typed, ty, wanted, value.span).map(|()| typed)
    }
}
