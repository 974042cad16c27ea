//! First-order terms and their unification, for any language's types.
//!
//! A language brings its own constructors `C` and its own notation. [`Terms::unify`] solves
//! equations fast, and [`Terms::step`] as a textbook does. Terms share their parts, so a small graph
//! can stand for a huge tree, and a flat program can have a deep type. Hence nothing here recurses,
//! and only printing visits a part twice.

mod print;
mod solve;
mod step;

use std::cell::Cell;

use rustc_hash::FxHashSet;

pub use print::Piece;
pub use step::Step;

/// A term in a [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(usize);

/// Two terms that are to be made equal.
#[derive(Clone, Copy)]
pub struct Equation {
    /// The first.
    pub left: Term,
    /// The second.
    pub right: Term,
}

/// Why an equation has no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflict {
    /// Two constructors differ, or have different numbers of arguments.
    Clash,
    /// An unknown would have to contain itself.
    Occurs,
}

/// The top of a term, under the substitution so far.
pub enum Shape<'t, C> {
    /// It is bound to nothing.
    Unknown(Term),
    /// A constructor and its arguments.
    Constructed(&'t C, &'t [Term]),
}

/// An arena of terms, and a substitution for their unknowns.
pub struct Terms<C> {
    /// A constructor and its arguments, or nothing for an unknown.
    nodes: Vec<Option<(C, Box<[Term]>)>>,
    /// The substitution, as a union-find forest. A root links to itself.
    links: Vec<Cell<Term>>,
}

impl<C: PartialEq> Default for Terms<C> {
    fn default() -> Self {
        Terms::new()
    }
}

impl<C: PartialEq> Terms<C> {
    /// An empty arena.
    pub fn new() -> Self {
        Terms { nodes: Vec::new(), links: Vec::new() }
    }

    /// A new unknown.
    pub fn unknown(&mut self) -> Term {
        self.add(None)
    }

    /// A constructor on these arguments.
    pub fn construct(&mut self, constructor: C, arguments: impl IntoIterator<Item = Term>) -> Term {
        self.add(Some((constructor, arguments.into_iter().collect())))
    }

    /// The unknowns that are left in a term, once each, from left to right.
    pub fn unknowns(&self, term: Term) -> Vec<Term> {
        let (mut unknowns, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![term]);
        while let Some(term) = pending.pop() {
            match self.shape(term) {
                _ if !seen.insert(self.root(term)) => {}
                Shape::Unknown(unknown) => unknowns.push(unknown),
                Shape::Constructed(_, arguments) => pending.extend(arguments.iter().rev()),
            }
        }
        unknowns
    }

    fn add(&mut self, node: Option<(C, Box<[Term]>)>) -> Term {
        let term = Term(self.nodes.len());
        self.nodes.push(node);
        self.links.push(Cell::new(term));
        term
    }

    /// The top of a term.
    pub fn shape(&self, term: Term) -> Shape<'_, C> {
        let root = self.root(term);
        match &self.nodes[root.0] {
            None => Shape::Unknown(root),
            Some((constructor, arguments)) => Shape::Constructed(constructor, arguments),
        }
    }

    fn arguments(&self, term: Term) -> &[Term] {
        match self.shape(term) {
            Shape::Unknown(_) => &[],
            Shape::Constructed(_, arguments) => arguments,
        }
    }

    /// The equations between the arguments, if both sides have one constructor and one arity.
    fn split(&self, Equation { left, right }: Equation) -> Option<impl Iterator<Item = Equation>> {
        match (self.shape(left), self.shape(right)) {
            (Shape::Constructed(one, lefts), Shape::Constructed(other, rights))
                if one == other && lefts.len() == rights.len() =>
            {
                Some(lefts.iter().zip(rights).map(|(&left, &right)| Equation { left, right }))
            }
            _ => None,
        }
    }

    /// An unknown side, the left for choice, and the other side.
    fn binding(&self, Equation { left, right }: Equation) -> Option<(Term, Term)> {
        match (self.shape(left), self.shape(right)) {
            (Shape::Unknown(unknown), _) => Some((unknown, right)),
            (_, Shape::Unknown(unknown)) => Some((unknown, left)),
            _ => None,
        }
    }

    /// Halves the path as it goes.
    fn root(&self, mut term: Term) -> Term {
        while self.links[term.0].get() != term {
            let grandparent = self.links[self.links[term.0].get().0].get();
            self.links[term.0].set(grandparent);
            term = grandparent;
        }
        term
    }

    fn is_linked(&self, Equation { left, right }: Equation) -> bool {
        self.root(left) == self.root(right)
    }

    fn link(&self, from: Term, to: Term) {
        self.links[self.root(from).0].set(self.root(to));
    }
}
