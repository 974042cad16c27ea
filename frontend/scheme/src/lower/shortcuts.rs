//! Calls of the library that what is written at the call makes quicker. Each keeps the order of
//! evaluation, the result and the errors of the plain call.

use kleene_common::Span;
use kleene_ir::terms::Term;
use kleene_kernel::Need;
use kleene_kernel::code::int;
use kleene_kernel::datum::{Data, Datum};

use super::{Lowering, callbacks, constants};
use crate::ast::{Expr, Flavour, Kind};
use crate::walk::descendants;

/// With more operands or alternatives than this, a loop over a list is the better code.
const MOST_SPELLED_OUT: usize = 12;
/// Each step of joining copies all that came before.
const MOST_JOINED: usize = 6;

/// The operators that the library also has as `mixed+` and so on, with the case of doubles in place.
const MIXED: [&str; 9] = ["+", "-", "*", "/", "=", "<", ">", "<=", ">="];
const GIVE_FLOATS: [&str; 9] =
    ["exact->inexact", "sqrt", "exp", "log", "sin", "cos", "tan", "atan", "pi"];

pub(super) fn shortcut<'a>(
    lowering: &mut Lowering<'a>,
    name: &str,
    operands: &'a [Expr],
    span: Span,
    need: Need,
) -> Option<Term> {
    match (name, operands) {
        ("eq?" | "eqv?" | "equal?", [subject, other] | [other, subject])
            if let Some(datum) = written(other)
                && comparison(datum).is_some()
                && (name == "equal?"
                    || lowering.dialect.flavour == Flavour::Scheme
                    || !matches!(datum.kind, Data::Text(_))) =>
        {
            let subject = lowering.value(subject);
            Some(compare(lowering, subject, datum, need))
        }
        ("memq" | "memv" | "member", [subject, list]) if need == Need::Test => {
            is_among(lowering, subject, written(list)?.items()?)
        }
        // Each entry of a session has its own symbols.
        ("assq" | "assv" | "assoc", [key, pairs])
            if written(key).and_then(Datum::symbol).is_some() && !lowering.source.is_session() =>
        {
            let args = vec![lowering.value(key), lowering.value(pairs)];
            let site = lowering.site(name, span);
            Some(lowering.call_at("assoc-word", site, args, need))
        }
        _ if operands.len() > MOST_SPELLED_OUT => None,
        ("vector", [_, ..]) => {
            let items = operands.iter().map(|operand| lowering.value(operand)).collect();
            Some(lowering.call_at("make-array", int(0), items, need))
        }
        ("string-append", _) if operands.len() > MOST_JOINED => None,
        ("+" | "-" | "*" | "/" | "min" | "max" | "string-append", [_, _, _, ..]) => {
            Some(fold(lowering, name, operands, span, need))
        }
        (_, [_, _]) if MIXED.contains(&name) => Some(fold(lowering, name, operands, span, need)),
        _ => callbacks::shortcut(lowering, name, operands, span, need),
    }
}

/// Whether doubles are likely to be among a program's numbers. It runs alike either way.
pub(super) fn mentions_floats(forms: &[Expr]) -> bool {
    descendants(forms).any(|expr| match &expr.kind {
        Kind::Literal(datum) | Kind::Quote(datum) => holds_float(datum),
        Kind::Library(name) => GIVE_FLOATS.contains(name),
        _ => false,
    })
}

fn holds_float(datum: &Datum) -> bool {
    match &datum.kind {
        Data::List(items, tail) => items.iter().chain(tail.as_deref()).any(holds_float),
        Data::Vector(items) => items.iter().any(holds_float),
        other => matches!(other, Data::Float(_)),
    }
}

/// Calls `name`, in the form that suits the program's numbers.
pub(super) fn operate(
    lowering: &mut Lowering,
    name: &str,
    site: Term,
    args: Vec<Term>,
    need: Need,
) -> Term {
    if lowering.dialect.expects_floats && args.len() == 2 && MIXED.contains(&name) {
        lowering.call_at(&format!("mixed{name}"), site, args, need)
    } else {
        lowering.call_at(name, site, args, need)
    }
}

/// Evaluates two or more operands, and then combines them two at a time from the left.
fn fold<'a>(
    lowering: &mut Lowering<'a>,
    name: &str,
    operands: &'a [Expr],
    span: Span,
    need: Need,
) -> Term {
    let mut statements = Vec::new();
    let mut values: Vec<Term> = operands.iter().map(|operand| lowering.value(operand)).collect();
    if values.len() > 2 {
        values = values.into_iter().map(|value| lowering.once(value, &mut statements)).collect();
    }
    let site = lowering.site(name, span);
    let (mut total, last) = (values.remove(0), values.pop().expect("there are two operands"));
    for value in values {
        total = operate(lowering, name, site.clone(), vec![total, value], Need::Value);
    }
    operate(lowering, name, site, vec![total, last], need).after(statements)
}

/// Tests a value against each of a few atoms, as `case` does.
fn is_among<'a>(lowering: &mut Lowering<'a>, subject: &'a Expr, atoms: &[Datum]) -> Option<Term> {
    if atoms.len() > MOST_SPELLED_OUT || atoms.iter().any(|atom| comparison(atom).is_none()) {
        return None;
    }
    let mut statements = Vec::new();
    let subject = lowering.value(subject);
    let subject = lowering.once(subject, &mut statements);
    let test = atoms.iter().rev().fold(false.into(), |others, atom| {
        compare(lowering, subject.clone(), atom, Need::Test).choose(true.into(), others)
    });
    Some(test.after(statements))
}

/// Whether `subject` is equal to an atom.
fn compare(lowering: &mut Lowering, subject: Term, atom: &Datum, need: Need) -> Term {
    let test = comparison(atom).expect("it is an atom");
    let atom = constants::constant(lowering, atom).expect("only a ratio can be at fault");
    lowering.call_at(test, int(0), vec![subject, atom.into()], need)
}

/// The library's test for being this datum, if it is an atom. On those `eq?` and `equal?` agree.
fn comparison(datum: &Datum) -> Option<&'static str> {
    match &datum.kind {
        Data::Symbol(_) | Data::Integer(_) => Some("eq?"),
        Data::Character(_) => Some("is-char?"),
        Data::Text(_) => Some("is-string?"),
        Data::Boolean(_) => Some("is-word?"),
        Data::List(items, None) if items.is_empty() => Some("is-word?"),
        _ => None,
    }
}

/// The datum that `expr` spells out, if it does.
fn written(expr: &Expr) -> Option<&Datum> {
    if let Kind::Literal(datum) | Kind::Quote(datum) = &expr.kind { Some(datum) } else { None }
}
