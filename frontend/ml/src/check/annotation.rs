//! Written types.

use super::scope::Meaning;
use super::{Checked, Checker};
use crate::ast::{Label, Member, TypeExpr, TypeKind, Variants};
use crate::parse::unsupported;
use crate::typed::Expr;
use crate::types::{Decl, Former, Home, Row, Tag, Type};
use kleene_common::tokens::Name;
use kleene_common::{Diagnostic, Span};

/// Where a type is written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    /// A new type variable is a new unknown.
    Annotation,
    /// A new type variable is an error.
    Declaration,
}

impl<'s> Checker<'s> {
    pub(super) fn annotation(&mut self, written: &TypeExpr<'s>) -> Checked<Type> {
        self.written_type(written, Setting::Annotation)
    }

    pub(super) fn written_type(
        &mut self,
        written: &TypeExpr<'s>,
        setting: Setting,
    ) -> Checked<Type> {
        let (span, is_annotation) = (written.span, setting == Setting::Annotation);
        let (former, arguments) = match &written.kind {
            TypeKind::Any if is_annotation => return Ok(self.types.unknown()),
            TypeKind::Any => return Err(unbound_variable("_", span)),
            &TypeKind::Variable(name) if is_annotation => return Ok(self.type_variable(name)),
            &TypeKind::Variable(name) => {
                let known = self.context.type_variables.get(name).copied();
                return known.ok_or_else(|| unbound_variable(&format!("'{name}"), span));
            }
            TypeKind::Alias(inner, name) => {
                let (variable, ty) = (self.type_variable(name), self.written_type(inner, setting)?);
                return self.expect(span, ty, variable).map(|()| ty);
            }
            TypeKind::Variants(variants) => return self.written_row(variants, span, setting),
            TypeKind::Scheme { .. } => {
                let message = "`'a.` is allowed only in the type of a record field, or of a name that `let` defines";
                return Err(Diagnostic::error(message).at(span, ""));
            }
            TypeKind::Arrow(label, parts) => {
                let [parameter, result] = [
                    self.written_type(&parts[0], setting)?,
                    self.written_type(&parts[1], setting)?,
                ];
                return Ok(self.arrow(*label, parameter, result, span));
            }
            TypeKind::Tuple(parts) => (Former::Tuple, parts),
            TypeKind::Named(path, arguments) => {
                let decl = self.type_named(path)?;
                let (wanted, given) = (self.types[decl].params.len(), arguments.len());
                if is_annotation
                    && wanted > 1
                    && matches!(arguments[..], [TypeExpr { kind: TypeKind::Any, .. }])
                {
                    return Ok(self.types.fresh(decl, span));
                } else if wanted != given {
                    let message = format!(
                        "the type constructor {path} expects {wanted} argument(s), but is applied here to {given}"
                    );
                    return Err(Diagnostic::error(message).at(span, ""));
                }
                (Former::Named(decl), arguments)
            }
        };
        let arguments = arguments.iter().map(|argument| self.written_type(argument, setting));
        let arguments = arguments.collect::<Checked<Vec<_>>>()?;
        Ok(self.types.form(former, &arguments, span))
    }

    /// A type that may start with `'a.` or `type a.`, whose variables are then generic.
    pub(super) fn written_scheme(
        &mut self,
        written: &TypeExpr<'s>,
        setting: Setting,
    ) -> Checked<Type> {
        let TypeKind::Scheme { variables, are_types, body } = &written.kind else {
            return self.written_type(written, setting);
        };
        if *are_types {
            let (_, ty) =
                self.with_new_types(variables, |this| Ok((Expr::ZERO, this.annotation(body)?)))?;
            self.types.generalise(ty);
            return Ok(ty);
        }
        let mut hidden = Vec::new();
        for Name { text, .. } in variables {
            hidden.push((
                *text,
                self.context.type_variables.insert(text, self.types.parameter(text)),
            ));
        }
        let ty = self.written_type(body, setting);
        for (name, outer) in hidden.into_iter().rev() {
            self.context.type_variables.remove(name);
            self.context.type_variables.extend(outer.map(|outer| (name, outer)));
        }
        ty
    }

    /// `(type a b)`: these are abstract types for `infer`, and unknowns in the type that it gives.
    pub(super) fn with_new_types(
        &mut self,
        names: &[Name<'s>],
        infer: impl FnOnce(&mut Self) -> Checked<(Expr, Type)>,
    ) -> Checked<(Expr, Type)> {
        self.deeper(|this| {
            let start = this.here();
            let decls = Vec::from_iter(
                names.iter().map(|name| this.types.declare(name.text, Home::TOP, Vec::new())),
            );
            names.iter().zip(&decls).for_each(|(&name, &decl)| this.add(name, Meaning::Type(decl)));
            let (expr, ty) = infer(this)?;
            this.leave(start);
            decls.into_iter().for_each(|decl| this.types.forget(decl, ty));
            Ok((expr, ty))
        })
    }

    /// `parameter` is the type as it is written, without the `option` of an optional one.
    pub(super) fn arrow(
        &mut self,
        label: Label<&'s str>,
        mut parameter: Type,
        result: Type,
        origin: Span,
    ) -> Type {
        if label.is_optional() {
            parameter = self.types.form(Former::Named(Decl::OPTION), &[parameter], origin);
        }
        let label = label.map(|name| self.types.symbol(name));
        self.types.form(Former::Arrow(label), &[parameter, result], origin)
    }

    fn type_variable(&mut self, name: &'s str) -> Type {
        let level = self.context.phrase_level;
        *self
            .context
            .type_variables
            .entry(name)
            .or_insert_with(|| self.types.named_unknown(name, level))
    }

    fn written_row(
        &mut self,
        written: &Variants<'s>,
        span: Span,
        setting: Setting,
    ) -> Checked<Type> {
        let Variants { members, is_open, required } = written;
        let mut row = Row::new(Vec::new(), !is_open);
        for member in members {
            match member {
                Member::Tag(name, argument) => {
                    let argument =
                        argument.as_ref().map(|it| self.written_type(it, setting)).transpose()?;
                    row.tags.push(Tag { name: name.text, argument, is_required: true });
                }
                Member::Inherited(inner) => {
                    let ty = self.written_type(inner, setting)?;
                    row.tags.extend(self.exact_row(ty, inner.span)?.tags);
                    if let (Some(Former::Named(decl)), [], 1) =
                        (self.types.former(ty), self.types.arguments(ty), members.len())
                    {
                        row.named_after = Some(decl);
                    }
                }
            }
        }
        row.tags.sort_by_key(|tag| tag.name);
        for pair in row.tags.windows(2).filter(|pair| pair[0].name == pair[1].name) {
            let is_same = match (pair[0].argument, pair[1].argument) {
                (Some(one), Some(other)) => self.types.unify(one, other).is_ok(),
                (one, other) => one == other,
            };
            if !is_same {
                return Err(Diagnostic::error(format!(
                    "the tag `{} is given two types",
                    pair[0].name
                ))
                .at(span, ""));
            }
        }
        row.tags.dedup_by_key(|tag| tag.name);
        if let Some(required) = required {
            for tag in &mut row.tags {
                tag.is_required = required.iter().any(|name| name.text == tag.name);
            }
        }
        if setting == Setting::Declaration && !row.is_exact() {
            return Err(unsupported("`[<` and `[>` in the declaration of a type", span));
        }
        Ok(self.types.new_row(row, span))
    }

    pub(super) fn exact_row(&mut self, ty: Type, span: Span) -> Checked<Row<'s>> {
        let error = || Diagnostic::error("this is not a type of polymorphic variants").at(span, "");
        self.types.row(ty).filter(Row::is_exact).ok_or_else(error)
    }
}

fn unbound_variable(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("unbound type variable {name}"))
        .at(span, "this is no parameter of the declaration")
}
