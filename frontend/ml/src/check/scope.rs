//! The tables of names. Each module has one, and a local name stands at the end of it while it is in scope.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::Checker;
use super::applications::Identities;
use super::functor::Functor;
use super::signature::SignatureId;
use crate::typed::Var;
use crate::types::{Decl, Home};
use kleene_common::Span;
use kleene_common::tokens::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ModuleId(usize);

impl ModuleId {
    /// The program.
    pub(super) const TOP: ModuleId = ModuleId(0);
}

/// The names that are visible at some point: so many entries of a module, and all that is visible around that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Scope {
    pub(super) module: ModuleId,
    pub(super) length: usize,
}

/// A structure, a functor, or what a signature says of one.
pub(super) struct Module<'s> {
    pub(super) home: Home,
    /// What the types of a functor's result are named after, if this is its argument or the functor itself.
    pub(super) identity: Option<Home>,
    pub(super) outer: Option<Scope>,
    pub(super) entries: Vec<Entry<'s>>,
    latest: FxHashMap<(Space, &'s str), usize>,
    /// The positions of the entries that open modules.
    opens: Vec<usize>,
    pub(super) functor: Option<Functor<'s>>,
    /// What is printed in the place of its entries.
    pub(super) description: Option<Description>,
    /// Whether a signature has specified it as `module B = A`.
    pub(super) is_required_alias: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Description {
    Signature(SignatureId),
    Alias(Home),
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'s> {
    /// In the library, it has no span.
    pub(super) name: Name<'s>,
    pub(super) meaning: Meaning,
    space: Space,
    /// The position of the entry that it hides.
    hides: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Value(Var),
    Type(Decl),
    /// A type, and an index among its constructors.
    Constructor(Decl, usize),
    Field(Decl, usize),
    Module(ModuleId),
    Signature(SignatureId),
    /// The names of this module are visible from here on, but are not exported.
    Opened(ModuleId),
    Removed,
}

/// Names hide each other only within one of these.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Value,
    Type,
    Constructor,
    Field,
    Module,
    Signature,
}

impl Space {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Space::Value => "value",
            Space::Type => "type constructor",
            Space::Constructor => "constructor",
            Space::Field => "record field",
            Space::Module => "module",
            Space::Signature => "module type",
        }
    }
}

impl Meaning {
    pub(super) fn space(self) -> Space {
        match self {
            Meaning::Value(_) | Meaning::Opened(_) | Meaning::Removed => Space::Value,
            Meaning::Type(_) => Space::Type,
            Meaning::Constructor(..) => Space::Constructor,
            Meaning::Field(..) => Space::Field,
            Meaning::Module(_) => Space::Module,
            Meaning::Signature(_) => Space::Signature,
        }
    }
}

impl<'s> Module<'s> {
    /// The entries of a name with their positions, newest first.
    pub(super) fn namesakes(
        &self,
        space: Space,
        name: &'s str,
    ) -> impl Iterator<Item = (usize, Meaning)> {
        std::iter::successors(self.latest.get(&(space, name)).copied(), |&at| {
            self.entries[at].hides
        })
        .map(|at| (at, self.entries[at].meaning))
        .filter(|(_, meaning)| *meaning != Meaning::Removed)
    }

    pub(super) fn position(&self, space: Space, name: &'s str) -> Option<usize> {
        self.namesakes(space, name).next().map(|(at, _)| at)
    }

    pub(super) fn get(&self, space: Space, name: &'s str) -> Option<Meaning> {
        self.position(space, name).map(|at| self.entries[at].meaning)
    }

    /// The entries that no other hides. A constructor or a field stays with its type.
    pub(super) fn exports(&self) -> Vec<Entry<'s>> {
        let is_exported = |&(at, entry): &(usize, &Entry<'s>)| match entry.meaning {
            Meaning::Opened(_) | Meaning::Removed => false,
            Meaning::Constructor(decl, _) | Meaning::Field(decl, _) if decl != Decl::EXN => true,
            _ => self.position(entry.space, entry.name.text) == Some(at),
        };
        self.entries.iter().enumerate().filter(is_exported).map(|(_, entry)| *entry).collect()
    }

    pub(super) fn add(&mut self, name: Name<'s>, meaning: Meaning) {
        let (at, space) = (self.entries.len(), meaning.space());
        self.opens.extend(matches!(meaning, Meaning::Opened(_)).then_some(at));
        let hides = self.latest.insert((space, name.text), at);
        self.entries.push(Entry { name, meaning, space, hides });
    }

    fn truncate(&mut self, length: usize) {
        for Entry { name, space, hides, .. } in self.entries.drain(length..).rev() {
            match hides {
                Some(hidden) => self.latest.insert((space, name.text), hidden),
                None => self.latest.remove(&(space, name.text)),
            };
        }
        self.opens.truncate(self.opens.partition_point(|&at| at < length));
    }
}

impl<'s> Checker<'s> {
    pub(super) fn new_module(&mut self, home: Home, outer: Option<Scope>) -> ModuleId {
        let (entries, latest, opens) = Default::default();
        let (identity, functor, description) = (Some(home), None, None);
        self.modules.push(Module {
            home,
            identity,
            outer,
            entries,
            latest,
            opens,
            functor,
            description,
            is_required_alias: false,
        });
        ModuleId(self.modules.len() - 1)
    }

    /// The aliases of the old module, and of those within it, follow `identities`.
    pub(super) fn replace_module(&mut self, old: ModuleId, new: ModuleId, identities: &Identities) {
        self.modules.swap(old.0, new.0);
        for identity in self.modules[old.0..].iter_mut().filter_map(|it| it.identity.as_mut()) {
            *identity = identities.get(identity).copied().unwrap_or(*identity);
        }
    }

    pub(super) fn here(&self) -> Scope {
        Scope { module: self.context.module, length: self[self.context.module].entries.len() }
    }

    pub(super) fn home(&self) -> Home {
        self[self.context.module].home
    }

    /// Ends the scope of the names that have been added since `start`.
    pub(super) fn leave(&mut self, start: Scope) {
        self[start.module].truncate(start.length);
    }

    pub(super) fn add(&mut self, mut name: Name<'s>, meaning: Meaning) {
        let module = self.context.module;
        if self.context.library.is_some() {
            name.span = Span::default();
        }
        self[module].add(name, meaning);
    }

    pub(super) fn open(&mut self, module: ModuleId) {
        self.add(Name { text: "", span: Span::default() }, Meaning::Opened(module));
    }

    /// Offers `choose` all that a name could mean, from the newest, until it takes one.
    pub(super) fn search<T>(
        &self,
        scope: Scope,
        (space, name): (Space, &'s str),
        mut choose: impl FnMut(Meaning) -> Option<T>,
    ) -> Option<T> {
        std::iter::successors(Some(scope), |scope| self[scope.module].outer).find_map(|scope| {
            let module = &self[scope.module];
            let mut own =
                module.namesakes(space, name).skip_while(|&(at, _)| at >= scope.length).peekable();
            for &open in module.opens.iter().rev().skip_while(|&&at| at >= scope.length) {
                let newer = std::iter::from_fn(|| own.next_if(|&(at, _)| at > open));
                let opened = match module.entries[open].meaning {
                    Meaning::Opened(opened) => Some(self[opened].namesakes(space, name)),
                    _ => None,
                };
                let chosen =
                    newer.chain(opened.into_iter().flatten()).find_map(|(_, it)| choose(it));
                if chosen.is_some() {
                    return chosen;
                }
            }
            own.find_map(|(_, meaning)| choose(meaning))
        })
    }

    /// All the entries that are visible, and some that are hidden.
    pub(super) fn entries_in(&self, scope: Scope) -> impl Iterator<Item = &Entry<'s>> {
        let opened = self.opened_in(scope).flat_map(|module| &self[module].entries);
        let all = self.enclosing_entries(scope).chain(opened);
        all.filter(|entry| !matches!(entry.meaning, Meaning::Opened(_) | Meaning::Removed))
    }

    pub(super) fn opened_in(&self, scope: Scope) -> impl Iterator<Item = ModuleId> {
        self.enclosing_entries(scope).filter_map(|entry| match entry.meaning {
            Meaning::Opened(module) => Some(module),
            _ => None,
        })
    }

    fn enclosing_entries(&self, scope: Scope) -> impl Iterator<Item = &Entry<'s>> {
        let scopes = std::iter::successors(Some(scope), |scope| self[scope.module].outer);
        scopes.flat_map(|scope| self[scope.module].entries.iter().take(scope.length))
    }
}

impl<'s> Index<ModuleId> for Checker<'s> {
    type Output = Module<'s>;

    fn index(&self, module: ModuleId) -> &Module<'s> {
        &self.modules[module.0]
    }
}

impl IndexMut<ModuleId> for Checker<'_> {
    fn index_mut(&mut self, module: ModuleId) -> &mut Self::Output {
        &mut self.modules[module.0]
    }
}
