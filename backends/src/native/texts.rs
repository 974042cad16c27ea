//! Translates what reads, fills in and compares [texts](kleene_runtime::object::Text).

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use kleene_ir::{Atom, Constant, Inst};
use kleene_runtime::Value as Word;
use kleene_runtime::object::{Header, Kind, Leaf};

use super::function::Translator;

const TRUSTED: MemFlagsData = MemFlagsData::trusted();
/// From a pointer to a text, the distance of its tag and of its first code.
const TAG: i32 = 2 - Word::OBJECT_TAG as i32;
const CODES: i32 = 8 - Word::OBJECT_TAG as i32;
/// A constant of at most this many words is compared without a loop.
const SHORT_CONSTANT: usize = 3;

impl Translator<'_> {
    /// Whether the low half of a header is a text's, as a byte that is 1 or 0.
    pub(super) fn is_text_shape(&mut self, shape: Value) -> Value {
        let kind = self.builder.ins().band_imm_u(shape, 0xffff);
        self.builder.ins().icmp_imm_u(
            IntCC::Equal,
            kind,
            i64::from(Header::new(Kind::Text, 0, 0).shape()),
        )
    }

    pub(super) fn text_char(&mut self, text: Value, index: Value) -> Value {
        let (wide, address) = self.narrow_code(text, index);
        let code = self.builder.ins().uload8(I64, TRUSTED, address, CODES);
        let [code] = self.merge(wide, [code], |this| {
            let address = this.wide_code(text, index);
            [this.builder.ins().uload32(TRUSTED, address, CODES)]
        });
        self.builder.ins().iadd(code, code)
    }

    pub(super) fn set_text_char(&mut self, text: Value, index: Value, code: Value) {
        let code = self.builder.ins().sshr_imm_s(code, 1);
        let (wide, address) = self.narrow_code(text, index);
        self.builder.ins().istore8(TRUSTED, code, address, CODES);
        self.merge(wide, [], |this| {
            let address = this.wide_code(text, index);
            this.builder.ins().istore32(TRUSTED, code, address, CODES);
            []
        });
    }

    pub(super) fn byte_at(&mut self, text: Value, index: Value) -> Value {
        let address = self.byte(text, index);
        let code = self.builder.ins().uload8(I64, TRUSTED, address, CODES);
        self.builder.ins().iadd(code, code)
    }

    pub(super) fn set_byte(&mut self, text: Value, index: Value, code: Value) {
        let (address, code) = (self.byte(text, index), self.builder.ins().sshr_imm_s(code, 1));
        self.builder.ins().istore8(TRUSTED, code, address, CODES);
    }

    /// The address of a byte, less [`CODES`].
    fn byte(&mut self, text: Value, index: Value) -> Value {
        let distance = self.builder.ins().sshr_imm_s(index, 1);
        self.builder.ins().iadd(text, distance)
    }

    /// Leaves for a slow path if the text is wide. Gives that, and the address of a code less [`CODES`].
    fn narrow_code(&mut self, text: Value, index: Value) -> (Option<Block>, Value) {
        let (mut wide, is_wide) = (None, self.is_wide(text));
        self.bail_out(is_wide, &mut wide);
        (wide, self.byte(text, index))
    }

    /// An index is tagged, so twice it is a distance in bytes.
    fn wide_code(&mut self, text: Value, index: Value) -> Value {
        let distance = self.builder.ins().iadd(index, index);
        self.builder.ins().iadd(text, distance)
    }

    fn is_wide(&mut self, text: Value) -> Value {
        let tag = self.builder.ins().uload16(I32, TRUSTED, text, TAG);
        self.builder.ins().icmp_imm_u(IntCC::Equal, tag, i64::from(Header::WIDE))
    }

    /// Whether two texts have the same words, as a byte that is 1 or 0.
    pub(super) fn same_text(&mut self, inst: &Inst, [a, b]: [Value; 2]) -> Value {
        let done = self.new_block();
        let outcome = self.builder.append_block_param(done, I8);
        let [no, yes] = [0, 1].map(|n| self.builder.ins().iconst(I8, n));
        let require_equal = |this: &mut Self, left: Value, right: Value| {
            let (differ, next) =
                (this.builder.ins().icmp(IntCC::NotEqual, left, right), this.new_block());
            this.builder.ins().brif(differ, done, &[no.into()], next, &[]);
            this.go_on(next);
        };
        let constant = [(0, b), (1, a)]
            .into_iter()
            .find_map(|(at, other)| Some((self.short_words(inst.args[at])?, other)));
        if let Some((words, other)) = constant {
            for (index, word) in (0..).zip(words) {
                let (found, wanted) = (
                    self.load(other, Word::OBJECT_TAG, index),
                    self.builder.ins().iconst(I64, word),
                );
                require_equal(self, found, wanted);
            }
            self.jump_to_block(done, &[yes]);
        } else {
            let [header, other] = [a, b].map(|text| self.load(text, Word::OBJECT_TAG, 0));
            require_equal(self, header, other);
            let length = self.builder.ins().ushr_imm_s(header, i64::from(Header::LENGTH_SHIFT));
            let (is_wide, fourfold) = (self.is_wide(a), self.builder.ins().ishl_imm_s(length, 2));
            let bytes = self.builder.ins().select(is_wide, fourfold, length);

            let (again, zero) = (self.new_block(), self.builder.ins().iconst(I64, 0));
            let distance = self.builder.append_block_param(again, I64);
            self.jump_to_block(again, &[zero]);
            self.builder.switch_to_block(again);
            let [left, right] = [a, b].map(|text| {
                let address = self.builder.ins().iadd(text, distance);
                self.builder.ins().load(I64, TRUSTED, address, CODES)
            });
            require_equal(self, left, right);
            let further = self.builder.ins().iadd_imm_s(distance, 8);
            let goes_on = self.builder.ins().icmp(IntCC::UnsignedLessThan, further, bytes);
            self.builder.ins().brif(goes_on, again, &[further.into()], done, &[yes.into()]);
            self.builder.seal_block(again);
        }
        self.go_on(done);
        outcome
    }

    /// The header and the words of a text that is a short constant.
    fn short_words(&self, text: Atom) -> Option<Vec<i64>> {
        let Atom::Const(id) = text else { return None };
        let Constant::Text(text) = &self.unit.program.constants[id] else { return None };
        let characters: Vec<char> = text.chars().take(8 * SHORT_CONSTANT + 1).collect();
        let mut words = vec![0; Leaf::Text(&characters).header().words()];
        Leaf::Text(&characters).write(&mut words);
        (words.len() <= 1 + SHORT_CONSTANT).then_some(words)
    }
}
