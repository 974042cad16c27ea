//! Generates stack code from the IR.
//!
//! The main function becomes the top level of the listing, and keeps its slots and variables in
//! RAM, after the globals. Another function keeps them in the cells of its frame.

use std::collections::BTreeMap;

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap, SecondaryMap};
use kleene_ir::analysis::{Graph, Liveness, use_counts};
use kleene_ir::passes::{self, Level, Target};
use kleene_ir::{
    Atom, Callee, ConstId, Constant, Data, Exit, FuncId, Function, Inputs, Inst, Label, Next, Op,
    Place, Program, Slot, Var,
};

use super::Assembly;
use super::instr::{Instr, Literal, jump_offset};
use super::schedule::{Task, schedule};
use crate::cells::{self, Cells};
use crate::signature;

/// Finding an order for more copies than this is not worth the time; they all go over the stack.
const MOST_ORDERED_COPIES: usize = 32;

/// Optimises a verified program and translates it for the stack machine.
pub fn compile(mut program: Program, level: Level) -> Assembly {
    let target = if needs_no_extension(&program) { Target::BasicStack } else { Target::Stack };
    passes::optimise(&mut program, level, target);
    let mut assembly = Assembly {
        file: program.file.clone(),
        further_files: program.further_files.clone(),
        instrs: Vec::new(),
        places: Vec::new(),
        ram: None,
    };
    if program.inputs != Inputs::Nothing {
        assembly.instrs.push(Instr::Input(signature(&program.inputs).to_string()));
        assembly.places.push(Place::NONE);
    }
    let names = Names { functions: program.function_names(), data: program.constants_in_use() };
    program.functions.keys().for_each(|id| generate(&program, id, &names, &mut assembly));
    for (&id, name) in &names.data {
        if let (Constant::Data(Data { tag, values, .. }), Some(name)) =
            (&program.constants[id], name)
        {
            let values = values.iter().map(|&value| names.literal(&program, value)).collect();
            assembly.instrs.push(Instr::Data { name: name.clone(), tag: *tag, values });
            assembly.places.push(Place::NONE);
        }
    }
    assembly
}

struct Names {
    functions: PrimaryMap<FuncId, String>,
    data: BTreeMap<ConstId, Option<String>>,
}

impl Names {
    fn literal(&self, program: &Program, constant: Atom) -> Literal {
        match constant {
            Atom::Var(_) => unreachable!("a variable is no constant"),
            Atom::Int(n) => Literal::Integer(n.into()),
            Atom::Token(token) => Literal::Token(token),
            Atom::Const(id) => match &program.constants[id] {
                Constant::Integer(n) => Literal::Integer(n.clone()),
                Constant::Text(text) => Literal::Text(text.clone()),
                Constant::Float(bits) => Literal::Float(*bits),
                Constant::Data(_) => Literal::Data(self.data[&id].clone().unwrap_or_default()),
            },
        }
    }
}

/// What the textbook's instructions can do unoptimised, they must still do when it is optimised.
fn needs_no_extension(program: &Program) -> bool {
    let is_textbook = |inst: &Inst| match inst.op {
        Op::Prim(prim) => Instr::performing(prim).is_textbook(),
        other => other.arity().is_some(),
    };
    let conts = || program.functions.values().flat_map(|function| function.conts.values());
    program.functions.len() == 1 && conts().all(|cont| cont.body.iter().all(is_textbook))
}

fn generate(program: &Program, id: FuncId, names: &Names, assembly: &mut Assembly) {
    let function = &program.functions[id];
    let is_main = id == Program::MAIN;
    let graph = Graph::of(function);
    // What seldom runs goes last, so that the usual path reads straight through.
    let (mut layout, cold) = (graph.order().to_vec(), graph.cold(function));
    layout.sort_by_key(|&label| cold.contains(label));
    let uses = use_counts(function);
    let mut in_cells = EntitySet::new();
    let mut schedules = Vec::new();
    for &label in &layout {
        let cont = &function.conts[label];
        let wanted = match &cont.exit {
            Exit::Jump(..) => &[],
            Exit::Return(_) if is_main => &[],
            exit => exit.atoms(),
        };
        let tasks = schedule(&cont.body, wanted, &uses);
        let stored = tasks
            .iter()
            .filter_map(|task| if let Task::Store(var) = task { Some(var) } else { None });
        in_cells.extend(stored.chain(&cont.params).copied());
        schedules.push(tasks);
    }
    let in_cell = |var| in_cells.contains(var);
    let cells = cells::assign(function, &graph, &Liveness::of(function, &graph, in_cell), in_cell);

    let mut generator =
        Generator { program, function, is_main, names, cells, assembly, jumps: Vec::new() };
    if !is_main {
        generator.emit(Instr::Func {
            name: names.functions[id].clone(),
            arity: count(function.params()),
        });
    }
    let mut positions = SecondaryMap::new();
    for (index, (&label, tasks)) in layout.iter().zip(schedules).enumerate() {
        positions[label] = generator.assembly.instrs.len();
        let is_handler = |&from: &Label| matches!(function.conts[from].exit, Exit::Call { next: Next::Try([_, to]), .. } if to == label);
        if graph.predecessors(label).iter().any(is_handler) {
            generator.task(Task::Store(function.conts[label].params[0]));
        }
        tasks.into_iter().for_each(|task| generator.task(task));
        generator.exit(&function.conts[label].exit, layout.get(index + 1).copied());
    }
    let end = generator.assembly.instrs.len();
    for (position, target) in generator.jumps {
        if let Instr::Jmp(offset) | Instr::Jmpz(offset) | Instr::Catch(offset) =
            &mut assembly.instrs[position]
        {
            *offset = jump_offset(position, target.map_or(end, |label| positions[label]));
        }
    }
}

struct Generator<'a> {
    program: &'a Program,
    function: &'a Function,
    is_main: bool,
    names: &'a Names,
    cells: Cells,
    assembly: &'a mut Assembly,
    /// The position of each jump, and its target. No target is the end of the function.
    jumps: Vec<(usize, Option<Label>)>,
}

impl Generator<'_> {
    fn task(&mut self, task: Task) {
        match task {
            Task::Push(atom) => self.push(atom),
            Task::Store(var) => self.store(self.var_cell(var)),
            Task::Apply(&Inst { op, place, ref args, .. }) => match op {
                Op::Prim(prim) => self.emit_at(Instr::performing(prim), place),
                Op::Make(tag) => self.emit(Instr::Make { tag, count: count(args) }),
                Op::Closure(function) => self.emit(Instr::Closure {
                    name: self.names.functions[function].clone(),
                    count: count(args),
                }),
                Op::Get(slot) => self.load(self.slot_cell(slot)),
                Op::Set(slot) => self.store(self.slot_cell(slot)),
                Op::GetGlobal(global) => self.emit(Instr::Get(global.index().into())),
                Op::SetGlobal(global) => self.emit(Instr::Set(global.index().into())),
            },
        }
    }

    /// The exit's operands are on the stack, except those of a jump.
    fn exit(&mut self, exit: &Exit, following: Option<Label>) {
        match *exit {
            Exit::Jump(target, ref args) => {
                self.pass(args, target);
                self.go_to(Some(target), following);
            }
            Exit::Branch(_, [then, otherwise]) if following == Some(otherwise) => {
                self.emit(Instr::Not);
                self.jump(Instr::Jmpz(0.into()), Some(then));
            }
            Exit::Branch(_, [then, otherwise]) => {
                self.jump(Instr::Jmpz(0.into()), Some(otherwise));
                self.go_to(Some(then), following);
            }
            Exit::Call { callee, next: Next::Cont(next) | Next::Try([next, _]), .. } => {
                self.call(callee, exit.atoms(), false);
                if let &[_, handler] = exit.targets() {
                    self.jump(Instr::Catch(0.into()), Some(handler));
                }
                self.store(self.var_cell(self.function.conts[next].params[0]));
                self.go_to(Some(next), following);
            }
            Exit::Call { callee, .. } if self.is_main => {
                self.call(callee, exit.atoms(), false);
                self.store(0);
                self.go_to(None, following);
            }
            Exit::Call { callee, .. } => self.call(callee, exit.atoms(), true),
            Exit::Return(_) if self.is_main => self.go_to(None, following),
            Exit::Return(_) => self.emit(Instr::Ret),
            Exit::Raise(_) => self.emit(Instr::Raise),
            Exit::Fail(_, place) => self.emit_at(Instr::Fail, place),
        }
    }

    /// Copies arguments to parameters, as if all at once.
    fn pass(&mut self, args: &[Atom], target: Label) {
        let params = self.function.conts[target].params.iter().map(|&param| self.var_cell(param));
        let mut copies: Vec<(Atom, Option<u32>, u32)> = (args.iter().zip(params))
            .map(|(&arg, to)| (arg, arg.as_var().map(|var| self.var_cell(var)), to))
            .filter(|&(_, from, to)| from != Some(to))
            .collect();
        let is_read = |copies: &[(Atom, Option<u32>, u32)], cell| {
            copies.iter().any(|copy| copy.1 == Some(cell))
        };
        while copies.len() <= MOST_ORDERED_COPIES
            && let Some(index) = copies.iter().position(|&(_, _, to)| !is_read(&copies, to))
        {
            let (arg, _, to) = copies.remove(index);
            self.push(arg);
            self.store(to);
        }
        copies.iter().for_each(|&(arg, ..)| self.push(arg));
        copies.iter().rev().for_each(|&(.., to)| self.store(to));
    }

    fn push(&mut self, atom: Atom) {
        match atom {
            Atom::Var(var) => self.load(self.var_cell(var)),
            constant => self.emit(match self.names.literal(self.program, constant) {
                Literal::Integer(n) => Instr::Push(n),
                Literal::Text(text) => Instr::Text(text),
                other => Instr::Const(other),
            }),
        }
    }

    fn call(&mut self, callee: Callee, args: &[Atom], is_tail: bool) {
        self.emit(match (callee, is_tail) {
            (Callee::Known(function), false) => Instr::Call(self.names.functions[function].clone()),
            (Callee::Known(function), true) => {
                Instr::TailCall(self.names.functions[function].clone())
            }
            (Callee::Closure, false) => Instr::Apply(count(args)),
            (Callee::Closure, true) => Instr::TailApply(count(args)),
        });
    }

    /// A function's cells hold its parameters, then its slots, then its other variables.
    fn slot_cell(&self, slot: Slot) -> u32 {
        self.function.params().len() as u32 + slot.as_u32()
    }

    fn var_cell(&self, var: Var) -> u32 {
        let cell = self.cells[var].expect("what is not on the stack has a cell");
        if (cell as usize) < self.function.params().len() {
            cell
        } else {
            cell + self.function.slots
        }
    }

    fn load(&mut self, cell: u32) {
        let address = self.program.globals.len() + cell as usize;
        self.emit(if self.is_main { Instr::Get(address.into()) } else { Instr::Load(cell) });
    }

    fn store(&mut self, cell: u32) {
        let address = self.program.globals.len() + cell as usize;
        self.emit(if self.is_main { Instr::Set(address.into()) } else { Instr::Store(cell) });
    }

    fn go_to(&mut self, target: Option<Label>, following: Option<Label>) {
        if target != following {
            self.jump(Instr::Jmp(0.into()), target);
        }
    }

    fn jump(&mut self, instr: Instr, target: Option<Label>) {
        self.jumps.push((self.assembly.instrs.len(), target));
        self.emit(instr);
    }

    fn emit(&mut self, instr: Instr) {
        self.emit_at(instr, Place::NONE);
    }

    fn emit_at(&mut self, instr: Instr, place: Place) {
        self.assembly.instrs.push(instr);
        self.assembly.places.push(place);
    }
}

fn count<T>(items: &[T]) -> u16 {
    items.len().try_into().expect("front ends keep within `Function::MOST_PARAMS`")
}
