//! The types of polymorphic variants (Garrigue, *Programming with Polymorphic Variants*).
//!
//! The node of a row has the arguments of its tags, and before them one more. While the row may still gain or
//! lose tags, that is an unknown, whose level is the row's. Else it is the empty tuple.

use super::{Decl, Former, GENERIC, Shape, Type, Types};
use kleene_common::Span;

#[derive(Clone)]
pub(crate) struct Row<'s> {
    /// In the order of their names.
    pub(crate) tags: Vec<Tag<'s>>,
    /// Whether a value can have no tag but these.
    pub(crate) is_closed: bool,
    /// The type that has just these tags, if the row was written with its name.
    pub(crate) named_after: Option<Decl>,
}

#[derive(Clone, Copy)]
pub(crate) struct Tag<'s> {
    pub(crate) name: &'s str,
    pub(crate) argument: Option<Type>,
    /// Whether some value is known to have it, so that the row cannot lose it.
    pub(crate) is_required: bool,
}

/// A row, whose arguments stand only for there being some. The node has the real ones.
pub(super) type Outline<'s> = Row<'s>;

impl<'s> Row<'s> {
    pub(crate) fn new(tags: Vec<Tag<'s>>, is_closed: bool) -> Row<'s> {
        Row { tags, is_closed, named_after: None }
    }

    /// Whether its tags are settled.
    pub(crate) fn is_exact(&self) -> bool {
        self.is_closed && self.tags.iter().all(|tag| tag.is_required)
    }

    pub(crate) fn find(&self, name: &str) -> Option<Tag<'s>> {
        self.tags.binary_search_by_key(&name, |tag| tag.name).ok().map(|at| self.tags[at])
    }

    /// What changes whenever unification makes it more precise.
    pub(super) fn extent(&self) -> (usize, usize, bool) {
        (self.tags.len(), self.tags.iter().filter(|tag| tag.is_required).count(), self.is_closed)
    }

    /// The row that is both of two, and the arguments that must then be equal.
    pub(super) fn meet(&self, other: &Row<'s>) -> Option<(Row<'s>, Vec<(Type, Type)>)> {
        let (mut tags, mut equal) = (Vec::new(), Vec::new());
        for (own, others, is_first) in [(self, other, true), (other, self, false)] {
            for &tag in &own.tags {
                match others.find(tag.name) {
                    Some(same) if tag.argument.is_some() != same.argument.is_some() => return None,
                    Some(same) if is_first => {
                        equal.extend(tag.argument.zip(same.argument));
                        tags.push(Tag { is_required: tag.is_required || same.is_required, ..tag });
                    }
                    None if !others.is_closed => tags.push(tag),
                    None if tag.is_required => return None,
                    _ => {}
                }
            }
        }
        let namesake = [self, other].into_iter().filter(|row| row.tags.len() == tags.len());
        let named_after = namesake.filter_map(|row| row.named_after).next();
        let is_closed = self.is_closed || other.is_closed;
        (!is_closed || !tags.is_empty()).then_some((Row { tags, is_closed, named_after }, equal))
    }
}

impl<'s> Types<'s> {
    pub(crate) fn new_row(&mut self, mut row: Row<'s>, origin: Span) -> Type {
        row.tags.sort_by_key(|tag| tag.name);
        let rest =
            if row.is_exact() { self.form(Former::Tuple, &[], origin) } else { self.unknown() };
        let arguments = Vec::from_iter(
            [rest].into_iter().chain(row.tags.iter().filter_map(|tag| tag.argument)),
        );
        self.rows.push(row);
        self.form(Former::Row(self.rows.len() as u32 - 1), &arguments, origin)
    }

    /// Its tags, if it is known to be a type of polymorphic variants.
    pub(crate) fn row(&mut self, ty: Type) -> Option<Row<'s>> {
        let ty = self.expand(ty);
        let Some(Former::Row(index)) = self.former(ty) else { return None };
        let mut row = self.rows[index as usize].clone();
        let slots = row.tags.iter_mut().filter_map(|tag| tag.argument.as_mut());
        slots.zip(&self.arguments(ty)[1..]).for_each(|(slot, &argument)| *slot = argument);
        Some(row)
    }

    /// The level of a row that is not exact.
    pub(super) fn row_level(&self, ty: Type) -> Option<u32> {
        let Shape::Formed { former: Former::Row(_), start, .. } = self.node(ty).shape else {
            return None;
        };
        self.level_of(self.arguments[start as usize])
    }

    /// Whether it is a row that may still change, and so must not be copied.
    pub(super) fn is_shared_row(&self, ty: Type) -> bool {
        self.row_level(ty).is_some_and(|level| level != GENERIC)
    }
}

/// The number that stands for a tag. It is OCaml's, so that tags compare as they do there.
pub(crate) fn hash_of_tag(name: &str) -> i64 {
    let sum = name.bytes().fold(0i32, |sum, byte| sum.wrapping_mul(223).wrapping_add(byte.into()));
    (sum << 1 >> 1).into()
}
