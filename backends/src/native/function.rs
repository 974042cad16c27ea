//! Translates one function's control flow to Cranelift's IR.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    self as clif, AbiParam, Block, BlockArg, InstBuilder, MemFlagsData, SigRef, StackSlot,
    StackSlotData, StackSlotKind, TrapCode, Value,
};
use cranelift_entity::{EntitySet, SecondaryMap};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use kleene_ir::analysis::{Definitions, Graph, Liveness, Loops};
use kleene_ir::{Atom, Exit, Fact, Function, Inst, Label, Next, Op, Place, Var};
use kleene_runtime::Service;
use kleene_runtime::native::Context;
use rustc_hash::FxHashMap;

use super::module::Unit;
use super::roots::{Roots, Spills};
use crate::cells;

pub(super) fn translate(
    unit: &mut Unit,
    function: &Function,
    into: &mut clif::Function,
    scratch: &mut FunctionBuilderContext,
) {
    let graph = Graph::of(function);
    let may_point = |var: Var| function.vars[var] < Fact::Small;
    let liveness = Liveness::of(function, &graph, may_point);
    let roots = Roots::new(cells::assign(function, &graph, &liveness, may_point));
    let mut translator = Translator {
        unit,
        function,
        builder: FunctionBuilder::new(into, scratch),
        roots,
        blocks: SecondaryMap::new(),
        arrivals: SecondaryMap::new(),
        flags: FxHashMap::default(),
        invariants: loop_invariants(function, &graph),
        anchor: None,
        signatures: FxHashMap::default(),
        is_cold: false,
    };

    let mut cold = EntitySet::new();
    for &label in graph.order() {
        let cont = &function.conts[label];
        let under_cold = graph.dominator(label).is_some_and(|dominator| cold.contains(dominator));
        translator.is_cold = label != Function::ENTRY
            && (cont.cold || under_cold || matches!(cont.exit, Exit::Fail(..)));
        cold.extend(translator.is_cold.then_some(label));
        translator.cont(label, &graph, &liveness);
    }
    translator.builder.seal_all_blocks();
    translator.builder.finalize(translator.unit.module.target_config());
}

/// The results that a loop uses, and that are computed before it.
fn loop_invariants(function: &Function, graph: &Graph) -> EntitySet<Var> {
    let (loops, definitions) = (Loops::of(graph), Definitions::of(function));
    let mut invariants = EntitySet::new();
    for &label in graph.order() {
        let Some(header) = loops.header_of(label) else { continue };
        let is_before = |home: Label| graph.position(home) < graph.position(header);
        invariants.extend(function.conts[label].uses().filter(|&var| {
            matches!(definitions.prim(var.into()), Some((prim, _)) if !prim.is_test())
                && definitions.home(var.into()).is_some_and(is_before)
        }));
    }
    invariants
}

pub(super) struct Translator<'a, 'u> {
    pub(super) unit: &'a mut Unit<'u>,
    pub(super) function: &'a Function,
    pub(super) builder: FunctionBuilder<'a>,
    pub(super) roots: Roots,
    blocks: SecondaryMap<Label, Option<Block>>,
    /// Where the roots are when each continuation starts. The first edge to it decides.
    arrivals: SecondaryMap<Label, Option<Spills>>,
    /// The result of each test as a condition, which saves a branch from comparing it with 0.
    pub(super) flags: FxHashMap<Var, Value>,
    /// The signature of the runtime's functions of each arity.
    signatures: FxHashMap<usize, SigRef>,
    invariants: EntitySet<Var>,
    anchor: Option<StackSlot>,
    is_cold: bool,
}

impl Translator<'_, '_> {
    fn cont(&mut self, label: Label, graph: &Graph, liveness: &Liveness) {
        let cont = &self.function.conts[label];
        let block = self.block(label);
        self.builder.switch_to_block(block);
        if !graph.heads_cycle(label) {
            self.builder.seal_block(block);
        }
        if self.is_cold {
            self.builder.set_cold_block(block);
        }
        self.roots.enter(liveness.live_in(label), self.arrivals[label].get_or_insert_default());
        for (index, &param) in cont.params.iter().enumerate() {
            self.define(param, self.builder.block_params(block)[index]);
        }
        let mut deaths = liveness.deaths(self.function, label).into_iter();
        let mut next_deaths = || deaths.next().expect("each step has its deaths");
        self.roots.forget(&next_deaths());
        let calls =
            |cont: &kleene_ir::Cont| matches!(cont.exit, Exit::Call { next: Next::Cont(_), .. });
        if label == Function::ENTRY && self.function.conts.values().any(calls) {
            self.check_stack();
        }

        for inst in &cont.body {
            let (args, dying) = (self.values(&inst.args), next_deaths());
            self.roots.forget(&dying);
            let value = self.inst(inst, &args);
            if let Some((result, value)) = inst.result.zip(value) {
                self.define(result, value);
                if self.invariants.contains(result) {
                    self.anchor(value);
                }
                self.roots.forget(&dying);
            }
        }
        let args = self.values(cont.exit.atoms());
        self.roots.forget(&next_deaths());
        self.exit(&cont.exit, &args);
    }

    fn inst(&mut self, inst: &Inst, args: &[Value]) -> Option<Value> {
        match inst.op {
            Op::Prim(prim) => self.prim(prim, inst, args),
            Op::GetGlobal(global) => Some(self.load_context(self.unit.global_offset(global))),
            Op::SetGlobal(global) => {
                let (context, offset) = (self.context(), self.unit.global_offset(global));
                self.builder.ins().store(MemFlagsData::trusted(), args[0], context, offset);
                None
            }
            Op::Get(_) | Op::Set(_) => unreachable!("the pipeline for registers leaves no slots"),
        }
    }

    fn exit(&mut self, exit: &Exit, args: &[Value]) {
        match *exit {
            Exit::Jump(target, _) => {
                // What a seldom-taken path has spilled should not bind the usual one.
                let usual = || if self.is_cold { Spills::default() } else { self.roots.spills() };
                let expected = self.arrivals[target].get_or_insert_with(usual);
                self.roots.conform(&mut self.builder, expected);
                self.jump(target, args);
            }
            Exit::Branch(condition, targets) => {
                let condition = self.condition(condition, args[0]);
                targets
                    .iter()
                    .for_each(|&target| self.arrivals[target] = Some(self.roots.spills()));
                let [then, otherwise] = targets.map(|target| self.block(target));
                self.builder.ins().brif(condition, then, &[], otherwise, &[]);
            }
            Exit::Call { callee, next, .. } => {
                let callee = self
                    .unit
                    .module
                    .declare_func_in_func(self.unit.functions[callee], self.builder.func);
                let Next::Cont(next) = next else {
                    self.builder.ins().return_call(callee, args);
                    return;
                };
                let result = self
                    .roots
                    .across(&mut self.builder, |builder| builder.ins().call(callee, args));
                self.arrivals[next] = Some(self.roots.spills());
                self.jump(next, &[result]);
            }
            Exit::Return(_) => drop(self.builder.ins().return_(args)),
            Exit::Fail(_, place) => {
                self.serve(Service::Fail, args, place, false);
                self.builder.ins().trap(TrapCode::unwrap_user(1));
            }
        }
    }

    /// Cranelift computes a value where it is first needed, even if that is inside a loop. A store
    /// that nothing reads makes it needed here.
    fn anchor(&mut self, value: Value) {
        let word = StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3);
        let slot = *self.anchor.get_or_insert_with(|| self.builder.create_sized_stack_slot(word));
        self.builder.ins().stack_store(I64, value, slot, 0);
    }

    /// A function that calls nothing, or only in tail position, fits in the stack's slack.
    fn check_stack(&mut self) {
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
        let place = i64::from(place.line) << 32 | i64::from(place.column);
        let mut all =
            [0, 0, service as i64, place].map(|word| self.builder.ins().iconst(I64, word));
        all[..args.len()].copy_from_slice(args);
        let (signature, callee) = self.runtime_function(offset_of!(Context, serve), all.len());
        let call =
            |builder: &mut FunctionBuilder| builder.ins().call_indirect(signature, callee, &all);
        if may_collect {
            return self.roots.across(&mut self.builder, call);
        }
        let call = call(&mut self.builder);
        self.builder.inst_results(call)[0]
    }

    fn runtime_function(&mut self, field: usize, arity: usize) -> (SigRef, Value) {
        let signature = *self.signatures.entry(arity).or_insert_with(|| {
            let mut signature = self.unit.module.make_signature();
            signature.params = vec![AbiParam::new(I64); arity];
            signature.returns = vec![AbiParam::new(I64)];
            self.builder.import_signature(signature)
        });
        (signature, self.load_context(field as i32))
    }

    fn context(&mut self) -> Value {
        self.builder.ins().get_pinned_reg(I64)
    }

    fn load_context(&mut self, offset: i32) -> Value {
        let context = self.context();
        self.builder.ins().load(I64, MemFlagsData::trusted(), context, offset)
    }

    fn define(&mut self, var: Var, value: Value) {
        self.roots.define(&mut self.builder, var, value);
    }

    fn values(&mut self, atoms: &[Atom]) -> Vec<Value> {
        let value = |atom: &Atom| match *atom {
            Atom::Var(var) => self.roots.value(&mut self.builder, var),
            Atom::Int(n) => self.builder.ins().iconst(I64, kleene_runtime::Value::small(n).0),
            Atom::Const(id) => {
                let (context, offset) = (self.context(), self.unit.constant_offset(id));
                self.builder.ins().iadd_imm_s(context, offset)
            }
        };
        atoms.iter().map(value).collect()
    }

    /// Something that is 0 exactly when `atom`, whose value is `value`, is.
    pub(super) fn condition(&self, atom: Atom, value: Value) -> Value {
        atom.as_var().and_then(|var| self.flags.get(&var).copied()).unwrap_or(value)
    }

    fn block(&mut self, label: Label) -> Block {
        *self.blocks[label].get_or_insert_with(|| {
            let block = self.builder.create_block();
            for _ in &self.function.conts[label].params {
                self.builder.append_block_param(block, I64);
            }
            block
        })
    }

    fn jump(&mut self, target: Label, args: &[Value]) {
        let block = self.block(target);
        self.jump_to_block(block, args);
    }

    pub(super) fn jump_to_block(&mut self, block: Block, args: &[Value]) {
        self.builder
            .ins()
            .jump(block, &args.iter().map(|&arg| BlockArg::Value(arg)).collect::<Vec<_>>());
    }

    /// A block for a part of the current continuation.
    pub(super) fn new_block(&mut self) -> Block {
        if self.is_cold { self.cold_block() } else { self.builder.create_block() }
    }

    pub(super) fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Goes on in a block that has all its predecessors.
    pub(super) fn go_on(&mut self, block: Block) {
        self.builder.switch_to_block(block);
        self.builder.seal_block(block);
    }
}
