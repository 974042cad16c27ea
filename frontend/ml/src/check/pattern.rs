//! The types of patterns, and the variables that they bind.

use rustc_hash::FxHashMap;

use super::data::{Constructed, check_arity};
use super::expr::{parts_of, type_of};
use super::{Checked, Checker};
use crate::ast::{self, Constant, Path, PatternKind as Written};
use crate::typed::{Head, Pattern, PatternKind, Var};
use crate::types::{Decl, Former, Type};
use kleene_common::tokens::Name;
use kleene_common::{Diagnostic, Span};

/// The variables of a pattern. Each name is one variable in all alternatives.
#[derive(Default)]
pub(super) struct Bound<'s> {
    /// Each with whether it is among `names`.
    variables: FxHashMap<&'s str, (Var, bool)>,
    /// Those that have been met outside the alternatives already passed.
    names: Vec<Name<'s>>,
}

impl<'s> Bound<'s> {
    fn mark(&mut self, names: &[Name<'s>], is_met: bool) {
        for name in names {
            self.variables.entry(name.text).and_modify(|(_, was_met)| *was_met = is_met);
        }
    }
}

impl<'s> Checker<'s> {
    pub(super) fn pattern(
        &mut self,
        pattern: &ast::Pattern<'s>,
        ty: Type,
        bound: &mut Bound<'s>,
    ) -> Checked<Pattern> {
        let span = pattern.span;
        let (head, whole, parts): (Head, Type, Vec<(&ast::Pattern, Type)>) = match &pattern.kind {
            Written::Any => return Ok(Pattern::any(ty, span)),
            Written::Variable(name) => {
                return Ok(Pattern::variable(self.pattern_variable(*name, ty, bound)?, ty, span));
            }
            Written::Alias(inner, name) => {
                let typed = self.pattern(inner, ty, bound)?;
                let is_annotated = matches!(inner.kind, Written::Annotated(..));
                let own = if is_annotated { typed.ty } else { self.loosest_type(&typed)? };
                let var = self.pattern_variable(*name, own, bound)?;
                return Ok(Pattern { kind: PatternKind::Bind(var, typed.into()), ty, span });
            }
            Written::Annotated(inner, written) => {
                let annotation = self.annotation(written)?;
                let copy = self.types.instantiate(annotation, written.span);
                self.expect_pattern(span, copy, ty)?;
                return self.pattern(inner, annotation, bound);
            }
            Written::Or(alternatives) => {
                return self.alternatives(&Vec::from_iter(alternatives), ty, bound);
            }
            Written::Constructor(path, argument) => {
                return self.constructor_pattern(path, argument.as_deref(), span, ty, bound);
            }
            Written::List(items, tail) => {
                return self.list_pattern(items, tail.as_deref(), span, ty, bound);
            }
            Written::Record(fields) => return self.record_pattern(fields, span, ty, bound),
            Written::Tag(name, argument) => {
                return self.tag_pattern(name, argument.as_deref(), span, ty, bound);
            }
            Written::Tags(path) => return self.tags_pattern(path, span, ty),
            Written::Opened(path, inner) => {
                let (start, module) = (self.here(), self.structure_named(path)?);
                self.open(module);
                return self.pattern(inner, ty, bound).inspect(|_| self.leave(start));
            }
            Written::Exception(_) => {
                let message = "exception patterns are allowed only at the top of a case of `match`";
                return Err(Diagnostic::error(message).at(span, ""));
            }
            Written::Constant(constant) => return self.constant_pattern(constant, span, ty),
            Written::Range(first, last) => {
                (Head::Chars(*first, *last), self.types.fresh(Decl::CHAR, span), vec![])
            }
            Written::Tuple(parts) => {
                let (tuple, types) = self.new_tuple(parts.len(), span);
                (Head::Tuple(parts.len()), tuple, parts.iter().zip(types).collect())
            }
            Written::Array(items) => {
                let array = self.types.fresh(Decl::ARRAY, span);
                let element = self.types.arguments(array)[0];
                (
                    Head::Array(items.len()),
                    array,
                    items.iter().map(|item| (item, element)).collect(),
                )
            }
            Written::Lazy(inner) => {
                let lazy = self.types.fresh(Decl::LAZY, span);
                (Head::Lazy, lazy, vec![(inner, self.types.arguments(lazy)[0])])
            }
        };
        self.expect_pattern(span, whole, ty)?;
        let parts = parts.into_iter().map(|(part, ty)| self.pattern(part, ty, bound));
        Ok(Pattern { kind: PatternKind::Test(head, parts.collect::<Checked<_>>()?), ty, span })
    }

    /// One or more patterns with `|` between them.
    pub(super) fn alternatives(
        &mut self,
        written: &[&ast::Pattern<'s>],
        ty: Type,
        bound: &mut Bound<'s>,
    ) -> Checked<Pattern> {
        if let [only] = written {
            return self.pattern(only, ty, bound);
        }
        let span = written[0].span.to(written[written.len() - 1].span);
        let (outside, mut common, mut typed) = (bound.names.len(), None, Vec::new());
        for alternative in written {
            typed.push(self.pattern(alternative, ty, bound)?);
            let names = bound.names.split_off(outside);
            bound.mark(&names, false);
            let first = common.get_or_insert_with(|| names.clone());
            let lacks =
                |names: &[Name], name: &Name| names.iter().all(|other| other.text != name.text);
            if let Some(odd) =
                first.iter().chain(&names).find(|name| lacks(first, name) || lacks(&names, name))
            {
                let message =
                    format!("the variable {} must occur on both sides of this | pattern", odd.text);
                return Err(Diagnostic::error(message)
                    .at(span, "")
                    .at(odd.span, "it is bound here"));
            }
        }
        let common = common.unwrap_or_default();
        bound.mark(&common, true);
        bound.names.extend(common);
        Ok(Pattern { kind: PatternKind::Or(typed), ty, span })
    }

    fn pattern_variable(
        &mut self,
        name: Name<'s>,
        ty: Type,
        bound: &mut Bound<'s>,
    ) -> Checked<Var> {
        let var = match bound.variables.get(name.text) {
            Some((_, true)) => {
                let message = format!("the variable {} is bound several times", name.text);
                return Err(Diagnostic::error(message).at(name.span, "again here"));
            }
            Some(&(var, false)) => {
                self.expect_pattern(name.span, ty, self.variable(var).ty).map(|()| var)?
            }
            None => self.new_variable(name.text, ty),
        };
        bound.variables.insert(name.text, (var, true));
        bound.names.push(name);
        Ok(var)
    }

    fn constant_pattern(&mut self, constant: &Constant, span: Span, ty: Type) -> Checked<Pattern> {
        let (own, int) =
            (self.types.fresh(type_of(constant), span), self.types.fresh(Decl::INT, span));
        self.expect_pattern(span, own, ty)?;
        let head = match constant {
            Constant::Int(n) => Head::Int(*n),
            Constant::Int32(_) | Constant::Int64(_) => Head::Constructor(type_of(constant), 0),
            Constant::Float(x) => Head::Float((x + 0.0).to_bits()),
            Constant::Char(byte) => Head::Chars(*byte, *byte),
            Constant::String(bytes) => Head::String(bytes.clone()),
        };
        let parts = parts_of(constant).into_iter().flat_map(|(_, parts)| parts);
        let parts = parts.map(|n| Pattern {
            kind: PatternKind::Test(Head::Int(n), Vec::new()),
            ty: int,
            span,
        });
        Ok(Pattern { kind: PatternKind::Test(head, parts.collect()), ty, span })
    }

    fn constructor_pattern(
        &mut self,
        path: &Path<'s>,
        argument: Option<&ast::Pattern<'s>>,
        span: Span,
        ty: Type,
        bound: &mut Bound<'s>,
    ) -> Checked<Pattern> {
        let Constructed { decl, index, whole, arguments: types, stamp } =
            self.named_constructor(path, span, ty)?;
        let arguments = match argument.map(|argument| (argument, &argument.kind)) {
            Some((any, Written::Any)) => vec![any; types.len()],
            Some((_, Written::Tuple(parts))) if types.len() != 1 => parts.iter().collect(),
            _ => Vec::from_iter(argument),
        };
        check_arity(path, types.len(), arguments.len(), span)?;
        self.expect_pattern(span, whole, ty)?;
        let parts =
            arguments.into_iter().zip(types).map(|(part, ty)| self.pattern(part, ty, bound));
        let mut parts = parts.collect::<Checked<Vec<_>>>()?;
        parts.extend(stamp.map(|stamp| Pattern {
            kind: PatternKind::Test(Head::Stamp(stamp), Vec::new()),
            ty: self.variable(stamp).ty,
            span,
        }));
        Ok(Pattern { kind: PatternKind::Test(Head::Constructor(decl, index), parts), ty, span })
    }

    fn list_pattern(
        &mut self,
        items: &[ast::Pattern<'s>],
        tail: Option<&ast::Pattern<'s>>,
        span: Span,
        ty: Type,
        bound: &mut Bound<'s>,
    ) -> Checked<Pattern> {
        if !self.is_usual_list(span, ty)? {
            return self.own_list_pattern(items, tail, span, ty, bound);
        }
        let list = self.types.fresh(Decl::LIST, span);
        let element = self.types.arguments(list)[0];
        self.expect_pattern(span, list, ty)?;
        let items = items.iter().map(|item| self.pattern(item, element, bound));
        let items = items.collect::<Checked<Vec<_>>>()?;
        let cell = |index, parts| Pattern {
            kind: PatternKind::Test(Head::Constructor(Decl::LIST, index), parts),
            ty,
            span,
        };
        let rest = self.types.form(Former::Named(Decl::LIST), &[element], span);
        let tail =
            tail.map_or_else(|| Ok(cell(0, vec![])), |tail| self.pattern(tail, rest, bound))?;
        Ok(items.into_iter().rfold(tail, |rest, item| cell(1, vec![item, rest])))
    }

    fn own_list_pattern(
        &mut self,
        items: &[ast::Pattern<'s>],
        tail: Option<&ast::Pattern<'s>>,
        span: Span,
        ty: Type,
        bound: &mut Bound<'s>,
    ) -> Checked<Pattern> {
        let (first, others) = match (items.split_first(), tail) {
            (Some(split), _) => split,
            (None, Some(tail)) => return self.pattern(tail, ty, bound),
            (None, None) => {
                return self.constructor_pattern(&Path::implied("[]", span), None, span, ty, bound);
            }
        };
        let cons = self.own_cons(span, ty)?;
        self.expect_pattern(span, cons.whole, ty)?;
        let first = self.pattern(first, cons.arguments[0], bound)?;
        let parts =
            vec![first, self.own_list_pattern(others, tail, span, cons.arguments[1], bound)?];
        Ok(Pattern {
            kind: PatternKind::Test(Head::Constructor(cons.decl, cons.index), parts),
            ty,
            span,
        })
    }

    fn record_pattern(
        &mut self,
        fields: &[(Path<'s>, ast::Pattern<'s>)],
        span: Span,
        ty: Type,
        bound: &mut Bound<'s>,
    ) -> Checked<Pattern> {
        let (names, known) =
            (Vec::from_iter(fields.iter().map(|(name, _)| name)), self.types.decl(ty));
        let (decl, indices) = self.record_with_fields(&names, false, known)?;
        let (whole, types) = self.record_instance(decl, span);
        self.expect_pattern(span, whole, ty)?;
        let mut parts = Vec::from_iter(types.iter().map(|&ty| Pattern::any(ty, span)));
        for ((_, field), index) in fields.iter().zip(indices) {
            parts[index] = self.pattern(field, types[index], bound)?;
        }
        Ok(Pattern { kind: PatternKind::Test(Head::Record(decl), parts), ty, span })
    }

    /// The type of `x` in `p as x` has only what `p` shows of the value: after `None as x`, it is
    /// any option.
    fn loosest_type(&mut self, pattern: &Pattern) -> Checked<Type> {
        let (whole, types, parts) = match &pattern.kind {
            PatternKind::Bind(_, inner) => return self.loosest_type(inner),
            PatternKind::Or(alternatives) => {
                let common = self.types.unknown();
                (common, vec![common; alternatives.len()], alternatives)
            }
            PatternKind::Test(Head::Tuple(size), parts) => {
                let (tuple, types) = self.new_tuple(*size, pattern.span);
                (tuple, types, parts)
            }
            PatternKind::Test(Head::Constructor(decl, index), parts)
                if *decl != Decl::EXN && !self.types[*decl].is_private =>
            {
                let it = self.constructor_instance(*decl, *index, pattern.span);
                (it.whole, it.arguments, parts)
            }
            &PatternKind::Test(Head::Tag(name, has_argument, _), ref parts) => {
                let (row, argument) =
                    self.row_with(self.types.spelling(name), has_argument, true, pattern.span);
                (row, Vec::from_iter(argument), parts)
            }
            _ => return Ok(pattern.ty),
        };
        for (part, ty) in parts.iter().zip(types) {
            let loosest = self.loosest_type(part)?;
            self.expect_pattern(part.span, loosest, ty)?;
        }
        Ok(whole)
    }
}
