//! Compiles into this process's memory, and runs the code there.

#![allow(unsafe_code)]

use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{DataId, default_libcall_names};
use kleene_ir::Program;
use kleene_ir::passes::Level;
use kleene_runtime::Stop;

use super::{module, target};
use crate::Run;

/// Address space for code and data. Keeping them together lets every call be a near one.
const ARENA_BYTES: usize = 1 << 30;

pub(crate) struct Jit {
    module: JITModule,
    data: DataId,
}

impl Jit {
    pub(crate) fn compile(program: Program, level: Level) -> Jit {
        let isa =
            cranelift_native::builder().ok().and_then(|builder| target::finish(builder, false));
        let mut builder =
            JITBuilder::with_isa(isa.expect("the host is x86-64"), default_libcall_names());
        if let Ok(arena) = ArenaMemoryProvider::new_with_size(ARENA_BYTES) {
            builder.memory_provider(Box::new(arena));
        }
        let mut module = JITModule::new(builder);
        let data = module::define(&mut module, program, level, None);
        module.finalize_definitions().expect("everything is defined");
        Jit { module, data }
    }

    pub(crate) fn run(self, run: Run) -> Result<(), Stop> {
        let context = self.module.get_finalized_data(self.data).0.cast_mut().cast();
        // SAFETY: this is the writable data of a program compiled for this machine and not yet
        // run. Nothing points into the module once the run is over.
        unsafe {
            let outcome =
                kleene_runtime::native::run(context, run.arguments, run.output, run.max_memory);
            self.module.free_memory();
            outcome
        }
    }
}
