//! Translates a file to the IR, step by step. Turning its loops into arithmetic is the optimiser's job.
//!
//! A subprogram is a function of the inputs that it mentions.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;
use kleene_ir::{Atom, Builder, Fact, FuncId, Inputs, Op, Prim, Slot};
use rustc_hash::FxHashMap;

use crate::ast::{File, Instr, Label, Program, Start, Variable};
use kleene_common::Source;
use kleene_common::compiled::{Compiled, argument};

pub(crate) fn lower(file: &File, source: &Source) -> kleene_ir::Program {
    let mut lowering = Lowering::of_subprograms(file, source.name());
    let input = |ir: &mut Builder, index: usize| match &file.start {
        Start::Call(inputs) => inputs.get(index).map_or(Atom::Int(0), |input| ir.integer(input)),
        _ => argument(ir, index),
    };
    if let Start::Session { variables, given } = &file.start {
        lowering.entry(&file.main, variables, given);
    } else {
        let inputs = file.main.inputs().into_iter();
        let inputs = inputs.map(|index| input(&mut lowering.ir, index as usize - 1)).collect();
        let result = lowering.program(&file.main, inputs);
        lowering.ir.perform(Prim::Print, &[result]);
    }
    lowering.ir.finish()
}

/// The subprograms, for a view to call.
pub(crate) fn subprograms(file: &File) -> Compiled {
    let Lowering { ir, functions } = Lowering::of_subprograms(file, "");
    Compiled::new(ir, &functions.iter().map(|(id, inputs)| (*id, inputs.len())).collect::<Vec<_>>())
}

struct Lowering {
    ir: Builder,
    /// Each subprogram's function, and the indices of the inputs that it takes.
    functions: Vec<(FuncId, Vec<u64>)>,
}

impl Lowering {
    fn of_subprograms(file: &File, name: &str) -> Lowering {
        let mut lowering =
            Lowering { ir: Builder::new(name, Inputs::Naturals), functions: Vec::new() };
        for program in &file.programs {
            let inputs = program.inputs();
            let id = lowering.ir.declare(program.name, inputs.len());
            let (params, outer) = lowering.ir.enter(id);
            let result = lowering.program(program, params);
            lowering.ir.ret(result);
            lowering.ir.leave(outer);
            lowering.functions.push((id, inputs));
        }
        lowering
    }

    /// Gives the final Y. The inputs come first in snapshot order, and a slot starts as 0.
    fn program(&mut self, program: &Program, inputs: Vec<Atom>) -> Atom {
        let ir = &mut self.ir;
        let slots: BTreeMap<Variable, Slot> =
            program.variables().into_iter().map(|v| (v, ir.new_slot())).collect();
        for (&slot, input) in slots.values().zip(inputs) {
            ir.assume(input, Fact::NonNegative);
            ir.set(slot, input);
        }
        self.lines(program, &slots);
        self.ir.get(slots[&Variable::Y])
    }

    /// Runs instructions on the variables of a session, and prints them all.
    fn entry(
        &mut self,
        main: &Program,
        variables: &BTreeSet<Variable>,
        given: &BTreeMap<Variable, IBig>,
    ) {
        if main.lines.is_empty() && given.is_empty() {
            return;
        }
        let (ir, mut slots) = (&mut self.ir, BTreeMap::new());
        for &variable in variables {
            let global = ir.shared_global(&variable.to_string());
            let kept = ir.prim(Op::GetGlobal(global), &[]);
            let is_set = ir.prim(Prim::IsInteger, &[kept]);
            let (slot, join, unset) = (ir.new_slot(), ir.new_cont(1), ir.when(is_set));
            ir.jump(join, &[kept]);
            ir.resume(unset);
            let value = ir.fall_into(join, &[Atom::Int(0)])[0];
            ir.assume(value, Fact::NonNegative);
            ir.set(slot, value);
            slots.insert(variable, slot);
        }
        for (variable, value) in given {
            let value = ir.integer(value);
            ir.set(slots[variable], value);
        }
        self.lines(main, &slots);
        let ir = &mut self.ir;
        for (index, (variable, slot)) in slots.into_iter().enumerate() {
            let (global, value) = (ir.shared_global(&variable.to_string()), ir.get(slot));
            ir.perform(Op::SetGlobal(global), &[value]);
            let name = ir.text(format!("{}{variable} = ", if index == 0 { "{" } else { ", " }));
            [name, value].into_iter().for_each(|part| ir.perform(Prim::Write, &[part]));
        }
        let close = ir.text("}\n");
        ir.perform(Prim::Write, &[close]);
    }

    fn lines(&mut self, program: &Program, slots: &BTreeMap<Variable, Slot>) {
        let ir = &mut self.ir;
        let (targets, halt) = (program.targets(), ir.new_cont(0));
        let mut starts = FxHashMap::default();
        let mut start_of = |ir: &mut Builder, label: &Label| match targets.get(label) {
            Some(&line) => *starts.entry(line).or_insert_with(|| ir.new_cont(0)),
            None => halt,
        };

        for (index, line) in program.lines.iter().enumerate() {
            if let Some(label) = line.label.filter(|label| targets[label] == index) {
                let start = start_of(ir, &label);
                ir.fall_into(start, &[]);
            }
            let (variable, value) = match &line.instr {
                Instr::Keep(_) => continue,
                Instr::Clear(variable) => (variable, Atom::Int(0)),
                Instr::Copy(to, from) => (to, ir.get(slots[from])),
                Instr::Increment(variable) | Instr::Decrement(variable) => {
                    let prim =
                        if let Instr::Increment(_) = line.instr { Prim::Add } else { Prim::Monus };
                    let value = ir.get(slots[variable]);
                    (variable, ir.prim(prim, &[value, Atom::Int(1)]))
                }
                Instr::Call(to, call) => {
                    let (callee, inputs) = &self.functions[call.program];
                    let args = inputs.iter().map(|&input| {
                        call.arg(input).map_or(Atom::Int(0), |arg| ir.get(slots[&arg]))
                    });
                    let args: Vec<Atom> = args.collect();
                    let result = ir.call(*callee, &args);
                    (to, ir.assume(result, Fact::NonNegative))
                }
                Instr::Goto(label) => {
                    let target = start_of(ir, label);
                    ir.jump(target, &[]);
                    continue;
                }
                Instr::IfNonZero(variable, label) | Instr::IfZero(variable, label) => {
                    let mut jumps = ir.get(slots[variable]);
                    if let Instr::IfZero(..) = line.instr {
                        jumps = ir.prim(Prim::Not, &[jumps]);
                    }
                    let (target, goes_on) = (start_of(ir, label), ir.when(jumps));
                    ir.jump(target, &[]);
                    ir.resume(goes_on);
                    continue;
                }
            };
            ir.set(slots[variable], value);
        }
        ir.fall_into(halt, &[]);
    }
}
