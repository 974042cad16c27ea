//! Quoted data, and the other constants that a program needs.

use kleene_ir::terms::Term;
use kleene_ir::{Atom, Token};

use super::Lowering;
use crate::Span;
use crate::code::{data, list};
use crate::scheme::datum::{Data, Datum};
use crate::scheme::library::Tag;
use crate::scheme::number;

impl Lowering<'_> {
    pub(super) fn quoted(&mut self, datum: &Datum) -> Term {
        self.constant(datum)
            .map_or_else(|span| self.fail("division by zero".to_owned(), span), Term::Constant)
    }

    /// The error is the place of a ratio such as `1/0`.
    fn constant(&mut self, datum: &Datum) -> Result<Atom, Span> {
        Ok(match &datum.kind {
            Data::Integer(n) => self.ir.integer(n),
            Data::Float(x) => self.ir.constants().float(*x),
            Data::Ratio(_, below) if below.is_zero() => return Err(datum.span),
            Data::Ratio(above, below) if (above % below).is_zero() => {
                self.ir.integer(&(above / below))
            }
            Data::Ratio(above, below) => self.ir.constants().float(number::quotient(above, below)),
            Data::Boolean(holds) => Token::boolean(*holds).into(),
            Data::Character(character) => {
                self.block("char", Tag::Character, vec![Atom::Int(*character as i64)])
            }
            Data::Text(text) => self.ir.text(text),
            Data::Symbol(name) => self.symbol(name),
            Data::Vector(items) => {
                let values =
                    items.iter().map(|item| self.constant(item)).collect::<Result<_, _>>()?;
                self.block("vector", Tag::Literal, values)
            }
            Data::List(items, tail) => {
                let values =
                    items.iter().map(|item| self.constant(item)).collect::<Result<_, _>>()?;
                let tail =
                    tail.as_ref().map_or(Ok(Token::Nil.into()), |tail| self.constant(tail))?;
                self.constant_list(values, tail)
            }
        })
    }

    pub(super) fn constant_list(&mut self, values: Vec<Atom>, tail: Atom) -> Atom {
        list(&mut self.ir, "list", values, tail)
    }

    pub(super) fn symbol(&mut self, name: &str) -> Atom {
        if let Some(&known) = self.symbols.get(name) {
            return known;
        }
        let text = self.ir.text(name);
        let symbol = self.block(name, Tag::Symbol, vec![text]);
        self.symbols.insert(name.to_owned(), symbol);
        symbol
    }

    /// What a closure holds first, if it has a name.
    pub(super) fn label(&mut self, name: &str) -> Atom {
        let text = self.ir.text(name);
        self.block(&format!("name-of-{name}"), Tag::Name, vec![text])
    }

    /// The site for a call of `callee` at `span`. The library passes on the one that it was given.
    pub(super) fn site(&mut self, callee: &str, span: Span) -> Term {
        self.site.clone().unwrap_or_else(|| {
            let place = self.source.place(span);
            let values = vec![Atom::Int(place.packed()), self.ir.text(callee)];
            self.block(&format!("{callee}@{}.{}", place.line, place.column), Tag::Site, values)
                .into()
        })
    }

    fn block(&mut self, name: &str, tag: Tag, values: Vec<Atom>) -> Atom {
        data(&mut self.ir, name, Some(tag as u16), values)
    }
}
