//! Ground terms as constant data, in the form that `support/terms.scm` describes.

use kleene_ir::{Atom, Token};
use rustc_hash::FxHashMap;

use super::Lowering;
use crate::ast::{Kind, Term};
use crate::lex::{quote, spell};
use crate::operators::{infix, prefix};
use kleene_kernel::code::{data, list};

/// The records of `support/terms.scm` that exist once for each text.
const ATOM: &str = "atom";
const STRING: &str = "string-term";

#[derive(Default)]
pub(super) struct Constants<'p> {
    /// Each atom and string with its key, by kind and text.
    interned: FxHashMap<(&'static str, &'p str), (Atom, i64)>,
    /// The atoms, with their keys, that have not been looked up as predicates.
    pub(super) new_atoms: Vec<(&'p str, i64)>,
}

impl<'p> Lowering<'p> {
    pub(super) fn constant(&mut self, ground: &'p Term) -> Atom {
        let parts: Vec<Atom> = ground.parts().iter().map(|part| self.constant(part)).collect();
        match &ground.kind {
            Kind::Variable(_) => unreachable!("the term is ground"),
            Kind::Integer(n) => self.support.ir.integer(n),
            Kind::Text(text) => self.intern(STRING, text).0,
            Kind::Nil => Token::Nil.into(),
            Kind::List(_) => data(&mut self.support.ir, "list", None, parts),
            Kind::Compound(name, _) if parts.is_empty() => self.atom(name),
            Kind::Compound(name, _) => {
                let ground_note = Token::Nil.into();
                let values = [self.atom(name), ground_note].into_iter().chain(parts).collect();
                self.support.constant_record(name, "compound", values)
            }
        }
    }

    pub(super) fn atom(&mut self, name: &'p str) -> Atom {
        self.intern(ATOM, name).0
    }

    /// The key of an atom, if the code so far mentions it.
    pub(super) fn known_key(&self, name: &'p str) -> Option<i64> {
        self.constants.interned.get(&(ATOM, name)).map(|&(_, key)| key)
    }

    /// What `key-of` gives for the term at run time, unless it is a variable.
    pub(super) fn key(&mut self, term: &'p Term) -> Option<i64> {
        Some(match &term.kind {
            Kind::Variable(_) => return None,
            Kind::Integer(n) if let Atom::Int(small) = self.support.ir.integer(n) => {
                small << 2 >> 1
            }
            Kind::List(_) => -1,
            Kind::Compound(name, _) => self.intern(ATOM, name).1,
            Kind::Text(text) => self.intern(STRING, text).1,
            Kind::Integer(_) | Kind::Nil => -3,
        })
    }

    pub(super) fn constant_list(&mut self, name: &str, items: Vec<Atom>) -> Atom {
        list(&mut self.support.ir, name, items, Token::Nil)
    }

    fn intern(&mut self, kind: &'static str, text: &'p str) -> (Atom, i64) {
        if let Some(&known) = self.constants.interned.get(&(kind, text)) {
            return known;
        }
        let (key, ir) = (2 * self.constants.interned.len() as i64 + 1, &mut self.support.ir);
        let quoted = if kind == ATOM { spell(text) } else { quote(text, '"') };
        let mut values = vec![ir.text(text), Atom::Int(key), ir.text(quoted)];
        if kind == ATOM {
            let priorities =
                infix(text).unwrap_or_default().into_iter().chain(prefix(text).unwrap_or_default());
            values.extend(priorities.map(|priority| Atom::Int(priority.into())));
            self.constants.new_atoms.push((text, key));
        }
        let interned = (self.support.constant_record(text, kind, values), key);
        self.constants.interned.insert((kind, text), interned);
        interned
    }
}
