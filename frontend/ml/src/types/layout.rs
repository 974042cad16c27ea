//! How values are laid out. That depends on what their types really are, whatever a signature hides.

use kleene_ir::FLOATS_TAG;

use super::{Decl, Definition, Former, Type, Types};

/// What a tuple, a record, an array or a constructor's value is in the IR.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// A constant constructor is its number among those of its type.
    Immediate(i64),
    /// Two immutable parts that need no tag.
    Pair,
    /// A constructor's tag is its number among those that have arguments. Anything else has 0.
    Block(u16),
    /// An array of items of this type: [`Layout::FLOATS`] if they are floats, and else a block with the tag 0.
    Array(Type),
}

impl Layout {
    /// An array or a record of nothing but floats.
    pub(crate) const FLOATS: Layout = Layout::Block(FLOATS_TAG);

    pub(crate) fn of_tuple(size: usize) -> Layout {
        if size == 2 { Layout::Pair } else { Layout::Block(0) }
    }
}

impl Types<'_> {
    /// The same type, with no abbreviation and no sealed type at its top.
    pub(crate) fn unsealed(&mut self, mut ty: Type) -> Type {
        while let Some(Former::Named(decl)) = self.former(ty) {
            ty = match (self[decl].equal_to, self[decl].representation) {
                (Some(body), _) => self.member(body, ty),
                (_, Some(real)) => self.with_decl(ty, real),
                _ => break,
            };
        }
        self.root(ty)
    }

    /// The declaration of that type, if it has one.
    pub(crate) fn real_decl(&mut self, ty: Type) -> Option<Decl> {
        let ty = self.unsealed(ty);
        if let Some(Former::Named(decl)) = self.former(ty) { Some(decl) } else { None }
    }

    /// The type of the first parameter of a function.
    pub(crate) fn real_parameter(&mut self, function: Type) -> Type {
        let function = self.unsealed(function);
        self.arguments(function)[0]
    }

    pub(crate) fn record_layout(&mut self, decl: Decl) -> Layout {
        let types: Vec<Type> = self[decl].fields().iter().map(|field| field.ty).collect();
        if let Some(tag) = self[decl].tag {
            Layout::Block(tag)
        } else if !self[decl].is_inline
            && types.iter().all(|&ty| self.real_decl(ty) == Some(Decl::FLOAT))
        {
            Layout::FLOATS
        } else if self[decl].has_mutable_field() {
            Layout::Block(0)
        } else {
            Layout::of_tuple(types.len())
        }
    }

    /// The layout of an array as a block, if the type of its items tells. Any other layout stays as it is.
    pub(crate) fn settled(&mut self, layout: Layout) -> Layout {
        let Layout::Array(item) = layout else { return layout };
        let item = self.unsealed(item);
        match self.former(item) {
            None => layout,
            Some(Former::Named(Decl::FLOAT)) => Layout::FLOATS,
            // It may be the `a` of `(type a)`.
            Some(Former::Named(decl))
                if decl > Decl::FORMAT && matches!(self[decl].definition, Definition::Abstract) =>
            {
                layout
            }
            Some(_) => Layout::Block(0),
        }
    }

    /// Whether every value of a type is a small integer.
    pub(crate) fn is_immediate(&mut self, ty: Type) -> bool {
        let ty = self.unsealed(ty);
        match self.former(ty) {
            Some(Former::Named(decl)) if let Definition::Variant(all) = &self[decl].definition => {
                decl != Decl::EXN && all.iter().all(|each| each.arguments.is_empty())
            }
            Some(Former::Row(_)) => self.row_level(ty).is_none() && self.arguments(ty).len() == 1,
            other => matches!(other, Some(Former::Named(Decl::INT | Decl::CHAR))),
        }
    }
}
