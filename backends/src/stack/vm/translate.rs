//! Turns stack code into register code.
//!
//! The translator runs the stack in its head. `GET` and `PUSH` make no operation: they leave a
//! note, which the instruction that pops it takes as its operand. A result goes straight to the
//! cell that the next `SET` names, and a comparison joins the `JMPZ` that tests it.

use std::ops::Range;

use kleene_runtime::Value;

use super::cells::{Cells, Home};
use super::constants::Constants;
use super::op::{Code, Live, Op, Part, Site};
use super::opcode::Opcode;
use crate::image::Laid;
use crate::stack::instr::{Instr, Literal};
use crate::stack::shape::Shape;

/// A longer chain of jumps to jumps is followed no further, as it may be a cycle.
const LONGEST_THREAD: usize = 8;
/// The number of registers that [`Opcode::Gather`] copies.
pub(super) const GATHERED: usize = 4;

pub(super) fn distance(from: usize, to: usize) -> u32 {
    to.wrapping_sub(from) as u32
}

/// What a place on the stack holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Note {
    /// The value is in the place's own register.
    Stacked,
    /// It is the one in this cell's register.
    Cell(u32),
    Constant(Value),
}

/// A value that has been popped.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub(super) note: Note,
    /// The register of the place where it was.
    place: u32,
}

pub(super) struct Translator<'a> {
    instrs: &'a [Instr],
    shape: &'a Shape<'a>,
    section: Range<usize>,
    cells: Cells,
    pub(super) code: &'a mut Code,
    constants: &'a mut Constants,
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
    pub(super) fn new(
        instrs: &'a [Instr],
        shape: &'a Shape,
        section: Range<usize>,
        cells: Cells,
        code: &'a mut Code,
        constants: &'a mut Constants,
        tracing: bool,
    ) -> Translator<'a> {
        let mut translator = Translator {
            instrs,
            shape,
            cells,
            code,
            constants,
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
            if let Instr::Jmp(_) | Instr::Jmpz(_) | Instr::Catch(_) = instrs[position] {
                let target = translator.target(position) - translator.section.start;
                translator.is_target[target] = true;
            }
        }
        translator
    }

    /// A new frame holds whatever earlier ones left, so a cell that may be read first needs its 0.
    pub(super) fn clear_cells(&mut self, arity: u32) {
        let at_entry = Part { length: self.cells.count, mask: self.cells.live(self.section.start) };
        at_entry
            .live()
            .filter(|&cell| cell >= arity)
            .for_each(|cell| self.copy(Note::Constant(Value::ZERO), cell));
    }

    /// Gives the calls, whose callees may be yet to come.
    pub(super) fn section(mut self) -> Vec<(usize, usize)> {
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
            Instr::Noop
            | Instr::Input(_)
            | Instr::Func { .. }
            | Instr::Data { .. }
            | Instr::Catch(_) => {}
            Instr::Push(n) => self.constant(&Literal::Integer(n.clone())),
            Instr::Text(text) => self.constant(&Literal::Text(text.clone())),
            Instr::Const(literal) => self.constant(literal),
            Instr::Get(_) | Instr::Load(_) => match self.cells.home(self.position) {
                Home::Register(cell) => self.push(Note::Cell(cell)),
                Home::Global(global) => self.produce(Opcode::GetGlobal, global, 0),
            },
            Instr::Set(_) | Instr::Store(_) => self.set(),
            Instr::Jmp(_) => self.jump(self.target(self.position)),
            Instr::Jmpz(_) => {
                let tested = self.pop_register();
                self.branch(Op::new(Opcode::IfZero, tested, 0, 0), self.position);
            }
            Instr::Call(name) => {
                self.call(Opcode::Call, self.shape.functions[&**name].1, Some(name))
            }
            Instr::TailCall(name) => self.tail_call(name),
            Instr::Apply(count) => self.call(Opcode::Apply, (*count).into(), None),
            Instr::TailApply(count) => self.gather(Opcode::TailApply, (*count).into(), None, 0),
            Instr::Closure { name, count } => {
                self.gather(Opcode::Closure, (*count).into(), Some(name), 0)
            }
            Instr::Make { tag, count } => {
                self.gather(Opcode::Make, (*count).into(), None, (*tag).into())
            }
            Instr::Ret | Instr::Raise => {
                let result = self.pop_register();
                self.emit(
                    if *instr == Instr::Ret { Opcode::Return } else { Opcode::Raise },
                    result,
                    0,
                    0,
                );
            }
            Instr::Fail => {
                let message = self.pop_register();
                self.emit(Opcode::Fail, message, 0, 0);
            }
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

    fn constant(&mut self, literal: &Literal) {
        match self.constants.lay(literal) {
            Laid::Immediate(value) => self.push(Note::Constant(value)),
            Laid::Offset(offset) => {
                self.produce(Opcode::Static, offset as u32, (offset >> 32) as u32)
            }
        }
    }

    /// The operation of a `CATCH` must directly follow that of its call, so it is made here.
    fn call(&mut self, opcode: Opcode, count: usize, function: Option<&str>) {
        let is_caught =
            matches!(self.instrs[..self.section.end].get(self.next), Some(Instr::Catch(_)));
        if is_caught {
            self.settle();
        }
        self.gather(opcode, count, function, 0);
        if is_caught {
            self.jumps.push((self.code.ops.len(), self.target(self.next)));
            self.emit(Opcode::Catch, 0, 0, 0);
        }
    }

    /// A few arguments go straight to the start of the frame.
    fn tail_call(&mut self, name: &str) {
        let (callee, count) = self.shape.functions[name];
        if count <= GATHERED && self.gather_places(self.stack.len() - count..self.stack.len(), 0) {
            self.calls.push((self.code.ops.len(), callee));
            self.emit(Opcode::Jump, 0, 0, 0);
        } else {
            self.gather(Opcode::TailCall, count, Some(name), 0);
        }
    }

    /// Copies up to four places at once to the registers from `to`, and tells whether it could. This
    /// spoils the rest of the four registers there.
    fn gather_places(&mut self, places: Range<usize>, to: u32) -> bool {
        if places.is_empty() || self.spare() > u16::MAX.into() {
            return false;
        }
        let mut sources = Vec::new();
        for index in places {
            sources.push(if let Note::Cell(cell) = self.stack[index] {
                cell
            } else {
                self.settle_place(index);
                self.place(index)
            });
        }
        sources.resize(GATHERED, sources[0]);
        self.emit(Opcode::Gather, sources[0] | sources[1] << 16, sources[2] | sources[3] << 16, to);
        true
    }

    /// Puts the places from `first` on in their own registers.
    fn settle_from(&mut self, first: usize) {
        let mut index = first;
        while index < self.stack.len() {
            let places = index..self.stack.len().min(index + GATHERED);
            let is_copied = |note: &&Note| matches!(note, Note::Cell(_));
            let is_worthwhile = self.stack[index] != Note::Stacked
                && self.stack[places.clone()].iter().filter(is_copied).count() > 1;
            if is_worthwhile && self.gather_places(places.clone(), self.place(index)) {
                index = places.end;
                self.stack[places].fill(Note::Stacked);
            } else {
                self.settle_place(index);
                index += 1;
            }
        }
    }

    /// Emits an operation on the top `count` places of the stack, which may name a function.
    fn gather(&mut self, opcode: Opcode, count: usize, function: Option<&str>, b: u32) {
        let first = self.stack.len() - count;
        self.settle_from(first);
        let with_operands = self.live();
        self.stack.truncate(first);
        self.calls.extend(function.map(|name| (self.code.ops.len(), self.shape.functions[name].0)));
        // A callee answers for its own arguments.
        let live = if matches!(opcode, Opcode::Make | Opcode::Closure) {
            with_operands
        } else {
            self.live()
        };
        self.produce_keeping(
            live,
            Op { count: count as u16, ..Op::new(opcode, self.place(first), b, 0) },
        );
    }

    /// Pushes whether the conditional jump `test` would be taken, or joins it to the next `JMPZ`. It
    /// takes in the `NOT`s that come first.
    pub(super) fn test(&mut self, mut test: Op) {
        while self.fusable(self.next) == Some(&Instr::Not) {
            (self.next, test.sense) = (self.next + 1, !test.sense);
        }
        if let Some(Instr::Jmpz(_)) = self.fusable(self.next) {
            self.next += 1;
            return self.branch(Op { sense: !test.sense, ..test }, self.next - 1);
        } else if let Some(opcode) = test.opcode.as_value() {
            return self.produce_keeping(self.live(), Op { opcode, ..test });
        }
        self.push_op(Op { c: 3, ..test });
        let result = self.destination();
        self.emit(Opcode::Constant, 0, 0, result);
        self.emit(Opcode::Jump, 0, 0, 2);
        self.emit(Opcode::Constant, Value::truth(true).0 as u32, 0, result);
    }

    /// Translates the `JMPZ` at `jump`. If it only skips a `JMP`, the two become one.
    fn branch(&mut self, test: Op, jump: usize) {
        self.settle();
        if self.target(jump) == jump + 2 && matches!(self.fusable(jump + 1), Some(Instr::Jmp(_))) {
            self.next = jump + 2;
            self.emit_jump(Op { sense: !test.sense, ..test }, self.target(jump + 1));
        } else {
            self.emit_jump(test, self.target(jump));
        }
    }

    /// A jump back to a loop's test repeats the test, which saves one operation each time round.
    fn jump(&mut self, target: usize) {
        self.settle();
        let start = self.starts[target - self.section.start];
        let always = Op::new(Opcode::Jump, 0, 0, 0);
        if target < self.position
            && let Ok(index) = self.jumps.binary_search_by_key(&start, |&(at, _)| at)
            && let test = self.code.ops[start]
            && test.opcode.is_conditional()
        {
            self.code.ops.push(Op {
                sense: !test.sense,
                c: distance(self.code.ops.len(), start + 1),
                ..test
            });
            self.code.sites.push(self.code.sites[start]);
            return self.emit_jump(always, self.jumps[index].1);
        }
        self.emit_jump(always, target);
    }

    fn emit_jump(&mut self, jump: Op, target: usize) {
        if self.tracing && target == self.section.end {
            if jump.opcode.is_conditional() {
                self.push_op(Op { sense: !jump.sense, c: 3, ..jump });
            }
            return self.halt();
        }
        self.jumps.push((self.code.ops.len(), target));
        self.push_op(jump);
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
    pub(super) fn produce(&mut self, opcode: Opcode, a: u32, b: u32) {
        self.produce_keeping(self.live(), Op::new(opcode, a, b, 0));
    }

    /// The same for one that allocates before it reads its operands, which `live` must include.
    pub(super) fn produce_keeping(&mut self, live: Live, op: Op) {
        let c = self.destination();
        self.code.ops.push(Op { c, ..op });
        self.code.sites.push(Site::new(self.position, live));
    }

    fn destination(&mut self) -> u32 {
        if let Some(Instr::Set(_) | Instr::Store(_)) = self.fusable(self.next)
            && let Home::Register(cell) = self.cells.home(self.next)
            && !self.notes().contains(&Note::Cell(cell))
        {
            self.next += 1;
            return cell;
        }
        self.stack.push(Note::Stacked);
        self.place(self.stack.len() - 1)
    }

    pub(super) fn emit(&mut self, opcode: Opcode, a: u32, b: u32, c: u32) {
        self.push_op(Op::new(opcode, a, b, c));
    }

    pub(super) fn push_op(&mut self, op: Op) {
        self.code.ops.push(op);
        self.code.sites.push(Site::new(self.position, self.live()));
    }

    pub(super) fn live(&self) -> Live {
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
        live
    }

    /// The places that may hold more than [`Note::Stacked`].
    fn notes(&self) -> &[Note] {
        &self.stack[..self.stack.len().min(Part::TRACKED as usize)]
    }

    pub(super) fn push(&mut self, note: Note) {
        self.stack.push(note);
        if self.stack.len() > self.notes().len() {
            self.settle_place(self.stack.len() - 1);
        }
    }

    pub(super) fn pop(&mut self) -> Operand {
        let note = self.stack.pop().expect("the shape rules out a pop from the empty stack");
        Operand { note, place: self.place(self.stack.len()) }
    }

    /// Pops `count` values that are then in their own places, and gives the register of the first.
    pub(super) fn pop_in_place(&mut self, count: usize) -> u32 {
        let first = self.stack.len() - count;
        self.settle_from(first);
        self.stack.truncate(first);
        self.place(first)
    }

    pub(super) fn pop_register(&mut self) -> u32 {
        let operand = self.pop();
        self.register(operand)
    }

    pub(super) fn register(&mut self, Operand { note, place }: Operand) -> u32 {
        if let Note::Cell(cell) = note {
            return cell;
        }
        self.copy(note, place);
        place
    }

    /// The register of the first place that is free.
    pub(super) fn spare(&self) -> u32 {
        self.place(self.stack.len())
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
