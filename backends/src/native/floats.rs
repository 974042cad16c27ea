//! Translates arithmetic on floats, and the steps between a register and a value.
//!
//! Nearly every float [tags itself](Word::try_float). The others are objects, on a cold path.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use kleene_ir::{Atom, Inst, Prim};
use kleene_runtime::Value as Word;
use kleene_runtime::native::Context;
use kleene_runtime::object::{Header, Kind};

use super::function::Translator;
use super::objects::Address;
use crate::services::service;

/// As an operand in memory, the bias takes neither a register nor an instruction of its own.
const BIAS: usize = offset_of!(Context, float_bias);
const BOXED: Header = Header::new(Kind::Float, 0, 1);

impl Translator<'_> {
    /// The result of a primitive that [gives one](Prim::gives_unboxed) unboxed.
    pub(super) fn float_result(&mut self, prim: Prim, inst: &Inst, args: &[Value]) -> Value {
        if prim == Prim::SmallToFloat {
            let untagged = self.builder.ins().sshr_imm_s(args[0], 1);
            return self.builder.ins().fcvt_from_sint(F64, untagged);
        }
        if prim == Prim::FloatField {
            let Address { base, offset } = self.place(prim, inst, args);
            return self.builder.ins().load(F64, MemFlagsData::trusted(), base, offset);
        }
        let operands = self.unbox_operands(inst, args);
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        match prim {
            Prim::AsFloat => a,
            Prim::FloatAdd => self.builder.ins().fadd(a, b),
            Prim::FloatSub => self.builder.ins().fsub(a, b),
            Prim::FloatMul => self.builder.ins().fmul(a, b),
            Prim::FloatDiv => self.builder.ins().fdiv(a, b),
            Prim::FloatNeg => self.builder.ins().fneg(a),
            Prim::FloatAbs => self.builder.ins().fabs(a),
            Prim::Sqrt => self.builder.ins().sqrt(a),
            _ => self.call_on_floats(service(prim).expect("the others are services"), [a, b]),
        }
    }

    pub(super) fn set_float_field(&mut self, inst: &Inst, args: &[Value]) {
        let float = self.unbox(inst.args[2], args[2]);
        let Address { base, offset } = self.place(Prim::SetFloatField, inst, args);
        self.builder.ins().store(MemFlagsData::trusted(), float, base, offset);
    }

    pub(super) fn float_to_small(&mut self, inst: &Inst, float: Value) -> Value {
        let float = self.unbox(inst.args[0], float);
        let whole = self.builder.ins().fcvt_to_sint_sat(I64, float);
        let [least, most] = [i64::MIN, i64::MAX].map(|n| self.builder.ins().iconst(I64, n >> 1));
        let whole = self.builder.ins().smax(whole, least);
        let whole = self.builder.ins().smin(whole, most);
        self.builder.ins().iadd(whole, whole)
    }

    pub(super) fn compare_floats(&mut self, prim: Prim, inst: &Inst, args: &[Value]) -> Value {
        let operands = self.unbox_operands(inst, args);
        let relation = match prim {
            Prim::FloatEq => FloatCC::Equal,
            Prim::FloatLt => FloatCC::LessThan,
            _ => FloatCC::LessThanOrEqual,
        };
        self.builder.ins().fcmp(relation, operands[0], operands[1])
    }

    /// Whether `value` is a float, as a byte that is 1 or 0.
    pub(super) fn is_float(&mut self, value: Value) -> Value {
        let (is_tagged, shape) = (self.has_tag(value, Word::FLOAT_TAG), self.shape_of(value));
        let is_boxed = self.builder.ins().icmp_imm_u(IntCC::Equal, shape, i64::from(BOXED.shape()));
        self.builder.ins().bor(is_tagged, is_boxed)
    }

    /// Goes to `then` if `value` tags itself, and to `otherwise` if it is no object. Then gives whether it is a float.
    pub(super) fn is_float_or_go(&mut self, value: Value, [then, otherwise]: [Block; 2]) -> Value {
        let (is_tagged, rest) = (self.has_tag(value, Word::FLOAT_TAG), self.new_block());
        self.builder.ins().brif(is_tagged, then, &[], rest, &[]);
        self.go_on(rest);
        self.has_shape_or_go(value, BOXED.shape(), otherwise)
    }

    pub(super) fn unbox_operands(&mut self, inst: &Inst, args: &[Value]) -> Vec<Value> {
        inst.args.iter().zip(args).map(|(&atom, &value)| self.unbox(atom, value)).collect()
    }

    /// The float `atom`, whose value is `value`, in a register. It may be in one already.
    pub(super) fn unbox(&mut self, atom: Atom, value: Value) -> Value {
        if self.builder.func.dfg.value_type(value) == F64 {
            return value;
        }
        if let Some(bits) = self.unit.float_bits(atom) {
            return self.builder.ins().f64const(f64::from_bits(bits));
        }
        let (mut slow, bit) = (None, self.builder.ins().band_imm_s(value, Word::NO_POINTER));
        let is_boxed = self.builder.ins().icmp_imm_s(IntCC::Equal, bit, 0);
        self.bail_out(is_boxed, &mut slow);
        let biased = self.builder.ins().rotr_imm_s(value, i64::from(Word::FLOAT_ROTATION));
        let bias = self.load_context(BIAS);
        let bits = self.builder.ins().isub(biased, bias);
        let [bits] = self.merge(slow, [bits], |this| [this.load(value, Word::OBJECT_TAG, 1)]);
        self.builder.ins().bitcast(F64, MemFlagsData::new(), bits)
    }

    /// The value of a float that is in a register. This may collect.
    pub(super) fn box_float(&mut self, float: Value) -> Value {
        self.roots.relieve(&mut self.builder);
        let bits = self.builder.ins().bitcast(I64, MemFlagsData::new(), float);
        let bias = self.load_context(BIAS);
        let biased = self.builder.ins().iadd(bits, bias);
        let word = self.builder.ins().rotl_imm_s(biased, i64::from(Word::FLOAT_ROTATION));
        let (mut slow, stray_bits) = (None, self.tag_difference(word, Word::FLOAT_TAG));
        self.bail_out(stray_bits, &mut slow);
        let [value] = self.merge(slow, [word], |this| {
            let (end, header) = (this.claim_heap(16), this.builder.ins().iconst(I64, BOXED.0));
            this.builder.ins().store(MemFlagsData::trusted(), header, end, -16);
            this.builder.ins().store(MemFlagsData::trusted(), float, end, -8);
            [this.builder.ins().iadd_imm_s(end, Word::OBJECT_TAG - 16)]
        });
        value
    }
}
