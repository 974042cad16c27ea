//! The interpreter's values, and a table of objects that is marked and swept.

use dashu_int::IBig;

use crate::{Atom, FuncId, Token};

/// The table is not swept before it is this large.
const LEAST_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    Small(i64),
    Float(f64),
    Token(Token),
    /// An index into the [`Store`].
    Object(usize),
}

impl Value {
    pub(super) const ZERO: Value = Value::Small(0);

    pub(super) fn is_true(self) -> bool {
        self != Value::ZERO
    }
}

impl From<bool> for Value {
    fn from(holds: bool) -> Value {
        Value::Small(holds.into())
    }
}

pub(super) enum Object {
    Big(IBig),
    Text(Vec<char>),
    Pair([Value; 2]),
    Block(u16, Vec<Value>),
    Closure(FuncId, Vec<Value>),
}

impl Object {
    fn values(&self) -> &[Value] {
        match self {
            Object::Big(_) | Object::Text(_) => &[],
            Object::Pair(values) => values,
            Object::Block(_, values) | Object::Closure(_, values) => values,
        }
    }

    fn bytes(&self) -> usize {
        // The table takes up to twice what it holds.
        2 * size_of::<Object>()
            + match self {
                Object::Big(n) => size_of_val(n.as_sign_words().1),
                Object::Text(characters) => size_of_val(&characters[..]),
                Object::Pair(_) => 0,
                _ => size_of_val(self.values()),
            }
    }
}

#[derive(Default)]
pub(super) struct Store {
    objects: Vec<Option<Object>>,
    free: Vec<usize>,
    bytes: usize,
    /// The size after the last sweep.
    alive: usize,
}

impl Store {
    pub(super) fn add(&mut self, object: Object) -> Value {
        self.bytes += object.bytes();
        let index = self.free.pop().unwrap_or_else(|| {
            self.objects.push(None);
            self.objects.len() - 1
        });
        self.objects[index] = Some(object);
        Value::Object(index)
    }

    pub(super) fn integer(&mut self, n: IBig) -> Value {
        match i64::try_from(&n) {
            Ok(small) if Atom::SMALL.contains(&small) => Value::Small(small),
            _ => self.add(Object::Big(n)),
        }
    }

    pub(super) fn text(&mut self, text: &str) -> Value {
        self.add(Object::Text(text.chars().collect()))
    }

    pub(super) fn get(&self, value: Value) -> Option<&Object> {
        if let Value::Object(index) = value { self.objects[index].as_ref() } else { None }
    }

    pub(super) fn get_mut(&mut self, value: Value) -> Option<&mut Object> {
        if let Value::Object(index) = value { self.objects[index].as_mut() } else { None }
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn is_due(&self, stack: usize, limit: usize) -> bool {
        self.bytes > 2 * self.alive + stack + LEAST_BYTES || self.bytes + stack > limit
    }

    pub(super) fn keep_only(&mut self, roots: impl Iterator<Item = Value>) {
        let mut is_reached = vec![false; self.objects.len()];
        let mut pending = Vec::new();
        for root in roots {
            pending.push(root);
            while let Some(value) = pending.pop() {
                if let Value::Object(index) = value
                    && !std::mem::replace(&mut is_reached[index], true)
                {
                    pending.extend(self.objects[index].iter().flat_map(Object::values));
                }
            }
        }
        for (index, object) in self.objects.iter_mut().enumerate() {
            if let Some(garbage) = object.take_if(|_| !is_reached[index]) {
                self.bytes -= garbage.bytes();
                self.free.push(index);
            }
        }
        self.alive = self.bytes;
    }
}
