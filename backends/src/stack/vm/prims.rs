//! Chooses the operations for each primitive.

use kleene_ir::{Atom, Prim};
use kleene_runtime::Value;

use super::op::Op;
use super::opcode::Opcode;
use super::translate::{Note, Operand, Translator};
use crate::services::{service, shape};

impl Translator<'_> {
    pub(super) fn prim(&mut self, prim: Prim) {
        use Opcode::*;
        match prim {
            Prim::Nop | Prim::AsFloat => {}
            // Here a block of floats is like any other.
            Prim::FloatField => self.prim(Prim::Field),
            Prim::SetFloatField => self.prim(Prim::SetField),
            Prim::Add => self.binary(prim, Add, Some(AddImm)),
            Prim::Sub => self.binary(prim, Sub, Some(AddImm)),
            Prim::Monus => self.binary(prim, Monus, Some(MonusImm)),
            Prim::Mul => self.binary(prim, Mul, Some(MulImm)),
            Prim::Quot => self.binary(prim, Quot, Some(QuotImm)),
            Prim::Rem => self.binary(prim, Rem, Some(RemImm)),
            Prim::WrapAdd => self.binary(prim, WrapAdd, Some(WrapAddImm)),
            Prim::WrapSub => self.binary(prim, WrapSub, Some(WrapAddImm)),
            Prim::WrapMul => self.binary(prim, WrapMul, None),
            Prim::WrapQuot => self.binary(prim, WrapQuot, None),
            Prim::WrapRem => self.binary(prim, WrapRem, None),
            Prim::FloatAdd => self.binary(prim, FloatAdd, None),
            Prim::FloatSub => self.binary(prim, FloatSub, None),
            Prim::FloatMul => self.binary(prim, FloatMul, None),
            Prim::FloatDiv => self.binary(prim, FloatDiv, None),
            Prim::FloatEq => self.binary(prim, IfFloatEq, None),
            Prim::FloatLt => self.binary(prim, IfFloatLt, None),
            Prim::FloatLe => self.binary(prim, IfFloatLe, None),
            Prim::BitAnd => self.binary(prim, BitAnd, Some(BitAndImm)),
            Prim::BitOr => self.binary(prim, BitOr, None),
            Prim::TextLength => self.unary(TextLength, 0),
            Prim::TextChar | Prim::CurrentChar | Prim::ByteAt => self.binary(prim, TextChar, None),
            Prim::BlockTag => self.unary(BlockTag, 0),
            Prim::Length => self.unary(Length, 0),
            Prim::SetCar | Prim::SetCdr => {
                let (c, a) = (self.pop_register(), self.pop_register());
                self.emit(SetHalf, a, (prim == Prim::SetCdr).into(), c);
            }
            Prim::And => self.binary(prim, And, None),
            Prim::Or => self.binary(prim, Or, None),
            Prim::Field => self.binary(prim, Field, Some(FieldImm)),
            Prim::Captured => self.binary(prim, Captured, Some(CapturedImm)),
            Prim::Eq => self.binary(prim, IfEq, Some(IfEqImm)),
            Prim::Lt | Prim::SmallLt => self.binary(Prim::Lt, IfLt, Some(IfLtImm)),
            Prim::Same => self.binary(prim, IfSame, Some(IfSameImm)),
            Prim::BothSmall => self.binary(prim, IfBothSmall, None),
            Prim::AddFits => self.binary(prim, IfAddFits, Some(IfAddFitsImm)),
            Prim::SubFits => self.binary(prim, IfSubFits, Some(IfAddFitsImm)),
            Prim::MulFits => self.binary(prim, IfMulFits, None),
            Prim::Not => self.unary(IfZero, 0),
            Prim::IsPair => self.unary(IfPair, 0),
            Prim::Car | Prim::CurrentCar => self.unary(Car, 0),
            Prim::Cdr | Prim::CurrentCdr => self.unary(Cdr, 0),
            Prim::IsFloat => self.unary(IfFloat, 0),
            Prim::IsText => self.unary(IfText, 0),
            Prim::Below => self.binary(prim, IfBelow, None),
            Prim::IsBlock | Prim::IsClosure | Prim::Fits => self.test_against_constant(prim),
            Prim::Cons => {
                let live = self.live();
                let (b, a) = (self.pop_register(), self.pop_register());
                self.produce_keeping(live, Op::new(Cons, a, b, 0));
            }
            Prim::SetField | Prim::SetCaptured => {
                let (c, index, a) = (self.pop_register(), self.pop(), self.pop_register());
                let (opcode, b) = match (prim, immediate(index, prim)) {
                    (Prim::SetField, Some(index)) => (SetFieldImm, index as u32),
                    (Prim::SetField, None) => (SetField, self.register(index)),
                    _ => (SetCaptured, self.register(index)),
                };
                self.emit(opcode, a, b, c);
            }
            _ => self.serve_prim(prim),
        }
    }

    fn serve_prim(&mut self, prim: Prim) {
        let service = service(prim).expect("what has no operation is a service");
        let op = if prim.arity() > 2 {
            Op::new(Opcode::ServeAll, self.pop_in_place(prim.arity()), prim.arity() as u32, 0)
        } else {
            if prim.arity() == 0 {
                // An operand that the service ignores must still be a value.
                self.push(Note::Constant(Value::ZERO));
            }
            let b = self.pop_register();
            let a = if prim.arity() > 1 { self.pop_register() } else { b };
            Op::new(Opcode::Serve, a, b, 0)
        };
        let op = Op { count: service as u16, ..op };
        if prim.has_result() {
            self.produce_keeping(self.live(), op);
        } else {
            self.push_op(Op { c: self.spare(), ..op });
        }
    }

    fn unary(&mut self, opcode: Opcode, b: u32) {
        let a = self.pop_register();
        self.finish(Op::new(opcode, a, b, 0));
    }

    fn binary(&mut self, prim: Prim, opcode: Opcode, with_immediate: Option<Opcode>) {
        let (b, a) = (self.pop(), self.pop());
        // `n < b` is `not b < n + 1`.
        if let (Prim::Lt, Some(n), None) = (prim, immediate(a, prim), immediate(b, prim)) {
            let test = Op::new(Opcode::IfLtImm, self.register(b), (n + 2) as u32, 0);
            return self.test(Op { sense: false, ..test });
        }
        let (a, b) = if prim.commutes() && immediate(a, prim).is_some() { (b, a) } else { (a, b) };
        let a = self.register(a);
        let op = match (with_immediate, immediate(b, prim)) {
            (Some(opcode), Some(n))
                if matches!(prim, Prim::Sub | Prim::SubFits | Prim::WrapSub) =>
            {
                Op::new(opcode, a, -n as u32, 0)
            }
            (Some(opcode), Some(n)) => Op::new(opcode, a, n as u32, 0),
            (None, Some(_)) if prim == Prim::BothSmall => Op::new(opcode, a, a, 0),
            _ => Op::new(opcode, a, self.register(b), 0),
        };
        self.finish(op);
    }

    /// Compiled code always gives these tests a constant, which saves asking the runtime.
    fn test_against_constant(&mut self, prim: Prim) {
        let b = self.pop();
        match immediate(b, prim).map(|word| i64::from(word >> 1)) {
            Some(n) if let Some(shape) = shape(prim, n) => self.unary(Opcode::IfShape, shape),
            Some(Atom::SMALL_BITS) if prim == Prim::Fits => {
                let a = self.pop_register();
                self.test(Op::new(Opcode::IfBothSmall, a, a, 0));
            }
            _ => {
                self.push(b.note);
                self.serve_prim(prim);
            }
        }
    }

    fn finish(&mut self, op: Op) {
        if op.opcode.is_conditional() { self.test(op) } else { self.produce(op.opcode, op.a, op.b) }
    }
}

/// The operand as an `i32` with a bit to spare, if it is such a constant. Only `same` takes a token.
fn immediate(operand: Operand, prim: Prim) -> Option<i32> {
    match operand.note {
        Note::Constant(value)
            if value.0.unsigned_abs() < 1 << 30 && (value.is_small() || prim == Prim::Same) =>
        {
            Some(value.0 as i32)
        }
        _ => None,
    }
}
