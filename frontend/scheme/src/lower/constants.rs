//! Quoted data, and the program's symbols.

use std::collections::BTreeSet;

use kleene_common::Span;
use kleene_ir::{Atom, Token};
use kleene_kernel::Need;
use kleene_kernel::code::{int, list};
use kleene_kernel::datum::{Data, Datum};

use super::{Item, Lowering};
use crate::number;

/// The error is the place of a ratio such as `1/0`.
pub(super) fn constant(lowering: &mut Lowering, datum: &Datum) -> Result<Atom, Span> {
    Ok(match &datum.kind {
        Data::Integer(n) => lowering.ir.integer(n),
        Data::Float(x) => lowering.ir.constants().float(*x),
        Data::Ratio(_, below) if below.is_zero() => return Err(datum.span),
        Data::Ratio(above, below) if (above % below).is_zero() => {
            lowering.ir.integer(&(above / below))
        }
        Data::Ratio(above, below) => lowering.ir.constants().float(number::quotient(above, below)),
        Data::Boolean(holds) => Token::boolean(*holds).into(),
        Data::Character(character) => {
            lowering.constant_record("char", "char", vec![Atom::Int(*character as i64)])
        }
        Data::Text(text) => lowering.ir.text(text),
        Data::Symbol(name) => symbol(lowering, name),
        Data::Vector(items) => {
            let values = constants(lowering, items)?;
            lowering.constant_record("vector", "literal-array", values)
        }
        Data::List(items, tail) => {
            let values = constants(lowering, items)?;
            let tail =
                tail.as_ref().map_or(Ok(Token::Nil.into()), |tail| constant(lowering, tail))?;
            list(&mut lowering.ir, "list", values, tail)
        }
    })
}

fn constants(lowering: &mut Lowering, data: &[Datum]) -> Result<Vec<Atom>, Span> {
    data.iter().map(|datum| constant(lowering, datum)).collect()
}

pub(super) fn symbol(lowering: &mut Lowering, name: &str) -> Atom {
    if let Some(&known) = lowering.dialect.symbols.get(name) {
        return known;
    }
    let text = lowering.ir.text(name);
    let symbol = lowering.constant_record(name, "symbol", vec![text]);
    lowering.dialect.symbols.insert(name.to_owned(), symbol);
    symbol
}

/// Gives `%symbols` its value, if it is needed.
pub(super) fn define_symbols(lowering: &mut Lowering) {
    let Some(&local) = lowering.dialect.items.get(&Item::Symbols) else { return };
    let symbols = BTreeSet::from_iter(lowering.dialect.symbols.values().copied());
    let symbols = list(&mut lowering.ir, "list", Vec::from_iter(symbols), Token::Nil);
    let boxed = lowering.call_at("make-box", int(0), vec![symbols.into()], Need::Value);
    lowering.define_value(local, boxed);
}
