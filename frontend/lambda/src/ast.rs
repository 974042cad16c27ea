//! Terms, as both dialects write them.

use std::collections::BTreeSet;
use std::io;
use std::rc::Rc;

use dashu_int::IBig;

use kleene_common::outline::Outline;
use kleene_common::scopes::Scopes;
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Span};

/// The passes over a term recurse, and long applications, lists and chains of names make it deep.
const GREATEST_HEIGHT: usize = 400_000;

pub(crate) type Name = Rc<str>;

#[derive(Clone)]
pub(crate) struct Term {
    pub(crate) node: Rc<Node>,
    /// With its names unfolded.
    height: usize,
}

#[derive(Clone)]
pub(crate) enum Node {
    /// Bound by the nearest binder of this name, or else free.
    Variable(Name),
    /// No binder captures it.
    Constant(Name),
    Defined(Rc<Definition>),
    Abstraction(Name, Term),
    Application(Term, Term),
    /// A Church numeral, which is never written out at compile time.
    Numeral(IBig),
}

pub(crate) struct Definition {
    pub(crate) name: Name,
    pub(crate) term: Term,
    /// A binder around a use of the name captures these.
    pub(crate) free: BTreeSet<Name>,
}

impl Definition {
    pub(crate) fn new(name: &str, term: Term) -> Rc<Definition> {
        Rc::new(Definition { name: name.into(), free: term.free_variables(), term })
    }

    /// The definition that this is just another name for, or else itself.
    pub(crate) fn original(&self) -> &Definition {
        let mut definition = self;
        while let Node::Defined(other) = &*definition.term.node {
            definition = other;
        }
        definition
    }
}

impl From<Node> for Term {
    fn from(node: Node) -> Term {
        let below = match &node {
            Node::Defined(definition) => definition.term.height,
            Node::Abstraction(_, body) => body.height,
            Node::Application(function, argument) => function.height.max(argument.height),
            _ => 0,
        };
        Term { node: Rc::new(node), height: below + 1 }
    }
}

impl Term {
    pub(crate) fn variable(name: &str) -> Term {
        Node::Variable(name.into()).into()
    }

    pub(crate) fn applied_to(self, argument: Term) -> Term {
        Node::Application(self, argument).into()
    }

    pub(crate) fn under(self, binder: &str) -> Term {
        Node::Abstraction(binder.into(), self).into()
    }

    /// A parser checks each term that it makes longer.
    pub(crate) fn within_limit(self, span: Span) -> Parsed<Term> {
        if self.height <= GREATEST_HEIGHT {
            return Ok(self);
        }
        let message = format!("size limit reached: a term is over {GREATEST_HEIGHT} nodes deep");
        Err(Diagnostic::limit(message).at(span, "with its names unfolded"))
    }

    /// The term at its head, and that term's arguments.
    pub(crate) fn spine(&self) -> (&Term, Vec<&Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Node::Application(function, argument) = &*head.node {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// Up to `most` of its leading binders, and what they enclose.
    pub(crate) fn binders(&self, most: usize) -> (Vec<&Name>, &Term) {
        let (mut binders, mut body) = (Vec::new(), self);
        while let Node::Abstraction(binder, inside) = &*body.node
            && binders.len() < most
        {
            binders.push(binder);
            body = inside;
        }
        (binders, body)
    }

    pub(crate) fn free_variables(&self) -> BTreeSet<Name> {
        let mut free = BTreeSet::new();
        self.gather_free(&mut Scopes::new(), &mut free);
        free
    }

    fn gather_free<'t>(&'t self, bound: &mut Scopes<'t, ()>, free: &mut BTreeSet<Name>) {
        match &*self.node {
            Node::Variable(name) if bound.get(name).is_none() => _ = free.insert(name.clone()),
            Node::Defined(definition) => {
                free.extend(definition.free.iter().filter(|it| bound.get(it).is_none()).cloned());
            }
            Node::Abstraction(binder, body) => {
                bound.bind(binder, ());
                body.gather_free(bound, free);
                bound.leave(bound.depth() - 1);
            }
            Node::Application(function, argument) => {
                function.gather_free(bound, free);
                argument.gather_free(bound, free);
            }
            _ => {}
        }
    }

    pub(crate) fn outline(&self, outline: &mut Outline) -> io::Result<()> {
        match &*self.node {
            Node::Variable(name) => outline.leaf(format_args!("variable {}", shown(name))),
            Node::Constant(name) => outline.leaf(format_args!("constant {name}")),
            Node::Defined(definition) => outline.leaf(format_args!("name {}", definition.name)),
            Node::Numeral(n) => outline.leaf(format_args!("numeral {n}")),
            Node::Abstraction(binder, body) => {
                outline.node(format_args!("λ {}", shown(binder)), |outline| body.outline(outline))
            }
            Node::Application(..) => outline.node("apply", |outline| {
                let (head, arguments) = self.spine();
                [head].into_iter().chain(arguments).try_for_each(|part| part.outline(outline))
            }),
        }
    }
}

/// How a variable prints. A name that starts with a space can capture nothing that was written.
pub(crate) fn shown(name: &str) -> &str {
    name.trim_start()
}
