//! Declared types, and how their values are laid out.

use std::ops::{Index, IndexMut};

use kleene_ir::FLOATS_TAG;

use super::{Type, Types};

/// A declaration. Two of one name are distinct.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Decl(pub(crate) usize);

/// The first declarations of `library/predefined.ml`, in its order.
impl Decl {
    pub(crate) const INT: Decl = Decl(0);
    pub(crate) const CHAR: Decl = Decl(1);
    pub(crate) const FLOAT: Decl = Decl(2);
    pub(crate) const STRING: Decl = Decl(3);
    pub(crate) const ARRAY: Decl = Decl(4);
    pub(crate) const LAZY: Decl = Decl(5);
    pub(crate) const EXN: Decl = Decl(6);
    pub(crate) const UNIT: Decl = Decl(7);
    pub(crate) const BOOL: Decl = Decl(8);
    pub(crate) const LIST: Decl = Decl(9);
}

pub(crate) struct Declaration<'s> {
    pub(crate) name: String,
    pub(crate) params: Vec<Type>,
    /// For each parameter, whether it occurs left of an arrow or under something mutable.
    pub(crate) is_weak: Vec<bool>,
    pub(crate) definition: Definition<'s>,
    /// Whether a later declaration has taken its name.
    pub(crate) is_hidden: bool,
}

pub(crate) enum Definition<'s> {
    Abstract,
    Abbreviation(Type),
    /// `exn` is a variant to which each `exception` adds a constructor.
    Variant(Vec<Constructor>),
    Record(Vec<Field<'s>>),
}

#[derive(Clone)]
pub(crate) struct Constructor {
    pub(crate) name: String,
    pub(crate) arguments: Vec<Type>,
    pub(crate) layout: Layout,
}

#[derive(Clone, Copy)]
pub(crate) struct Field<'s> {
    pub(crate) name: &'s str,
    pub(crate) is_mutable: bool,
    pub(crate) ty: Type,
}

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

impl<'s> Declaration<'s> {
    pub(crate) fn constructors(&self) -> &[Constructor] {
        if let Definition::Variant(constructors) = &self.definition { constructors } else { &[] }
    }

    pub(crate) fn fields(&self) -> &[Field<'s>] {
        if let Definition::Record(fields) = &self.definition { fields } else { &[] }
    }

    pub(crate) fn has_mutable_field(&self) -> bool {
        self.fields().iter().any(|field| field.is_mutable)
    }
}

impl<'s> Types<'s> {
    /// Adds a type, which is abstract until it is given a definition.
    pub(crate) fn declare(&mut self, name: String, params: Vec<Type>) -> Decl {
        let (is_weak, definition) = (vec![false; params.len()], Definition::Abstract);
        self.declarations.push(Declaration { name, params, is_weak, definition, is_hidden: false });
        Decl(self.declarations.len() - 1)
    }

    /// Finds the weak parameters of types that may mention each other, as a least fixed point.
    pub(crate) fn find_variance(&mut self, group: &[Decl]) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &decl in group {
                let (mut members, mut weak) = (Vec::new(), Vec::new());
                match &self[decl].definition {
                    Definition::Abstract if decl == Decl::LAZY => {}
                    Definition::Abstract => weak.extend(&self[decl].params),
                    Definition::Abbreviation(body) => members.push(*body),
                    Definition::Variant(constructors) => {
                        members.extend(constructors.iter().flat_map(|each| &each.arguments));
                    }
                    Definition::Record(fields) => {
                        for field in fields {
                            if field.is_mutable { &mut weak } else { &mut members }.push(field.ty);
                        }
                    }
                }
                let weak = self.weak_parts(members, weak);
                let is_weak: Vec<bool> =
                    self[decl].params.iter().map(|param| weak.contains(param)).collect();
                has_changed |= self[decl].is_weak != is_weak;
                self[decl].is_weak = is_weak;
            }
        }
    }

    pub(crate) fn record_layout(&mut self, decl: Decl) -> Layout {
        let types: Vec<Type> = self[decl].fields().iter().map(|field| field.ty).collect();
        if types.iter().all(|&ty| self.decl(ty) == Some(Decl::FLOAT)) {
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
        let item = self.expand(item);
        match self.former(item) {
            None => layout,
            Some(_) if self.decl(item) == Some(Decl::FLOAT) => Layout::FLOATS,
            Some(_) => Layout::Block(0),
        }
    }

    /// Whether every value of a type is a small integer.
    pub(crate) fn is_immediate(&mut self, ty: Type) -> bool {
        self.decl(ty).is_some_and(|decl| match &self[decl].definition {
            Definition::Variant(all) => {
                decl != Decl::EXN && all.iter().all(|each| each.arguments.is_empty())
            }
            _ => matches!(decl, Decl::INT | Decl::CHAR),
        })
    }
}

impl<'s> Index<Decl> for Types<'s> {
    type Output = Declaration<'s>;

    fn index(&self, decl: Decl) -> &Declaration<'s> {
        &self.declarations[decl.0]
    }
}

impl IndexMut<Decl> for Types<'_> {
    fn index_mut(&mut self, decl: Decl) -> &mut Self::Output {
        &mut self.declarations[decl.0]
    }
}
