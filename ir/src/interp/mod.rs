//! The reference interpreter, which is the definition of the IR.
//!
//! It is written to be checked by eye. It has values of its own, and shares no code with the
//! passes or the collector, so that a mistake in one of them shows as a disagreement.

mod prims;

use std::io::{self, Write};
use std::rc::Rc;

use cranelift_entity::EntityRef;
use dashu_int::IBig;

use crate::{Atom, Constant, Exit, FuncId, Function, Inst, Label, Next, Op, Place, Program};

/// What a run may use.
#[derive(Clone, Copy)]
pub struct Limits {
    /// Bytes, for the stack and for any one value.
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
}

/// Runs a verified program. Each argument is a name and a value.
pub fn run(
    program: &Program,
    arguments: &[(String, IBig)],
    output: &mut dyn Write,
    limits: Limits,
) -> Result<(), Halt> {
    let globals = vec![Value::ZERO; program.globals.len()];
    let mut machine = Machine {
        program,
        arguments,
        output,
        limits,
        globals,
        cells: Vec::new(),
        frames: Vec::new(),
    };
    machine.call(Program::MAIN, Vec::new())?;
    for _ in 0..limits.steps {
        machine.step()?;
        if machine.frames.is_empty() {
            return Ok(());
        }
    }
    Err(Halt::OutOfSteps)
}

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Integer(IBig),
    Text(Rc<str>),
}

impl Value {
    const ZERO: Value = Value::Integer(IBig::ZERO);

    fn is_true(&self) -> bool {
        !matches!(self, Value::Integer(n) if n.is_zero())
    }
}

/// A call in progress.
#[derive(Clone, Copy)]
struct Frame<'a> {
    function: &'a Function,
    /// The continuation to run next.
    label: Label,
    /// Where its variables start in [`Machine::cells`]. Its slots follow them.
    base: usize,
}

struct Machine<'a> {
    program: &'a Program,
    arguments: &'a [(String, IBig)],
    output: &'a mut dyn Write,
    limits: Limits,
    globals: Vec<Value>,
    cells: Vec<Value>,
    frames: Vec<Frame<'a>>,
}

impl<'a> Machine<'a> {
    /// Runs one continuation.
    fn step(&mut self) -> Result<(), Halt> {
        let frame = self.frame();
        let cont = &frame.function.conts[frame.label];
        cont.body.iter().try_for_each(|inst| self.inst(inst))?;

        let mut values = self.values(cont.exit.atoms());
        match cont.exit {
            Exit::Jump(target, _) => self.pass(values, target),
            Exit::Branch(_, [then, _]) if values[0].is_true() => self.go_to(then),
            Exit::Branch(_, [_, otherwise]) => self.go_to(otherwise),
            Exit::Call { callee, next, .. } => {
                match next {
                    Next::Cont(label) => self.go_to(label),
                    Next::Return => self.pop_frame(),
                }
                self.call(callee, values)?;
            }
            Exit::Return(_) => {
                self.pop_frame();
                if let Some(caller) = self.frames.last() {
                    self.pass(values, caller.label);
                }
            }
            Exit::Fail(_, place) => return Err(Halt::Fault(values.remove(0).to_string(), place)),
        }
        Ok(())
    }

    fn inst(&mut self, inst: &Inst) -> Result<(), Halt> {
        let Frame { function, base, .. } = self.frame();
        let slots = base + function.vars.len();
        let mut args = self.values(&inst.args);
        let value = match inst.op {
            Op::Prim(prim) => self.prim(prim, &args, inst.place)?,
            Op::Get(slot) => self.cells[slots + slot.index()].clone(),
            Op::Set(slot) => {
                std::mem::replace(&mut self.cells[slots + slot.index()], args.remove(0))
            }
            Op::GetGlobal(global) => self.globals[global.index()].clone(),
            Op::SetGlobal(global) => {
                std::mem::replace(&mut self.globals[global.index()], args.remove(0))
            }
        };
        if let Some(result) = inst.result {
            self.cells[base + result.index()] = value;
        }
        Ok(())
    }

    fn call(&mut self, callee: FuncId, args: Vec<Value>) -> Result<(), Halt> {
        let function = &self.program.functions[callee];
        let base = self.cells.len();
        let top = base + function.vars.len() + function.slots as usize;
        if top * size_of::<Value>() + self.frames.len() * size_of::<Frame>() > self.limits.memory {
            return Err(Halt::OutOfMemory);
        }
        self.cells.resize(top, Value::ZERO);
        self.frames.push(Frame { function, label: Function::ENTRY, base });
        self.pass(args, Function::ENTRY);
        Ok(())
    }

    fn pass(&mut self, values: Vec<Value>, target: Label) {
        let Frame { function, base, .. } = self.frame();
        for (param, value) in function.conts[target].params.iter().zip(values) {
            self.cells[base + param.index()] = value;
        }
        self.go_to(target);
    }

    fn go_to(&mut self, label: Label) {
        self.frames.last_mut().expect("a call is in progress").label = label;
    }

    fn pop_frame(&mut self) {
        self.cells.truncate(self.frame().base);
        self.frames.pop();
    }

    fn frame(&self) -> Frame<'a> {
        *self.frames.last().expect("a call is in progress")
    }

    fn values(&self, atoms: &[Atom]) -> Vec<Value> {
        let value = |atom: &Atom| match *atom {
            Atom::Var(var) => self.cells[self.frame().base + var.index()].clone(),
            Atom::Int(n) => Value::Integer(n.into()),
            Atom::Const(id) => match &self.program.constants[id] {
                Constant::Integer(n) => Value::Integer(n.clone()),
                Constant::Text(text) => Value::Text(text.as_str().into()),
            },
        };
        atoms.iter().map(value).collect()
    }
}
