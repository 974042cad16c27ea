//! The meaning of each primitive. Each group gives `None` for what is not its own, or not fit for it.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::store::Object::{Big, Block, Closure, Pair, Text};
use super::store::Value::{self, Float, Small};
use super::{Halt, Machine};
use crate::{Atom, Place, Prim};

impl Machine<'_> {
    /// A primitive that has no result gives 0.
    pub(super) fn prim(&mut self, prim: Prim, args: &[Value], place: Place) -> Result<Value, Halt> {
        let size = |value| self.integer(value).map_or(0, |n| n.bit_len());
        match (prim, args) {
            (Prim::Quot | Prim::Rem, [_, Value::Small(0)]) => {
                return Err(Halt::Fault("division by zero".to_owned(), place));
            }
            // One bit of product for each byte allowed leaves room to work it out.
            (Prim::Mul, &[a, b]) if size(a) + size(b) > self.limits.memory => {
                return Err(Halt::OutOfMemory);
            }
            (Prim::Repeat, &[Small(length), _])
                if length as usize > self.limits.memory / size_of::<Value>() =>
            {
                return Err(Halt::OutOfMemory);
            }
            (Prim::CreateFile, &[a, b])
                if let (Some(path), Some(text)) = (self.text(a), self.text(b)) =>
            {
                return create_file(&String::from_iter(path), &String::from_iter(text));
            }
            _ => {}
        }
        if let Some(text) = self.written(prim, args) {
            match &mut self.captured {
                Some(captured) => captured.push_str(&text),
                None => self.output.write_all(text.as_bytes()).map_err(Halt::Output)?,
            }
            return Ok(Value::ZERO);
        }
        (self.on_any(prim, args))
            .or_else(|| self.on_integers(prim, args))
            .or_else(|| self.on_objects(prim, args))
            .or_else(|| self.on_floats(prim, args))
            .or_else(|| self.on_texts(prim, args))
            .ok_or_else(|| Halt::Fault(format!("wrong operand for {}", prim.name()), place))
    }

    fn on_any(&mut self, prim: Prim, args: &[Value]) -> Option<Value> {
        let is_small = |n: Option<i64>| n.is_some_and(|n| Atom::SMALL.contains(&n));
        let object = args.first().and_then(|&value| self.store.get(value));
        let arity = if let Some(&Closure(function, _)) = object {
            self.program.functions[function].params().len()
        } else {
            0
        };
        Some(Value::from(match (prim, args) {
            (Prim::Copy, &[a]) => return Some(a),
            (Prim::Select, &[a, b, c]) => return Some(if a.is_true() { b } else { c }),
            (Prim::Arity, _) => return Some(Small(arity as i64)),
            (Prim::Nop, _) => false,
            (Prim::Not, [a]) => !a.is_true(),
            (Prim::And, [a, b]) => a.is_true() && b.is_true(),
            (Prim::Or, [a, b]) => a.is_true() || b.is_true(),
            (Prim::Same, [a, b]) => a == b,
            (Prim::Fits, &[Small(a), Small(bits)]) => (-(1 << bits)..1 << bits).contains(&a),
            (Prim::BothSmall, [Small(_), Small(_)])
            | (Prim::IsInteger, [Small(_)])
            | (Prim::IsFloat, [Float(_)]) => true,
            (Prim::AddFits, &[Small(a), Small(b)]) => is_small(a.checked_add(b)),
            (Prim::SubFits, &[Small(a), Small(b)]) => is_small(a.checked_sub(b)),
            (Prim::MulFits, &[Small(a), Small(b)]) => is_small(a.checked_mul(b)),
            (Prim::IsInteger, _) => matches!(object, Some(Big(_))),
            (Prim::IsText, _) => matches!(object, Some(Text(_))),
            (Prim::IsPair, _) => matches!(object, Some(Pair(_))),
            (Prim::IsBlock, &[_, Small(wanted)]) => {
                matches!(object, Some(&Block(tag, _)) if wanted == tag.into())
            }
            (Prim::IsClosure, &[_, Small(wanted)]) => arity > 0 && wanted == arity as i64,
            _ if prim.tests_kind() => false,
            _ => return None,
        }))
    }

    fn on_integers(&mut self, prim: Prim, args: &[Value]) -> Option<Value> {
        let a = || self.integer(*args.first()?);
        let b = || self.integer(*args.get(1)?);
        let result = match prim {
            Prim::Add => a()? + b()?,
            Prim::Sub => a()? - b()?,
            Prim::Monus => (a()? - b()?).max(IBig::ZERO),
            Prim::Mul => a()? * b()?,
            Prim::Quot => a()? / b()?,
            Prim::Rem => a()? % b()?,
            Prim::Eq => (a()? == b()?).into(),
            Prim::Lt => (a()? < b()?).into(),
            Prim::ShiftRight => a()? >> index(args[1])?,
            Prim::BitAnd => a()? & b()?,
            Prim::BitLength => a()?.unsigned_abs().bit_len().into(),
            Prim::ArgumentCount => self.arguments.len().into(),
            Prim::Argument => self.argument(args[0]).1,
            _ => return None,
        };
        Some(self.store.integer(result))
    }

    fn on_objects(&mut self, prim: Prim, args: &[Value]) -> Option<Value> {
        Some(match (prim, self.store.get_mut(*args.first()?), args) {
            (Prim::Cons, _, &[car, cdr]) => self.store.add(Pair([car, cdr])),
            (Prim::Car, Some(Pair([car, _])), _) => *car,
            (Prim::Cdr, Some(Pair([_, cdr])), _) => *cdr,
            (Prim::Repeat, _, &[length, value]) => {
                self.store.add(Block(0, vec![value; index(length)?]))
            }
            (Prim::Length, Some(Block(_, values) | Closure(_, values)), _) => {
                Small(values.len() as i64)
            }
            (Prim::Field, Some(Block(_, values)), &[_, at])
            | (Prim::Captured, Some(Closure(_, values)), &[_, at]) => *values.get(index(at)?)?,
            (Prim::SetField, Some(Block(_, values)), &[_, at, value])
            | (Prim::SetCaptured, Some(Closure(_, values)), &[_, at, value]) => {
                std::mem::replace(values.get_mut(index(at)?)?, value)
            }
            _ => return None,
        })
    }

    fn on_floats(&mut self, prim: Prim, args: &[Value]) -> Option<Value> {
        Some(Float(match (prim, args) {
            (Prim::FloatAdd, [Float(a), Float(b)]) => a + b,
            (Prim::FloatSub, [Float(a), Float(b)]) => a - b,
            (Prim::FloatMul, [Float(a), Float(b)]) => a * b,
            (Prim::FloatDiv, [Float(a), Float(b)]) => a / b,
            (Prim::FloatEq, [Float(a), Float(b)]) => return Some((a == b).into()),
            (Prim::FloatLt, [Float(a), Float(b)]) => return Some((a < b).into()),
            (Prim::Sqrt, [Float(a)]) => a.sqrt(),
            (Prim::Exp, [Float(a)]) => a.exp(),
            (Prim::Log, [Float(a)]) => a.ln(),
            (Prim::Sin, [Float(a)]) => a.sin(),
            (Prim::Cos, [Float(a)]) => a.cos(),
            (Prim::Tan, [Float(a)]) => a.tan(),
            (Prim::Atan2, [Float(a), Float(b)]) => a.atan2(*b),
            (Prim::Pow, [Float(a), Float(b)]) => a.powf(*b),
            (Prim::Floor, [Float(a)]) => a.floor(),
            (Prim::ToFloat, &[n]) => self.integer(n)?.to_f64().value(),
            (Prim::ToInteger, [Float(a)]) => {
                return Some(self.store.integer(IBig::try_from(a.trunc()).unwrap_or_default()));
            }
            (Prim::FloatText, [Float(a)]) => return Some(self.store.text(&format!("{a:e}"))),
            (Prim::ParseFloat, &[text]) => {
                String::from_iter(self.text(text)?).parse().unwrap_or(f64::NAN)
            }
            _ => return None,
        }))
    }

    fn on_texts(&mut self, prim: Prim, args: &[Value]) -> Option<Value> {
        let only = |mapped: String| {
            mapped.parse().map_or(args[0], |character: char| Small(character as i64))
        };
        Some(match (prim, args) {
            (Prim::CompareText, &[a, b]) => Small(self.text(a)?.cmp(self.text(b)?) as i64),
            (Prim::TextLength, &[a]) => Small(self.text(a)?.len() as i64),
            (Prim::TextChar, &[a, at]) => Small(*self.text(a)?.get(index(at)?)? as i64),
            (Prim::IsAlphabetic, &[code]) => character(code)?.is_alphabetic().into(),
            (Prim::IsNumeric, &[code]) => character(code)?.is_numeric().into(),
            (Prim::IsWhitespace, &[code]) => character(code)?.is_whitespace().into(),
            (Prim::ToUpper, &[code]) => only(character(code)?.to_uppercase().collect()),
            (Prim::ToLower, &[code]) => only(character(code)?.to_lowercase().collect()),
            (Prim::ArgumentName, &[at]) => self.store.text(&self.argument(at).0),
            (Prim::BeginText, []) => {
                self.captured = Some(String::new());
                Value::ZERO
            }
            (Prim::EndText, []) => self.store.text(&self.captured.take().unwrap_or_default()),
            (Prim::Blame, &[Small(packed)]) => {
                self.blamed = Place { line: (packed >> 32) as u32, column: packed as u32 };
                Value::ZERO
            }
            _ => return None,
        })
    }

    /// What a primitive that writes would write.
    fn written(&self, prim: Prim, args: &[Value]) -> Option<String> {
        match (prim, args) {
            (Prim::Print, &[n]) => Some(format!("{}\n", self.integer(n)?)),
            (Prim::Write, &[value]) => self.spell(value),
            (Prim::WriteChar, &[code]) => character(code).map(String::from),
            _ => None,
        }
    }

    /// A text, or an integer in decimal.
    pub(super) fn spell(&self, value: Value) -> Option<String> {
        self.text(value).map(String::from_iter).or_else(|| Some(self.integer(value)?.to_string()))
    }

    fn integer(&self, value: Value) -> Option<IBig> {
        match (value, self.store.get(value)) {
            (Small(n), _) => Some(n.into()),
            (_, Some(Big(n))) => Some(n.clone()),
            _ => None,
        }
    }

    fn text(&self, value: Value) -> Option<&[char]> {
        if let Some(Text(characters)) = self.store.get(value) { Some(characters) } else { None }
    }

    fn argument(&self, at: Value) -> (String, IBig) {
        index(at).and_then(|at| self.arguments.get(at)).cloned().unwrap_or_default()
    }
}

fn index(value: Value) -> Option<usize> {
    if let Small(n) = value { n.try_into().ok() } else { None }
}

fn character(code: Value) -> Option<char> {
    char::from_u32(index(code)?.try_into().ok()?)
}

fn create_file(path: &str, text: &str) -> Result<Value, Halt> {
    let fill =
        |mut file: File| file.write_all(text.as_bytes()).inspect_err(|_| _ = fs::remove_file(path));
    match File::create_new(path).and_then(fill) {
        Ok(()) => Ok(true.into()),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false.into()),
        Err(error) => Err(Halt::Unwritable(format!("cannot write {path}: {}", error.kind()))),
    }
}
