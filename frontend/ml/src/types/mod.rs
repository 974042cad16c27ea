//! Types, as a graph whose unknowns have levels (Rémy, *Extension of ML Type System with a Sorted
//! Equational Theory on Types*).
//!
//! An unknown's level is the depth of the outermost `let` that can see it, so generalising needs no
//! look at the environment. A flat program can have a deep type, hence nothing here recurses.

mod declaration;
mod print;
mod unify;

use std::cell::Cell;

use rustc_hash::FxHashMap;

pub(crate) use declaration::{Constructor, Decl, Declaration, Definition, Field, Layout};
use kleene_common::Span;
pub(crate) use print::Printer;
pub(crate) use unify::Mismatch;

/// The level of the unknowns that outlive their phrase without being generalised.
const WEAK: u32 = 0;
/// The level of a phrase.
const PHRASE: u32 = 1;
/// The level of the variables of a type scheme.
const GENERIC: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Type(u32);

/// What makes a type from its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Former {
    Arrow,
    Tuple,
    Named(Decl),
}

#[derive(Clone, Copy)]
enum Shape<'s> {
    /// It has a name if an annotation or a declaration gave it one.
    Unknown { level: u32, name: Option<&'s str> },
    /// Its arguments are this stretch of [`Types::arguments`].
    Formed { former: Former, start: u32, end: u32 },
}

struct Node<'s> {
    shape: Shape<'s>,
    /// What it has been unified with, or itself.
    link: Cell<Type>,
    /// The part of the program that brought it in.
    origin: Span,
    /// The last traversal that met it, and the copy which that made.
    visit: u32,
    copy: Type,
}

#[derive(Default)]
pub(crate) struct Types<'s> {
    nodes: Vec<Node<'s>>,
    arguments: Vec<Type>,
    declarations: Vec<Declaration<'s>>,
    visits: u32,
    /// How many right sides of `let` are open.
    pub(crate) level: u32,
    /// The number that each weak unknown got when it was first printed.
    weak_numbers: FxHashMap<Type, usize>,
    weak_count: usize,
}

impl<'s> Types<'s> {
    pub(crate) fn unknown(&mut self) -> Type {
        self.add(Shape::Unknown { level: self.level, name: None }, Span::default())
    }

    /// The `'name` of an annotation, which no `let` within its phrase generalises.
    pub(crate) fn named_unknown(&mut self, name: &'s str) -> Type {
        self.add(Shape::Unknown { level: PHRASE, name: Some(name) }, Span::default())
    }

    /// A parameter of a declaration.
    pub(crate) fn parameter(&mut self, name: &'s str) -> Type {
        self.add(Shape::Unknown { level: GENERIC, name: Some(name) }, Span::default())
    }

    pub(crate) fn form(&mut self, former: Former, arguments: &[Type], origin: Span) -> Type {
        let start = self.arguments.len() as u32;
        self.arguments.extend(arguments);
        self.add(Shape::Formed { former, start, end: self.arguments.len() as u32 }, origin)
    }

    /// A declared type, on new unknowns.
    pub(crate) fn fresh(&mut self, decl: Decl, origin: Span) -> Type {
        let arguments: Vec<Type> = (0..self[decl].params.len()).map(|_| self.unknown()).collect();
        self.form(Former::Named(decl), &arguments, origin)
    }

    /// Nothing for an unknown.
    pub(crate) fn former(&self, ty: Type) -> Option<Former> {
        match self.node(ty).shape {
            Shape::Unknown { .. } => None,
            Shape::Formed { former, .. } => Some(former),
        }
    }

    pub(crate) fn arguments(&self, ty: Type) -> &[Type] {
        match self.node(ty).shape {
            Shape::Unknown { .. } => &[],
            Shape::Formed { start, end, .. } => &self.arguments[start as usize..end as usize],
        }
    }

    pub(crate) fn origin(&self, ty: Type) -> Span {
        self.node(ty).origin
    }

    /// The one node that stands for all that `ty` has been unified with.
    pub(crate) fn root(&self, mut ty: Type) -> Type {
        let link = |ty: Type| &self.nodes[ty.0 as usize].link;
        while link(ty).get() != ty {
            link(ty).set(link(link(ty).get()).get());
            ty = link(ty).get();
        }
        ty
    }

    /// The same type, with no abbreviation at its top.
    pub(crate) fn expand(&mut self, mut ty: Type) -> Type {
        while let Some(Former::Named(decl)) = self.former(ty)
            && let Definition::Abbreviation(body) = self[decl].definition
        {
            ty = self.member(body, ty);
        }
        self.root(ty)
    }

    /// The parameter and the result, if this is known to be the type of a function.
    pub(crate) fn as_arrow(&mut self, ty: Type) -> Option<[Type; 2]> {
        let ty = self.expand(ty);
        self.arguments(ty).try_into().ok().filter(|_| self.former(ty) == Some(Former::Arrow))
    }

    /// The declaration of a type, if it has one.
    pub(crate) fn decl(&mut self, ty: Type) -> Option<Decl> {
        let ty = self.expand(ty);
        if let Some(Former::Named(decl)) = self.former(ty) { Some(decl) } else { None }
    }

    /// A copy with new unknowns for the generic ones.
    pub(crate) fn instantiate(&mut self, scheme: Type, origin: Span) -> Type {
        self.copy(scheme, &[], origin)
    }

    /// A type from the declaration of `whole`, with the arguments of `whole` for its parameters.
    pub(crate) fn member(&mut self, declared: Type, whole: Type) -> Type {
        let Some(Former::Named(decl)) = self.former(whole) else {
            unreachable!("only a declared type has members")
        };
        let given = self[decl].params.iter().copied().zip(self.arguments(whole).iter().copied());
        self.copy(declared, &given.collect::<Vec<_>>(), self.origin(whole))
    }

    /// Makes generic the unknowns that no open `let` can see, and says whether a use needs a copy.
    ///
    /// A small type is copied even if it has nothing generic, so that a use has its own origin.
    pub(crate) fn generalise(&mut self, ty: Type) -> bool {
        const SMALL: usize = 100;
        let parts = self.parts(ty);
        let mut is_polymorphic = false;
        for part in &parts {
            if let Shape::Unknown { level, .. } = &mut self.nodes[part.0 as usize].shape
                && *level > self.level
            {
                (*level, is_polymorphic) = (GENERIC, true);
            }
        }
        is_polymorphic || parts.len() <= SMALL
    }

    /// Keeps from being generalised all unknowns but those in covariant places alone (Garrigue,
    /// *Relaxing the Value Restriction*).
    pub(crate) fn restrict(&mut self, ty: Type) {
        for part in self.weak_parts(vec![ty], Vec::new()) {
            self.lower(part, self.level);
        }
    }

    /// All that is left of an arrow or under something mutable in `types`, and all of `weak`.
    fn weak_parts(&mut self, types: Vec<Type>, mut weak: Vec<Type>) -> Vec<Type> {
        for part in self.parts_of_all(types) {
            let arguments = self.arguments(part);
            match self.former(part) {
                Some(Former::Arrow) => weak.push(arguments[0]),
                Some(Former::Named(decl)) => {
                    let marked = arguments.iter().zip(&self[decl].is_weak);
                    weak.extend(
                        marked.filter(|(_, is_weak)| **is_weak).map(|(&argument, _)| argument),
                    );
                }
                Some(Former::Tuple) | None => {}
            }
        }
        self.parts_of_all(weak)
    }

    /// The roots within a type, once each, from left to right.
    pub(crate) fn parts(&mut self, ty: Type) -> Vec<Type> {
        self.parts_of_all(vec![ty])
    }

    fn parts_of_all(&mut self, mut pending: Vec<Type>) -> Vec<Type> {
        self.visits += 1;
        let mut parts = Vec::new();
        while let Some(ty) = pending.pop() {
            let root = self.root(ty);
            if std::mem::replace(&mut self.nodes[root.0 as usize].visit, self.visits) != self.visits
            {
                parts.push(root);
                pending.extend(self.arguments(root).iter().rev());
            }
        }
        parts
    }

    /// Makes all the new nodes first, and then points their arguments at each other.
    fn copy(&mut self, ty: Type, given: &[(Type, Type)], origin: Span) -> Type {
        let first_argument = self.arguments.len();
        for part in self.parts(ty) {
            self.nodes[part.0 as usize].copy = match self.node(part).shape {
                Shape::Unknown { level: GENERIC, .. } => {
                    let found = given.iter().find(|(param, _)| *param == part);
                    found.map_or_else(|| self.unknown(), |&(_, argument)| argument)
                }
                Shape::Unknown { .. } => part,
                Shape::Formed { former, start, end } => {
                    let new_start = self.arguments.len() as u32;
                    self.arguments.extend_from_within(start as usize..end as usize);
                    let shape =
                        Shape::Formed { former, start: new_start, end: new_start + end - start };
                    self.add(shape, origin)
                }
            };
        }
        for index in first_argument..self.arguments.len() {
            self.arguments[index] = self.node(self.arguments[index]).copy;
        }
        self.node(ty).copy
    }

    fn lower(&mut self, root: Type, most: u32) {
        if let Shape::Unknown { level, .. } = &mut self.nodes[root.0 as usize].shape {
            *level = most.min(*level);
        }
    }

    fn node(&self, ty: Type) -> &Node<'s> {
        &self.nodes[self.root(ty).0 as usize]
    }

    fn add(&mut self, shape: Shape<'s>, origin: Span) -> Type {
        let ty = Type(self.nodes.len() as u32);
        self.nodes.push(Node { shape, link: Cell::new(ty), origin, visit: 0, copy: ty });
        ty
    }
}
