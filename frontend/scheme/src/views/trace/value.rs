//! The values of L1 to L3.

use std::rc::Rc;

use super::arithmetic::Number;
use super::term::{FreeName, Summary, Term, TooDeep};

#[derive(Clone)]
pub(super) enum Value {
    Number(Number),
    Boolean(bool),
    Text(Rc<str>),
    Symbol(Rc<str>),
    Empty,
    Void,
    Pair(Rc<Pair>),
    /// It shows as the global through which it was last reached, if there is one.
    Procedure(Procedure, Option<FreeName>),
}

#[derive(Clone)]
pub(super) enum Procedure {
    Primitive(FreeName),
    /// A `lambda`. Each evaluation of it makes a new `Rc`, which is the identity that `eq?` sees.
    Closure(Rc<Term>),
}

pub(super) struct Pair {
    pub(super) car: Value,
    pub(super) cdr: Value,
    is_list: bool,
    holds_procedure: bool,
    /// Only a `car` counts as a level, since whatever follows a `cdr` is a loop.
    summary: Summary,
}

impl Value {
    pub(super) fn cons(car: Value, cdr: Value) -> Result<Value, TooDeep> {
        let holds_procedure = car.holds_procedure() || cdr.holds_procedure();
        let mut summary = car.summary().deeper()?.with(&cdr.summary());
        if holds_procedure && !summary.mentions("cons") {
            summary = summary.with(&Summary::naming("cons"));
        }
        Ok(Value::Pair(Rc::new(Pair {
            is_list: cdr.is_list(),
            holds_procedure,
            summary,
            car,
            cdr,
        })))
    }

    /// The items, in front of `end`.
    pub(super) fn list(items: Vec<Value>, end: Value) -> Result<Value, TooDeep> {
        items.into_iter().rev().try_fold(end, |rest, item| Value::cons(item, rest))
    }

    pub(super) fn is_false(&self) -> bool {
        matches!(self, Value::Boolean(false))
    }

    pub(super) fn is_list(&self) -> bool {
        if let Value::Pair(pair) = self { pair.is_list } else { matches!(self, Value::Empty) }
    }

    /// Whether no quotation can stand for it.
    pub(super) fn holds_procedure(&self) -> bool {
        match self {
            Value::Pair(pair) => pair.holds_procedure,
            _ => matches!(self, Value::Procedure(..)),
        }
    }

    pub(super) fn summary(&self) -> Summary {
        match self {
            Value::Pair(pair) => pair.summary.clone(),
            Value::Procedure(procedure, name) => {
                let summary = match procedure {
                    Procedure::Primitive(primitive) => &primitive.summary,
                    Procedure::Closure(lambda) => &lambda.summary,
                };
                name.iter().fold(summary.clone(), Summary::behind)
            }
            _ => Summary::default(),
        }
    }

    pub(super) fn is_eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Number(a), Value::Number(b)) => a == b,
            (Value::Boolean(a), Value::Boolean(b)) => a == b,
            (Value::Text(a), Value::Text(b)) | (Value::Symbol(a), Value::Symbol(b)) => a == b,
            (Value::Empty, Value::Empty) | (Value::Void, Value::Void) => true,
            (Value::Pair(a), Value::Pair(b)) => Rc::ptr_eq(a, b),
            (Value::Procedure(a, _), Value::Procedure(b, _)) => match (a, b) {
                (Procedure::Primitive(a), Procedure::Primitive(b)) => a.text == b.text,
                (Procedure::Closure(a), Procedure::Closure(b)) => Rc::ptr_eq(a, b),
                _ => false,
            },
            _ => false,
        }
    }

    pub(super) fn is_equal(&self, other: &Value) -> bool {
        let mut pending = vec![(self, other)];
        while let Some(both) = pending.pop() {
            match both {
                (a, b) if a.is_eq(b) => {}
                (Value::Pair(a), Value::Pair(b)) => {
                    pending.extend([(&a.cdr, &b.cdr), (&a.car, &b.car)])
                }
                _ => return false,
            }
        }
        true
    }
}

impl Drop for Pair {
    /// Frees a list in a loop, since a long one would overflow the stack.
    fn drop(&mut self) {
        let mut rest = std::mem::replace(&mut self.cdr, Value::Empty);
        while let Value::Pair(pair) = rest
            && let Some(mut pair) = Rc::into_inner(pair)
        {
            rest = std::mem::replace(&mut pair.cdr, Value::Empty);
        }
    }
}
