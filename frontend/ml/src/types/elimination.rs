//! What can be said of a functor's result without its argument, when that has no name (Leroy, *Manifest Types,
//! Modules, and Separate Compilation*). An abbreviation of the argument's gives way to what it stands for, and any
//! other type of its cannot be written at all.

use rustc_hash::FxHashSet;

use super::home::Standing;
use super::{Constructor, Decl, Definition, Former, Home, Type, Types};

impl Types<'_> {
    /// A type of a nameless argument that `ty` cannot be written without.
    pub(crate) fn nameless_part(&mut self, ty: Type) -> Option<Decl> {
        let (mut pending, mut seen, mut opened) =
            (vec![ty], FxHashSet::default(), FxHashSet::default());
        while let Some(part) = pending.pop() {
            if !seen.insert(self.root(part)) {
                continue;
            }
            let ignored = self.ignored_arguments(part);
            pending.extend(self.arguments(part).iter().filter(|it| !ignored.contains(it)));
            if let Some(Former::Named(decl)) = self.former(part)
                && (self[decl].is_erased || self.standing(self[decl].home) == Standing::Eliminated)
                && opened.insert(decl)
            {
                let whole = self.on_params(decl, decl);
                let Some(meaning) = self.unfold(whole) else { return Some(decl) };
                pending.push(meaning);
            }
        }
        None
    }

    /// Whether a type is written with one that depends on the module `home`.
    pub(crate) fn mentions(&mut self, ty: Type, home: Home) -> bool {
        let (mut pending, mut opened) = (self.parts(ty), FxHashSet::default());
        while let Some(part) = pending.pop() {
            let Some(Former::Named(decl)) = self.former(part) else { continue };
            if self.depends_on(self[decl].home, home) {
                return true;
            } else if self[decl].is_erased && opened.insert(decl) {
                pending.extend(self.parts_of_all(Vec::from_iter(self[decl].equal_to)));
            }
        }
        false
    }

    /// What a type stands for. For one of a parameter, that is the argument's own.
    pub(super) fn unfold(&mut self, ty: Type) -> Option<Type> {
        match self
            .declaration_of(ty)
            .filter(|it| it.is_transparent)
            .and_then(|it| it.representation)
        {
            Some(real) => Some(self.with_decl(ty, real)),
            None => self.expand_once(ty),
        }
    }

    /// The arguments of an abbreviation that are no part of what it stands for.
    pub(super) fn ignored_arguments(&mut self, ty: Type) -> Vec<Type> {
        let Some(Former::Named(decl)) = self.former(ty) else { return Vec::new() };
        if self[decl].params.is_empty() || self[decl].abbreviation().is_none() {
            return Vec::new();
        }
        let whole = self.on_params(decl, decl);
        let meaning = self.expand(whole);
        let used = self.parts(meaning);
        let given = self[decl].params.iter().zip(self.arguments(ty));
        let [needed, ignored] = [true, false].map(|is_used| {
            Vec::from_iter(
                given.clone().filter(|it| used.contains(it.0) == is_used).map(|it| *it.1),
            )
        });
        ignored.into_iter().filter(|argument| !needed.contains(argument)).collect()
    }

    /// The right side of a declaration's equation as far as it can be written, and whether it is then private.
    pub(super) fn nameable_equation(&mut self, decl: Decl) -> Option<(Type, bool)> {
        let (mut body, mut is_private) = (self[decl].equal_to?, false);
        while self.nameless_part(body).is_some() {
            body = match self.unfold(body) {
                Some(meaning) => meaning,
                None if matches!(self[decl].definition, Definition::Abstract) => {
                    is_private = true;
                    let hidden = self.declaration_of(body)?.equal_to?;
                    self.member(hidden, body)
                }
                None => return None,
            };
        }
        Some((body, is_private))
    }

    /// Whether its constructors or fields can be written.
    pub(super) fn has_nameable_members(&mut self, decl: Decl) -> bool {
        self.member_types(decl).into_iter().all(|member| self.nameless_part(member).is_none())
    }

    /// The types in its constructors or fields, and in the records that those constructors have.
    fn member_types(&self, decl: Decl) -> Vec<Type> {
        let fields = self[decl].fields().iter().map(|field| field.ty);
        let constructors = self[decl].constructors().iter();
        fields.chain(constructors.flat_map(|each| self.argument_types(each))).collect()
    }

    /// The types of a constructor's arguments, or of its record's fields.
    pub(crate) fn argument_types(&self, constructor: &Constructor) -> Vec<Type> {
        match self.inline_record(constructor) {
            Some(record) => self.member_types(record),
            None => constructor.arguments.clone(),
        }
    }
}
