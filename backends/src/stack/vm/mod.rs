//! The VM, for programs that have a [`Shape`].
//!
//! Loading turns stack code into register code: each cell and each place on the stack becomes a
//! register of its frame, so `GET 0, PUSH 1, ADD, SET 0` is one operation. The shape proves that
//! no instruction could tell the difference.

mod cells;
mod constants;
mod execute;
mod frames;
mod load;
mod op;
mod opcode;
mod operands;
mod prims;
mod translate;

use std::cell::RefCell;
use std::io::{self, Write};

use dashu_int::IBig;
use kleene_runtime::arguments::Argument;
use kleene_runtime::{Runtime, Stop};

use super::Assembly;
use super::shape::Shape;
use super::tracer::Tracer;
use crate::Run;
use cells::Globals;
use execute::Vm;
use frames::Memory;
use op::Loaded;

pub(super) fn run(
    assembly: &Assembly,
    shape: &Shape,
    arguments: Vec<Argument>,
    run: Run,
    tracing: bool,
) -> Result<(), Stop> {
    let (world, memory) = (run.world(&assembly.file), run.memory());
    if !tracing {
        let runtime = Runtime::within(world, arguments, run.output, memory)?;
        return Machine::new(runtime)?.run(assembly, shape, Vec::new());
    }
    let written = RefCell::new(Vec::new());
    let tracer = Tracer::new(assembly, run.output, run.max_steps);
    let mut held_back = HeldBack(&written);
    let mut machine = Machine::new(Runtime::within(world, arguments, &mut held_back, memory)?)?;
    machine.vm.trace = Some(Trace { tracer, written: &written, running: None });
    machine.run(assembly, shape, Vec::new())
}

/// A heap and globals, on which programs run one after another.
pub(super) struct Machine<'r, 't> {
    vm: Vm<'r, 't>,
    /// How many globals have been asked for since the last run.
    shared: usize,
}

impl<'r> Machine<'r, '_> {
    pub(super) fn new(runtime: Runtime<'r>) -> Result<Self, Stop> {
        let (code, memory) = (Loaded::default(), Memory::new(runtime.max_memory())?);
        Ok(Machine {
            vm: Vm { file: String::new(), code, memory, runtime, blamed_at: None, trace: None },
            shared: 0,
        })
    }

    /// A global for programs to share, which starts as `unset`.
    pub(super) fn new_global(&mut self) -> u32 {
        self.shared += 1;
        self.vm.code.globals += 1;
        self.vm.code.globals as u32 - 1
    }

    pub(super) fn integer(&self, global: u32) -> Option<IBig> {
        self.vm.memory.integer(global as usize)
    }

    /// `known` gives some addresses of RAM the results of [`Self::new_global`].
    pub(super) fn run(
        &mut self,
        assembly: &Assembly,
        shape: &Shape,
        known: Vec<(u32, u32)>,
    ) -> Result<(), Stop> {
        let Machine { vm, shared } = self;
        assert!(known.iter().all(|&(_, global)| (global as usize) < vm.code.globals));
        let functions = &assembly.instrs[shape.sections[0].end..];
        let globals = Globals::of(functions, known, &mut vm.code.globals);
        vm.file.clone_from(&assembly.file);
        let code = load::load(assembly, shape, &globals, vm.trace.is_some());
        vm.execute(code, std::mem::take(shared))
    }
}

/// A trace in progress.
struct Trace<'a> {
    tracer: Tracer<'a>,
    /// What the running instruction has written.
    written: &'a RefCell<Vec<u8>>,
    running: Option<usize>,
}

impl Trace<'_> {
    /// Reports the instruction that has left `stack`, and starts the one at `next`, if any.
    fn advance(&mut self, stack: &[String], next: Option<usize>) -> Result<(), Stop> {
        if let Some(position) = std::mem::replace(&mut self.running, next) {
            self.tracer.completed(position, stack, &self.written.take())?;
        }
        if next.is_some() { self.tracer.begin() } else { Ok(()) }
    }
}

/// Keeps a program's output until the trace has shown the instruction that wrote it.
struct HeldBack<'a>(&'a RefCell<Vec<u8>>);

impl Write for HeldBack<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
