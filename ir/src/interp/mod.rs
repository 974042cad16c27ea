//! The reference interpreter, which is the definition of the IR.
//!
//! It is written to be checked by eye. It has values and a heap of its own, and shares no code with
//! the passes or the collector, so that a mistake in one of them shows as a disagreement. What lies
//! outside a program is the same [`World`] for every executor.

mod outside;
mod prims;
mod store;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::rc::Rc;

use cranelift_entity::{EntityRef, PrimaryMap};
use dashu_int::IBig;
use kleene_world::World;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{
    Atom, Callee, ConstId, Constant, Data, Exit, FuncId, Function, Inst, Label, Next, Op, Place,
    Program,
};
use store::{Object, Store, Value};

/// What a run may use.
#[derive(Clone, Copy)]
pub struct Limits {
    /// Bytes, for the stack and the heap together.
    pub memory: usize,
    /// Continuations entered.
    pub steps: u64,
}

/// Why a run ended early.
#[derive(Debug)]
pub enum Halt {
    /// The program failed.
    Fault(String, Place),
    /// [`Limits::memory`] was reached.
    OutOfMemory,
    /// [`Limits::steps`] was reached.
    OutOfSteps,
    /// The output could not be written.
    Output(io::Error),
    /// A file could not be written, for this reason.
    Unwritable(String),
    /// The program asked to end with this exit status.
    Quit(u8),
}

/// Runs a verified program. Each argument is a name and a value.
pub fn run(
    program: &Program,
    arguments: &[(String, IBig)],
    output: &mut dyn Write,
    limits: Limits,
) -> Result<(), Halt> {
    run_with_advice(program, arguments, output, limits, drop)
}

/// The same, with a function to take the text of [`Prim::Advise`](crate::Prim::Advise).
pub fn run_with_advice(
    program: &Program,
    arguments: &[(String, IBig)],
    output: &mut dyn Write,
    limits: Limits,
    advise: fn(String),
) -> Result<(), Halt> {
    run_within(World::default(), program, arguments, output, limits, advise)
}

/// The same, in a world other than the usual one.
pub fn run_within(
    world: World,
    program: &Program,
    arguments: &[(String, IBig)],
    output: &mut dyn Write,
    limits: Limits,
    advise: fn(String),
) -> Result<(), Halt> {
    let mut machine = Machine {
        world,
        program,
        arguments,
        output,
        limits,
        advise,
        store: Store::default(),
        constants: FxHashMap::default(),
        globals: vec![Value::ZERO; program.globals.len()],
        cells: program.functions.values().map(|_| Vec::new()).collect(),
        function: Program::MAIN,
        label: Function::ENTRY,
        callers: Vec::new(),
        saved: Vec::new(),
        whole: Vec::new(),
        whole_cells: 0,
        needed: FxHashMap::default(),
        captured: None,
        blamed: Place::NONE,
    };
    match (machine.run(), machine.world.end_run()) {
        (Ok(()) | Err(Halt::Quit(_)), Err(why)) => Err(Halt::Unwritable(why)),
        (outcome, _) => outcome,
    }
}

type Values = SmallVec<[Value; 6]>;

struct Machine<'a> {
    world: World,
    program: &'a Program,
    arguments: &'a [(String, IBig)],
    output: &'a mut dyn Write,
    limits: Limits,
    advise: fn(String),
    store: Store,
    /// The constants that have been used so far.
    constants: FxHashMap<ConstId, Value>,
    globals: Vec<Value>,
    /// The variables and then the slots of each function's latest call.
    cells: PrimaryMap<FuncId, Vec<Value>>,
    /// The continuation to run next.
    function: FuncId,
    label: Label,
    /// The continuation that made each call in progress. The values that those still need are in `saved`.
    callers: Vec<(FuncId, Label)>,
    saved: Vec<Value>,
    /// Or else all their cells are here, and there are so many in all.
    whole: Vec<Vec<Value>>,
    whole_cells: usize,
    needed: FxHashMap<(FuncId, Label), Rc<[usize]>>,
    /// The text that is being written in place of output.
    captured: Option<String>,
    blamed: Place,
}

impl<'a> Machine<'a> {
    fn run(&mut self) -> Result<(), Halt> {
        self.enter(Program::MAIN, &[]);
        for _ in 0..self.limits.steps {
            if !self.step()? {
                return Ok(());
            }
            self.make_room()?;
        }
        Err(Halt::OutOfSteps)
    }

    /// Runs one continuation, and tells whether there is another.
    fn step(&mut self) -> Result<bool, Halt> {
        let cont = &self.program.functions[self.function].conts[self.label];
        cont.body.iter().try_for_each(|inst| self.inst(inst))?;

        let values = self.values(cont.exit.atoms());
        match cont.exit {
            Exit::Jump(target, _) => self.pass(&values, target),
            Exit::Branch(_, [then, otherwise]) => {
                self.label = if values[0].is_true() { then } else { otherwise }
            }
            Exit::Call { callee, next, .. } => {
                let callee = match callee {
                    Callee::Known(function) => function,
                    Callee::Closure => self.function_of(&values)?,
                };
                if next != Next::Return {
                    self.suspend();
                }
                self.enter(callee, &values);
            }
            Exit::Return(_) => {
                let Some(targets) = self.leave() else { return Ok(false) };
                self.pass(&values, targets[0]);
            }
            Exit::Raise(_) => loop {
                match self.leave() {
                    Some(&[_, handler]) => break self.pass(&values, handler),
                    Some(_) => {}
                    None => return Err(Halt::Fault("uncaught exception".to_owned(), self.blamed)),
                }
            },
            Exit::Fail(_, place) => {
                let place = if place == Place::NONE { self.blamed } else { place };
                return Err(Halt::Fault(self.spell(values[0]).unwrap_or_default(), place));
            }
        }
        Ok(true)
    }

    /// Keeps what the current call will need once its callee returns.
    fn suspend(&mut self) {
        if self.is_kept_whole(self.function) {
            let frame = std::mem::take(&mut self.cells[self.function]);
            self.whole_cells += frame.len();
            self.whole.push(frame);
        } else {
            let needed = self.needed_by(self.function, self.label);
            self.saved.extend(needed.iter().map(|&cell| self.cells[self.function][cell]));
        }
        self.callers.push((self.function, self.label));
    }

    /// Finding and copying what is needed at each call of a huge function would take quadratic time.
    fn is_kept_whole(&self, function: FuncId) -> bool {
        function == Program::MAIN || self.program.functions[function].vars.len() > 5000
    }

    /// Goes back to the caller, and gives the continuations of its call.
    fn leave(&mut self) -> Option<&'a [Label]> {
        let (function, call) = self.callers.pop()?;
        if self.is_kept_whole(function) {
            self.cells[function] = self.whole.pop().expect("the call has kept its frame");
            self.whole_cells -= self.cells[function].len();
        } else {
            let needed = self.needed_by(function, call);
            let saved = self.saved.drain(self.saved.len() - needed.len()..);
            needed.iter().zip(saved).for_each(|(&cell, value)| self.cells[function][cell] = value);
        }
        self.function = function;
        Some(self.program.functions[function].conts[call].exit.targets())
    }

    fn inst(&mut self, inst: &Inst) -> Result<(), Halt> {
        let args = self.values(&inst.args);
        let slots = self.program.functions[self.function].vars.len();
        let value = match inst.op {
            Op::Prim(prim) => self.prim(prim, &args, inst.place)?,
            Op::Get(slot) => self.cells[self.function][slots + slot.index()],
            Op::Set(slot) => {
                std::mem::replace(&mut self.cells[self.function][slots + slot.index()], args[0])
            }
            Op::GetGlobal(global) => self.globals[global.index()],
            Op::SetGlobal(global) => std::mem::replace(&mut self.globals[global.index()], args[0]),
            Op::Make(tag) => self.store.add(Object::Block(tag, args.to_vec())),
            Op::Closure(function) => self.store.add(Object::Closure(function, args.to_vec())),
        };
        if let Some(result) = inst.result {
            self.cells[self.function][result.index()] = value;
        }
        Ok(())
    }

    fn function_of(&self, args: &[Value]) -> Result<FuncId, Halt> {
        match self.store.get(args[0]) {
            Some(&Object::Closure(function, _))
                if self.program.functions[function].params().len() == args.len() =>
            {
                Ok(function)
            }
            _ => Err(Halt::Fault("wrong operand for apply".to_owned(), Place::NONE)),
        }
    }

    fn enter(&mut self, callee: FuncId, args: &[Value]) {
        let function = &self.program.functions[callee];
        self.cells[callee].clear();
        self.cells[callee].resize(function.vars.len() + function.slots as usize, Value::ZERO);
        self.function = callee;
        self.pass(args, Function::ENTRY);
    }

    fn pass(&mut self, values: &[Value], target: Label) {
        for (param, &value) in
            self.program.functions[self.function].conts[target].params.iter().zip(values)
        {
            self.cells[self.function][param.index()] = value;
        }
        self.label = target;
    }

    /// The cells that a call must keep for its continuations: the slots, and the variables that the
    /// code from there on uses.
    fn needed_by(&mut self, id: FuncId, call: Label) -> Rc<[usize]> {
        let function = &self.program.functions[id];
        let find = || {
            let mut cells: BTreeSet<usize> =
                (0..function.slots as usize).map(|slot| function.vars.len() + slot).collect();
            let (mut seen, mut pending) =
                (BTreeSet::new(), function.conts[call].exit.targets().to_vec());
            while let Some(label) = pending.pop() {
                if seen.insert(label) {
                    cells.extend(function.conts[label].uses().map(|var| var.index()));
                    pending.extend(function.conts[label].exit.targets());
                }
            }
            cells.into_iter().collect()
        };
        Rc::clone(self.needed.entry((id, call)).or_insert_with(find))
    }

    fn make_room(&mut self) -> Result<(), Halt> {
        // A vector takes up to twice what it holds.
        let stack = 2 * (size_of_val(&self.saved[..]) + size_of_val(&self.callers[..]))
            + self.whole_cells.saturating_sub(self.program.functions[Program::MAIN].vars.len())
                * size_of::<Value>();
        if self.store.is_due(stack, self.limits.memory) {
            let frames =
                self.whole.iter().flatten().chain(&self.cells[self.function]).chain(&self.saved);
            self.store
                .keep_only(frames.chain(&self.globals).chain(self.constants.values()).copied());
            let used = stack + self.store.bytes();
            if used + used / 8 > self.limits.memory {
                return Err(Halt::OutOfMemory);
            }
        }
        Ok(())
    }

    fn values(&mut self, atoms: &[Atom]) -> Values {
        atoms.iter().map(|&atom| self.value(atom)).collect()
    }

    fn value(&mut self, atom: Atom) -> Value {
        match atom {
            Atom::Var(var) => self.cells[self.function][var.index()],
            Atom::Int(n) => Value::Small(n),
            Atom::Token(token) => Value::Token(token),
            Atom::Const(id) => {
                self.constants.get(&id).copied().unwrap_or_else(|| self.constant(id))
            }
        }
    }

    /// Makes a constant, after those that it holds.
    fn constant(&mut self, wanted: ConstId) -> Value {
        let mut pending = vec![wanted];
        while let Some(&id) = pending.last() {
            let value = match &self.program.constants[id] {
                _ if let Some(&made) = self.constants.get(&id) => made,
                Constant::Integer(n) => self.store.integer(n.clone()),
                Constant::Text(text) => self.store.text(text),
                Constant::Float(bits) => Value::Float(f64::from_bits(*bits)),
                Constant::Data(Data { tag, values, .. }) => {
                    let before = pending.len();
                    let held = values.iter().filter_map(|value| {
                        if let Atom::Const(id) = value { Some(id) } else { None }
                    });
                    pending.extend(held.filter(|held| !self.constants.contains_key(held)));
                    if pending.len() > before {
                        continue;
                    }
                    let values = self.values(values);
                    match tag {
                        Some(tag) => self.store.add(Object::Block(*tag, values.to_vec())),
                        None => values
                            .into_iter()
                            .rev()
                            .reduce(|cdr, car| self.store.add(Object::Pair([car, cdr])))
                            .unwrap_or(Value::ZERO),
                    }
                }
            };
            self.constants.insert(id, value);
            pending.pop();
        }
        self.constants[&wanted]
    }
}
