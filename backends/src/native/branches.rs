//! Translates branches. A test of several parts that only its own branch uses is not computed as a
//! value: each part is a branch of its own.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use kleene_ir::{Atom, Exit, Inst, Label, Op, Prim};

use super::function::Translator;
use super::objects::wanted_shape;

impl<'a> Translator<'a> {
    /// The last instruction of `label`, if its branch is to do that test.
    pub(super) fn fused_test(&self, label: Label) -> Option<&'a Inst> {
        let test = self.function.conts[label].body.last()?;
        let has_parts = wanted_shape(test).is_some()
            || matches!(test.op, Op::Prim(prim) if prim.guarded().is_some() || matches!(prim, Prim::IsFloat | Prim::IsText));
        (has_parts && self.only_decides_branch(label, test)).then_some(test)
    }

    /// Whether the branch of `label` is all that uses the result of `test`.
    pub(super) fn only_decides_branch(&self, label: Label, test: &Inst) -> bool {
        matches!(self.function.conts[label].exit, Exit::Branch(Atom::Var(condition), _)
            if test.result == Some(condition) && self.uses[condition] == 1)
    }

    /// `args` are the values of the fused test's operands, or else that of the condition.
    pub(super) fn branch(
        &mut self,
        from: Label,
        condition: Atom,
        args: &[Value],
        targets: [Label; 2],
    ) {
        let [then, otherwise] = targets.map(|target| self.block(target));
        let flag = match self.fused_test(from) {
            Some(test) if let Some(shape) = wanted_shape(test) => {
                self.has_shape_or_go(args[0], shape, otherwise)
            }
            Some(test) if test.op == Prim::IsFloat.into() => {
                self.is_float_or_go(args[0], [then, otherwise])
            }
            Some(test) if test.op == Prim::IsText.into() => {
                let shape = self.shape_or_go(args[0], otherwise);
                self.is_text_shape(shape)
            }
            Some(test) => self.stays_small_or_go(test, [args[0], args[1]], otherwise),
            None => self.condition(condition, args[0]),
        };
        // A loop should read straight through.
        let stays = |target| self.loops.header_of(target) == self.loops.header_of(from);
        if stays(targets[0]) && !stays(targets[1]) {
            self.fall_into_if(flag, then, otherwise);
        } else {
            self.builder.ins().brif(flag, then, &[], otherwise, &[]);
        }
    }

    /// Goes on in a new block if `flag` holds, and else at `otherwise`.
    pub(super) fn require_or_go(&mut self, flag: Value, otherwise: Block) {
        let next = self.new_block();
        self.fall_into_if(flag, next, otherwise);
        self.go_on(next);
    }

    /// Cranelift lays out a branch's second target first.
    fn fall_into_if(&mut self, flag: Value, next: Block, otherwise: Block) {
        let fails = self.builder.ins().icmp_imm_s(IntCC::Equal, flag, 0);
        self.builder.ins().brif(fails, otherwise, &[], next, &[]);
    }
}
