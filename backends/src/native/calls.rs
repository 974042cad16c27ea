//! Calls: of known functions, of closures, and of the runtime.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    Block, BlockArg, BlockCall, ExceptionTableData, ExceptionTableItem, FuncRef, InstBuilder,
    MemFlagsData, SigRef, Signature, Value,
};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::EntityRef;
use cranelift_frontend::FunctionBuilder;
use kleene_ir::{Callee, FuncId, Place};
use kleene_runtime::Service;
use kleene_runtime::native::{Context, STUB_BYTES};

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
            (self.code(callee, args), self.signature(args.len()));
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

    /// The code address for a closure.
    pub(super) fn address_of(&mut self, function: FuncId) -> Value {
        let (symbol, offset) = match (self.direct(function), self.unit.stubs) {
            (None, Some(stubs)) => {
                (self.module.declare_func_in_func(stubs, self.builder.func), function.index() * STUB_BYTES)
            }
            (direct, _) => (direct.expect("without stubs, every function is direct"), 0),
        };
        let start = self.builder.ins().func_addr(I64, symbol);
        if offset == 0 { start } else { self.builder.ins().iadd_imm_s(start, offset as i64) }
    }

    fn direct(&mut self, function: FuncId) -> Option<FuncRef> {
        let is_cold = self.is_cold || self.unit.program.functions[function].cold;
        (self.job.is_direct)(function, is_cold).then(|| {
            self.needed.push(function);
            self.module.declare_func_in_func(self.unit.symbols[function], self.builder.func)
        })
    }

    fn code(&mut self, callee: Callee, args: &[Value]) -> Code {
        match callee {
            Callee::Closure => {
                let address = self.load(args[0], kleene_runtime::Value::OBJECT_TAG, 1);
                Code::Indirect(self.signature(args.len()), address)
            }
            Callee::Known(function) => match self.direct(function) {
                Some(direct) => Code::Direct(direct),
                None => {
                    let address = self.want(function, self.unit.entry_offset(function));
                    Code::Indirect(self.signature(args.len()), address)
                }
            },
        }
    }

    /// Loads an address from the context. That may be of the code that compiles `function` first.
    fn want(&mut self, function: FuncId, offset: usize) -> Value {
        let index = self.builder.ins().iconst(I64, function.index() as i64);
        self.store_context(index, offset_of!(Context, wanted));
        self.load_context(offset)
    }

    /// Counts a call of `function`, which starts in `entry`. The call that makes it `hot` starts again
    /// in better code.
    pub(super) fn count_call(&mut self, function: FuncId, hot: u32, entry: Block) {
        let (context, offset) = (self.context(), self.unit.counter_offset(function));
        let count = self.builder.ins().load(I32, MemFlagsData::trusted(), context, offset as i32);
        let count = self.builder.ins().iadd_imm_s(count, 1);
        self.store_context(count, offset);
        let is_hot = self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, count, i64::from(hot));
        let (again, usual) = (self.cold_block(), self.new_block());
        self.builder.ins().brif(is_hot, again, &[], usual, &[]);
        self.go_on(again);
        let (compile, args) =
            (self.want(function, offset_of!(Context, compile)), self.builder.block_params(entry).to_vec());
        let signature = self.signature(args.len());
        self.builder.ins().return_call_indirect(signature, compile, &args);
        self.go_on(usual);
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
