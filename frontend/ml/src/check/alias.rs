//! Copies of modules, for `module B = A`, `include A` and `module type of A`. A copy has the same values, but its
//! types have names of their own.

use std::rc::Rc;

use super::functor::Functor;
use super::scope::{Description, Meaning, ModuleId};
use super::signature::SignatureId;
use super::variable::{Pending, Source};
use super::{Checked, Checker};
use crate::types::{Decl, Home, Renaming};
use kleene_common::Span;

/// A copy that is being made.
#[derive(Default)]
struct Copying {
    renaming: Renaming,
    /// Each original within it, with its copy.
    modules: Vec<(ModuleId, ModuleId)>,
}

impl Checker<'_> {
    /// A copy whose types are equal to the original's.
    pub(super) fn alias_module(
        &mut self,
        original: ModuleId,
        home: Home,
        span: Span,
    ) -> Checked<ModuleId> {
        let (copy, Copying { renaming, modules }) = self.copy_module(original, home, span)?;
        for (old, new) in renaming {
            if self.types[new].abbreviation().is_none() {
                self.types.make_equal(new, old);
            }
        }
        for (old, new) in modules {
            let home = self[old].home;
            self[new].identity = self[old].identity;
            self[new].description =
                self.types.may_be_aliased(home).then_some(Description::Alias(home));
        }
        Ok(copy)
    }

    /// A copy to serve as a signature. What is abstract in the original may be any type there.
    pub(super) fn likeness(
        &mut self,
        original: ModuleId,
        home: Home,
        span: Span,
    ) -> Checked<ModuleId> {
        self.copy_module(original, home, span).map(|(copy, _)| copy)
    }

    /// All the types come first, since each part may mention those of the others.
    fn copy_module(
        &mut self,
        original: ModuleId,
        home: Home,
        span: Span,
    ) -> Checked<(ModuleId, Copying)> {
        let mut copying = Copying::default();
        let copy = self.copy_types(original, home, span, &mut copying)?;
        for &new in copying.renaming.values() {
            self.types.rename_within(new, &copying.renaming);
        }
        let renaming = Rc::new(copying.renaming.clone());
        for &(_, new) in &copying.modules {
            for position in 0..self[new].entries.len() {
                let meaning = self[new].entries[position].meaning;
                self[new].entries[position].meaning =
                    self.copy_meaning(meaning, self[new].home, &renaming);
            }
        }
        Ok((copy, copying))
    }

    fn copy_types(
        &mut self,
        original: ModuleId,
        home: Home,
        span: Span,
        copying: &mut Copying,
    ) -> Checked<ModuleId> {
        self.count_expansion(span)?;
        let copy = self.new_module(home, None);
        copying.modules.push((original, copy));
        self[copy].functor = self[original].functor.clone().map(Functor::unapplied);
        self[copy].description = self[original].description;
        for entry in self.exports_as_listed(original) {
            let meaning = match entry.meaning {
                Meaning::Type(old) => {
                    let new = self.types.duplicate(old, home);
                    (self.types[new].representation, self.types[new].is_transparent) =
                        (None, false);
                    copying.renaming.insert(old, new);
                    Meaning::Type(new)
                }
                Meaning::Module(inner) => {
                    let home = self.types.new_home(entry.name.text, home);
                    Meaning::Module(self.copy_types(inner, home, span, copying)?)
                }
                other => other,
            };
            self[copy].add(entry.name, meaning);
        }
        Ok(copy)
    }

    fn copy_meaning(&mut self, meaning: Meaning, home: Home, renaming: &Rc<Renaming>) -> Meaning {
        let renamed = |decl: Decl| renaming.get(&decl).copied().unwrap_or(decl);
        match meaning {
            Meaning::Value(old) => {
                let new = self.pending_variable(
                    self.variable(old).name,
                    Pending::Renamed(old, renaming.clone()),
                );
                self.variables[new.0].source = Source::Same(old);
                self.variables[new.0].owner = self.variable(old).owner;
                Meaning::Value(new)
            }
            Meaning::Constructor(Decl::EXN, index) => {
                Meaning::Constructor(Decl::EXN, self.copy_exception(index, renaming))
            }
            Meaning::Constructor(decl, index) => Meaning::Constructor(renamed(decl), index),
            Meaning::Field(decl, index) => Meaning::Field(renamed(decl), index),
            Meaning::Signature(SignatureId(old)) => {
                let mut copy = self.signatures[old].clone();
                copy.home = home;
                self.signatures.push(copy);
                Meaning::Signature(SignatureId(self.signatures.len() - 1))
            }
            other => other,
        }
    }
}
