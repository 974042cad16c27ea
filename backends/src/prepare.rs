//! One way to compile and run a program, whichever executor does it.

use std::fmt;
use std::io::{self, Write};
use std::sync::LazyLock;

use kleene_ir::passes::Level;
use kleene_ir::{Program, interp};
use kleene_runtime::limits::{default_max_memory, is_stress_on};
#[cfg(native_host)]
use kleene_runtime::native::CodeSpace;
use kleene_runtime::{Memory, Stop};
use kleene_world::{Setting, World};

use crate::{signature, stack};

/// Optimising a function takes about as long as this many calls of it lose without.
const WARM_UP: u32 = 30_000;
const WARM_UP_VARIABLE: &str = "KLEENE_WARM_UP";

/// An executor that runs a program within this process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// Machine code, compiled in memory. Where that is not [available](Backend::JIT_AVAILABLE),
    /// or is [refused](Backend::jit_refusal), the stack machine stands in for it.
    Jit,
    /// The stack machine.
    Vm,
    /// The reference interpreter, which always runs the unoptimised program.
    Interp,
}

impl Backend {
    /// Every backend, fastest first.
    pub const ALL: [Backend; 3] = [Backend::Jit, Backend::Vm, Backend::Interp];
    /// Whether this build can run machine code.
    pub const JIT_AVAILABLE: bool = cfg!(native_host);

    /// Why the system does not let this process run the code that it makes, if it does not.
    pub fn jit_refusal() -> Option<&'static io::Error> {
        #[cfg(native_host)]
        static REFUSAL: LazyLock<Option<io::Error>> =
            LazyLock::new(|| CodeSpace::try_executing().err());
        #[cfg(not(native_host))]
        static REFUSAL: LazyLock<Option<io::Error>> = LazyLock::new(|| None);
        REFUSAL.as_ref()
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Backend::Jit => "jit",
            Backend::Vm => "vm",
            Backend::Interp => "interp",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What one run is given.
#[non_exhaustive]
pub struct Run<'a> {
    /// The program's command-line arguments.
    pub arguments: &'a [String],
    /// Where it writes.
    pub output: &'a mut dyn Write,
    /// The bytes that its heap and stack may take together.
    pub max_memory: usize,
    /// Whether to collect at every allocation, which is slow and finds bugs of ours.
    pub gc_stress: bool,
    /// The steps that a trace or the reference interpreter may take. Compiled code counts none.
    pub max_steps: u64,
    /// Its standard input, and whether it may use files. If this has no words, they are the name of the
    /// program's file and the arguments.
    pub setting: Setting,
}

impl<'a> Run<'a> {
    /// A run with the default limits, under stress if `KLEENE_GC_STRESS` is set.
    pub fn new(arguments: &'a [String], output: &'a mut dyn Write) -> Run<'a> {
        Run {
            arguments,
            output,
            max_memory: default_max_memory(),
            gc_stress: is_stress_on(),
            max_steps: u64::MAX,
            setting: Setting::usual(),
        }
    }

    pub(crate) fn world(&self, file: &str) -> World {
        let mut setting = self.setting.clone();
        if setting.words.is_empty() {
            let arguments = self.arguments.iter().map(String::as_str);
            setting.words = [file].into_iter().chain(arguments).map(Vec::from).collect();
        }
        World::new(setting)
    }

    pub(crate) fn memory(&self) -> Memory {
        Memory { limit: self.max_memory, stress: self.gc_stress }
    }
}

/// A program that is ready to run once.
pub struct Prepared(Executor);

enum Executor {
    #[cfg(native_host)]
    Jit(Box<crate::native::Jit>),
    Vm(stack::Assembly),
    Interp(Program),
}

/// Optimises and compiles a verified program for `backend`.
pub fn prepare(program: Program, backend: Backend, level: Level) -> Prepared {
    let chosen = std::env::var(WARM_UP_VARIABLE).ok().and_then(|calls| calls.parse().ok());
    prepare_warming(program, backend, level, chosen.unwrap_or(WARM_UP))
}

/// The same, where the JIT optimises a function once it has been called `warm_up` times.
#[cfg_attr(not(native_host), allow(unused_variables))]
pub fn prepare_warming(program: Program, backend: Backend, level: Level, warm_up: u32) -> Prepared {
    match backend {
        #[cfg(native_host)]
        Backend::Jit
            if Backend::jit_refusal().is_none()
                && let Ok(space) = CodeSpace::new() =>
        {
            Prepared(Executor::Jit(Box::new(crate::native::Jit::compile(
                program, level, warm_up, space,
            ))))
        }
        Backend::Interp => Prepared(Executor::Interp(program)),
        _ => stack::compile(program, level).into(),
    }
}

impl From<stack::Assembly> for Prepared {
    fn from(assembly: stack::Assembly) -> Prepared {
        Prepared(Executor::Vm(assembly))
    }
}

impl Prepared {
    /// Runs the program to its end, or to a fault or a limit.
    pub fn run(self, run: Run) -> Result<(), Stop> {
        match self.0 {
            #[cfg(native_host)]
            Executor::Jit(jit) => jit.run(run),
            Executor::Vm(assembly) => assembly.run(run),
            Executor::Interp(program) => interpret(&program, run),
        }
    }
}

fn interpret(program: &Program, run: Run) -> Result<(), Stop> {
    let arguments = signature(&program.inputs).read(run.arguments)?;
    let limits = interp::Limits { memory: run.max_memory, steps: run.max_steps };
    interp::run_within(
        run.world(&program.file),
        program,
        &arguments,
        run.output,
        limits,
        kleene_runtime::process::advise,
    )
    .map_err(|halt| match halt {
        interp::Halt::Quit(status) => Stop::Quit(status),
        interp::Halt::Unwritable(message) => Stop::Usage(message),
        interp::Halt::Fault(message, at) => {
            Stop::fault(message).at(&program.file, at.line, at.column).among(&program.further_files)
        }
        interp::Halt::OutOfMemory => Stop::OutOfMemory,
        interp::Halt::OutOfSteps => Stop::OutOfSteps,
        interp::Halt::Output(error) => error.into(),
    })
}
