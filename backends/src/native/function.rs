//! Translates one function's control flow to Cranelift's IR.

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    self as clif, Block, BlockArg, InstBuilder, MemFlagsData, SigRef, Signature, StackSlot,
    StackSlotData, StackSlotKind, TrapCode, Value,
};
use cranelift_entity::{EntitySet, SecondaryMap};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::Module;
use kleene_ir::analysis::{Definitions, Graph, Liveness, Loops, use_counts};
use kleene_ir::{Atom, Exit, Fact, FuncId, Function, Inst, Label, Next, Op, Prim, Var};
use kleene_runtime::Service;
use rustc_hash::FxHashMap;

use super::module::{Job, Symbol, Unit};
use super::objects::Claim;
use super::roots::{Roots, Spills};
use super::untagged;
use crate::cells;
use crate::image::Laid;

/// Gives the functions that this one refers to, each with the symbol that it uses.
pub(super) fn translate(
    unit: &Unit,
    module: &mut dyn Module,
    job: Job,
    into: &mut clif::Function,
    scratch: &mut FunctionBuilderContext,
) -> Vec<(FuncId, Symbol)> {
    let function = job.function;
    let graph = Graph::of(function);
    let loops = Loops::of(&graph);
    let definitions = Definitions::of(function);
    let may_point = |var: Var| {
        function.vars[var] < Fact::Small
            && !definitions.prim(var.into()).is_some_and(|it| it.0.is_test())
    };
    let liveness = Liveness::of(function, &graph, may_point);
    let roots = Roots::new(cells::assign(function, &graph, &liveness, may_point));
    let mut translator = Translator {
        unit,
        module,
        job,
        needed: Vec::new(),
        function,
        builder: FunctionBuilder::new(into, scratch),
        roots,
        blocks: SecondaryMap::new(),
        arrivals: SecondaryMap::new(),
        flags: FxHashMap::default(),
        claim: Claim::default(),
        loops: &loops,
        definitions: &definitions,
        untagged: untagged::choose(function, &graph, &loops),
        checked: FxHashMap::default(),
        graph: &graph,
        label: Function::ENTRY,
        uses: use_counts(function),
        invariants: loop_invariants(function, &graph, &loops, &definitions),
        anchor: None,
        context: None,
        signatures: FxHashMap::default(),
        handler_slot: None,
        handles_in_loop: graph.order().iter().any(|&label| {
            loops.header_of(label).is_some()
                && matches!(function.conts[label].exit, Exit::Call { next: Next::Try(_), .. })
        }),
        is_cold: false,
    };

    let cold = graph.cold(function);
    for &label in graph.order() {
        translator.is_cold = cold.contains(label);
        translator.label = label;
        translator.cont(label, &liveness);
    }
    translator.builder.seal_all_blocks();
    translator.builder.finalize(translator.module.target_config());
    translator.needed
}

/// The results that a loop uses, and that are computed before it.
fn loop_invariants(
    function: &Function,
    graph: &Graph,
    loops: &Loops,
    definitions: &Definitions,
) -> EntitySet<Var> {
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

pub(super) struct Translator<'a> {
    pub(super) unit: &'a Unit,
    pub(super) module: &'a mut dyn Module,
    pub(super) job: Job<'a>,
    pub(super) needed: Vec<(FuncId, Symbol)>,
    pub(super) function: &'a Function,
    pub(super) builder: FunctionBuilder<'a>,
    pub(super) roots: Roots,
    blocks: SecondaryMap<Label, Option<Block>>,
    /// Where the roots are when each continuation starts. The first edge to it decides.
    arrivals: SecondaryMap<Label, Option<Spills>>,
    /// The result of each test as a condition, which saves a branch from comparing it with 0.
    pub(super) flags: FxHashMap<Var, Value>,
    pub(super) signatures: FxHashMap<Signature, SigRef>,
    /// The frame's link in the chain of handlers.
    pub(super) handler_slot: Option<StackSlot>,
    /// Whether a loop uses it, so that it is best prepared once, at the start.
    pub(super) handles_in_loop: bool,
    /// The heap that the current continuation has claimed and not yet filled.
    pub(super) claim: Claim,
    pub(super) loops: &'a Loops,
    pub(super) definitions: &'a Definitions<'a>,
    pub(super) untagged: EntitySet<Var>,
    /// The sum, difference or product that each test of overflow has worked out, and where.
    pub(super) checked: FxHashMap<(Prim, Value, Value), (Label, Value)>,
    pub(super) graph: &'a Graph,
    /// The continuation that is being translated.
    pub(super) label: Label,
    pub(super) uses: SecondaryMap<Var, u32>,
    invariants: EntitySet<Var>,
    anchor: Option<StackSlot>,
    context: Option<(Block, Value)>,
    pub(super) is_cold: bool,
}

impl Translator<'_> {
    fn cont(&mut self, label: Label, liveness: &Liveness) {
        let cont = &self.function.conts[label];
        let block = self.block(label);
        self.builder.switch_to_block(block);
        if !self.graph.heads_cycle(label) {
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
        let calls = |cont: &kleene_ir::Cont| {
            matches!(cont.exit, Exit::Call { next: Next::Cont(_) | Next::Try(_), .. })
        };
        if label == Function::ENTRY && self.function.conts.values().any(calls) {
            self.check_stack();
            if self.handles_in_loop {
                self.prepare_handler();
            }
        }
        if let &[from] = self.graph.predecessors(label)
            && matches!(self.function.conts[from].exit, Exit::Call { next: Next::Try([after, _]), .. } if after == label)
        {
            self.drop_handler();
        }

        let fused = self.fused_test(label);
        let body = &cont.body[..cont.body.len() - usize::from(fused.is_some())];
        for (index, inst) in body.iter().enumerate() {
            // The operands must still be roots while room is made for an object.
            let object = self.allocate_for(&body[index..]);
            let dying = next_deaths();
            let value = if inst.result.is_some_and(|result| self.untagged.contains(result)) {
                Some(self.untagged_inst(inst))
            } else {
                let args = self.values(&inst.args);
                self.roots.forget(&dying);
                match object {
                    Some(object) => Some(self.fill(object, inst, &args)),
                    None => self.inst(inst, &args),
                }
            };
            if let Some((result, value)) = inst.result.zip(value) {
                self.define(result, value);
                if self.invariants.contains(result) {
                    self.anchor(value);
                }
                self.roots.forget(&dying);
            }
        }
        let args = match &cont.exit {
            Exit::Jump(target, args) => self.passed(args, *target),
            exit => self.values(fused.map_or(exit.atoms(), |test| &test.args)),
        };
        deaths.for_each(|dying| self.roots.forget(&dying));
        self.exit(label, &args);
    }

    fn inst(&mut self, inst: &Inst, args: &[Value]) -> Option<Value> {
        match inst.op {
            Op::Prim(prim) => self.prim(prim, inst, args),
            Op::GetGlobal(global) => Some(self.load_context(self.unit.global_offset(global))),
            Op::SetGlobal(global) => {
                self.store_context(args[0], self.unit.global_offset(global));
                None
            }
            Op::Make(_) | Op::Closure(_) => {
                unreachable!("objects are filled in where they are allocated")
            }
            Op::Get(_) | Op::Set(_) => unreachable!("the pipeline for registers leaves no slots"),
        }
    }

    fn exit(&mut self, label: Label, args: &[Value]) {
        match self.function.conts[label].exit {
            Exit::Jump(target, _) => {
                // What a seldom-taken path has spilled should not bind the usual one.
                let usual = || if self.is_cold { Spills::default() } else { self.roots.spills() };
                let expected = self.arrivals[target].get_or_insert_with(usual);
                self.roots.conform(&mut self.builder, expected);
                self.jump_to(target, args);
            }
            Exit::Branch(condition, targets) => {
                targets
                    .iter()
                    .for_each(|&target| self.arrivals[target] = Some(self.roots.spills()));
                self.branch(label, condition, args, targets);
            }
            Exit::Call { callee, next: Next::Return, .. } => self.tail_call(callee, args),
            Exit::Call { callee, next: Next::Cont(next), .. } => {
                let result = self.call(callee, args);
                self.arrivals[next] = Some(self.roots.spills());
                self.jump_to(next, &[result]);
            }
            Exit::Call { callee, next: Next::Try(targets), .. } => {
                let blocks = targets.map(|target| self.block(target));
                self.try_call(callee, args, blocks);
                targets
                    .iter()
                    .for_each(|&target| self.arrivals[target] = Some(self.roots.spills()));
            }
            Exit::Raise(_) => self.raise(args[0]),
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

    /// A copy of the pinned register would take another, so it is shared only within a block.
    pub(super) fn context(&mut self) -> Value {
        let block = self.builder.current_block();
        match self.context {
            Some((home, context)) if Some(home) == block => context,
            _ => {
                let context = self.builder.ins().get_pinned_reg(I64);
                self.context = block.map(|block| (block, context));
                context
            }
        }
    }

    pub(super) fn load_context(&mut self, offset: usize) -> Value {
        let context = self.context();
        self.builder.ins().load(I64, MemFlagsData::trusted(), context, offset as i32)
    }

    pub(super) fn store_context(&mut self, value: Value, offset: usize) {
        let context = self.context();
        self.builder.ins().store(MemFlagsData::trusted(), value, context, offset as i32);
    }

    fn define(&mut self, var: Var, value: Value) {
        self.roots.define(&mut self.builder, var, value);
    }

    fn values(&mut self, atoms: &[Atom]) -> Vec<Value> {
        atoms.iter().map(|&atom| self.value(atom)).collect()
    }

    pub(super) fn value(&mut self, atom: Atom) -> Value {
        let Atom::Var(var) = atom else {
            return match self.unit.constant(atom) {
                Laid::Immediate(value) => self.builder.ins().iconst(I64, value.0),
                Laid::Offset(offset) => {
                    let context = self.context();
                    self.builder.ins().iadd_imm_s(context, self.unit.image_offset() + offset)
                }
            };
        };
        let value = self.roots.value(&mut self.builder, var);
        if self.untagged.contains(var) { self.builder.ins().iadd(value, value) } else { value }
    }

    /// The values of `args`, each in the form that its parameter of `target` has.
    fn passed(&mut self, args: &[Atom], target: Label) -> Vec<Value> {
        let function = self.function;
        let passed = |(&arg, &param): (&Atom, &Var)| {
            if self.untagged.contains(param) {
                return self.untagged_value(arg);
            }
            let value = self.value(arg);
            if function.vars[param] == Fact::Unboxed { self.unbox(arg, value) } else { value }
        };
        args.iter().zip(&function.conts[target].params).map(passed).collect()
    }

    /// Something that is 0 exactly when `atom`, whose value is `value`, is.
    pub(super) fn condition(&self, atom: Atom, value: Value) -> Value {
        atom.as_var().and_then(|var| self.flags.get(&var).copied()).unwrap_or(value)
    }

    pub(super) fn block(&mut self, label: Label) -> Block {
        *self.blocks[label].get_or_insert_with(|| {
            let block = self.builder.create_block();
            for &param in &self.function.conts[label].params {
                let is_unboxed = self.function.vars[param] == Fact::Unboxed;
                self.builder.append_block_param(block, if is_unboxed { F64 } else { I64 });
            }
            block
        })
    }

    fn jump_to(&mut self, target: Label, args: &[Value]) {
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
