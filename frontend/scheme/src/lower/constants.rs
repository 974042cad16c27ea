//! Quoted data, and the program's symbols.

use std::collections::BTreeSet;

use dashu_int::IBig;
use dashu_int::ops::Gcd;
use kleene_common::Span;
use kleene_ir::terms::{Statement, Term};
use kleene_ir::{Atom, Prim, Token};
use kleene_kernel::Need;
use kleene_kernel::code::{int, list};
use kleene_kernel::datum::{Data, Datum};

use super::{Changes, Item, Lowering};
use crate::ast::Flavour;
use crate::number;

/// The value of a datum of the program or of the library. The error is the place of a ratio such as `1/0`.
pub(super) fn literal(lowering: &mut Lowering, datum: &Datum) -> Result<Term, Span> {
    let changes =
        if lowering.is_in_library() { Changes::default() } else { lowering.dialect.changes };
    if !contains(datum, &|data| is_made(data) || changes.may_change(data)) {
        return constant(lowering, datum).map(Term::Constant);
    }
    let (local, value) = (lowering.local("literal"), made(lowering, datum)?);
    lowering.dialect.literals.push(Statement::Let(local, value));
    Ok(Term::Local(local))
}

/// The code that makes a datum on the heap, where it can be changed.
fn made(lowering: &mut Lowering, datum: &Datum) -> Result<Term, Span> {
    let (maker, argument) = match &datum.kind {
        Data::Keyword(name) => ("string->keyword", lowering.ir.text(name).into()),
        Data::Made(maker, parts) => (*maker, made_list(lowering, parts, None)?),
        _ if !contains(datum, &is_made) => ("copy-literal", constant(lowering, datum)?.into()),
        Data::Vector(items) => ("list->vector", made_list(lowering, items, None)?),
        Data::List(items, tail) => return made_list(lowering, items, tail.as_deref()),
        _ => unreachable!("an atom has no parts"),
    };
    Ok(lowering.call_library(maker, vec![argument], datum.span, Need::Value))
}

fn made_list(lowering: &mut Lowering, items: &[Datum], tail: Option<&Datum>) -> Result<Term, Span> {
    let (mut list, mut statements) =
        (tail.map_or(Ok(Token::Nil.into()), |tail| made(lowering, tail))?, Vec::new());
    for item in items.iter().rev() {
        let pair = Term::op(Prim::Cons, [made(lowering, item)?, list]);
        list = lowering.once(pair, &mut statements);
    }
    Ok(list.after(statements))
}

fn is_made(data: &Data) -> bool {
    matches!(data, Data::Keyword(_) | Data::Made(..))
}

fn contains(datum: &Datum, is_wanted: &dyn Fn(&Data) -> bool) -> bool {
    is_wanted(&datum.kind)
        || match &datum.kind {
            Data::List(items, tail) => {
                items.iter().chain(tail.as_deref()).any(|it| contains(it, is_wanted))
            }
            Data::Vector(items) => items.iter().any(|it| contains(it, is_wanted)),
            _ => false,
        }
}

/// The same, for a datum that has nothing to be made at run time.
pub(super) fn constant(lowering: &mut Lowering, datum: &Datum) -> Result<Atom, Span> {
    Ok(match &datum.kind {
        Data::Integer(n) => lowering.ir.integer(n),
        Data::Float(x) => lowering.ir.constants().float(*x),
        Data::Ratio(_, below) if below.is_zero() => return Err(datum.span),
        Data::Ratio(above, below) if (above % below).is_zero() => {
            lowering.ir.integer(&(above / below))
        }
        Data::Ratio(above, below) if lowering.dialect.flavour != Flavour::Scheme => {
            let common = IBig::from(above.gcd(below));
            let parts = [above, below].map(|part| lowering.ir.integer(&(part / &common)));
            lowering.constant_record("ratio", "ratio", parts.into())
        }
        Data::Keyword(_) | Data::Made(..) => unreachable!("it is made at run time"),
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
