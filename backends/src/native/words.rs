//! Translates arithmetic on integers that wrap, which needs no checks.

use cranelift_codegen::ir::{InstBuilder, Value};
use kleene_ir::Prim;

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
}
