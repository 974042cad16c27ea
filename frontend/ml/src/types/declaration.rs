//! Declared types.

use std::ops::{Index, IndexMut};

use super::{Former, Home, Layout, Renaming, Type, Types};
use kleene_common::Span;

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
    pub(crate) const OPTION: Decl = Decl(10);
    pub(crate) const BYTES: Decl = Decl(11);
    pub(crate) const INT32: Decl = Decl(12);
    pub(crate) const INT64: Decl = Decl(13);
    pub(crate) const FORMAT: Decl = Decl(14);
}

#[derive(Clone)]
pub(crate) struct Declaration<'s> {
    pub(crate) name: &'s str,
    pub(crate) home: Home,
    /// No unknown of a lower level may come to mention it.
    pub(crate) level: u32,
    pub(crate) params: Vec<Type>,
    /// For each parameter, whether it occurs left of an arrow or under something mutable.
    pub(crate) is_weak: Vec<bool>,
    /// The `+` or `-` that each parameter is written with, if any.
    pub(crate) signs: Vec<&'s str>,
    /// The type that it is another name for.
    pub(crate) equal_to: Option<Type>,
    pub(crate) definition: Definition<'s>,
    /// Whether its values can be taken apart, but not made.
    pub(crate) is_private: bool,
    /// Whether only the library may see its definition.
    pub(crate) is_secret: bool,
    /// Whether it is the record of one constructor, which has no name of its own.
    pub(crate) is_inline: bool,
    /// Such a record is the constructor's value itself, and so has its tag. That of an exception is not.
    pub(crate) tag: Option<u16>,
    /// If it is part of a signature, the type that a module provides for it.
    pub(crate) representation: Option<Decl>,
    /// Whether the program may rely on that.
    pub(crate) is_transparent: bool,
    /// Whether its name means nothing any more, so that what it stands for is printed.
    pub(crate) is_erased: bool,
    /// What it is printed after: `type`, `type nonrec` or `and`.
    pub(crate) keyword: &'static str,
    /// Whether a later declaration has taken its name.
    pub(crate) is_hidden: bool,
}

#[derive(Clone)]
pub(crate) enum Definition<'s> {
    Abstract,
    /// `exn` is a variant to which each `exception` adds a constructor.
    Variant(Vec<Constructor<'s>>),
    Record(Vec<Field<'s>>),
}

#[derive(Clone)]
pub(crate) struct Constructor<'s> {
    pub(crate) name: &'s str,
    /// The module that declares it, which is part of an exception's name.
    pub(crate) home: Home,
    pub(crate) arguments: Vec<Type>,
    pub(crate) layout: Layout,
    /// Whether it is an exception that is made anew each time its declaration runs. Its value then has one more
    /// part, which tells those apart.
    pub(crate) is_local: bool,
    /// The exception that it is another name for.
    pub(crate) same_as: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Field<'s> {
    pub(crate) name: &'s str,
    pub(crate) is_mutable: bool,
    pub(crate) ty: Type,
    /// Whether its type starts with `'a.`
    pub(crate) is_polymorphic: bool,
}

impl<'s> Declaration<'s> {
    pub(crate) fn constructors(&self) -> &[Constructor<'s>] {
        if let Definition::Variant(constructors) = &self.definition { constructors } else { &[] }
    }

    pub(crate) fn fields(&self) -> &[Field<'s>] {
        if let Definition::Record(fields) = &self.definition { fields } else { &[] }
    }

    /// What it stands for, unless that is private.
    pub(crate) fn abbreviation(&self) -> Option<Type> {
        self.equal_to
            .filter(|_| !self.is_private || !matches!(self.definition, Definition::Abstract))
    }

    /// The types of the arguments of its constructors, or of its fields.
    pub(crate) fn members_mut(&mut self) -> Vec<&mut Type> {
        match &mut self.definition {
            Definition::Abstract => Vec::new(),
            Definition::Variant(all) => {
                all.iter_mut().flat_map(|each| &mut each.arguments).collect()
            }
            Definition::Record(fields) => fields.iter_mut().map(|field| &mut field.ty).collect(),
        }
    }

    pub(crate) fn has_mutable_field(&self) -> bool {
        self.fields().iter().any(|field| field.is_mutable)
    }
}

impl<'s> Types<'s> {
    /// Adds a type, which is abstract until it is given a definition.
    pub(crate) fn declare(&mut self, name: &'s str, home: Home, params: Vec<Type>) -> Decl {
        self.add_declaration(Declaration {
            name,
            home,
            level: self.level,
            is_weak: vec![false; params.len()],
            signs: vec![""; params.len()],
            params,
            equal_to: None,
            definition: Definition::Abstract,
            is_private: false,
            is_secret: false,
            is_inline: false,
            tag: None,
            representation: None,
            is_transparent: false,
            is_erased: false,
            keyword: "type",
            is_hidden: false,
        })
    }

    /// Adds a type that is declared as `original` is, but in another module.
    pub(crate) fn duplicate(&mut self, original: Decl, home: Home) -> Decl {
        let original = self[original].clone();
        self.add_declaration(Declaration { home, is_erased: false, is_hidden: false, ..original })
    }

    fn add_declaration(&mut self, declaration: Declaration<'s>) -> Decl {
        self.declarations.push(declaration);
        Decl(self.declarations.len() - 1)
    }

    /// That of the type's own name, even if it is an abbreviation.
    pub(crate) fn declaration_of(&self, ty: Type) -> Option<&Declaration<'s>> {
        if let Some(Former::Named(decl)) = self.former(ty) { Some(&self[decl]) } else { None }
    }

    /// Its name, after that of its module.
    pub(crate) fn full_name(&self, decl: Decl) -> String {
        self.prefix(self[decl].home, &[]) + self[decl].name
    }

    /// `other`, on the parameters of `decl`.
    pub(crate) fn on_params(&mut self, other: Decl, decl: Decl) -> Type {
        let params = self[decl].params.clone();
        self.form(Former::Named(other), &params, Span::default())
    }

    /// Makes a declaration another name for one that it is a duplicate of. Its constructors or fields stay.
    pub(crate) fn make_equal(&mut self, decl: Decl, original: Decl) {
        self[decl].equal_to = Some(self.on_params(original, decl));
        self[decl].is_private &= !matches!(self[decl].definition, Definition::Abstract);
    }

    /// Makes a declaration speak of other declarations.
    pub(crate) fn rename_within(&mut self, decl: Decl, renaming: &Renaming) {
        let mut declaration = self[decl].clone();
        declaration.equal_to = declaration.equal_to.map(|ty| self.renamed(ty, renaming));
        for member in declaration.members_mut() {
            *member = self.renamed(*member, renaming);
        }
        self[decl] = declaration;
    }

    /// Whether the constructor's value is its record.
    pub(crate) fn is_flat(&self, constructor: &Constructor) -> bool {
        self.inline_record(constructor).is_some_and(|record| self[record].tag.is_some())
    }

    /// The record of a constructor that is declared with braces.
    pub(crate) fn inline_record(&self, constructor: &Constructor) -> Option<Decl> {
        match self.former(*constructor.arguments.first()?)? {
            Former::Named(decl) if self[decl].is_inline => Some(decl),
            _ => None,
        }
    }

    /// Finds the weak parameters of types that may mention each other, as a least fixed point.
    pub(crate) fn find_variance(&mut self, group: &[Decl]) {
        let constructors = group.iter().flat_map(|&decl| self[decl].constructors());
        let records = constructors.filter_map(|constructor| self.inline_record(constructor));
        let (group, mut has_changed) = (Vec::from_iter(records.chain(group.iter().copied())), true);
        while std::mem::take(&mut has_changed) {
            for &decl in &group {
                let (mut members, mut weak) = (Vec::new(), Vec::new());
                match &self[decl].definition {
                    Definition::Abstract => match self[decl].equal_to {
                        Some(body) => members.push(body),
                        None => continue,
                    },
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
