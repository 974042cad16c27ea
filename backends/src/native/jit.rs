//! Compiles into this process's memory, and runs the code there.
//!
//! A function that is cold, or is called only from cold code, is optimised and compiled when it is
//! first called. So a short program does not wait for its error messages and its slow paths.

#![allow(unsafe_code)]

use cranelift_entity::EntityRef;
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{DataId, default_libcall_names};
use kleene_ir::passes::Level;
use kleene_ir::{FuncId, Program};
use kleene_runtime::Stop;
use kleene_runtime::native::{Context, FunctionFrames};

use super::module::Unit;
use super::target;
use crate::Run;

/// Address space for code and data. Keeping them together lets every call be a near one.
const ARENA_BYTES: usize = 1 << 30;

pub(crate) struct Jit {
    module: JITModule,
    unit: Unit,
    data: DataId,
}

impl Jit {
    pub(crate) fn compile(program: Program, level: Level) -> Jit {
        let host = |hasty| {
            let builder = cranelift_native::builder().ok();
            builder
                .and_then(|builder| target::finish(builder, false, hasty))
                .expect("the host is x86-64")
        };
        let mut builder = JITBuilder::with_isa(host(false), default_libcall_names());
        if let Ok(arena) = ArenaMemoryProvider::new_with_size(ARENA_BYTES) {
            builder.memory_provider(Box::new(arena));
        }
        let mut module = JITModule::new(builder);
        let mut unit = Unit::new(&mut module, program, level, Some(host(true)));
        unit.compile(&mut module, Program::MAIN, None);
        let data = unit.define_data(&mut module);
        module.finalize_definitions().expect("everything is defined");
        Jit { module, unit, data }
    }

    pub(crate) fn run(self, run: Run) -> Result<(), Stop> {
        let Jit { mut module, mut unit, data } = self;
        let context: *mut Context = module.get_finalized_data(data).0.cast_mut().cast();
        let mut compile = |index: usize| {
            let compiled = unit.compile(&mut module, FuncId::new(index), None);
            module.finalize_definitions().expect("everything is defined");
            for id in compiled {
                let (code, calls) =
                    (module.get_finalized_function(unit.symbols[id]), unit.calls(id));
                let entry = FunctionFrames { code, calls: calls.as_ptr(), length: calls.len() };
                // SAFETY: the table has an entry for each function, and the program is suspended.
                // The unit keeps `calls` where it is until the run is over.
                unsafe { (*context).functions.add(id.index()).write(entry) };
            }
        };
        // SAFETY: this is the writable data of a program compiled for this machine and not yet
        // run. Nothing points into the module once the run is over.
        unsafe {
            let memory = run.memory();
            let outcome = kleene_runtime::native::run(
                context,
                run.arguments,
                run.output,
                memory,
                &mut compile,
            );
            module.free_memory();
            outcome
        }
    }
}
