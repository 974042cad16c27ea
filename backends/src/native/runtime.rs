//! Calls of the runtime.
//!
//! There are two ways in. A plain C call is quick, but takes registers from the code around it, and cannot
//! collect. The other saves all registers and can, and so suits a cold path.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{AbiParam, InstBuilder, SigRef, Signature, Type, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use kleene_ir::Place;
use kleene_runtime::native::Context;
use kleene_runtime::{Service, Value as Word};

use super::function::Translator;

const OPERANDS: usize = offset_of!(Context, request.operands);
const PLACE: usize = offset_of!(Context, request.place);

impl Translator<'_> {
    /// Has a service performed by a plain call if it can be, and by [`Self::serve`] if not or if that refuses.
    pub(super) fn serve_quickly(
        &mut self,
        service: Service,
        args: &[Value],
        place: Place,
        may_collect: bool,
    ) -> Value {
        if !service.is_direct() || self.job.hasty.is_some() {
            return self.serve(service, args, place, may_collect);
        }
        let context = self.context();
        let result = self.call_c(service, I64, &[&[context], args].concat());
        let (mut slow, is_refused) =
            (None, self.builder.ins().icmp_imm_s(IntCC::Equal, result, Word::REFUSED.0));
        self.bail_out(is_refused, &mut slow);
        let [result] =
            self.merge(slow, [result], |this| [this.serve_again(service, place, may_collect)]);
        result
    }

    /// Calls a service's [function on floats](Service::on_floats).
    pub(super) fn call_on_floats(&mut self, service: Service, operands: [Value; 2]) -> Value {
        self.call_c(service, F64, &operands)
    }

    fn call_c(&mut self, service: Service, of_type: Type, args: &[Value]) -> Value {
        let (param, call_conv) = (AbiParam::new(of_type), self.module.isa().default_call_conv());
        let signature = self.import(Signature {
            params: vec![param; args.len()],
            returns: vec![param],
            call_conv,
        });
        let code = self.load_context(offset_of!(Context, direct) + 8 * service as usize);
        let call = self.builder.ins().call_indirect(signature, code, args);
        self.builder.inst_results(call)[0]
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

    /// Calls the runtime, and keeps every register. If it `may_collect`, the roots are left spilled.
    pub(super) fn serve(
        &mut self,
        service: Service,
        args: &[Value],
        place: Place,
        may_collect: bool,
    ) -> Value {
        let first = args.first().copied().unwrap_or_else(|| self.builder.ins().iconst(I64, 0));
        self.store_context(first, OPERANDS);
        for (index, &operand) in args.iter().enumerate().skip(1) {
            let further = |index: usize| offset_of!(Context, more_operands) + 8 * index;
            self.store_context(operand, index.checked_sub(2).map_or(OPERANDS + 8, further));
        }
        self.serve_again(service, place, may_collect)
    }

    /// The same on the operands that are in the context, where a direct call that refuses leaves its own.
    fn serve_again(&mut self, service: Service, place: Place, may_collect: bool) -> Value {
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
        (self.import(Signature::new(CallConv::PreserveAll)), self.load_context(field))
    }
}
