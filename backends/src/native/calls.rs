//! Calls: of known functions, of closures, and of the runtime.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    Block, BlockArg, BlockCall, ExceptionTableData, ExceptionTableItem, FuncRef, InstBuilder,
    MemFlagsData, SigRef, Value,
};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::EntityRef;
use cranelift_frontend::FunctionBuilder;
use kleene_ir::{Callee, FuncId, Place};
use kleene_runtime::Service;
use kleene_runtime::native::Context;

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

    /// Ends the block with a call that goes to `after` with its result, or `handler` with an exception.
    pub(super) fn try_call(
        &mut self,
        callee: Callee,
        args: &[Value],
        [after, handler]: [Block; 2],
    ) {
        let (code, signature) =
            (self.code(callee, args), self.signature(args.len(), CallConv::Tail));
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

    pub(super) fn tail_call(&mut self, callee: Callee, args: &[Value]) {
        match self.code(callee, args) {
            Code::Direct(function) => self.builder.ins().return_call(function, args),
            Code::Indirect(signature, address) => {
                self.builder.ins().return_call_indirect(signature, address, args)
            }
        };
    }

    pub(super) fn reference(&mut self, function: FuncId) -> FuncRef {
        self.needed.push(function);
        self.module.declare_func_in_func(self.unit.symbols[function], self.builder.func)
    }

    fn code(&mut self, callee: Callee, args: &[Value]) -> Code {
        let address = match callee {
            Callee::Closure => self.load(args[0], kleene_runtime::Value::OBJECT_TAG, 1),
            Callee::Known(function) if self.unit.may_defer(function, self.is_cold) => {
                let (context, index) =
                    (self.context(), self.builder.ins().iconst(I64, function.index() as i64));
                self.builder.ins().store(
                    MemFlagsData::trusted(),
                    index,
                    context,
                    offset_of!(Context, wanted) as i32,
                );
                self.load_context(self.unit.entry_offset(function) as i32)
            }
            Callee::Known(function) => return Code::Direct(self.reference(function)),
        };
        Code::Indirect(self.signature(args.len(), CallConv::Tail), address)
    }

    /// A function that calls nothing, or only in tail position, fits in the stack's slack.
    pub(super) fn check_stack(&mut self) {
        let (grow, enough) = (self.cold_block(), self.new_block());
        let limit = self.load_context(offset_of!(Context, stack_limit) as i32);
        let pointer = self.builder.ins().get_stack_pointer(I64);
        let is_low = self.builder.ins().icmp(IntCC::UnsignedLessThan, pointer, limit);
        self.builder.ins().brif(is_low, grow, &[], enough, &[]);
        self.go_on(grow);
        let (signature, callee) = self.runtime_function(offset_of!(Context, grow_stack), 0);
        self.builder.ins().call_indirect(signature, callee, &[]);
        self.builder.ins().jump(enough, &[]);
        self.go_on(enough);
    }

    /// Calls the runtime. If it `may_collect`, the roots are left spilled.
    pub(super) fn serve(
        &mut self,
        service: Service,
        args: &[Value],
        place: Place,
        may_collect: bool,
    ) -> Value {
        let mut all =
            [0, 0, service as i64, place.packed()].map(|word| self.builder.ins().iconst(I64, word));
        all[..args.len()].copy_from_slice(args);
        let (signature, callee) = self.runtime_function(offset_of!(Context, serve), all.len());
        let call =
            |builder: &mut FunctionBuilder| builder.ins().call_indirect(signature, callee, &all);
        let call = if may_collect {
            self.roots.across(&mut self.builder, call)
        } else {
            call(&mut self.builder)
        };
        self.builder.inst_results(call)[0]
    }

    fn runtime_function(&mut self, field: usize, arity: usize) -> (SigRef, Value) {
        (
            self.signature(arity, self.module.isa().default_call_conv()),
            self.load_context(field as i32),
        )
    }

    fn signature(&mut self, arity: usize, convention: CallConv) -> SigRef {
        let import = || self.builder.import_signature(signature(arity, convention));
        *self.signatures.entry((arity, convention)).or_insert_with(import)
    }
}
