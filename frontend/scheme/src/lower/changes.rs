//! Pairs, strings and literals that change.
//!
//! The optimiser takes a pair or a text to stay as it is made. So a program that may change one reads all of that
//! kind with primitives that it knows less about, and gets copies of its literals. Any other program pays nothing.

use kleene_ir::terms::{Statement, Term};
use kleene_ir::{Op, Prim};
use kleene_kernel::code::int;
use kleene_kernel::datum::{Data, Datum};

use crate::ast::{Flavour, Kind, Program, Rung};
use crate::walk::descendants;

/// What a program may change.
#[derive(Clone, Copy, Default)]
pub(super) struct Changes {
    pairs: bool,
    strings: bool,
    /// Literal ones, that is.
    vectors: bool,
    /// Whether it also writes a character beyond Latin-1, for which a string must have room from the start.
    pub(super) widens: bool,
}

impl Changes {
    /// The library's procedures that change something end in `!`, and start with its kind unless that is a pair. At
    /// the prompt, a later entry may change anything.
    pub(super) fn of(program: &Program, is_session: bool) -> Changes {
        let is_open = is_session && program.rung == Rung::Scheme;
        let mut changes =
            Changes { pairs: is_open, strings: is_open, vectors: is_open, widens: false };
        for expr in descendants(&program.forms) {
            if let Kind::Library(name) = expr.kind
                && name.ends_with('!')
            {
                changes.pairs |=
                    ["set-c", "list-", "append", "reverse"].iter().any(|it| name.starts_with(it));
                changes.strings |= name.starts_with("string-");
                changes.vectors |= name.starts_with("vector-");
            }
        }
        changes.widens = changes.strings && descendants(&program.forms).any(|expr| {
            matches!(&expr.kind, Kind::Literal(Datum { kind: Data::Character(it), .. }) if *it > '\u{ff}')
        });
        Changes { vectors: changes.vectors && program.flavour != Flavour::Racket, ..changes }
    }

    pub(super) fn may_change(self, literal: &Data) -> bool {
        match literal {
            Data::List(items, _) => self.pairs && !items.is_empty(),
            Data::Text(_) => self.strings,
            Data::Vector(_) => self.vectors,
            _ => false,
        }
    }

    pub(super) fn read_afresh(self, statements: &mut [Statement]) {
        if self.pairs || self.strings {
            statements
                .iter_mut()
                .flat_map(Statement::terms_mut)
                .for_each(|term| self.rewrite(term));
        }
    }

    fn rewrite(self, term: &mut Term) {
        term.parts_mut().into_iter().for_each(|part| self.rewrite(part));
        let Term::Op(Op::Prim(prim), operands) = term else { return };
        match prim {
            Prim::Car if self.pairs => *prim = Prim::CurrentCar,
            Prim::Cdr if self.pairs => *prim = Prim::CurrentCdr,
            Prim::TextChar if self.strings => *prim = Prim::CurrentChar,
            Prim::SameText if self.strings => {
                *term = Term::op(
                    Prim::Same,
                    [Term::op(Prim::CompareText, std::mem::take(operands)), int(0)],
                );
            }
            _ => {}
        }
    }
}
