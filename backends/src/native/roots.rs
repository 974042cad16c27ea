//! Keeps track of the variables that may point into the heap, and spills them around calls.
//!
//! The collector finds roots only in the stack frame, and may move what they point at. So a root
//! is stored before a call, unless it already is, and is loaded again when it is next used.
//! Cranelift can do this itself, but stores each value where it is defined, on fast paths too.

use std::collections::BTreeMap;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    Inst, InstBuilder, StackSlot, StackSlotData, StackSlotKind, UserStackMapEntry, Value,
};
use cranelift_entity::SecondaryMap;
use cranelift_frontend::{FunctionBuilder, Variable};
use kleene_ir::Var;
use rustc_hash::FxHashMap;

use crate::cells::Cells;

/// With more roots than this in registers, each slow path would repeat too much spilling.
const MOST_IN_REGISTERS: usize = 12;

/// Where the value of a root is.
#[derive(Clone, Copy, Default, PartialEq)]
enum Whereabouts {
    #[default]
    Register,
    Both,
    Frame,
}

/// The whereabouts of the live roots at some point. One that is not listed is in a register.
#[derive(Clone, Default)]
pub(super) struct Spills(BTreeMap<Var, Whereabouts>);

#[derive(Clone, Copy)]
enum Definition {
    /// A value that the collector cannot change.
    Fixed(Value),
    /// A root, which each load defines anew.
    Reloaded(Variable),
}

pub(super) struct Roots {
    /// Every root has a cell, and no other variable does.
    cells: Cells,
    slots: FxHashMap<u32, StackSlot>,
    definitions: SecondaryMap<Var, Option<Definition>>,
    live: BTreeMap<Var, Whereabouts>,
}

impl Roots {
    pub(super) fn new(cells: Cells) -> Roots {
        Roots {
            cells,
            slots: FxHashMap::default(),
            definitions: SecondaryMap::new(),
            live: BTreeMap::new(),
        }
    }

    /// Starts a continuation.
    pub(super) fn enter(&mut self, live: &[Var], spills: &Spills) {
        self.live = live.iter().map(|&var| (var, spills.of(var))).collect();
    }

    pub(super) fn spills(&self) -> Spills {
        let spilled =
            self.live.iter().filter(|(_, whereabouts)| **whereabouts != Whereabouts::Register);
        Spills(spilled.map(|(&var, &whereabouts)| (var, whereabouts)).collect())
    }

    pub(super) fn define(&mut self, builder: &mut FunctionBuilder, var: Var, value: Value) {
        self.definitions[var] = Some(if self.cells[var].is_some() {
            let variable = builder.declare_var(I64);
            builder.def_var(variable, value);
            self.live.insert(var, Whereabouts::Register);
            Definition::Reloaded(variable)
        } else {
            Definition::Fixed(value)
        });
    }

    pub(super) fn value(&mut self, builder: &mut FunctionBuilder, var: Var) -> Value {
        match self.definitions[var].expect("a definition comes before its uses") {
            Definition::Fixed(value) => value,
            Definition::Reloaded(variable) => {
                if self.live[&var] == Whereabouts::Frame {
                    self.bring(builder, var, Whereabouts::Both);
                }
                builder.use_var(variable)
            }
        }
    }

    pub(super) fn forget(&mut self, dead: &[Var]) {
        for var in dead {
            self.live.remove(var);
        }
    }

    /// Makes a call during which the collector may run.
    pub(super) fn across(
        &mut self,
        builder: &mut FunctionBuilder,
        call: impl FnOnce(&mut FunctionBuilder) -> Inst,
    ) -> Inst {
        self.spill_all(builder);
        let call = call(builder);
        for var in self.live_vars() {
            let entry = UserStackMapEntry { ty: I64, slot: self.slot(builder, var), offset: 0 };
            builder.func.dfg.append_user_stack_map_entry(call, entry);
        }
        call
    }

    /// Spills ahead of a slow path, if that path would otherwise have much to spill.
    pub(super) fn relieve(&mut self, builder: &mut FunctionBuilder) {
        if self.live.values().filter(|&&place| place != Whereabouts::Frame).count()
            > MOST_IN_REGISTERS
        {
            self.spill_all(builder);
        }
    }

    /// Puts each root where `expected` has it.
    pub(super) fn conform(&mut self, builder: &mut FunctionBuilder, expected: &Spills) {
        self.live_vars().into_iter().for_each(|var| self.bring(builder, var, expected.of(var)));
    }

    fn spill_all(&mut self, builder: &mut FunctionBuilder) {
        self.live_vars().into_iter().for_each(|var| self.bring(builder, var, Whereabouts::Frame));
    }

    fn bring(&mut self, builder: &mut FunctionBuilder, var: Var, wanted: Whereabouts) {
        let from = self.live.insert(var, wanted);
        let Some(Definition::Reloaded(variable)) = self.definitions[var] else { return };
        if from == Some(Whereabouts::Register) && wanted != Whereabouts::Register {
            let (value, slot) = (builder.use_var(variable), self.slot(builder, var));
            builder.ins().stack_store(I64, value, slot, 0);
        } else if from == Some(Whereabouts::Frame) && wanted != Whereabouts::Frame {
            let slot = self.slot(builder, var);
            let value = builder.ins().stack_load(I64, I64, slot, 0);
            builder.def_var(variable, value);
        }
    }

    fn slot(&mut self, builder: &mut FunctionBuilder, var: Var) -> StackSlot {
        let word = StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3);
        let cell = self.cells[var].expect("a root has a cell");
        *self.slots.entry(cell).or_insert_with(|| builder.create_sized_stack_slot(word))
    }

    fn live_vars(&self) -> Vec<Var> {
        self.live.keys().copied().collect()
    }
}

impl Spills {
    fn of(&self, var: Var) -> Whereabouts {
        self.0.get(&var).copied().unwrap_or_default()
    }
}
