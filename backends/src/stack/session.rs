//! Runs one program after another on the same heap, as the entries at a prompt need.

use std::collections::BTreeMap;

use dashu_int::IBig;
use kleene_ir::passes::Level;
use kleene_ir::{Global, Program};
use kleene_runtime::{ReadLine, Runtime, Stop};

use super::shape::Shape;
use super::{compile, vm};
use crate::Run;

/// A VM that outlives its programs. They have their [shared](Global::shared_name) globals in common, and
/// what one stores there, closures too, serves the next.
pub struct Session<'a> {
    machine: vm::Machine<'a, 'a>,
    /// The machine's number for each shared global.
    shared: BTreeMap<String, u32>,
}

impl<'a> Session<'a> {
    /// Starts a session whose programs take no arguments.
    pub fn start(run: Run<'a>) -> Result<Session<'a>, Stop> {
        let (world, memory) = (run.world(""), run.memory());
        let runtime = Runtime::within(world, Vec::new(), run.output, memory)?;
        Ok(Session { machine: vm::Machine::new(runtime)?, shared: BTreeMap::new() })
    }

    /// The same, where the primitive `read_line` gets its lines from `read_line`.
    pub fn new(run: Run<'a>, read_line: ReadLine) -> Result<Session<'a>, Stop> {
        let (world, memory) = (run.world("").reading(read_line), run.memory());
        let runtime = Runtime::within(world, Vec::new(), run.output, memory)?;
        Ok(Session { machine: vm::Machine::new(runtime)?, shared: BTreeMap::new() })
    }

    /// Compiles a verified program, and runs it. What it has stored before a fault stays.
    pub fn run(&mut self, program: Program, level: Level) -> Result<(), Stop> {
        let mut known = Vec::new();
        for (global, name) in &program.globals {
            if let Some(name) = Global::shared_name(name) {
                let number = self.shared.entry(name.to_owned());
                known.push((global.as_u32(), *number.or_insert_with(|| self.machine.new_global())));
            }
        }
        let assembly = compile(program, level);
        self.machine.run(&assembly, &Shape::of(&assembly)?, known)
    }

    /// The shared globals that hold integers, in byte order of their names.
    pub fn integers(&self) -> Vec<(String, IBig)> {
        let named =
            |(name, &number): (&String, _)| Some((name.clone(), self.machine.integer(number)?));
        self.shared.iter().filter_map(named).collect()
    }
}
