//! The meaning of each primitive.

use std::fmt;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::Value::{self, Integer, Text};
use super::{Halt, Machine};
use crate::{Place, Prim};

impl Machine<'_> {
    /// A primitive that has no result gives 0.
    pub(super) fn prim(&mut self, prim: Prim, args: &[Value], place: Place) -> Result<Value, Halt> {
        let fault = |message: &str| Err(Halt::Fault(message.to_owned(), place));
        Ok(match (prim, args) {
            (Prim::Nop, []) => Value::ZERO,
            (Prim::Copy, [a]) => a.clone(),
            (Prim::Select, [a, b, c]) => if a.is_true() { b } else { c }.clone(),

            (Prim::Add, [Integer(a), Integer(b)]) => Integer(a + b),
            (Prim::Sub, [Integer(a), Integer(b)]) => Integer(a - b),
            (Prim::Monus, [Integer(a), Integer(b)]) => Integer((a - b).max(IBig::ZERO)),
            (Prim::Mul, [Integer(a), Integer(b)]) => {
                // One bit of product for each byte allowed leaves room to work it out.
                if a.bit_len() + b.bit_len() > self.limits.memory {
                    return Err(Halt::OutOfMemory);
                }
                Integer(a * b)
            }
            (Prim::Quot | Prim::Rem, [_, b]) if !b.is_true() => return fault("division by zero"),
            (Prim::Quot, [Integer(a), Integer(b)]) => Integer(a / b),
            (Prim::Rem, [Integer(a), Integer(b)]) => Integer(a % b),
            (Prim::Eq, [Integer(a), Integer(b)]) => truth(a == b),
            (Prim::Lt, [Integer(a), Integer(b)]) => truth(a < b),

            (Prim::Not, [a]) => truth(!a.is_true()),
            (Prim::And, [a, b]) => truth(a.is_true() && b.is_true()),
            (Prim::Or, [a, b]) => truth(a.is_true() || b.is_true()),

            (Prim::Fits, [Integer(a), Integer(bits)]) => {
                let bound = IBig::ONE << index(bits);
                truth(-&bound <= *a && *a < bound)
            }
            (Prim::Fits, _) => truth(false),
            (Prim::ShiftRight, [Integer(a), Integer(bits)]) => Integer(a >> index(bits)),
            (Prim::BitAnd, [Integer(a), Integer(b)]) => Integer(a & b),

            (Prim::CompareText, [Text(a), Text(b)]) => Integer((a.cmp(b) as i8).into()),
            (Prim::Print, [Integer(a)]) => self.write(format!("{a}\n"))?,
            (Prim::Write, [a]) => self.write(a.to_string())?,

            (Prim::ArgumentCount, []) => Integer(self.arguments.len().into()),
            (Prim::Argument, [Integer(at)]) => Integer(self.argument(at).1),
            (Prim::ArgumentName, [Integer(at)]) => Text(self.argument(at).0.into()),

            _ => return fault(&format!("wrong operand for {}", prim.name())),
        })
    }

    fn write(&mut self, text: String) -> Result<Value, Halt> {
        self.output.write_all(text.as_bytes()).map(|()| Value::ZERO).map_err(Halt::Output)
    }

    fn argument(&self, at: &IBig) -> (String, IBig) {
        self.arguments.get(index(at)).cloned().unwrap_or_default()
    }
}

fn truth(holds: bool) -> Value {
    Integer(holds.into())
}

/// An index that is out of range for anything, if `n` is none.
fn index(n: &IBig) -> usize {
    usize::try_from(n).unwrap_or(usize::MAX)
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Integer(n) => n.fmt(f),
            Text(text) => text.fmt(f),
        }
    }
}
