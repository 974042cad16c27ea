//! Compiles into this process's memory, a function at a time, and runs the code there.

#![allow(unsafe_code)]

use std::io;

use cranelift_entity::EntityRef;
use cranelift_jit::{BranchProtection, JITBuilder, JITMemoryKind, JITMemoryProvider, JITModule};
use cranelift_module::{ModuleError, ModuleResult, default_libcall_names};
use kleene_ir::passes::{Level, Piecemeal};
use kleene_ir::{FuncId, Program};
use kleene_runtime::native::{self, CodeSpace, Context, FunctionFrames};
use kleene_runtime::{Stop, process};

use super::module::Unit;
use super::target;
use super::tiers::{Change, Tiers};
use crate::Run;

pub(crate) struct Jit {
    module: JITModule,
    unit: Unit,
    tiers: Tiers,
    context: *mut Context,
    /// What the table of functions points at.
    frames: Vec<Vec<u32>>,
}

impl Jit {
    /// A function is optimised once it has been called `warm_up` times.
    pub(crate) fn compile(
        mut program: Program,
        level: Level,
        warm_up: u32,
        space: CodeSpace,
    ) -> Jit {
        let host = |hasty| {
            let builder = cranelift_native::builder().ok();
            builder
                .and_then(|builder| target::finish(builder, false, hasty))
                .expect("the host is x86-64")
        };
        let mut builder = JITBuilder::with_isa(host(false), default_libcall_names());
        builder.memory_provider(Box::new(Packed(space)));
        let mut module = JITModule::new(builder);
        let optimiser = Piecemeal::new(&mut program, level);
        let mut unit = Unit::new(&mut module, program, true);
        let tiers = Tiers::new(optimiser, host(true), warm_up, &unit, &mut module);
        let data = unit.define_data(&mut module, &[]);
        module.finalize_definitions().expect("everything is defined");
        let context = module.get_finalized_data(data).0.cast_mut().cast();
        let mut jit = Jit { module, unit, tiers, context, frames: Vec::new() };
        jit.compile_function(Program::MAIN);
        // SAFETY: the data is writable, and the table starts with the main function.
        unsafe { (*context).main = (*(*context).functions).code };
        jit
    }

    pub(crate) fn run(mut self, run: Run) -> Result<(), Stop> {
        let (context, memory) = (self.context, run.memory());
        let world = run.world(&self.unit.program.file);
        let mut compile = |index: usize| self.compile_function(FuncId::new(index));
        // SAFETY: this is the writable data of a program compiled for this machine and not yet
        // run.
        unsafe {
            native::run_within(world, context, run.arguments, run.output, memory, &mut compile)
        }
    }

    /// The program must be suspended, or not yet started.
    fn compile_function(&mut self, id: FuncId) {
        let count = self.unit.program.functions.len();
        // SAFETY: the data has a counter for each function there, and no code is running.
        let counts = unsafe {
            let first = self.context.byte_add(self.unit.counter_offset(Program::MAIN));
            std::slice::from_raw_parts(first.cast(), count)
        };
        let changes = self.tiers.compile(&mut self.unit, &mut self.module, id, counts);
        self.module.finalize_definitions().expect("everything is defined");
        // SAFETY: the table has two entries for each function, and no code is running.
        let (table, compile) = unsafe {
            let Context { functions, compile, .. } = *self.context;
            (std::slice::from_raw_parts_mut(functions, 2 * count), compile)
        };
        for change in changes {
            let (entry, symbol, frames) = match change {
                Change::Retire(id) => (id, None, Vec::new()),
                Change::Install(entry, symbol, frames) => (entry, Some(symbol), frames),
            };
            let code = symbol.map_or(compile, |symbol| self.module.get_finalized_function(symbol));
            let frames = self.frames.push_mut(frames);
            table[entry.index()] =
                FunctionFrames { code, calls: frames.as_ptr(), length: frames.len() };
        }
    }
}

/// Cranelift's own providers give each batch of functions pages of its own.
struct Packed(CodeSpace);

impl JITMemoryProvider for Packed {
    fn allocate(&mut self, size: usize, align: u64, kind: JITMemoryKind) -> io::Result<*mut u8> {
        let room = match kind {
            JITMemoryKind::Executable => self.0.code(size, align as usize),
            JITMemoryKind::Writable | JITMemoryKind::ReadOnly => self.0.data(size),
        };
        // A running program cannot be told, so this ends as the compiler's other allocations do.
        room.or_else(|_| process::exit(Err(Stop::OutOfMemory)))
    }

    /// Dropping it does that.
    unsafe fn free_memory(&mut self) {}

    fn finalize(&mut self, _: BranchProtection) -> ModuleResult<()> {
        self.0.seal().map_err(|err| ModuleError::Allocation { err })
    }
}
