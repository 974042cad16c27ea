//! Translates arithmetic that needs no checks: on integers that wrap, and on floats.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use kleene_ir::Prim;
use kleene_runtime::Value as Word;

use super::function::Translator;

impl Translator<'_> {
    /// The result of `prim`, if it is an operation on two integers that wraps.
    pub(super) fn wrapping(&mut self, prim: Prim, args: &[Value]) -> Option<Value> {
        let &[a, b] = args else { return None };
        let builder = &mut self.builder;
        Some(match prim {
            Prim::WrapAdd => builder.ins().iadd(a, b),
            Prim::WrapSub => builder.ins().isub(a, b),
            Prim::WrapRem => builder.ins().srem(a, b),
            Prim::BitAnd => builder.ins().band(a, b),
            Prim::BitOr => builder.ins().bor(a, b),
            Prim::BitXor => builder.ins().bxor(a, b),
            Prim::WrapQuot => {
                let quotient = builder.ins().sdiv(a, b);
                builder.ins().iadd(quotient, quotient)
            }
            Prim::WrapMul | Prim::WrapShiftLeft | Prim::WrapShiftRight | Prim::WrapShiftLogical => {
                let untagged = builder.ins().sshr_imm_s(b, 1);
                let shifted = match prim {
                    Prim::WrapMul => return Some(builder.ins().imul(a, untagged)),
                    Prim::WrapShiftLeft => return Some(builder.ins().ishl(a, untagged)),
                    Prim::WrapShiftRight => builder.ins().sshr(a, untagged),
                    _ => builder.ins().ushr(a, untagged),
                };
                builder.ins().band_imm_s(shifted, !1)
            }
            _ => return None,
        })
    }

    /// The unboxed result of a primitive that [gives one](Prim::gives_unboxed), or that of `box_float`.
    pub(super) fn float_result(&mut self, prim: Prim, args: &[Value]) -> Value {
        if prim == Prim::SmallToFloat {
            let untagged = self.builder.ins().sshr_imm_s(args[0], 1);
            return self.builder.ins().fcvt_from_sint(F64, untagged);
        }
        let operands: Vec<Value> = args.iter().map(|&arg| self.unbox(arg)).collect();
        match (prim, &operands[..]) {
            (Prim::FloatAdd, &[a, b]) => self.builder.ins().fadd(a, b),
            (Prim::FloatSub, &[a, b]) => self.builder.ins().fsub(a, b),
            (Prim::FloatMul, &[a, b]) => self.builder.ins().fmul(a, b),
            (Prim::FloatDiv, &[a, b]) => self.builder.ins().fdiv(a, b),
            (Prim::FloatNeg, &[a]) => self.builder.ins().fneg(a),
            (Prim::Sqrt, &[a]) => self.builder.ins().sqrt(a),
            _ => operands[0],
        }
    }

    pub(super) fn float_to_small(&mut self, float: Value) -> Value {
        let float = self.unbox(float);
        let whole = self.builder.ins().fcvt_to_sint_sat(I64, float);
        let [least, most] = [i64::MIN, i64::MAX].map(|n| self.builder.ins().iconst(I64, n >> 1));
        let whole = self.builder.ins().smax(whole, least);
        let whole = self.builder.ins().smin(whole, most);
        self.builder.ins().iadd(whole, whole)
    }

    pub(super) fn compare_floats(&mut self, prim: Prim, a: Value, b: Value) -> Value {
        let (a, b) = (self.unbox(a), self.unbox(b));
        let relation = match prim {
            Prim::FloatEq => FloatCC::Equal,
            Prim::FloatLt => FloatCC::LessThan,
            _ => FloatCC::LessThanOrEqual,
        };
        self.builder.ins().fcmp(relation, a, b)
    }

    /// A float in a register, whether or not it is in one already.
    pub(super) fn unbox(&mut self, float: Value) -> Value {
        if self.builder.func.dfg.value_type(float) == F64 {
            return float;
        }
        self.builder.ins().load(F64, MemFlagsData::trusted(), float, 8 - Word::OBJECT_TAG as i32)
    }
}
