//! Calls: of known functions, of closures, and of the runtime.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    Block, BlockArg, BlockCall, ExceptionTableData, ExceptionTableItem, FuncRef, InstBuilder,
    SigRef, Signature, Value,
};
use cranelift_codegen::isa::CallConv;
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
        let (code, signature) = (self.code(callee, args), self.signature(args.len()));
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

    /// A function that calls nothing, or only in tail position, fits in the stack's slack.
    pub(super) fn check_stack(&mut self) {
        let (grow, enough) = (self.cold_block(), self.new_block());
        let limit = self.load_context(offset_of!(Context, stack_limit));
        let pointer = self.builder.ins().get_stack_pointer(I64);
        let is_low = self.builder.ins().icmp(IntCC::UnsignedLessThan, pointer, limit);
        self.builder.ins().brif(is_low, grow, &[], enough, &[]);
        self.go_on(grow);
        let (signature, callee) = self.runtime_entry(offset_of!(Context, grow_stack));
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
        const OPERANDS: usize = offset_of!(Context, request.operands);
        const PLACE: usize = offset_of!(Context, request.place);
        let first = args.first().copied().unwrap_or_else(|| self.builder.ins().iconst(I64, 0));
        self.store_context(first, OPERANDS);
        args.get(1).into_iter().for_each(|&second| self.store_context(second, OPERANDS + 8));
        let mut numbers = vec![(service as u32, offset_of!(Context, request.service))];
        if place != Place::NONE {
            numbers.extend([(place.line, PLACE), (place.column, PLACE + 4)]);
        }
        for (number, offset) in numbers {
            let number = self.builder.ins().iconst(I32, i64::from(number));
            self.store_context(number, offset);
        }
        let (signature, callee) = self.runtime_entry(offset_of!(Context, serve));
        let call =
            |builder: &mut FunctionBuilder| builder.ins().call_indirect(signature, callee, &[]);
        if may_collect {
            self.roots.across(&mut self.builder, call);
        } else {
            call(&mut self.builder);
        }
        self.load_context(OPERANDS)
    }

    fn runtime_entry(&mut self, field: usize) -> (SigRef, Value) {
        let import = || self.builder.import_signature(Signature::new(CallConv::PreserveAll));
        (*self.signatures.entry(None).or_insert_with(import), self.load_context(field))
    }

    fn signature(&mut self, arity: usize) -> SigRef {
        let import = || self.builder.import_signature(signature(arity));
        *self.signatures.entry(Some(arity)).or_insert_with(import)
    }
}
