//! Types, as a graph whose unknowns have levels (Rémy, *Extension of ML Type System with a Sorted
//! Equational Theory on Types*).
//!
//! An unknown's level is the depth of the outermost `let` that can see it, so generalising needs no
//! look at the environment. A flat program can have a deep type, hence nothing here recurses.

mod declaration;
mod elimination;
mod home;
mod layout;
mod print;
mod row;
mod scheme;
mod unify;

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::ast::Label;
pub(crate) use declaration::{Constructor, Decl, Declaration, Definition, Field};
pub(crate) use home::Home;
use kleene_common::Span;
pub(crate) use layout::Layout;
pub(crate) use print::{Printer, Surroundings};
pub(crate) use row::{Row, Tag, hash_of_tag};
pub(crate) use scheme::Renaming;
pub(crate) use unify::Mismatch;

/// The level of the unknowns that outlive their phrase without being generalised.
const WEAK: u32 = 0;
/// The level of the variables of a type scheme.
const GENERIC: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Type(u32);

/// The name of a label or a tag.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Symbol(u32);

/// What makes a type from its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Former {
    /// The type of an optional parameter is an `option`.
    Arrow(Label<Symbol>),
    Tuple,
    Named(Decl),
    /// Polymorphic variants, by an index into [`Types::rows`].
    Row(u32),
}

impl Former {
    pub(crate) const ARROW: Former = Former::Arrow(Label::Plain);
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
    homes: Vec<home::Address>,
    rows: Vec<row::Outline<'s>>,
    symbols: Vec<&'s str>,
    symbol_numbers: FxHashMap<&'s str, Symbol>,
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

    /// The `'name` of an annotation, which no `let` within its phrase generalises. That is at `level`.
    pub(crate) fn named_unknown(&mut self, name: &'s str, level: u32) -> Type {
        self.add(Shape::Unknown { level, name: Some(name) }, Span::default())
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

    pub(crate) fn symbol(&mut self, name: &'s str) -> Symbol {
        *self.symbol_numbers.entry(name).or_insert_with(|| {
            self.symbols.push(name);
            Symbol(self.symbols.len() as u32 - 1)
        })
    }

    pub(crate) fn spelling(&self, symbol: Symbol) -> &'s str {
        self.symbols[symbol.0 as usize]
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
        while let Some(meaning) = self.expand_once(ty) {
            ty = meaning;
        }
        self.root(ty)
    }

    /// What a type stands for, if it is an abbreviation.
    pub(crate) fn expand_once(&mut self, ty: Type) -> Option<Type> {
        let Some(Former::Named(decl)) = self.former(ty) else { return None };
        match (self[decl].abbreviation(), self[decl].representation) {
            (Some(body), _) => {
                let first_new = self.arguments.len();
                let meaning = self.member(body, ty);
                // Where it contains itself it keeps its name, or unifying would unfold it for ever.
                self.arguments[first_new..]
                    .iter_mut()
                    .filter(|part| **part == meaning)
                    .for_each(|part| *part = ty);
                Some(meaning)
            }
            (_, Some(real)) if self[decl].is_transparent => Some(self.with_decl(ty, real)),
            _ => None,
        }
    }

    /// Another declared type, on the arguments of `ty`.
    pub(crate) fn with_decl(&mut self, ty: Type, decl: Decl) -> Type {
        let arguments = self.arguments(ty).to_vec();
        self.form(Former::Named(decl), &arguments, self.origin(ty))
    }

    /// The label, the parameter and the result, if this is known to be the type of a function.
    pub(crate) fn as_arrow(&mut self, ty: Type) -> Option<(Label<Symbol>, [Type; 2])> {
        let ty = self.expand(ty);
        let Some(Former::Arrow(label)) = self.former(ty) else { return None };
        Some((label, self.arguments(ty).try_into().ok()?))
    }

    /// The declaration of a type, if it has one.
    pub(crate) fn decl(&mut self, ty: Type) -> Option<Decl> {
        let ty = self.expand(ty);
        if let Some(Former::Named(decl)) = self.former(ty) { Some(decl) } else { None }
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

    /// Nothing unless it is an unknown.
    fn level_of(&self, ty: Type) -> Option<u32> {
        if let Shape::Unknown { level, .. } = self.node(ty).shape { Some(level) } else { None }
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
