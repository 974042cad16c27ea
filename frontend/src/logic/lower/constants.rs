//! Ground terms as constant data, in the form that `support/terms.scm` describes.

use kleene_ir::{Atom, Token};
use rustc_hash::FxHashMap;

use super::Lowering;
use crate::code::{data, list};
use crate::logic::ast::{Kind, Term};
use crate::logic::lex::{quote, spell};
use crate::logic::operators::{infix, prefix};

pub(super) const COMPOUND: u16 = 0;
const ATOM: u16 = 2;
const STRING: u16 = 3;

#[derive(Default)]
pub(super) struct Constants<'p> {
    /// Each atom and string with its key, by tag and text.
    interned: FxHashMap<(u16, &'p str), (Atom, i64)>,
    /// The atoms, with their keys, that have not been looked up as predicates.
    pub(super) new_atoms: Vec<(&'p str, i64)>,
}

impl<'p> Lowering<'p> {
    pub(super) fn constant(&mut self, ground: &'p Term) -> Atom {
        let parts: Vec<Atom> = ground.parts().iter().map(|part| self.constant(part)).collect();
        match &ground.kind {
            Kind::Variable(_) => unreachable!("the term is ground"),
            Kind::Integer(n) => self.support.ir().integer(n),
            Kind::Text(text) => self.intern(STRING, text).0,
            Kind::Nil => Token::Nil.into(),
            Kind::List(_) => self.data("list", None, parts),
            Kind::Compound(name, _) if parts.is_empty() => self.atom(name),
            Kind::Compound(name, _) => {
                let values = [self.atom(name)].into_iter().chain(parts).collect();
                self.data(name, Some(COMPOUND), values)
            }
        }
    }

    pub(super) fn atom(&mut self, name: &'p str) -> Atom {
        self.intern(ATOM, name).0
    }

    /// What `key-of` gives for the term at run time, unless it is a variable.
    pub(super) fn key(&mut self, term: &'p Term) -> Option<i64> {
        Some(match &term.kind {
            Kind::Variable(_) => return None,
            Kind::Integer(n) if let Atom::Int(small) = self.support.ir().integer(n) => {
                small << 2 >> 1
            }
            Kind::List(_) => -1,
            Kind::Compound(name, _) => self.intern(ATOM, name).1,
            Kind::Text(text) => self.intern(STRING, text).1,
            Kind::Integer(_) | Kind::Nil => -3,
        })
    }

    pub(super) fn constant_list(&mut self, name: &str, items: Vec<Atom>) -> Atom {
        list(self.support.ir(), name, items, Token::Nil)
    }

    pub(super) fn data(&mut self, name: &str, tag: Option<u16>, values: Vec<Atom>) -> Atom {
        data(self.support.ir(), name, tag, values)
    }

    fn intern(&mut self, tag: u16, text: &'p str) -> (Atom, i64) {
        if let Some(&known) = self.constants.interned.get(&(tag, text)) {
            return known;
        }
        let (key, ir) = (2 * self.constants.interned.len() as i64 + 1, self.support.ir());
        let quoted = if tag == ATOM { spell(text) } else { quote(text, '"') };
        let mut values = vec![ir.text(text), Atom::Int(key), ir.text(quoted)];
        if tag == ATOM {
            let priorities =
                infix(text).unwrap_or_default().into_iter().chain(prefix(text).unwrap_or_default());
            values.extend(priorities.map(|priority| Atom::Int(priority.into())));
            self.constants.new_atoms.push((text, key));
        }
        let interned = (self.data(text, Some(tag), values), key);
        self.constants.interned.insert((tag, text), interned);
        interned
    }
}
