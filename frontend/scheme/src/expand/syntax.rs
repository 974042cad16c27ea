//! Programs as data. They are made of pairs, so that a macro can pass on the rest of a form without copying it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::scopes::Env;
use kleene_common::Span;
use kleene_kernel::datum::{Data, Datum};

/// A piece of a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Syntax(u32);

/// A name as it is written, or as one use of a macro has brought it in. Two are the same only if a binding of one
/// would bind the other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Identifier(u32);

#[derive(Clone)]
pub(super) enum Node {
    Nil,
    Pair(Syntax, Syntax),
    Name(Identifier),
    /// It has the list of its items.
    Vector(Syntax),
    /// Anything that has no identifier within it.
    Atom(Rc<Data>),
}

pub(super) struct Spelling {
    pub(super) text: Rc<str>,
    /// If a macro has brought it in: what the macro's text has, and where that stands.
    pub(super) origin: Option<(Identifier, Env)>,
    /// Whether any form has bound it, other than at the top level.
    pub(super) is_local_somewhere: bool,
}

#[derive(Default)]
pub(super) struct Arena {
    nodes: Vec<(Node, Span)>,
    spellings: Vec<Spelling>,
    written: FxHashMap<Rc<str>, Identifier>,
}

impl Arena {
    pub(super) fn add(&mut self, node: Node, span: Span) -> Syntax {
        self.nodes.push((node, span));
        Syntax(self.nodes.len() as u32 - 1)
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn node(&self, syntax: Syntax) -> &Node {
        &self.nodes[syntax.0 as usize].0
    }

    pub(super) fn span(&self, syntax: Syntax) -> Span {
        self.nodes[syntax.0 as usize].1
    }

    pub(super) fn atom(&mut self, data: Data, span: Span) -> Syntax {
        self.add(Node::Atom(data.into()), span)
    }

    pub(super) fn list(&mut self, items: &[Syntax], span: Span) -> Syntax {
        let end = self.add(Node::Nil, span);
        self.prepend(items, end, span)
    }

    pub(super) fn prepend(&mut self, items: &[Syntax], tail: Syntax, span: Span) -> Syntax {
        items.iter().rfold(tail, |rest, &item| self.add(Node::Pair(item, rest), span))
    }

    /// The identifier that the program itself writes so.
    pub(super) fn written(&mut self, text: &str) -> Identifier {
        self.written.get(text).copied().unwrap_or_else(|| {
            let (text, identifier) =
                (Rc::<str>::from(text), Identifier(self.spellings.len() as u32));
            self.spellings.push(Spelling {
                text: text.clone(),
                origin: None,
                is_local_somewhere: false,
            });
            self.written.insert(text, identifier);
            identifier
        })
    }

    pub(super) fn is_written(&self, text: &str) -> bool {
        self.written.contains_key(text)
    }

    /// A new identifier. Until something binds it, it means what `original` does in `env`.
    pub(super) fn alias(&mut self, original: Identifier, env: Env) -> Identifier {
        let text = self.spelling(original).text.clone();
        self.spellings.push(Spelling {
            text,
            origin: Some((original, env)),
            is_local_somewhere: false,
        });
        Identifier(self.spellings.len() as u32 - 1)
    }

    pub(super) fn spelling(&self, identifier: Identifier) -> &Spelling {
        &self.spellings[identifier.0 as usize]
    }

    pub(super) fn note_local(&mut self, identifier: Identifier) {
        self.spellings[identifier.0 as usize].is_local_somewhere = true;
    }

    pub(super) fn identifier(&self, syntax: Syntax) -> Option<Identifier> {
        if let Node::Name(identifier) = self.node(syntax) { Some(*identifier) } else { None }
    }

    /// How it is spelled, if it is an identifier.
    pub(super) fn word(&self, syntax: Syntax) -> Option<&str> {
        Some(&self.spelling(self.identifier(syntax)?).text)
    }

    pub(super) fn data(&self, syntax: Syntax) -> Option<&Data> {
        if let Node::Atom(data) = self.node(syntax) { Some(data) } else { None }
    }

    pub(super) fn keyword(&self, syntax: Syntax) -> Option<&str> {
        if let Some(Data::Keyword(name)) = self.data(syntax) { Some(name) } else { None }
    }

    pub(super) fn text(&self, syntax: Syntax) -> Option<&str> {
        if let Some(Data::Text(text)) = self.data(syntax) { Some(text) } else { None }
    }

    pub(super) fn pair(&self, syntax: Syntax) -> Option<(Syntax, Syntax)> {
        if let Node::Pair(first, rest) = *self.node(syntax) { Some((first, rest)) } else { None }
    }

    pub(super) fn is_nil(&self, syntax: Syntax) -> bool {
        matches!(self.node(syntax), Node::Nil)
    }

    /// The items, and what ends them.
    pub(super) fn spine(&self, mut syntax: Syntax) -> (Vec<Syntax>, Syntax) {
        let mut items = Vec::new();
        while let Some((first, rest)) = self.pair(syntax) {
            items.push(first);
            syntax = rest;
        }
        (items, syntax)
    }

    /// The items, if it is a list with no dot.
    pub(super) fn items(&self, syntax: Syntax) -> Option<Vec<Syntax>> {
        let (items, end) = self.spine(syntax);
        self.is_nil(end).then_some(items)
    }

    /// The word that a list starts with, and its other items.
    pub(super) fn form(&self, syntax: Syntax) -> Option<(Rc<str>, Vec<Syntax>)> {
        let (head, rest) = self.pair(syntax)?;
        Some((self.spelling(self.identifier(head)?).text.clone(), self.items(rest)?))
    }

    /// What `quote` makes of it. Gives nothing if that has more parts than `room`, which it takes from: a macro
    /// can share one piece exponentially many times.
    pub(super) fn datum(&self, syntax: Syntax, room: &mut usize) -> Option<Datum> {
        *room = room.checked_sub(1)?;
        let kind = match self.node(syntax) {
            Node::Name(identifier) => Data::Symbol(self.spelling(*identifier).text.to_string()),
            Node::Atom(data) => Data::clone(data),
            Node::Vector(items) => Data::Vector(
                self.spine(*items)
                    .0
                    .into_iter()
                    .map(|it| self.datum(it, room))
                    .collect::<Option<_>>()?,
            ),
            Node::Nil | Node::Pair(..) => {
                let (items, end) = self.spine(syntax);
                let items =
                    items.into_iter().map(|item| self.datum(item, room)).collect::<Option<_>>()?;
                Data::List(
                    items,
                    if self.is_nil(end) { None } else { Some(self.datum(end, room)?.into()) },
                )
            }
        };
        Some(Datum { span: self.span(syntax), kind })
    }
}
