//! Terms as constant data, in the forms that `support/terms.scm` and `support/templates.scm` describe.

use kleene_ir::{Atom, Token};

use super::Lowering;
use super::dialect::{Calls, string_key};
use crate::ast::{Kind, Term};
use kleene_kernel::code::{data, list};

impl<'p> Lowering<'p> {
    /// The term itself if it is ground, and else its template.
    pub(super) fn constant(&mut self, term: &'p Term) -> Atom {
        let mut parts: Vec<Atom> = term.parts().iter().map(|part| self.constant(part)).collect();
        match &term.kind {
            Kind::Variable(index) => self.record("slot", [Atom::Int(*index as i64)]),
            Kind::Integer(n) => self.support.ir.integer(n),
            Kind::Float(x) => self.support.ir.constants().float(*x),
            Kind::Text(text) => self.support.string(text),
            Kind::Nil => Token::Nil.into(),
            Kind::List(_) if term.is_ground => data(&mut self.support.ir, "list", None, parts),
            Kind::List(written) => {
                let open = written.iter().rposition(|it| !it.is_ground).expect("it is not ground");
                let mut closed = parts.split_off((open + 1).min(written.len() - 1));
                let tail = closed.pop().expect("a list has a tail");
                let rest = list(&mut self.support.ir, "list", closed, tail);
                parts
                    .into_iter()
                    .rev()
                    .fold(rest, |rest, item| self.record("template-pair", [item, rest]))
            }
            Kind::Compound(name, _) if parts.is_empty() => self.atom(name),
            Kind::Compound(name, _) => {
                let note = if term.is_ground { Token::Nil.into() } else { Atom::Int(BLANK_NOTE) };
                let values = [self.atom(name), note].into_iter().chain(parts).collect();
                self.support.constant_record(name, "compound", values)
            }
        }
    }

    pub(super) fn atom(&mut self, name: &str) -> Atom {
        self.support.atom(name)
    }

    pub(super) fn record(&mut self, kind: &str, values: impl Into<Vec<Atom>>) -> Atom {
        self.support.constant_record(kind, kind, values.into())
    }

    pub(super) fn atom_key(&mut self, name: &str) -> i64 {
        self.atom(name);
        self.support.dialect.key(name).expect("it has been mentioned")
    }

    /// What `key-of` gives for the term at run time, unless it is a variable.
    pub(super) fn key(&mut self, term: &Term) -> Option<i64> {
        Some(match &term.kind {
            Kind::Variable(_) => return None,
            Kind::Integer(n) if let Atom::Int(small) = self.support.ir.integer(n) => {
                small << 2 >> 1
            }
            Kind::List(_) => -1,
            Kind::Compound(name, _) => self.atom_key(name),
            Kind::Text(text) => string_key(text),
            Kind::Integer(_) | Kind::Float(_) | Kind::Nil => -3,
        })
    }

    pub(super) fn constant_list(&mut self, name: &str, items: Vec<Atom>) -> Atom {
        list(&mut self.support.ir, name, items, Token::Nil)
    }
}

/// What `blank-note` gives.
const BLANK_NOTE: i64 = 2;
