//! Translates what makes, reads, changes and tests objects, floats among them.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use kleene_ir::{Atom, Fact, Inst, Op, Place, Prim};
use kleene_runtime::native::Context;
use kleene_runtime::object::{Header, Kind};
use kleene_runtime::{Service, Value as Word};

use super::function::Translator;
use crate::services::shape;

const TRUSTED: MemFlagsData = MemFlagsData::trusted();
const NEXT: i32 = offset_of!(Context, window.next) as i32;

impl Translator<'_> {
    /// Sets aside the words of the object that `inst` makes, if it makes one inline.
    pub(super) fn allocate_for(&mut self, inst: &Inst) -> Option<Value> {
        let words = if inst.op == Op::Prim(Prim::Cons) { 2 } else { self.header(inst)?.words() };
        let bytes = 8 * words as i64;
        self.roots.relieve(&mut self.builder);
        let (next, limit) =
            (self.load_context(NEXT), self.load_context(offset_of!(Context, window.limit) as i32));
        let end = self.builder.ins().iadd_imm_s(next, bytes);
        let is_full = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, end, limit);
        let mut slow = None;
        self.bail_out(is_full, &mut slow);
        let [end] = self.merge(slow, [end], |this| {
            let wanted = this.builder.ins().iconst(I64, Word::small(bytes).0);
            this.serve(Service::Reserve, &[wanted], Place::NONE, true);
            let next = this.load_context(NEXT);
            [this.builder.ins().iadd_imm_s(next, bytes)]
        });
        let context = self.context();
        self.builder.ins().store(TRUSTED, end, context, NEXT);
        Some(self.builder.ins().iadd_imm_s(end, -bytes))
    }

    /// Writes the object at `address`, and gives the pointer to it.
    pub(super) fn fill(&mut self, address: Value, inst: &Inst, args: &[Value]) -> Value {
        let header = self.header(inst);
        let mut words =
            Vec::from_iter(header.map(|header| self.builder.ins().iconst(I64, header.0)));
        match inst.op {
            Op::Prim(prim) if header.is_some() => words.push(self.float_result(prim, args)),
            Op::Closure(function) => {
                let function = self.reference(function);
                words.push(self.builder.ins().func_addr(I64, function));
                words.extend(args);
            }
            _ => words.extend(args),
        }
        for (index, word) in (0..).zip(words) {
            self.builder.ins().store(TRUSTED, word, address, 8 * index);
        }
        self.builder
            .ins()
            .iadd_imm_s(address, if header.is_some() { Word::OBJECT_TAG } else { Word::PAIR_TAG })
    }

    /// The result of a primitive that only reads an object, if this is one.
    pub(super) fn read(&mut self, prim: Prim, args: &[Value]) -> Option<Value> {
        Some(match (prim, args) {
            (Prim::Car, &[pair]) => self.load(pair, Word::PAIR_TAG, 0),
            (Prim::Cdr, &[pair]) => self.load(pair, Word::PAIR_TAG, 1),
            (Prim::Field | Prim::Captured, &[object, index]) => {
                let place = self.place(prim == Prim::Captured, object, index);
                self.builder.ins().load(I64, TRUSTED, place, 0)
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
            (Prim::TextChar, &[text, index]) => {
                let offset = self.builder.ins().iadd(index, index);
                let address = self.builder.ins().iadd(text, offset);
                let code =
                    self.builder.ins().uload32(TRUSTED, address, 8 - Word::OBJECT_TAG as i32);
                self.builder.ins().iadd(code, code)
            }
            _ => return None,
        })
    }

    /// Stores a value, with the write barrier of `Runtime::store`.
    pub(super) fn set_value(&mut self, prim: Prim, args: &[Value], may_be_young: bool) {
        let (object, value) = (args[0], args[args.len() - 1]);
        let place = match prim {
            Prim::SetCar => self.builder.ins().iadd_imm_s(object, -Word::PAIR_TAG),
            Prim::SetCdr => self.builder.ins().iadd_imm_s(object, 8 - Word::PAIR_TAG),
            _ => self.place(prim == Prim::SetCaptured, object, args[1]),
        };
        let before = self.builder.ins().load(I64, TRUSTED, place, 0);
        self.builder.ins().store(TRUSTED, value, place, 0);
        if !may_be_young {
            return;
        }
        let done = self.new_block();
        let steps = [
            (value, true, self.new_block()),
            (before, false, self.new_block()),
            (object, false, self.cold_block()),
        ];
        for (tested, must_be_young, next) in steps {
            let start = self.load_context(offset_of!(Context, window.young_start) as i32);
            let half = self.load_context(offset_of!(Context, window.young_half) as i32);
            let offset = self.builder.ins().isub(tested, start);
            let rotated = self.builder.ins().rotr_imm_s(offset, 1);
            let is_young = self.builder.ins().icmp(IntCC::UnsignedLessThan, rotated, half);
            let (yes, no) = if must_be_young { (next, done) } else { (done, next) };
            self.builder.ins().brif(is_young, yes, &[], no, &[]);
            self.go_on(next);
        }
        self.serve(Service::Remember, &[place], Place::NONE, false);
        self.jump_to_block(done, &[]);
        self.go_on(done);
    }

    /// The outcome of a test that is not about integers, as a byte that is 1 or 0.
    pub(super) fn test_object(&mut self, prim: Prim, inst: &Inst, args: &[Value]) -> Value {
        match (prim, args) {
            (Prim::Same, &[a, b]) => self.builder.ins().icmp(IntCC::Equal, a, b),
            (Prim::SmallLt, &[a, b]) => self.builder.ins().icmp(IntCC::SignedLessThan, a, b),
            (Prim::FloatEq | Prim::FloatLt | Prim::FloatLe, &[a, b]) => {
                self.compare_floats(prim, a, b)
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
                let operand = if let Some(&Atom::Int(n)) = inst.args.get(1) { n } else { 0 };
                let (found, wanted) = (
                    self.shape_of(args[0]),
                    shape(prim, operand).expect("the other tests are of shapes"),
                );
                self.builder.ins().icmp_imm_u(IntCC::Equal, found, i64::from(wanted))
            }
        }
    }

    /// The word at `index` of what `pointer`, with this tag, points at.
    pub(super) fn load(&mut self, pointer: Value, tag: i64, index: i32) -> Value {
        self.builder.ins().load(I64, TRUSTED, pointer, 8 * index - tag as i32)
    }

    fn header(&self, inst: &Inst) -> Option<Header> {
        let is_object =
            inst.result.is_some_and(|result| self.function.vars[result] != Fact::Unboxed);
        Some(match inst.op {
            Op::Make(tag) => Header::new(Kind::Block, tag, inst.args.len()),
            Op::Closure(function) => {
                Header::new(Kind::Closure, self.unit.arity(function) as u16, inst.args.len())
            }
            Op::Prim(prim) if prim == Prim::BoxFloat || prim.gives_unboxed() && is_object => {
                Header::new(Kind::Float, 0, 1)
            }
            _ => return None,
        })
    }

    /// An index is tagged, so four times it is a distance in bytes.
    fn place(&mut self, in_closure: bool, object: Value, index: Value) -> Value {
        let distance = self.builder.ins().ishl_imm_s(index, 2);
        let place = self.builder.ins().iadd(object, distance);
        self.builder.ins().iadd_imm_s(place, if in_closure { 16 } else { 8 } - Word::OBJECT_TAG)
    }

    fn has_tag(&mut self, value: Value, tag: i64) -> Value {
        let untagged = self.builder.ins().iadd_imm_s(value, -tag);
        let low = self.builder.ins().band_imm_s(untagged, Word::TAG_MASK);
        self.builder.ins().icmp_imm_s(IntCC::Equal, low, 0)
    }

    /// The low half of a value's header. For a value that has none, the address of the main
    /// function is read instead. That is even, so it is no header, and the test needs no branch.
    fn shape_of(&mut self, value: Value) -> Value {
        let (is_object, context) = (self.has_tag(value, Word::OBJECT_TAG), self.context());
        let stand_in = self
            .builder
            .ins()
            .iadd_imm_s(context, offset_of!(Context, main) as i64 + Word::OBJECT_TAG);
        let object = self.builder.ins().select(is_object, value, stand_in);
        self.builder.ins().load(I32, TRUSTED, object, -Word::OBJECT_TAG as i32)
    }
}
