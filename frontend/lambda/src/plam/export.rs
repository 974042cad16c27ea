//! Writes definitions as a file that `:import` restores them from.

use rustc_hash::FxHashSet;

use super::parse::IF_EMPTY;
use crate::ast::{Definition, Node, Term};

/// `definitions` are oldest first. One that they use is named if it is among them, and else pasted.
pub(super) fn text(definitions: &[&Definition]) -> String {
    let mut writer = Writer { text: String::new(), written: FxHashSet::default() };
    for &definition in definitions {
        writer.text += &format!("{} = ", definition.name);
        writer.term(&definition.term, Position::Alone);
        writer.text.push('\n');
        writer.written.insert(definition);
    }
    writer.text
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Alone,
    Function,
    Argument,
}

struct Writer {
    text: String,
    written: FxHashSet<*const Definition>,
}

impl Writer {
    fn term(&mut self, term: &Term, position: Position) {
        match &*term.node {
            Node::Variable(name) | Node::Constant(name) => self.text += name,
            Node::Numeral(n) => self.text += &n.to_string(),
            Node::Defined(it) if self.written.contains(&&raw const **it) => self.text += &it.name,
            Node::Defined(definition) => self.term(&definition.term, position),
            Node::Abstraction(binder, _) if &**binder == IF_EMPTY => self.list(term),
            Node::Abstraction(binder, body) if position == Position::Alone => {
                self.text += &format!("\\{binder}. ");
                self.term(body, Position::Alone);
            }
            Node::Application(function, argument) if position != Position::Argument => {
                self.term(function, Position::Function);
                self.text.push(' ');
                self.term(argument, Position::Argument);
            }
            _ => {
                self.text.push('(');
                self.term(term, Position::Alone);
                self.text.push(')');
            }
        }
    }

    /// A list stays one, because its binders must still capture nothing.
    fn list(&mut self, mut list: &Term) {
        self.text.push('[');
        let mut separator = "";
        while let [item, rest] = list.binders(2).1.spine().1[..] {
            self.text += std::mem::replace(&mut separator, ", ");
            self.term(item, Position::Alone);
            list = rest;
        }
        self.text.push(']');
    }
}
