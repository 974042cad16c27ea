//! Calls of known functions and of closures, and their exceptions.

use std::mem::offset_of;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    Block, BlockArg, BlockCall, ExceptionTableData, ExceptionTableItem, FuncRef, InstBuilder,
    SigRef, Signature, StackSlot, StackSlotData, StackSlotKind, Value,
};
use kleene_ir::{Callee, FuncId};
use kleene_runtime::native::{Context, Handler};

use super::function::Translator;
use super::module::signature;

enum Code {
    Direct(FuncRef),
    Indirect(SigRef, Value),
}

impl Translator<'_> {
    pub(super) fn call(&mut self, callee: Callee, args: &[Value]) -> Value {
        let code = self.code(callee, args);
        let call = self.roots.across(&mut self.builder, |builder| match code {
            Code::Direct(function) => builder.ins().call(function, args),
            Code::Indirect(signature, address) => {
                builder.ins().call_indirect(signature, address, args)
            }
        });
        self.builder.inst_results(call)[0]
    }

    /// Ends the block with a call that goes to `after` with its result, or `handler` with an exception. While it
    /// lasts, the frame's [`Handler`] is the innermost.
    pub(super) fn try_call(
        &mut self,
        callee: Callee,
        args: &[Value],
        [after, handler]: [Block; 2],
    ) {
        let (code, signature) = (self.code(callee, args), self.signature(args.len()));
        if !self.handles_in_loop {
            self.prepare_handler();
        }
        let link = self.handler_slot();
        let block = self.builder.current_block().expect("a block is being filled");
        let resume_at = self.builder.ins().get_exception_handler_address(I64, block, 0);
        self.builder.ins().stack_store(I64, resume_at, link, offset_of!(Handler, code) as i32);
        let address = self.builder.ins().stack_addr(I64, link, 0);
        self.store_context(address, offset_of!(Context, handler));

        let dfg = &mut self.builder.func.dfg;
        let after = BlockCall::new(after, [BlockArg::TryCallRet(0)], &mut dfg.value_lists);
        let handler = BlockCall::new(handler, [BlockArg::TryCallExn(0)], &mut dfg.value_lists);
        let signature = if let Code::Direct(function) = code {
            dfg.ext_funcs[function].signature
        } else {
            signature
        };
        let table = dfg.exception_tables.push(ExceptionTableData::new(
            signature,
            after,
            [ExceptionTableItem::Default(handler)],
        ));
        self.roots.across(&mut self.builder, |builder| match code {
            Code::Direct(function) => builder.ins().try_call(function, args, table),
            Code::Indirect(_, address) => builder.ins().try_call_indirect(address, args, table),
        });
    }

    /// Fills in the parts of the frame's [`Handler`] that are the same for all its calls.
    pub(super) fn prepare_handler(&mut self) {
        let link = self.handler_slot();
        for (value, offset) in [
            (self.builder.ins().get_frame_pointer(I64), offset_of!(Handler, frame)),
            (self.builder.ins().get_stack_pointer(I64), offset_of!(Handler, stack)),
            (self.load_context(offset_of!(Context, handler)), offset_of!(Handler, outer)),
        ] {
            self.builder.ins().stack_store(I64, value, link, offset as i32);
        }
    }

    /// Takes the frame's [`Handler`] off the chain, once its call has returned.
    pub(super) fn drop_handler(&mut self) {
        let link = self.handler_slot();
        let outer =
            self.builder.ins().stack_load(I64, I64, link, offset_of!(Handler, outer) as i32);
        self.store_context(outer, offset_of!(Context, handler));
    }

    fn handler_slot(&mut self) -> StackSlot {
        let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, size_of::<Handler>() as u32, 3);
        *self.handler_slot.get_or_insert_with(|| self.builder.create_sized_stack_slot(slot))
    }

    pub(super) fn raise(&mut self, exception: Value) {
        let (signature, code) = (self.signature(1), self.load_context(offset_of!(Context, raise)));
        self.builder.ins().return_call_indirect(signature, code, &[exception]);
    }

    pub(super) fn tail_call(&mut self, callee: Callee, args: &[Value]) {
        match self.code(callee, args) {
            Code::Direct(function) => self.builder.ins().return_call(function, args),
            Code::Indirect(signature, address) => {
                self.builder.ins().return_call_indirect(signature, address, args)
            }
        };
    }

    pub(super) fn reference(&mut self, function: FuncId) -> FuncRef {
        let is_cold = self.is_cold || self.unit.program.functions[function].cold;
        let symbol = (self.job.link)(function, is_cold);
        self.needed.push((function, symbol));
        self.module.declare_func_in_func(symbol, self.builder.func)
    }

    fn code(&mut self, callee: Callee, args: &[Value]) -> Code {
        match callee {
            Callee::Known(function) => Code::Direct(self.reference(function)),
            Callee::Closure => {
                let address = self.load(args[0], kleene_runtime::Value::OBJECT_TAG, 1);
                Code::Indirect(self.signature(args.len()), address)
            }
        }
    }

    fn signature(&mut self, arity: usize) -> SigRef {
        self.import(signature(arity))
    }

    pub(super) fn import(&mut self, signature: Signature) -> SigRef {
        let import = |signature: &Signature| self.builder.import_signature(signature.clone());
        *self.signatures.entry(signature).or_insert_with_key(import)
    }
}
