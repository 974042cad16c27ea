//! Translates primitives: inline for small integers, with a cold call of the runtime for the rest.
//!
//! A small integer is its number times two, so sums, differences, remainders and comparisons need
//! no untagging. A check is left out wherever the IR's facts make it needless.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use kleene_ir::{Atom, Exit, Fact, Inst, Op, Prim};
use kleene_runtime::Service;

use super::function::Translator;
use crate::services::service;

/// The path that an operation takes when a check fails. It exists once there is a check.
type SlowPath = Option<Block>;

const FEW_CONTINUATIONS: usize = 24;

impl Translator<'_> {
    pub(super) fn prim(&mut self, prim: Prim, inst: &Inst, args: &[Value]) -> Option<Value> {
        Some(match (prim, args) {
            (Prim::Nop, _) => return None,
            (Prim::Copy, &[a]) => a,
            (Prim::Select, &[condition, a, b]) => {
                let condition = self.condition(inst.args[0], condition);
                self.builder.ins().select(condition, a, b)
            }
            (Prim::FloatToSmall, &[a]) => self.float_to_small(inst, a),
            (Prim::BoxFloat, &[a]) => self.box_float(a),
            _ if prim.gives_unboxed() => {
                let float = self.float_result(prim, inst, args);
                if self.gives_boxed(inst) { self.box_float(float) } else { float }
            }
            (Prim::SetFloatField, _) => {
                self.set_float_field(inst, args);
                return None;
            }
            (Prim::RepeatFloats, _) => {
                self.serve_quickly(Service::RepeatFlat, args, inst.place, true)
            }
            (Prim::SetTextChar, &[text, index, code]) => {
                self.set_text_char(text, index, code);
                return None;
            }
            (Prim::ByteAt, &[text, index]) => self.byte_at(text, index),
            (Prim::SetByte, &[text, index, code]) => {
                self.set_byte(text, index, code);
                return None;
            }
            _ if let Some(value) = self.wrapping(prim, args) => value,
            (Prim::ShiftRight, &[a, _]) => {
                let shifted = self.builder.ins().sshr_imm_s(a, bits(inst));
                self.builder.ins().band_imm_s(shifted, !1)
            }
            (Prim::Add | Prim::Sub | Prim::Monus | Prim::Mul | Prim::Quot | Prim::Rem, &[a, b]) => {
                self.arithmetic(prim, inst, a, b)
            }
            (Prim::SetField | Prim::SetCaptured | Prim::SetCar | Prim::SetCdr, _) => {
                self.set_value(prim, inst, args);
                return None;
            }
            _ if let Some(value) = self.read(prim, inst, args) => value,
            _ if prim.is_test() => {
                let flag = self.test(prim, inst, args);
                self.flags.extend(inst.result.map(|result| (result, flag)));
                if self.only_decides_branch(self.label, inst) {
                    return Some(flag);
                }
                let wide = self.builder.ins().uextend(I64, flag);
                self.builder.ins().iadd(wide, wide)
            }
            _ => self.serve_quickly(runtime(prim), args, inst.place, runtime(prim).allocates()),
        })
    }

    fn arithmetic(&mut self, prim: Prim, inst: &Inst, a: Value, b: Value) -> Value {
        let may_grow = inst.result.is_some_and(|result| self.function.vars[result] < Fact::Small);
        if may_grow {
            self.roots.relieve(&mut self.builder);
        } else if let Some(&(home, result)) = self.checked.get(&(prim, a, b))
            && self.graph.dominates(home, self.label)
        {
            return result;
        }
        let mut slow = None;
        self.require_small(inst, [a, b], &mut slow);
        let result = match (prim, inst.args[1]) {
            (Prim::Quot | Prim::Rem, divisor) => {
                if !self.function.is_nonzero(divisor) {
                    let is_zero = self.builder.ins().icmp_imm_s(IntCC::Equal, b, 0);
                    self.bail_out(is_zero, &mut slow);
                }
                let natural = inst.args.iter().all(|&arg| self.function.fact(arg) >= Fact::Natural);
                match (prim, natural) {
                    (Prim::Rem, true) => self.builder.ins().urem(a, b),
                    (Prim::Rem, false) => self.builder.ins().srem(a, b),
                    _ => {
                        let ins = self.builder.ins();
                        let quotient = if natural { ins.udiv(a, b) } else { ins.sdiv(a, b) };
                        self.checked(Prim::Add, quotient, quotient, may_grow, &mut slow)
                    }
                }
            }
            (Prim::Monus, subtrahend) => {
                // Taking away what is not negative cannot overflow upward, and the rest is dropped.
                let may_overflow = may_grow && self.function.fact(subtrahend) < Fact::Natural;
                self.checked(Prim::Sub, a, b, may_overflow, &mut slow);
                self.monus(a, b)
            }
            (Prim::Add | Prim::Sub, Atom::Int(n)) if may_grow => {
                let overflows = self.passes_the_end(prim, a, n);
                self.bail_out(overflows, &mut slow);
                self.checked(prim, a, b, false, &mut slow)
            }
            (Prim::Mul, Atom::Int(n)) if !may_grow => self.multiple(a, n),
            (Prim::Mul, Atom::Int(n)) => {
                let untagged = self.builder.ins().iconst(I64, n);
                self.checked(prim, a, untagged, may_grow, &mut slow)
            }
            (Prim::Mul, _) => {
                let untagged = self.builder.ins().sshr_imm_s(b, 1);
                self.checked(prim, a, untagged, may_grow, &mut slow)
            }
            _ => self.checked(prim, a, b, may_grow, &mut slow),
        };
        // The runtime allocates only for a result that is not small.
        let [result] =
            self.merge(slow, [result], |this| [this.serve_big(prim, inst, [a, b], may_grow)]);
        result
    }

    /// The slow path of an operation on integers. A plain call would cost the fast path registers, which matters
    /// unless the function has little else to do.
    fn serve_big(&mut self, prim: Prim, inst: &Inst, args: [Value; 2], may_collect: bool) -> Value {
        if self.function.conts.len() <= FEW_CONTINUATIONS
            && self.graph.order().iter().all(|&label| !self.graph.heads_cycle(label))
        {
            self.serve_quickly(runtime(prim), &args, inst.place, may_collect)
        } else {
            self.serve(runtime(prim), &args, inst.place, may_collect)
        }
    }

    pub(super) fn monus(&mut self, a: Value, b: Value) -> Value {
        let difference = self.builder.ins().isub(a, b);
        let is_positive = self.builder.ins().icmp(IntCC::SignedLessThan, b, a);
        let zero = self.builder.ins().iconst(I64, 0);
        self.builder.ins().select(is_positive, difference, zero)
    }

    /// Some multiples are an address computation or two. Those are quicker than a product, and a processor
    /// can do several at once.
    pub(super) fn multiple(&mut self, a: Value, n: i64) -> Value {
        if matches!(n, 6 | 10 | 18) {
            let half = self.multiple(a, n / 2);
            return self.builder.ins().ishl_imm_s(half, 1);
        }
        if !matches!(n, 3 | 5 | 9) {
            return self.builder.ins().imul_imm_s(a, n);
        }
        let shifted = self.builder.ins().ishl_imm_s(a, i64::from(n.ilog2()));
        self.builder.ins().iadd(a, shifted)
    }

    /// Whether adding or subtracting `n` would overflow. One comparison is quicker than the flag.
    fn passes_the_end(&mut self, prim: Prim, a: Value, n: i64) -> Value {
        let step = 2 * if prim == Prim::Add { i128::from(n) } else { -i128::from(n) };
        let (relation, end) = match step {
            0.. => (IntCC::SignedGreaterThan, i64::MAX),
            _ => (IntCC::SignedLessThan, i64::MIN),
        };
        self.builder.ins().icmp_imm_s(relation, a, (i128::from(end) - step) as i64)
    }

    /// Goes to `otherwise` unless the operands of a test such as `add_fits` are small, and then gives
    /// whether the result is.
    pub(super) fn stays_small_or_go(
        &mut self,
        test: &Inst,
        [a, b]: [Value; 2],
        otherwise: Block,
    ) -> Value {
        let Some(prim) = (if let Op::Prim(test) = test.op { test.guarded() } else { None }) else {
            unreachable!("only these tests are passed")
        };
        if let Some(any_big) = self.tag_bits(test, [a, b]) {
            self.bail_out(any_big, &mut Some(otherwise));
        }
        let overflowed = match test.args[1] {
            Atom::Int(n) if prim != Prim::Mul => self.passes_the_end(prim, a, n),
            _ => {
                let operand =
                    if prim == Prim::Mul { self.builder.ins().sshr_imm_s(b, 1) } else { b };
                let (result, overflowed) = self.overflowing(prim, a, operand);
                if let Exit::Branch(_, [then, _]) = self.function.conts[self.label].exit {
                    self.checked.insert((prim, a, b), (then, result));
                }
                overflowed
            }
        };
        self.builder.ins().icmp_imm_s(IntCC::Equal, overflowed, 0)
    }

    /// A sum, difference or product of machine words, which bails out if it `may_overflow` and does.
    fn checked(
        &mut self,
        prim: Prim,
        a: Value,
        b: Value,
        may_overflow: bool,
        slow: &mut SlowPath,
    ) -> Value {
        if may_overflow {
            let (result, overflowed) = self.overflowing(prim, a, b);
            self.bail_out(overflowed, slow);
            return result;
        }
        match prim {
            Prim::Add => self.builder.ins().iadd(a, b),
            Prim::Sub => self.builder.ins().isub(a, b),
            _ => self.builder.ins().imul(a, b),
        }
    }

    fn overflowing(&mut self, prim: Prim, a: Value, b: Value) -> (Value, Value) {
        match prim {
            Prim::Add => self.builder.ins().sadd_overflow(a, b),
            Prim::Sub => self.builder.ins().ssub_overflow(a, b),
            _ => self.builder.ins().smul_overflow(a, b),
        }
    }

    /// The outcome of a test, as a byte that is 1 or 0.
    fn test(&mut self, prim: Prim, inst: &Inst, args: &[Value]) -> Value {
        let mut compare_with_zero = |index: usize, relation: IntCC| {
            let condition = self.condition(inst.args[index], args[index]);
            self.builder.ins().icmp_imm_s(relation, condition, 0)
        };
        match prim {
            Prim::Not => compare_with_zero(0, IntCC::Equal),
            Prim::And | Prim::Or => {
                let [a, b] = [0, 1].map(|index| compare_with_zero(index, IntCC::NotEqual));
                if prim == Prim::And {
                    self.builder.ins().band(a, b)
                } else {
                    self.builder.ins().bor(a, b)
                }
            }
            Prim::Fits => self.fits(args[0], self.function.fact(inst.args[0]), bits(inst)),
            Prim::Eq | Prim::Lt => self.compare(prim, inst, args[0], args[1]),
            Prim::BothSmall | Prim::AddFits | Prim::SubFits | Prim::MulFits => {
                self.all_small(prim, inst, args[0], args[1])
            }
            _ => self.test_object(prim, inst, args),
        }
    }

    /// Whether both operands are small, and so is the result of the operation that `test` guards.
    fn all_small(&mut self, test: Prim, inst: &Inst, a: Value, b: Value) -> Value {
        let mut trouble = self.tag_bits(inst, [a, b]);
        if let Some(operation) = test.guarded() {
            let b = if operation == Prim::Mul { self.builder.ins().sshr_imm_s(b, 1) } else { b };
            let overflowed = self.overflowing(operation, a, b).1;
            trouble = Some(trouble.map_or(overflowed, |bits| {
                let bits = self.builder.ins().ireduce(I8, bits);
                self.builder.ins().bor(bits, overflowed)
            }));
        }
        let trouble = trouble.unwrap_or_else(|| self.builder.ins().iconst(I8, 0));
        self.builder.ins().icmp_imm_s(IntCC::Equal, trouble, 0)
    }

    /// The slow path hands back two words that compare as the operands do. So one comparison ends
    /// both paths, and stays next to the branch that wants it.
    fn compare(&mut self, prim: Prim, inst: &Inst, a: Value, b: Value) -> Value {
        let mut slow = None;
        if prim == Prim::Lt {
            self.require_small(inst, [a, b], &mut slow);
        } else if inst.args.iter().all(|&arg| self.function.fact(arg) < Fact::Small) {
            // An integer has only one form, so words tell unless both are big.
            let both = self.builder.ins().band(a, b);
            let both_big = self.builder.ins().band_imm_s(both, 1);
            self.bail_out(both_big, &mut slow);
        }
        let [a, b] = self.merge(slow, [a, b], |this| {
            let holds = this.serve_big(prim, inst, [a, b], false);
            let left = kleene_runtime::Value::truth(prim == Prim::Eq);
            [this.builder.ins().iconst(I64, left.0), holds]
        });
        self.builder.ins().icmp(
            if prim == Prim::Lt { IntCC::SignedLessThan } else { IntCC::Equal },
            a,
            b,
        )
    }

    /// Raising a number by 2^bits makes those that fit the ones below twice that, without a sign.
    fn fits(&mut self, mut value: Value, known: Fact, bits: i64) -> Value {
        let mut stray_bits = 1;
        if bits < Atom::SMALL_BITS {
            let mut limit = 2_i64 << bits;
            if matches!(known, Fact::Any | Fact::Small) {
                (value, limit) = (self.builder.ins().iadd_imm_s(value, limit), limit << 1);
            }
            if known >= Fact::Small {
                return self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThan, value, limit);
            }
            stray_bits |= limit.wrapping_neg();
        }
        let stray_bits = self.builder.ins().band_imm_s(value, stray_bits);
        self.builder.ins().icmp_imm_s(IntCC::Equal, stray_bits, 0)
    }

    fn require_small(&mut self, inst: &Inst, values: [Value; 2], slow: &mut SlowPath) {
        self.tag_bits(inst, values).into_iter().for_each(|any_big| self.bail_out(any_big, slow));
    }

    /// 1 if an operand is not small, else 0. None if both are known to be.
    fn tag_bits(&mut self, inst: &Inst, values: [Value; 2]) -> Option<Value> {
        let unknown =
            inst.args.iter().zip(values).filter(|(arg, _)| self.function.fact(**arg) < Fact::Small);
        let all = unknown.map(|(_, value)| value).reduce(|a, b| self.builder.ins().bor(a, b))?;
        Some(self.builder.ins().band_imm_s(all, 1))
    }

    pub(super) fn bail_out(&mut self, condition: Value, slow: &mut SlowPath) {
        let (slow, fast) = (*slow.get_or_insert_with(|| self.cold_block()), self.new_block());
        self.builder.ins().brif(condition, slow, &[], fast, &[]);
        self.go_on(fast);
    }

    /// Fills in the slow path, if there is one, and joins its results with those of the fast.
    pub(super) fn merge<const N: usize>(
        &mut self,
        slow: SlowPath,
        fast_results: [Value; N],
        slow_results: impl FnOnce(&mut Self) -> [Value; N],
    ) -> [Value; N] {
        let Some(slow) = slow else { return fast_results };
        let join = self.new_block();
        let results = fast_results.map(|_| self.builder.append_block_param(join, I64));
        self.jump_to_block(join, &fast_results);

        self.go_on(slow);
        let on_fast_path = self.roots.spills();
        let was_cold = std::mem::replace(&mut self.is_cold, true);
        let slow_results = slow_results(self);
        self.is_cold = was_cold;
        self.roots.conform(&mut self.builder, &on_fast_path);
        self.jump_to_block(join, &slow_results);
        self.go_on(join);
        results
    }
}

fn runtime(prim: Prim) -> Service {
    service(prim).expect("what is not done inline is a service")
}

/// The constant second operand of a shift or a range test.
fn bits(inst: &Inst) -> i64 {
    match inst.args[1] {
        Atom::Int(bits) => bits,
        _ => unreachable!("the verifier requires a constant number of bits"),
    }
}
