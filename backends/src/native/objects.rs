//! Translates what makes, reads, changes and tests objects.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use kleene_ir::{Atom, FLOATS_TAG, Fact, Inst, Op, Place, Prim};
use kleene_runtime::native::Context;
use kleene_runtime::object::{Header, Kind};
use kleene_runtime::{Service, Value as Word};

use super::function::Translator;
use crate::services::{service, shape};

const TRUSTED: MemFlagsData = MemFlagsData::trusted();
const NEXT: usize = offset_of!(Context, window.next);
/// Objects share a check of the heap until they take this many bytes.
const MOST_SHARING: i64 = 1024;

/// A part of the heap that some instructions in a row will fill.
#[derive(Default)]
pub(super) struct Claim {
    end: Option<Value>,
    /// The bytes before its end that are not given out yet.
    left: i64,
}

#[derive(Clone, Copy)]
pub(super) struct Address {
    pub(super) base: Value,
    pub(super) offset: i32,
}

impl Translator<'_> {
    /// The address for the object that the first of `insts` makes, if it makes one inline. Those
    /// that follow get their room from the same check, if no collection can come between.
    pub(super) fn allocate_for(&mut self, insts: &[Inst]) -> Option<Address> {
        let bytes = self.object_bytes(&insts[0])?;
        if self.claim.left == 0 {
            let mut total = 0;
            for inst in insts {
                match self.object_bytes(inst) {
                    Some(bytes) if total < MOST_SHARING => total += bytes,
                    None if self.never_collects(inst) => {}
                    _ => break,
                }
            }
            self.claim = Claim { end: Some(self.claim_heap(total)), left: total };
        }
        let address = Address { base: self.claim.end?, offset: -self.claim.left as i32 };
        self.claim.left -= bytes;
        Some(address)
    }

    fn object_bytes(&self, inst: &Inst) -> Option<i64> {
        let words = if inst.op == Op::Prim(Prim::Cons) { 2 } else { self.header(inst)?.words() };
        Some(8 * words as i64)
    }

    fn never_collects(&self, inst: &Inst) -> bool {
        let Op::Prim(prim) = inst.op else { return true };
        let is_plain = |result| self.function.vars[result] >= Fact::Small;
        if prim == Prim::BoxFloat || prim.gives_unboxed() {
            return !self.gives_boxed(inst);
        }
        service(prim).is_none_or(|service| !service.allocates())
            || prim.wraps()
            || prim.is_test()
            || prim.is_arithmetic() && inst.result.is_some_and(is_plain)
    }

    /// Whether an operation on floats must make a value of its result.
    pub(super) fn gives_boxed(&self, inst: &Inst) -> bool {
        inst.result.is_some_and(|result| self.function.vars[result] != Fact::Unboxed)
    }

    /// Takes `bytes` from the nursery, and gives the address just past them.
    pub(super) fn claim_heap(&mut self, bytes: i64) -> Value {
        let ask = |this: &mut Self| {
            let wanted = this.builder.ins().iconst(I64, Word::small(bytes).0);
            this.serve(Service::Claim, &[wanted], Place::NONE, true)
        };
        if self.job.hasty.is_some() {
            return ask(self);
        }
        self.roots.relieve(&mut self.builder);
        let (next, limit) =
            (self.load_context(NEXT), self.load_context(offset_of!(Context, window.limit)));
        let end = self.builder.ins().iadd_imm_s(next, bytes);
        let is_full = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, end, limit);
        let mut slow = None;
        self.bail_out(is_full, &mut slow);
        let [end] = self.merge(slow, [end], |this| [ask(this)]);
        self.store_context(end, NEXT);
        end
    }

    /// Writes the object at `address`, and gives the pointer to it.
    pub(super) fn fill(
        &mut self,
        Address { base, offset }: Address,
        inst: &Inst,
        args: &[Value],
    ) -> Value {
        let header = self.header(inst);
        let mut words =
            Vec::from_iter(header.map(|header| self.builder.ins().iconst(I64, header.0)));
        match inst.op {
            Op::Closure(function) => {
                let function = self.reference(function);
                words.push(self.builder.ins().func_addr(I64, function));
                words.extend(args);
            }
            Op::Make(FLOATS_TAG) => words.extend(self.unbox_operands(inst, args)),
            _ => words.extend(args),
        }
        for (index, word) in (0..).zip(words) {
            self.builder.ins().store(TRUSTED, word, base, offset + 8 * index);
        }
        let tag = if header.is_some() { Word::OBJECT_TAG } else { Word::PAIR_TAG };
        self.builder.ins().iadd_imm_s(base, i64::from(offset) + tag)
    }

    /// The result of a primitive that only reads an object, if this is one.
    pub(super) fn read(&mut self, prim: Prim, inst: &Inst, args: &[Value]) -> Option<Value> {
        Some(match (prim, args) {
            (Prim::Car | Prim::CurrentCar, &[pair]) => self.load(pair, Word::PAIR_TAG, 0),
            (Prim::Cdr | Prim::CurrentCdr, &[pair]) => self.load(pair, Word::PAIR_TAG, 1),
            (Prim::Field | Prim::Captured, _) => {
                let Address { base, offset } = self.place(prim, inst, args);
                self.builder.ins().load(I64, TRUSTED, base, offset)
            }
            (Prim::Length | Prim::TextLength, &[object]) => {
                let offset = Header::LENGTH_SHIFT as i32 / 8 - Word::OBJECT_TAG as i32;
                let length = self.builder.ins().uload32(TRUSTED, object, offset);
                self.builder.ins().iadd(length, length)
            }
            (Prim::BlockTag, &[block]) => {
                let tag =
                    self.builder.ins().uload16(I64, TRUSTED, block, 2 - Word::OBJECT_TAG as i32);
                self.builder.ins().iadd(tag, tag)
            }
            (Prim::TextChar | Prim::CurrentChar, &[text, index]) => self.text_char(text, index),
            (Prim::Arity, &[value]) => {
                let (shape, closure) =
                    (self.shape_of(value), Header::new(Kind::Closure, 0, 0).shape());
                let (kind, arity) = (
                    self.builder.ins().band_imm_u(shape, 0xffff),
                    self.builder.ins().ushr_imm_s(shape, 16),
                );
                let is_closure =
                    self.builder.ins().icmp_imm_u(IntCC::Equal, kind, i64::from(closure));
                let (arity, zero) =
                    (self.builder.ins().uextend(I64, arity), self.builder.ins().iconst(I64, 0));
                let tagged = self.builder.ins().iadd(arity, arity);
                self.builder.ins().select(is_closure, tagged, zero)
            }
            _ => return None,
        })
    }

    /// Stores a value, with the write barrier of `Runtime::store`.
    pub(super) fn set_value(&mut self, prim: Prim, inst: &Inst, args: &[Value]) {
        let (stored, value) = (inst.args[args.len() - 1], args[args.len() - 1]);
        let Address { base, offset } = self.place(prim, inst, args);
        let remember = |this: &mut Self| {
            let place = this.builder.ins().iadd_imm_s(base, i64::from(offset));
            this.serve(Service::Remember, &[place, value], Place::NONE, false);
        };
        let may_be_young = stored.as_var().is_some() && self.function.fact(stored) < Fact::Small;
        if may_be_young && self.job.hasty.is_some() {
            remember(self);
        } else if may_be_young {
            let is_float =
                self.definitions.prim(stored).is_some_and(|(prim, _)| prim == Prim::BoxFloat);
            let is_old = if is_float { self.cold_block() } else { self.new_block() };
            let (is_young, is_new) = (self.cold_block(), self.cold_block());
            let done = self.new_block();
            if is_float {
                let (is_tagged, is_object) =
                    (self.builder.ins().band_imm_s(value, Word::NO_POINTER), self.cold_block());
                self.builder.ins().brif(is_tagged, done, &[], is_object, &[]);
                self.go_on(is_object);
            }
            let object_is_young = self.is_young(args[0]);
            self.builder.ins().brif(object_is_young, done, &[], is_old, &[]);
            self.go_on(is_old);
            let value_is_young = self.is_young(value);
            self.builder.ins().brif(value_is_young, is_young, &[], done, &[]);
            self.go_on(is_young);
            let before = self.builder.ins().load(I64, TRUSTED, base, offset);
            // A float that looks young must not pass for a pointer that has been remembered.
            let (looks_young, bit) =
                (self.is_young(before), self.builder.ins().band_imm_s(before, Word::NO_POINTER));
            let is_pointer = self.builder.ins().icmp_imm_s(IntCC::Equal, bit, 0);
            let is_remembered = self.builder.ins().band(looks_young, is_pointer);
            self.builder.ins().brif(is_remembered, done, &[], is_new, &[]);
            self.go_on(is_new);
            remember(self);
            self.jump_to_block(done, &[]);
            self.go_on(done);
        }
        self.builder.ins().store(TRUSTED, value, base, offset);
    }

    /// As `Window::is_young`.
    fn is_young(&mut self, value: Value) -> Value {
        let start = self.load_context(offset_of!(Context, window.young_start));
        let offset = self.builder.ins().isub(value, start);
        let rotated = self.builder.ins().rotr_imm_s(offset, 1);
        let half = self.load_context(offset_of!(Context, window.young_half));
        self.builder.ins().icmp(IntCC::UnsignedLessThan, rotated, half)
    }

    /// Goes to `otherwise` unless `value` is an object, and then gives whether it has `shape`.
    pub(super) fn has_shape_or_go(&mut self, value: Value, shape: u32, otherwise: Block) -> Value {
        let found = self.shape_or_go(value, otherwise);
        self.builder.ins().icmp_imm_u(IntCC::Equal, found, i64::from(shape))
    }

    /// Goes to `otherwise` unless `value` is an object, and then gives the low half of its header.
    pub(super) fn shape_or_go(&mut self, value: Value, otherwise: Block) -> Value {
        let is_object = self.has_tag(value, Word::OBJECT_TAG);
        self.require_or_go(is_object, otherwise);
        self.builder.ins().load(I32, TRUSTED, value, -Word::OBJECT_TAG as i32)
    }

    /// The outcome of a test that is not about integers, as a byte that is 1 or 0.
    pub(super) fn test_object(&mut self, prim: Prim, inst: &Inst, args: &[Value]) -> Value {
        match (prim, args) {
            (Prim::Same, &[a, b]) => self.builder.ins().icmp(IntCC::Equal, a, b),
            (Prim::SmallLt, &[a, b]) => self.builder.ins().icmp(IntCC::SignedLessThan, a, b),
            (Prim::Below, &[a, b]) => self.builder.ins().icmp(IntCC::UnsignedLessThan, a, b),
            (Prim::FloatEq | Prim::FloatLt | Prim::FloatLe, _) => {
                self.compare_floats(prim, inst, args)
            }
            (Prim::SameText, &[a, b]) => self.same_text(inst, [a, b]),
            (Prim::IsFloat, &[value]) => self.is_float(value),
            (Prim::IsText, &[value]) => {
                let shape = self.shape_of(value);
                self.is_text_shape(shape)
            }
            (Prim::IsPair, &[value]) => self.has_tag(value, Word::PAIR_TAG),
            (Prim::IsInteger, &[value]) => {
                let (found, tag) = (self.shape_of(value), self.builder.ins().band_imm_s(value, 1));
                let is_small = self.builder.ins().icmp_imm_s(IntCC::Equal, tag, 0);
                [Kind::Positive, Kind::Negative].into_iter().fold(is_small, |so_far, kind| {
                    let is_big = self.builder.ins().icmp_imm_u(
                        IntCC::Equal,
                        found,
                        i64::from(Header::new(kind, 0, 0).shape()),
                    );
                    self.builder.ins().bor(so_far, is_big)
                })
            }
            _ => {
                let wanted = wanted_shape(inst).expect("the other tests are of shapes");
                let found = self.shape_of(args[0]);
                self.builder.ins().icmp_imm_u(IntCC::Equal, found, i64::from(wanted))
            }
        }
    }

    /// The word at `index` of what `pointer`, with this tag, points at.
    pub(super) fn load(&mut self, pointer: Value, tag: i64, index: i32) -> Value {
        self.builder.ins().load(I64, TRUSTED, pointer, 8 * index - tag as i32)
    }

    fn header(&self, inst: &Inst) -> Option<Header> {
        Some(match inst.op {
            Op::Make(FLOATS_TAG) => Header::new(Kind::Float, FLOATS_TAG, inst.args.len()),
            Op::Make(tag) => Header::new(Kind::Block, tag, inst.args.len()),
            Op::Closure(function) => {
                Header::new(Kind::Closure, self.unit.arity(function) as u16, inst.args.len())
            }
            _ => return None,
        })
    }

    /// The place within an object that `prim` reads or writes.
    pub(super) fn place(&mut self, prim: Prim, inst: &Inst, args: &[Value]) -> Address {
        let (words, tag) = match prim {
            Prim::SetCar => (0, Word::PAIR_TAG),
            Prim::SetCdr => (1, Word::PAIR_TAG),
            Prim::Field | Prim::SetField | Prim::FloatField | Prim::SetFloatField => {
                (1, Word::OBJECT_TAG)
            }
            _ => (2, Word::OBJECT_TAG),
        };
        let first = Address { base: args[0], offset: 8 * words - tag as i32 };
        match inst.args[1] {
            _ if tag == Word::PAIR_TAG => first,
            Atom::Int(index @ 0..=0xffff) => {
                Address { offset: first.offset + 8 * index as i32, ..first }
            }
            _ => {
                // An index is tagged, so four times it is a distance in bytes.
                let distance = self.builder.ins().ishl_imm_s(args[1], 2);
                Address { base: self.builder.ins().iadd(first.base, distance), ..first }
            }
        }
    }

    pub(super) fn has_tag(&mut self, value: Value, tag: i64) -> Value {
        let difference = self.tag_difference(value, tag);
        self.builder.ins().icmp_imm_s(IntCC::Equal, difference, 0)
    }

    /// Something that is 0 exactly when `value` has this tag.
    pub(super) fn tag_difference(&mut self, value: Value, tag: i64) -> Value {
        let untagged = self.builder.ins().iadd_imm_s(value, -tag);
        self.builder.ins().band_imm_s(untagged, Word::TAG_MASK)
    }

    /// The low half of a value's header. For a value that has none, the address of the main
    /// function is read instead. That is even, so it is no header, and the test needs no branch.
    pub(super) fn shape_of(&mut self, value: Value) -> Value {
        let (is_object, context) = (self.has_tag(value, Word::OBJECT_TAG), self.context());
        let stand_in = self
            .builder
            .ins()
            .iadd_imm_s(context, offset_of!(Context, main) as i64 + Word::OBJECT_TAG);
        let object = self.builder.ins().select(is_object, value, stand_in);
        self.builder.ins().load(I32, TRUSTED, object, -Word::OBJECT_TAG as i32)
    }
}

/// The low half of the header that `inst` looks for, if it is such a test.
pub(super) fn wanted_shape(inst: &Inst) -> Option<u32> {
    let (Op::Prim(prim), Some(&Atom::Int(n))) = (inst.op, inst.args.get(1)) else { return None };
    let is_flat = prim == Prim::IsBlock && n == FLOATS_TAG.into();
    if is_flat { Some(Header::new(Kind::Float, FLOATS_TAG, 0).shape()) } else { shape(prim, n) }
}
