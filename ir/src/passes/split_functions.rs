//! Cuts a huge function into pieces that tail-call each other.
//!
//! Compile time grows faster than the size of a function, and a long script is one function. The main one
//! runs once, so what crosses a cut can live in globals. Any other passes a block from piece to piece
//! instead. Cuts avoid loops unless a loop is huge itself, and a piece keeps in slots what its loops use.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::analysis::{Definitions, Graph, Loops};
use crate::rewrite::{Copier, demote, tidy};
use crate::{
    Atom, Callee, Cont, Exit, FuncId, Function, Global, Inst, Label, Next, Op, Prim, Program, Slot,
};

/// The size from which a piece ends at the first place outside a loop.
const PIECE: usize = 500;
/// The size at which it ends anyway, and up to which a main function stays whole.
const LARGEST_PIECE: usize = 4000;
/// Any other function may run often, and stays whole for longer.
const LARGEST_FUNCTION: usize = 10_000;

pub(super) fn split_functions(program: &mut Program) {
    for id in program.functions.keys() {
        let largest = if id == Program::MAIN { LARGEST_PIECE } else { LARGEST_FUNCTION };
        if program.functions[id].size() > largest {
            let (globals, pieces) = (program.globals.len(), program.functions.len());
            split(program, id);
            if id != Program::MAIN {
                use_frame(program, id, globals, pieces);
            }
        }
    }
}

/// Leaves of the function only a call of its first piece.
fn split(program: &mut Program, id: FuncId) {
    let Function { name, cold, .. } = program.functions[id].clone();
    let stub = Function { cold, ..Function::new(&name, program.functions[id].params().len()) };
    let mut whole = std::mem::replace(&mut program.functions[id], stub);
    shorten_conts(&mut whole);
    let graph = Graph::of(&whole);
    let pieces = cut(&whole, &graph);
    let mut homes = SecondaryMap::with_default(Program::MAIN);
    for (number, labels) in pieces.iter().enumerate() {
        let id = program
            .functions
            .push(Function { cold, ..Function::new(format!("{name}_{number}"), 1) });
        labels.iter().for_each(|&label| homes[label] = id);
    }

    let definitions = Definitions::of(&whole);
    let mut crossing = Vec::new();
    for (label, cont) in whole.conts.iter() {
        let is_foreign = |home: Label| homes[home] != homes[label];
        crossing.extend(
            cont.uses().filter(|&var| definitions.home(var.into()).is_some_and(is_foreign)),
        );
    }
    demote(&mut whole, crossing);

    let loops = Loops::of(&graph);
    let mut splitter = Splitter { program, whole, graph: &graph, homes, globals: BTreeMap::new() };
    pieces.iter().for_each(|labels| splitter.build_piece(labels, &loops));
    let mut start = Cont { exit: splitter.go_to(Function::ENTRY), ..Cont::default() };
    start.params = splitter.program.functions[id].params().to_vec();
    for (index, &param) in start.params.iter().enumerate() {
        start.body.push(Inst::new(
            None,
            Op::SetGlobal(splitter.global(Crossing::Argument(index))),
            &[param.into()],
        ));
    }
    program.functions[id].conts[Function::ENTRY] = start;
}

/// Moves the globals from number `globals` on into a block. The function `id` makes it, and its pieces, which
/// are the functions from number `pieces` on, take it as a second parameter.
fn use_frame(program: &mut Program, id: FuncId, globals: usize, pieces: usize) {
    let length = Atom::Int((program.globals.len() - globals) as i64);
    program.globals = program.globals.values().take(globals).cloned().collect();
    for member in [id].into_iter().chain((pieces..program.functions.len()).map(FuncId::new)) {
        let function = &mut program.functions[member];
        let frame = function.new_var();
        for cont in function.conts.values_mut() {
            for inst in &mut cont.body {
                if let Op::GetGlobal(global) | Op::SetGlobal(global) = inst.op
                    && let Some(index) = global.index().checked_sub(globals)
                {
                    inst.op =
                        if inst.result.is_some() { Prim::Field } else { Prim::SetField }.into();
                    inst.args.insert_from_slice(0, &[frame.into(), Atom::Int(index as i64)]);
                }
            }
            if let Exit::Call { callee: Callee::Known(callee), args, .. } = &mut cont.exit
                && callee.index() >= pieces
            {
                args.push(frame.into());
            }
        }
        let entry = &mut function.conts[Function::ENTRY];
        if member == id {
            entry.body.insert(0, Inst::new(Some(frame), Prim::Repeat, &[length, Atom::Int(0)]));
        } else {
            entry.params.push(frame);
        }
    }
}

/// Breaks up straight-line code, so that there are places to cut it.
fn shorten_conts(whole: &mut Function) {
    for label in whole.conts.keys() {
        while let Some(kept @ 1..) = whole.conts[label].body.len().checked_sub(PIECE) {
            let cont = &mut whole.conts[label];
            let (body, exit) = (cont.body.split_off(kept), std::mem::take(&mut cont.exit));
            let rest = whole.conts.push(Cont { body, exit, ..Cont::default() });
            whole.conts[label].exit = Exit::Jump(rest, Vec::new());
        }
    }
    tidy(whole);
}

fn cut(whole: &Function, graph: &Graph) -> Vec<Vec<Label>> {
    // A way out of the function, such as a failed check, stays with the code that leads to it.
    let is_way_out = |label: Label| {
        whole.conts[label].exit.targets().is_empty() && graph.predecessors(label).len() == 1
    };
    let mut pieces = Vec::new();
    let (mut piece, mut size, mut loops_end) = (Vec::new(), 0, 0);
    for (position, &label) in
        graph.order().iter().enumerate().filter(|(_, label)| !is_way_out(**label))
    {
        if size >= LARGEST_PIECE || size >= PIECE && position > loops_end {
            pieces.push(std::mem::take(&mut piece));
            size = 0;
        }
        let ways_out =
            whole.conts[label].exit.targets().iter().filter(|&&target| is_way_out(target));
        for &label in [label].iter().chain(ways_out) {
            piece.push(label);
            size += whole.conts[label].body.len() + 1;
        }
        let before = graph.predecessors(label).iter().map(|&from| graph.position(from));
        loops_end = before.fold(loops_end, usize::max);
    }
    pieces.push(piece);
    pieces
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Crossing {
    Slot(Slot),
    /// The value passed at this index to a continuation of another piece.
    Argument(usize),
}

struct Splitter<'a> {
    program: &'a mut Program,
    whole: Function,
    graph: &'a Graph,
    homes: SecondaryMap<Label, FuncId>,
    globals: BTreeMap<Crossing, Global>,
}

impl Splitter<'_> {
    /// A piece's parameter is the number of the continuation to start in.
    fn build_piece(&mut self, labels: &[Label], loops: &Loops) {
        let id = self.homes[labels[0]];
        let mut piece = self.program.functions[id].clone();
        let mut cached = BTreeMap::new();
        for &label in labels.iter().filter(|&&label| loops.header_of(label).is_some()) {
            for inst in &self.whole.conts[label].body {
                if let Op::Get(slot) | Op::Set(slot) = inst.op {
                    cached.entry(slot).or_insert_with(|| piece.new_slot());
                }
            }
        }

        let mut conts: Vec<(Label, Cont)> =
            labels.iter().map(|&label| (label, self.relocated(label, &cached))).collect();
        let targets = conts.iter().flat_map(|(_, cont)| cont.exit.targets()).copied();
        let foreign: BTreeSet<Label> = targets.filter(|&target| self.homes[target] != id).collect();
        conts.extend(foreign.into_iter().map(|target| (target, self.departure(target, &cached))));
        let copies = Copier::copy(&mut piece, conts, Some(&self.whole)).labels;

        let mut dispatch = None;
        for &label in labels {
            let is_foreign = |&from: &Label| self.homes[from] != id;
            if label == Function::ENTRY || self.graph.predecessors(label).iter().any(is_foreign) {
                let arrival = self.arrival(&mut piece, copies[&label]);
                dispatch =
                    Some(dispatch.map_or(arrival, |rest| choose(&mut piece, label, arrival, rest)));
            }
        }
        for (&outer, &slot) in &cached {
            let (value, global) = (piece.new_var(), self.global(Crossing::Slot(outer)));
            piece.conts[Function::ENTRY].body.extend([
                Inst::new(Some(value), Op::GetGlobal(global), &[]),
                Inst::new(None, Op::Set(slot), &[value.into()]),
            ]);
        }
        let dispatch = dispatch.expect("every piece can be reached");
        piece.conts[Function::ENTRY].exit = Exit::Jump(dispatch, Vec::new());
        tidy(&mut piece);
        self.program.functions[id] = piece;
    }

    /// A continuation of the whole, with its slots turned into the piece's or into globals.
    fn relocated(&mut self, label: Label, cached: &BTreeMap<Slot, Slot>) -> Cont {
        let mut cont = self.whole.conts[label].clone();
        for inst in &mut cont.body {
            inst.op = match inst.op {
                Op::Get(slot) if let Some(&slot) = cached.get(&slot) => Op::Get(slot),
                Op::Set(slot) if let Some(&slot) = cached.get(&slot) => Op::Set(slot),
                Op::Get(slot) => Op::GetGlobal(self.global(Crossing::Slot(slot))),
                Op::Set(slot) => Op::SetGlobal(self.global(Crossing::Slot(slot))),
                other => other,
            };
        }
        cont
    }

    /// What stands in one piece for a continuation of another.
    fn departure(&mut self, target: Label, cached: &BTreeMap<Slot, Slot>) -> Cont {
        let mut cont = Cont { exit: self.go_to(target), ..Cont::default() };
        for index in 0..self.whole.conts[target].params.len() {
            let (param, global) = (self.whole.new_var(), self.global(Crossing::Argument(index)));
            cont.params.push(param);
            cont.body.push(Inst::new(None, Op::SetGlobal(global), &[param.into()]));
        }
        for (&outer, &slot) in cached {
            let (value, global) = (self.whole.new_var(), self.global(Crossing::Slot(outer)));
            cont.body.push(Inst::new(Some(value), Op::Get(slot), &[]));
            cont.body.push(Inst::new(None, Op::SetGlobal(global), &[value.into()]));
        }
        cont
    }

    /// A continuation that takes up what a departure left, and jumps to `target`.
    fn arrival(&mut self, piece: &mut Function, target: Label) -> Label {
        let (mut body, mut args) = (Vec::new(), Vec::new());
        for index in 0..piece.conts[target].params.len() {
            let (value, global) = (piece.new_var(), self.global(Crossing::Argument(index)));
            body.push(Inst::new(Some(value), Op::GetGlobal(global), &[]));
            args.push(value.into());
        }
        piece.conts.push(Cont { body, ..Cont::forwarding(target, args) })
    }

    fn go_to(&self, target: Label) -> Exit {
        Exit::Call {
            callee: Callee::Known(self.homes[target]),
            args: vec![number(target)],
            next: Next::Return,
        }
    }

    fn global(&mut self, crossing: Crossing) -> Global {
        *self.globals.entry(crossing).or_insert_with(|| {
            self.program.globals.push(match crossing {
                Crossing::Slot(slot) => format!("main_{slot}"),
                Crossing::Argument(index) => format!("main_passes_{index}"),
            })
        })
    }
}

/// A continuation that goes to `arrival` if the piece is to start at `label`, else to `rest`.
fn choose(piece: &mut Function, label: Label, arrival: Label, rest: Label) -> Label {
    let (start, chosen) = (piece.params()[0], piece.new_var());
    let body = vec![Inst::new(Some(chosen), Prim::Eq, &[start.into(), number(label)])];
    let exit = Exit::Branch(chosen.into(), [arrival, rest]);
    piece.conts.push(Cont { body, exit, ..Cont::default() })
}

fn number(label: Label) -> Atom {
    Atom::Int(label.as_u32().into())
}
