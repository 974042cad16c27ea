//! The VM, for programs that have a [`Shape`].
//!
//! Loading turns stack code into register code: each cell and each place on the stack becomes a
//! register of its frame, so `GET 0, PUSH 1, ADD, SET 0` is one operation. The shape proves that
//! no instruction could tell the difference.

mod cells;
mod execute;
mod frames;
mod op;
mod opcode;
mod operands;
mod prims;
mod translate;

use std::cell::RefCell;
use std::io::{self, Write};

use kleene_runtime::arguments::Argument;
use kleene_runtime::{Runtime, Stop};

use super::Assembly;
use super::shape::Shape;
use super::tracer::Tracer;
use crate::Run;

pub(super) use prims::performs;

pub(super) fn run(
    assembly: &Assembly,
    shape: &Shape,
    arguments: Vec<Argument>,
    run: Run,
    tracing: bool,
) -> Result<(), Stop> {
    let code = translate::translate(assembly, shape, tracing);
    let memory = run.memory();
    if !tracing {
        return execute::execute(
            assembly,
            &code,
            Runtime::new(arguments, run.output, memory)?,
            None,
        );
    }
    let written = RefCell::new(Vec::new());
    let tracer = Tracer::new(assembly, run.output, run.max_steps);
    let mut held_back = HeldBack(&written);
    let runtime = Runtime::new(arguments, &mut held_back, memory)?;
    execute::execute(
        assembly,
        &code,
        runtime,
        Some(Trace { tracer, written: &written, running: None }),
    )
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
