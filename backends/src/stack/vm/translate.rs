//! Turns stack code into register code.
//!
//! The translator runs the stack in its head. `GET` and `PUSH` make no operation: they leave a
//! note, which the instruction that pops it takes as its operand. A result goes straight to the
//! cell that the next `SET` names, and a comparison joins the `JMPZ` that tests it.

use std::ops::Range;

use kleene_ir::Prim;
use kleene_runtime::{Service, Value};

use super::cells::{Cells, Globals, Home};
use super::op::{Code, Live, Op, Opcode, Part, Site};
use crate::services::service;
use crate::stack::Assembly;
use crate::stack::instr::Instr;
use crate::stack::shape::Shape;

/// A longer chain of jumps to jumps is followed no further, as it may be a cycle.
const LONGEST_THREAD: usize = 8;

/// With `tracing`, nothing is fused, and a [`Opcode::Trace`] comes before each instruction.
pub(super) fn translate(assembly: &Assembly, shape: &Shape, tracing: bool) -> Code {
    let instrs = &assembly.instrs[..];
    let globals = Globals::of(&instrs[shape.sections[0].end..]);
    let mut code = Code { globals: globals.count(), ..Code::default() };
    let mut entries = vec![0; instrs.len() + 1];
    let mut calls = Vec::new();
    for (index, section) in shape.sections.iter().enumerate() {
        let arity = match instrs[section.clone()].first() {
            Some(&Instr::Func { arity, .. }) => u32::from(arity),
            _ => 0,
        };
        entries[section.start] = code.ops.len();
        let cells = Cells::of(instrs, section.clone(), arity, &globals);
        let deepest =
            shape.depths[section.clone()].iter().flatten().max().map_or(0, |&depth| depth);
        // No depth counts a last push that halts, or the spare operand of a service.
        let frame = (cells.count + deepest + 2) as usize;
        let largest = if index == 0 { &mut code.top_frame } else { &mut code.largest_frame };
        *largest = frame.max(*largest);

        let mut translator =
            Translator::new(instrs, shape, section.clone(), cells, &mut code, tracing);
        if index > 0 {
            translator.clear_cells(arity);
        }
        calls.extend(translator.section());
    }
    for (at, callee) in calls {
        code.ops[at].b = distance(at, entries[callee]);
    }
    code
}

fn distance(from: usize, to: usize) -> u32 {
    to.wrapping_sub(from) as u32
}

/// What a place on the stack holds.
#[derive(Clone, Copy, PartialEq)]
enum Note {
    /// The value is in the place's own register.
    Stacked,
    /// It is the one in this cell's register.
    Cell(u32),
    Constant(Value),
}

/// A value that has been popped.
#[derive(Clone, Copy)]
struct Operand {
    note: Note,
    /// The register of the place where it was.
    place: u32,
}

struct Translator<'a> {
    instrs: &'a [Instr],
    shape: &'a Shape<'a>,
    section: Range<usize>,
    cells: Cells,
    code: &'a mut Code,
    tracing: bool,
    /// The instruction being translated, and the first that it has not taken in.
    position: usize,
    next: usize,
    stack: Vec<Note>,
    /// For each position of the section, whether a jump leads there, and its first operation.
    is_target: Vec<bool>,
    starts: Vec<usize>,
    /// The index of each jump and each call, with the position that it leads to.
    jumps: Vec<(usize, usize)>,
    calls: Vec<(usize, usize)>,
}

impl<'a> Translator<'a> {
    fn new(
        instrs: &'a [Instr],
        shape: &'a Shape,
        section: Range<usize>,
        cells: Cells,
        code: &'a mut Code,
        tracing: bool,
    ) -> Translator<'a> {
        let mut translator = Translator {
            instrs,
            shape,
            cells,
            code,
            tracing,
            position: section.start,
            next: section.start,
            stack: Vec::new(),
            is_target: vec![tracing; section.len() + 1],
            starts: vec![0; section.len() + 1],
            jumps: Vec::new(),
            calls: Vec::new(),
            section,
        };
        for position in translator.section.clone() {
            if let Instr::Jmp(_) | Instr::Jmpz(_) = instrs[position] {
                let target = translator.target(position) - translator.section.start;
                translator.is_target[target] = true;
            }
        }
        translator
    }

    /// A new frame holds whatever earlier ones left, so a cell that may be read first needs its 0.
    fn clear_cells(&mut self, arity: u32) {
        let at_entry = Part { length: self.cells.count, mask: self.cells.live(self.section.start) };
        at_entry
            .live()
            .filter(|&cell| cell >= arity)
            .for_each(|cell| self.copy(Note::Constant(Value::ZERO), cell));
    }

    /// Gives the calls, whose callees may be yet to come.
    fn section(mut self) -> Vec<(usize, usize)> {
        let Range { start, end } = self.section;
        while self.next < end {
            (self.position, self.next) = (self.next, self.next + 1);
            let Some(depth) = self.shape.depths[self.position] else { continue };
            if self.is_target[self.position - start] {
                self.settle();
            }
            self.stack.resize(depth as usize, Note::Stacked);
            self.starts[self.position - start] = self.code.ops.len();
            let instr = &self.instrs[self.position];
            if self.tracing && !matches!(instr, Instr::Func { .. }) {
                self.emit(Opcode::Trace, self.cells.count, depth, 1);
            }
            self.instr(instr);
            if !instr.falls_through() {
                self.stack.clear();
            } else if self.next == end {
                self.halt();
            }
        }
        self.starts[end - start] = self.code.ops.len();
        self.emit(Opcode::Halt, 0, 0, 0);
        self.link();
        self.calls
    }

    fn link(&mut self) {
        for &(at, target) in &self.jumps {
            self.code.ops[at].c = distance(at, self.starts[target - self.section.start]);
        }
        for &(at, _) in &self.jumps {
            for _ in 0..LONGEST_THREAD {
                let ops = &mut self.code.ops;
                let target = ops[at.wrapping_add_signed(ops[at].c as i32 as isize)];
                if target.opcode == Opcode::Jump {
                    ops[at].c = ops[at].c.wrapping_add(target.c);
                }
            }
        }
    }

    fn instr(&mut self, instr: &Instr) {
        match instr {
            Instr::Noop | Instr::Input(_) | Instr::Func { .. } => {}
            Instr::Push(n) => match i64::try_from(n).ok().and_then(Value::try_small) {
                Some(value) => self.push(Note::Constant(value)),
                None => {
                    let offset = self.code.image.big(n);
                    self.produce(Opcode::Static, offset as u32, (offset >> 32) as u32);
                }
            },
            Instr::Text(text) => {
                let offset = self.code.image.text(text);
                self.produce(Opcode::Static, offset as u32, (offset >> 32) as u32);
            }
            Instr::Get(_) | Instr::Load(_) => match self.cells.home(self.position) {
                Home::Register(cell) => self.push(Note::Cell(cell)),
                Home::Global(global) => self.produce(Opcode::GetGlobal, global, 0),
            },
            Instr::Set(_) | Instr::Store(_) => self.set(),
            Instr::Jmp(_) => self.jump(self.target(self.position)),
            Instr::Jmpz(_) => {
                let tested = self.pop_register();
                self.branch(Opcode::JumpZero, tested, 0, self.position);
            }
            Instr::Call(name) | Instr::TailCall(name) => {
                self.call(name, matches!(instr, Instr::TailCall(_)))
            }
            Instr::Ret => {
                let result = self.pop_register();
                self.emit(Opcode::Return, result, 0, 0);
            }
            Instr::Fail => self.serve(Service::Fail, 1, false),
            _ => self.prim(instr.prim().expect("every other instruction performs a primitive")),
        }
    }

    fn set(&mut self) {
        match self.cells.home(self.position) {
            Home::Global(global) => {
                let value = self.pop_register();
                self.emit(Opcode::SetGlobal, value, global, 0);
            }
            Home::Register(cell) => {
                let Operand { note, place } = self.pop();
                self.settle_where(|note| note == Note::Cell(cell));
                self.copy(if note == Note::Stacked { Note::Cell(place) } else { note }, cell);
            }
        }
    }

    fn call(&mut self, name: &str, is_tail: bool) {
        let (callee, arity) = self.shape.functions[name];
        let first = self.stack.len() - arity;
        (first..self.stack.len()).for_each(|index| self.settle_place(index));
        self.stack.truncate(first);
        self.calls.push((self.code.ops.len(), callee));
        if is_tail {
            self.emit(Opcode::TailCall, self.place(first), 0, arity as u32);
        } else {
            self.produce(Opcode::Call, self.place(first), 0);
        }
    }

    fn prim(&mut self, prim: Prim) {
        let (opcode, with_immediate) = match prim {
            Prim::Not | Prim::Eq | Prim::Lt if let Some((jump, holds)) = self.fused_jump() => {
                return self.compare_and_branch(prim, jump, holds);
            }
            Prim::Not => {
                let operand = self.pop_register();
                return self.produce(Opcode::Not, operand, 0);
            }
            Prim::Add => (Opcode::Add, Some(Opcode::AddImm)),
            Prim::Sub => (Opcode::Sub, Some(Opcode::AddImm)),
            Prim::Monus => (Opcode::Monus, Some(Opcode::MonusImm)),
            Prim::Mul => (Opcode::Mul, Some(Opcode::MulImm)),
            Prim::Quot => (Opcode::Quot, Some(Opcode::QuotImm)),
            Prim::Rem => (Opcode::Rem, Some(Opcode::RemImm)),
            Prim::Eq => (Opcode::Eq, None),
            Prim::Lt => (Opcode::Lt, None),
            Prim::And => (Opcode::And, None),
            Prim::Or => (Opcode::Or, None),
            _ => {
                let service =
                    service(prim).expect("the shape allows only the runtime's primitives");
                return self.serve(service, prim.arity(), prim.has_result());
            }
        };
        let (b, a) = (self.pop(), self.pop());
        let (a, b) = if prim.commutes() && immediate(a).is_some() { (b, a) } else { (a, b) };
        let a = self.register(a);
        match with_immediate.zip(immediate(b)) {
            Some((opcode, n)) => {
                self.produce(opcode, a, if prim == Prim::Sub { -n } else { n } as u32)
            }
            None => {
                let b = self.register(b);
                self.produce(opcode, a, b);
            }
        }
    }

    fn serve(&mut self, service: Service, arity: usize, has_result: bool) {
        // An operand that the service ignores must still be a value.
        let zero =
            Operand { note: Note::Constant(Value::ZERO), place: self.place(self.stack.len()) };
        let b = if arity > 0 { self.pop_register() } else { self.register(zero) };
        let a = if arity > 1 { self.pop_register() } else { b };
        if has_result {
            self.produce(Opcode::Serve, a, b);
        } else {
            self.emit(Opcode::Serve, a, b, self.place(self.stack.len()));
        }
        self.code.sites.last_mut().expect("an operation was just added").service = Some(service);
    }

    /// Takes in any `NOT`s and then a `JMPZ`, if those come next. Gives the position of the `JMPZ`,
    /// and the outcome of the current test on which it jumps.
    fn fused_jump(&mut self) -> Option<(usize, bool)> {
        let nots =
            (self.next..).take_while(|&at| self.fusable(at) == Some(&Instr::Not)).take(2).count();
        let jump = self.next + nots;
        matches!(self.fusable(jump)?, Instr::Jmpz(_)).then(|| {
            self.next = jump + 1;
            (jump, nots % 2 == 1)
        })
    }

    fn compare_and_branch(&mut self, test: Prim, jump: usize, jumps_if_holds: bool) {
        let (opcode, a, b) = if test == Prim::Not {
            (Opcode::JumpZero, self.pop_register(), 0)
        } else {
            let (b, a) = (self.pop(), self.pop());
            match (test, immediate(a), immediate(b)) {
                (Prim::Eq, _, Some(n)) => (Opcode::JumpEqImm, self.register(a), n as u32),
                (Prim::Eq, ..) => (Opcode::JumpEq, self.register(a), self.register(b)),
                (_, _, Some(n)) => (Opcode::JumpLtImm, self.register(a), n as u32),
                (_, Some(n), _) => (Opcode::JumpNotLtImm, self.register(b), (n + 2) as u32),
                _ => (Opcode::JumpLt, self.register(a), self.register(b)),
            }
        };
        self.branch(if jumps_if_holds { opcode } else { opposite(opcode) }, a, b, jump);
    }

    /// Translates the `JMPZ` at `jump`. If it only skips a `JMP`, the two become one.
    fn branch(&mut self, opcode: Opcode, a: u32, b: u32, jump: usize) {
        self.settle();
        if self.target(jump) == jump + 2 && matches!(self.fusable(jump + 1), Some(Instr::Jmp(_))) {
            self.next = jump + 2;
            self.emit_jump(opposite(opcode), a, b, self.target(jump + 1));
        } else {
            self.emit_jump(opcode, a, b, self.target(jump));
        }
    }

    /// A jump back to a loop's test repeats the test, which saves one operation each time round.
    fn jump(&mut self, target: usize) {
        self.settle();
        let start = self.starts[target - self.section.start];
        if target < self.position
            && let Ok(index) = self.jumps.binary_search_by_key(&start, |&(at, _)| at)
            && let Some(opcode) = self.code.ops[start].opcode.opposite()
        {
            let at = self.code.ops.len();
            self.code.ops.push(Op { opcode, c: distance(at, start + 1), ..self.code.ops[start] });
            self.code.sites.push(self.code.sites[start]);
            return self.emit_jump(Opcode::Jump, 0, 0, self.jumps[index].1);
        }
        self.emit_jump(Opcode::Jump, 0, 0, target);
    }

    fn emit_jump(&mut self, opcode: Opcode, a: u32, b: u32, target: usize) {
        if self.tracing && target == self.section.end {
            let skips = opcode.opposite();
            skips.into_iter().for_each(|opcode| self.emit(opcode, a, b, 3));
            return self.halt();
        }
        self.jumps.push((self.code.ops.len(), target));
        self.emit(opcode, a, b, 0);
    }

    /// Ends a trace, with the line of its last instruction.
    fn halt(&mut self) {
        if self.tracing {
            self.settle();
            self.emit(Opcode::Trace, self.cells.count, self.stack.len() as u32, 0);
            self.emit(Opcode::Halt, 0, 0, 0);
        }
    }

    fn target(&self, jump: usize) -> usize {
        Shape::successors(&self.instrs[jump], jump, self.section.end)
            .last()
            .expect("a jump has a target")
    }

    /// The instruction at `position`, if it can be reached only from the one before it.
    fn fusable(&self, position: usize) -> Option<&'a Instr> {
        (position < self.section.end && !self.is_target[position - self.section.start])
            .then(|| &self.instrs[position])
    }

    /// Emits an operation whose result is pushed, or goes to the cell that comes next.
    fn produce(&mut self, opcode: Opcode, a: u32, b: u32) {
        if let Some(Instr::Set(_) | Instr::Store(_)) = self.fusable(self.next)
            && let Home::Register(cell) = self.cells.home(self.next)
            && !self.notes().contains(&Note::Cell(cell))
        {
            self.next += 1;
            self.emit(opcode, a, b, cell);
        } else {
            self.emit(opcode, a, b, self.place(self.stack.len()));
            self.stack.push(Note::Stacked);
        }
    }

    fn emit(&mut self, opcode: Opcode, a: u32, b: u32, c: u32) {
        let mut live = Live {
            cells: Part { length: self.cells.count, mask: self.cells.live(self.position) },
            stack: Part { length: self.stack.len() as u32, mask: 0 },
        };
        for (place, note) in (0..).zip(self.notes()) {
            match *note {
                Note::Stacked => live.stack.mask |= Part::bit(place),
                Note::Cell(cell) => live.cells.mask |= Part::bit(cell),
                Note::Constant(_) => {}
            }
        }
        self.code.ops.push(Op { opcode, a, b, c });
        self.code.sites.push(Site { position: self.position as u32, service: None, live });
    }

    /// The places that may hold more than [`Note::Stacked`].
    fn notes(&self) -> &[Note] {
        &self.stack[..self.stack.len().min(Part::TRACKED as usize)]
    }

    fn push(&mut self, note: Note) {
        self.stack.push(note);
        if self.stack.len() > self.notes().len() {
            self.settle_place(self.stack.len() - 1);
        }
    }

    fn pop(&mut self) -> Operand {
        let note = self.stack.pop().expect("the shape rules out a pop from the empty stack");
        Operand { note, place: self.place(self.stack.len()) }
    }

    fn pop_register(&mut self) -> u32 {
        let operand = self.pop();
        self.register(operand)
    }

    fn register(&mut self, Operand { note, place }: Operand) -> u32 {
        if let Note::Cell(cell) = note {
            return cell;
        }
        self.copy(note, place);
        place
    }

    fn place(&self, index: usize) -> u32 {
        self.cells.count + index as u32
    }

    /// Puts every value in its own place, where control from elsewhere will expect it.
    fn settle(&mut self) {
        self.settle_where(|_| true);
    }

    fn settle_where(&mut self, affected: impl Fn(Note) -> bool) {
        for index in 0..self.notes().len() {
            if affected(self.stack[index]) {
                self.settle_place(index);
            }
        }
    }

    fn settle_place(&mut self, index: usize) {
        let note = std::mem::replace(&mut self.stack[index], Note::Stacked);
        self.copy(note, self.place(index));
    }

    fn copy(&mut self, note: Note, to: u32) {
        match note {
            Note::Cell(from) if from != to => self.emit(Opcode::Move, from, 0, to),
            Note::Constant(Value(word)) => {
                self.emit(Opcode::Constant, word as u32, (word >> 32) as u32, to)
            }
            Note::Cell(_) | Note::Stacked => {}
        }
    }
}

/// The operand as a tagged `i32`, if it is a constant that leaves a bit to spare.
fn immediate(operand: Operand) -> Option<i32> {
    match operand.note {
        Note::Constant(Value(word)) if word.unsigned_abs() < 1 << 30 => Some(word as i32),
        _ => None,
    }
}

fn opposite(opcode: Opcode) -> Opcode {
    opcode.opposite().expect("the jump is conditional")
}
