//! Polymorphic variants in expressions and patterns, and coercions.

use super::pattern::Bound;
use super::{Checked, Checker};
use crate::ast::{self, Constant, Path};
use crate::typed::{Expr, Head, Pattern, PatternKind};
use crate::types::{Former, Layout, Printer, Row, Tag, Type, hash_of_tag};
use kleene_common::{Diagnostic, Span};

/// Recursive types are followed this deep, and then assumed to go on in the same way.
const DEEPEST_COERCION: usize = 8;

impl<'s> Checker<'s> {
    /// A tag is a number, or a pair of that and its argument.
    pub(super) fn tagged(
        &mut self,
        name: &'s str,
        argument: Option<&ast::Expr<'s>>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let (row, inner) = self.row_with(name, argument.is_some(), true, span);
        self.expect(span, row, expected)?;
        let Some((argument, ty)) = argument.zip(inner) else {
            return Ok(Expr::immutable(Layout::Immediate(hash_of_tag(name)), Vec::new()));
        };
        let number = Expr::Constant(Constant::Int(hash_of_tag(name)));
        Ok(Expr::immutable(Layout::Pair, vec![number, self.check(argument, ty)?]))
    }

    /// An open row of one tag, and the type of its argument.
    pub(super) fn row_with(
        &mut self,
        name: &'s str,
        has_argument: bool,
        is_required: bool,
        origin: Span,
    ) -> (Type, Option<Type>) {
        let argument = has_argument.then(|| self.types.unknown());
        (
            self.types.new_row(Row::new(vec![Tag { name, argument, is_required }], false), origin),
            argument,
        )
    }

    pub(super) fn tag_pattern(
        &mut self,
        name: &'s str,
        argument: Option<&ast::Pattern<'s>>,
        span: Span,
        ty: Type,
        bound: &mut Bound<'s>,
    ) -> Checked<Pattern> {
        self.tag_patterns += 1;
        // A row that is exact must not just drop the tag.
        let is_missing =
            self.types.row(ty).is_some_and(|row| row.is_exact() && row.find(name).is_none());
        let (row, inner) = self.row_with(name, argument.is_some(), is_missing, span);
        self.expect_pattern(span, row, ty)?;
        let parts = argument
            .zip(inner)
            .map(|(argument, ty)| self.pattern(argument, ty, bound))
            .transpose()?;
        let head = Head::Tag(self.types.symbol(name), parts.is_some(), ty);
        Ok(Pattern { kind: PatternKind::Test(head, Vec::from_iter(parts)), ty, span })
    }

    /// `#t`.
    pub(super) fn tags_pattern(
        &mut self,
        path: &Path<'s>,
        span: Span,
        ty: Type,
    ) -> Checked<Pattern> {
        self.tag_patterns += 1;
        let decl = self.type_named(path)?;
        let named = self.types.fresh(decl, span);
        let tags = self.exact_row(named, span)?.tags;
        let alternatives = Vec::from_iter(tags.iter().map(|tag| {
            let head = Head::Tag(self.types.symbol(tag.name), tag.argument.is_some(), ty);
            let parts = Vec::from_iter(tag.argument.map(|ty| Pattern::any(ty, span)));
            Pattern { kind: PatternKind::Test(head, parts), ty, span }
        }));
        let named_after = self.types[decl].params.is_empty().then_some(decl);
        let row = self.types.new_row(Row { named_after, ..Row::new(optional(tags), false) }, span);
        self.expect_pattern(span, row, ty)?;
        Ok(Pattern { kind: PatternKind::Or(alternatives), ty, span })
    }

    /// `(inner :> written)`, which changes no value.
    pub(super) fn coerced(
        &mut self,
        inner: &ast::Expr<'s>,
        written: &ast::TypeExpr<'s>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let ((typed, ty), target) = (self.infer(inner)?, self.annotation(written)?);
        if !self.is_subtype(ty, target, DEEPEST_COERCION) {
            let mut printer = Printer::new(&mut self.types, &[ty, target]);
            let [from, to] = [ty, target].map(|it| printer.quote(it));
            return Err(
                Diagnostic::error(format!("the type {from} is not a subtype of {to}")).at(span, "")
            );
        }
        self.expect(span, target, expected).map(|()| typed)
    }

    fn is_subtype(&mut self, small: Type, large: Type, depth: usize) -> bool {
        let (one, other) = (self.types.expand(small), self.types.expand(large));
        let pairs = Vec::from_iter(
            self.types.arguments(one).iter().copied().zip(self.types.arguments(other).to_vec()),
        );
        match (self.types.former(one), self.types.former(other)) {
            (Some(Former::Named(decl)), former)
                if former != Some(Former::Named(decl))
                    && let Some(body) = self.types[decl].equal_to =>
            {
                let revealed = self.types.member(body, one);
                self.is_subtype(revealed, large, depth)
            }
            (None | Some(Former::Row(_)), Some(Former::Row(_))) => {
                self.is_subrow(one, other, depth)
            }
            (Some(former), same)
                if same == Some(former) && pairs.len() == self.types.arguments(other).len() =>
            {
                pairs.into_iter().enumerate().all(|(index, (a, b))| match former {
                    Former::Arrow(_) if index == 0 => self.is_subtype(b, a, depth),
                    Former::Named(decl) if self.types[decl].is_weak[index] => {
                        self.types.unify(a, b).is_ok()
                    }
                    _ => self.is_subtype(a, b, depth),
                }) && self.types.arguments(one).len() == self.types.arguments(other).len()
            }
            _ => self.types.unify(small, large).is_ok(),
        }
    }

    fn is_subrow(&mut self, small: Type, large: Type, depth: usize) -> bool {
        let (known, mut wide) =
            (self.types.row(small), self.types.row(large).expect("it is a row"));
        let Some(narrow) = known.filter(Row::is_exact) else {
            wide.tags = optional(wide.tags);
            let bound = self.types.new_row(wide, self.types.origin(large));
            return self.types.unify(small, bound).is_ok();
        };
        narrow.tags.into_iter().all(|tag| {
            let (row, argument) =
                self.row_with(tag.name, tag.argument.is_some(), true, Span::default());
            let fits = |this: &mut Self, (a, b)| depth == 0 || this.is_subtype(a, b, depth - 1);
            self.types.unify(row, large).is_ok()
                && tag.argument.zip(argument).is_none_or(|pair| fits(self, pair))
        })
    }
}

fn optional(tags: Vec<Tag>) -> Vec<Tag> {
    tags.into_iter().map(|tag| Tag { is_required: false, ..tag }).collect()
}
