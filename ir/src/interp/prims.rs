//! The meaning of each primitive. Each group gives `None` for what is not its own, or not fit for it.

use std::ops::Range;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};

use super::store::Object::{Big, Block, Closure, Pair, Text};
use super::store::Value::{self, Float, Small};
use super::{Halt, Machine};
use crate::{Atom, FLOATS_TAG, Place, Prim};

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
            (Prim::Repeat | Prim::RepeatFloats | Prim::RepeatChar, &[Small(length), _])
                if length as usize > self.limits.memory / size_of::<Value>() =>
            {
                return Err(Halt::OutOfMemory);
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
        let value = (self.on_any(prim, args))
            .or_else(|| on_small(prim, args))
            .or_else(|| self.on_integers(prim, args))
            .or_else(|| self.on_objects(prim, args))
            .or_else(|| self.on_blocks(prim, args))
            .or_else(|| self.on_floats(prim, args))
            .or_else(|| self.on_texts(prim, args));
        (if value.is_some() { value } else { self.outside(prim, args)? })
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
            (Prim::Copy | Prim::BoxFloat, &[a]) => return Some(a),
            (Prim::AsFloat, &[a @ Float(_)]) => return Some(a),
            (Prim::Below, &[Small(a), Small(b)]) => (0..b).contains(&a),
            (Prim::Select, &[a, b, c]) => return Some(if a.is_true() { b } else { c }),
            (Prim::Arity, _) => return Some(Small(arity as i64)),
            (Prim::Nop, _) => false,
            (Prim::Not, [a]) => !a.is_true(),
            (Prim::And, [a, b]) => a.is_true() && b.is_true(),
            (Prim::Or, [a, b]) => a.is_true() || b.is_true(),
            (Prim::Same, [Float(a), Float(b)]) => a == b && a.to_bits() == b.to_bits(),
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
            Prim::Lt | Prim::SmallLt => (a()? < b()?).into(),
            Prim::ShiftRight => a()? >> index(args[1])?,
            Prim::BitLength => a()?.unsigned_abs().bit_len().into(),
            Prim::Gcd if a()?.is_zero() && b()?.is_zero() => IBig::ZERO,
            Prim::Gcd => a()?.gcd(b()?).into(),
            Prim::ArgumentCount => self.arguments.len().into(),
            Prim::Argument => self.argument(args[0]).1,
            _ => return None,
        };
        Some(self.store.integer(result))
    }

    fn on_objects(&mut self, prim: Prim, args: &[Value]) -> Option<Value> {
        Some(match (prim, self.store.get_mut(*args.first()?), args) {
            (Prim::Cons, _, &[car, cdr]) => self.store.add(Pair([car, cdr])),
            (Prim::Car | Prim::CurrentCar, Some(Pair([car, _])), _) => *car,
            (Prim::Cdr | Prim::CurrentCdr, Some(Pair([_, cdr])), _) => *cdr,
            (Prim::SetCar, Some(Pair([half, _])), &[_, value])
            | (Prim::SetCdr, Some(Pair([_, half])), &[_, value]) => std::mem::replace(half, value),
            (Prim::BlockTag, Some(Block(tag, _)), _) => Small((*tag).into()),
            (Prim::Repeat, _, &[length, value]) => {
                self.store.add(Block(0, vec![value; index(length)?]))
            }
            (Prim::RepeatFloats, _, &[length, value @ Float(_)]) => {
                self.store.add(Block(FLOATS_TAG, vec![value; index(length)?]))
            }
            (Prim::Field | Prim::SetField, Some(Block(FLOATS_TAG, _)), _) => return None,
            (Prim::Length, Some(Block(_, values) | Closure(_, values)), _) => {
                Small(values.len() as i64)
            }
            (Prim::Field, Some(Block(_, values)), &[_, at])
            | (Prim::FloatField, Some(Block(FLOATS_TAG, values)), &[_, at])
            | (Prim::Captured, Some(Closure(_, values)), &[_, at]) => *values.get(index(at)?)?,
            (Prim::SetField, Some(Block(_, values)), &[_, at, value])
            | (Prim::SetFloatField, Some(Block(FLOATS_TAG, values)), &[_, at, value @ Float(_)])
            | (Prim::SetCaptured, Some(Closure(_, values)), &[_, at, value]) => {
                std::mem::replace(values.get_mut(index(at)?)?, value)
            }
            _ => return None,
        })
    }

    fn on_blocks(&mut self, prim: Prim, args: &[Value]) -> Option<Value> {
        let Block(tag, values) = self.store.get(*args.first()?)? else { return None };
        let made = match (prim, args) {
            (Prim::SliceBlock, &[_, start, count]) => {
                Block(*tag, values.get(range(start, count)?)?.to_vec())
            }
            (Prim::JoinBlocks, &[_, back]) if let Block(other, more) = self.store.get(back)? => {
                Block(if values.is_empty() { *other } else { *tag }, [&values[..], more].concat())
            }
            (Prim::CopyFields, &[_, from, target, to, count]) => {
                let copied = values.get(range(from, count)?)?.to_vec();
                let Block(_, values) = self.store.get_mut(target)? else { return None };
                values.get_mut(range(to, count)?)?.copy_from_slice(&copied);
                return Some(Value::ZERO);
            }
            _ => return None,
        };
        Some(self.store.add(made))
    }

    fn on_floats(&mut self, prim: Prim, args: &[Value]) -> Option<Value> {
        Some(Float(match (prim, args) {
            (Prim::FloatAdd, [Float(a), Float(b)]) => a + b,
            (Prim::FloatSub, [Float(a), Float(b)]) => a - b,
            (Prim::FloatMul, [Float(a), Float(b)]) => a * b,
            (Prim::FloatDiv, [Float(a), Float(b)]) => a / b,
            (Prim::FloatEq, [Float(a), Float(b)]) => return Some((a == b).into()),
            (Prim::FloatLt, [Float(a), Float(b)]) => return Some((a < b).into()),
            (Prim::FloatLe, [Float(a), Float(b)]) => return Some((a <= b).into()),
            (Prim::FloatNeg, [Float(a)]) => -a,
            (Prim::FloatAbs, [Float(a)]) => a.abs(),
            (Prim::FloatRem, [Float(a), Float(b)]) => a % b,
            (Prim::Asin, [Float(a)]) => a.asin(),
            (Prim::Acos, [Float(a)]) => a.acos(),
            (Prim::Log10, [Float(a)]) => a.log10(),
            (Prim::FloatToSmall, [Float(a)]) => {
                return Some(Small((*a as i64).clamp(i64::MIN >> 1, i64::MAX >> 1)));
            }
            (Prim::FloatFixed, &[Float(a), places]) => {
                return Some(self.store.text(&format!("{a:.*}", digits(places)?)));
            }
            (Prim::FloatExponent, &[Float(a), places]) => {
                return Some(self.store.text(&format!("{a:.*e}", digits(places)?)));
            }
            (Prim::FloatHigh, [Float(a)]) => return Some(Small((a.to_bits() >> 32) as i64)),
            (Prim::FloatLow, [Float(a)]) => return Some(Small((a.to_bits() as u32).into())),
            (Prim::JoinFloat, &[Small(high), Small(low)]) => {
                f64::from_bits((high as u64) << 32 | u64::from(low as u32))
            }
            (Prim::Math, &[Small(function), Float(a), Float(b), Float(c)]) => {
                kleene_world::math(function, a, b, c)?
            }
            (Prim::Sqrt, [Float(a)]) => a.sqrt(),
            (Prim::Exp, [Float(a)]) => a.exp(),
            (Prim::Log, [Float(a)]) => a.ln(),
            (Prim::Sin, [Float(a)]) => a.sin(),
            (Prim::Cos, [Float(a)]) => a.cos(),
            (Prim::Tan, [Float(a)]) => a.tan(),
            (Prim::Atan2, [Float(a), Float(b)]) => a.atan2(*b),
            (Prim::Pow, [Float(a), Float(b)]) => a.powf(*b),
            (Prim::Floor, [Float(a)]) => a.floor(),
            (Prim::ToFloat | Prim::SmallToFloat, &[n]) => self.integer(n)?.to_f64().value(),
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
            (Prim::SameText, &[a, b]) => (self.text(a)? == self.text(b)?).into(),
            (Prim::SliceText, &[a, start, count]) => {
                self.store.add(Text(self.text(a)?.get(range(start, count)?)?.to_vec()))
            }
            (Prim::JoinTexts, &[a, b]) => {
                self.store.add(Text([self.text(a)?, self.text(b)?].concat()))
            }
            (Prim::RepeatChar, &[length, code]) => {
                self.store.add(Text(vec![character(code)?; index(length)?]))
            }
            (Prim::CopyBytes, &[source, from, target, to, count]) => {
                let copied = self.text(source)?.get(range(from, count)?)?.to_vec();
                let Text(characters) = self.store.get_mut(target)? else { return None };
                characters.get_mut(range(to, count)?)?.copy_from_slice(&copied);
                Value::ZERO
            }
            (Prim::SetTextChar, &[a, at, code])
            | (Prim::SetByte, &[a, at, code @ Small(0..256)]) => {
                let Text(characters) = self.store.get_mut(a)? else { return None };
                *characters.get_mut(index(at)?)? = character(code)?;
                Value::ZERO
            }
            (Prim::TextLength, &[a]) => Small(self.text(a)?.len() as i64),
            (Prim::TextChar | Prim::CurrentChar | Prim::ByteAt, &[a, at]) => {
                Small(*self.text(a)?.get(index(at)?)? as i64)
            }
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
            (Prim::WriteBytes, &[text]) if self.captured.is_some() => self.spell(text),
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

    pub(super) fn text(&self, value: Value) -> Option<&[char]> {
        if let Some(Text(characters)) = self.store.get(value) { Some(characters) } else { None }
    }

    fn argument(&self, at: Value) -> (String, IBig) {
        index(at).and_then(|at| self.arguments.get(at)).cloned().unwrap_or_default()
    }
}

fn on_small(prim: Prim, args: &[Value]) -> Option<Value> {
    let &[Small(a), Small(b)] = args else { return None };
    let (a, b, modulus) = (i128::from(a), i128::from(b), 1i128 << 63);
    let exact = match prim {
        Prim::WrapAdd => a + b,
        Prim::WrapSub => a - b,
        Prim::WrapMul => a * b,
        Prim::WrapQuot => a.checked_div(b)?,
        Prim::WrapRem => a.checked_rem(b)?,
        Prim::BitAnd => a & b,
        Prim::BitOr => a | b,
        Prim::BitXor => a ^ b,
        Prim::WrapShiftLeft => a << b.rem_euclid(64),
        Prim::WrapShiftRight => a >> b.rem_euclid(64),
        Prim::WrapShiftLogical => a.rem_euclid(modulus) >> b.rem_euclid(64),
        _ => return None,
    };
    Some(Small(((exact + modulus / 2).rem_euclid(modulus) - modulus / 2) as i64))
}

fn digits(value: Value) -> Option<usize> {
    Some(index(value)?.min(2000))
}

fn index(value: Value) -> Option<usize> {
    if let Small(n) = value { n.try_into().ok() } else { None }
}

fn range(start: Value, count: Value) -> Option<Range<usize>> {
    Some(index(start)?..index(start)? + index(count)?)
}

fn character(code: Value) -> Option<char> {
    char::from_u32(index(code)?.try_into().ok()?)
}
