//! The expressions that a trace rewrites. They share their parts, and may hold values.

use std::collections::BTreeSet;
use std::ops::Deref;
use std::rc::Rc;

use super::value::Value;
use kleene_common::Span;

/// Printing, substituting into and freeing a term all take stack for each level.
pub(super) const MOST_LEVELS: u32 = 200_000;

/// A term has more than [`MOST_LEVELS`].
pub(super) struct TooDeep;

pub(super) type Name = Rc<str>;

/// The name of a global or a primitive.
#[derive(Clone)]
pub(super) struct FreeName {
    pub(super) text: Name,
    pub(super) summary: Summary,
}

#[derive(Clone)]
pub(super) struct Term(Rc<Node>);

pub(super) struct Node {
    pub(super) span: Span,
    pub(super) shape: Shape,
    /// The sub-expressions, in the order of the text.
    pub(super) parts: Vec<Term>,
    /// How many of the binding forms around it must be counted to find all its local variables.
    pub(super) reach: usize,
    pub(super) summary: Summary,
}

#[derive(Clone)]
pub(super) enum Shape {
    Value(Value),
    /// A value that is written with a quote, though it may need none.
    Quotation(Value),
    /// A variable, and how many binding forms lie between it and its own.
    Local(Name, usize),
    /// A variable that a top-level form defines.
    Global(FreeName),
    Unbound(FreeName),
    If,
    /// The parameters, and the variable whose right side this is.
    Lambda(Rc<[Name]>, Option<Name>),
    /// The parts are a right side for each name, and then the body.
    Let(Rc<[Name]>),
    Begin,
    Apply,
}

impl Term {
    pub(super) fn new(span: Span, shape: Shape, parts: Vec<Term>) -> Result<Term, TooDeep> {
        let own = match &shape {
            Shape::Value(value) | Shape::Quotation(value) => value.summary(),
            Shape::Global(name) | Shape::Unbound(name) => name.summary.clone(),
            _ => Summary::default(),
        };
        let summary = parts.iter().fold(own, |all, part| all.with(&part.summary)).deeper()?;
        let furthest = |parts: &[Term]| parts.iter().map(|part| part.reach).max().unwrap_or(0);
        let reach = match &shape {
            Shape::Local(_, depth) => depth + 1,
            _ => {
                let (outside, inside) =
                    parts.split_at(shape.binders().map_or(parts.len(), |(_, scope)| scope));
                furthest(outside).max(furthest(inside).saturating_sub(1))
            }
        };
        Ok(Term(Rc::new(Node { span, shape, parts, reach, summary })))
    }

    pub(super) fn of_value(span: Span, value: Value) -> Result<Term, TooDeep> {
        Term::new(span, Shape::Value(value), Vec::new())
    }

    pub(super) fn with_parts(&self, parts: Vec<Term>) -> Result<Term, TooDeep> {
        Term::new(self.span, self.shape.clone(), parts)
    }

    pub(super) fn value(&self) -> Option<&Value> {
        if let Shape::Value(value) | Shape::Quotation(value) = &self.shape {
            Some(value)
        } else {
            None
        }
    }
}

impl Shape {
    /// The variables that such a term binds, and the index of the first part in their scope.
    pub(super) fn binders(&self) -> Option<(&[Name], usize)> {
        match self {
            Shape::Lambda(params, _) => Some((params, 0)),
            Shape::Let(names) => Some((names, names.len())),
            _ => None,
        }
    }
}

impl Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

/// What would otherwise take a walk over a term, which sharing can make exponentially long.
#[derive(Clone, Default)]
pub(super) struct Summary {
    levels: u32,
    /// Those of the globals and primitives that show in it which some parameter could capture.
    names: Option<Rc<BTreeSet<Name>>>,
}

impl Summary {
    pub(super) fn naming(name: &str) -> Summary {
        Summary { levels: 0, names: Some(Rc::new(BTreeSet::from([name.into()]))) }
    }

    pub(super) fn mentions(&self, name: &str) -> bool {
        self.names.as_ref().is_some_and(|names| names.contains(name))
    }

    /// The summary of two things side by side.
    pub(super) fn with(self, other: &Summary) -> Summary {
        let names = match (self.names, other.names.clone()) {
            (Some(one), Some(other)) => Some(union(one, other)),
            (one, other) => one.or(other),
        };
        Summary { levels: self.levels.max(other.levels), names }
    }

    /// The summary of something that shows as `name`, but still holds all its levels.
    pub(super) fn behind(self, name: &FreeName) -> Summary {
        Summary { names: name.summary.names.clone(), ..self }
    }

    pub(super) fn deeper(self) -> Result<Summary, TooDeep> {
        if self.levels < MOST_LEVELS {
            Ok(Summary { levels: self.levels + 1, ..self })
        } else {
            Err(TooDeep)
        }
    }
}

/// Shares the larger set unless the smaller adds to it.
fn union(one: Rc<BTreeSet<Name>>, other: Rc<BTreeSet<Name>>) -> Rc<BTreeSet<Name>> {
    let (small, mut large) = if one.len() < other.len() { (one, other) } else { (other, one) };
    if !Rc::ptr_eq(&small, &large) && !small.is_subset(&large) {
        Rc::make_mut(&mut large).extend(small.iter().cloned());
    }
    large
}
