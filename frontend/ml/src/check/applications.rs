//! Two applications of one functor to one module have the same types, which are called `F(A).t` (Leroy, *Applicative
//! Functors and Fully Transparent Higher-Order Modules*).

use rustc_hash::FxHashMap;

use super::Checker;
use super::scope::{Description, Meaning, ModuleId};
use crate::types::{Decl, Home, Renaming};

/// The identities of a functor and of its argument.
type Operands = (Home, Home);

/// For each module of a signature, the identity of the one that stands behind it.
pub(super) type Identities = FxHashMap<Home, Home>;

#[derive(Default)]
pub(super) struct Applications<'s> {
    homes: FxHashMap<Operands, Home>,
    /// The applications that a module has been an operand of.
    uses: FxHashMap<Home, Vec<Operands>>,
    contents: FxHashMap<Home, Contents<'s>>,
}

/// What all the results of an application share, or all their inner modules of one name.
#[derive(Clone, Default)]
struct Contents<'s> {
    types: FxHashMap<&'s str, Decl>,
    modules: FxHashMap<&'s str, Home>,
}

impl<'s> Checker<'s> {
    /// Gives a result the types of `functor (argument)`, if that has an identity. It is printed as `shown`, if possible.
    pub(super) fn share_result(
        &mut self,
        result: ModuleId,
        functor: Home,
        argument: ModuleId,
        shown: Home,
    ) {
        let Some(identity) = self[argument].identity else { return };
        let shown = if self.types.is_erased(shown) { identity } else { shown };
        let shared = self.shared_home((functor, identity), shown);
        let mut renaming = Renaming::default();
        self.share_types(result, shared, &mut renaming);
        // What a private type stands for may mention the others.
        for &first in renaming.values() {
            let body = self.types[first].equal_to;
            self.types[first].equal_to = body.map(|body| self.types.renamed(body, &renaming));
        }
        self[result].identity = Some(shared);
    }

    /// A signature may mention `F(A).t` for a module `A` of its own. This pairs each such type with the one that it
    /// is once real modules stand behind the signature's.
    pub(super) fn applied_types(&mut self, mut identities: Identities) -> Vec<(Decl, Decl)> {
        let (mut pending, mut pairs) = (Vec::from_iter(identities.keys().copied()), Vec::new());
        while let Some(specified) = pending.pop() {
            let (actual, mut found) = (identities[&specified], Vec::new());
            let contents = self.applications.contents.get(&specified).cloned().unwrap_or_default();
            for decl in contents.types.into_values() {
                pairs.push((decl, self.shared_type(actual, decl)));
            }
            for (name, inner) in contents.modules {
                found.push((inner, self.shared_module(actual, name)));
            }
            for operands in self.applications.uses.get(&specified).cloned().unwrap_or_default() {
                let real = |home| identities.get(&home).copied().unwrap_or(home);
                let (functor, argument) = (real(operands.0), real(operands.1));
                let own = self.applications.homes[&operands];
                found.push((own, self.shared_home((functor, argument), argument)));
            }
            for (own, real) in found {
                if identities.insert(own, real) != Some(real) {
                    pending.push(own);
                }
            }
        }
        pairs
    }

    /// Makes each new type of a result another name for that of the home `shared`.
    fn share_types(&mut self, result: ModuleId, shared: Home, renaming: &mut Renaming) {
        self[result].description = None;
        for entry in self[result].exports() {
            match entry.meaning {
                Meaning::Type(decl) if self.types[decl].abbreviation().is_none() => {
                    let first = self.shared_type(shared, decl);
                    self.types.make_equal(decl, first);
                    renaming.insert(decl, first);
                }
                Meaning::Module(inner)
                    if !matches!(self[inner].description, Some(Description::Alias(_))) =>
                {
                    let shared = self.shared_module(shared, entry.name.text);
                    self.share_types(inner, shared, renaming);
                }
                _ => {}
            }
        }
    }

    fn shared_home(&mut self, operands: Operands, shown: Home) -> Home {
        let Applications { homes, uses, .. } = &mut self.applications;
        *homes.entry(operands).or_insert_with(|| {
            for operand in [operands.0, operands.1] {
                uses.entry(operand).or_default().push(operands);
            }
            self.types.application_home(operands.0, shown)
        })
    }

    fn shared_module(&mut self, outer: Home, name: &'s str) -> Home {
        let known = &mut self.applications.contents.entry(outer).or_default().modules;
        *known.entry(name).or_insert_with(|| self.types.new_home(name, outer))
    }

    /// The type of the home `shared` that is declared as `model` is.
    fn shared_type(&mut self, shared: Home, model: Decl) -> Decl {
        let known = &mut self.applications.contents.entry(shared).or_default().types;
        *known.entry(self.types[model].name).or_insert_with(|| {
            let first = self.types.duplicate(model, shared);
            self.types[first].level = 0;
            first
        })
    }
}
