//! A compiler toolchain for the languages of computability and programming-language courses.
//!
//! [`compile`] takes a source program to the IR, and [`run`] executes that on any [`Backend`].
//!
//! ```
//! use kleene::{Backend, Language, Level, Options, Run, Source};
//!
//! let imp = Language::named("imp").unwrap();
//! let source = Source::new("square.imp", "y := x * x");
//! let program = kleene::compile(imp, &source, &Options::default()).unwrap();
//!
//! let mut output = Vec::new();
//! let arguments = ["x=12".to_owned()];
//! kleene::run(program, Backend::Jit, Level::O2, Run::new(&arguments, &mut output)).unwrap();
//! assert_eq!(output, "[x ↦ 12, y ↦ 144]\n".as_bytes());
//! ```
//!
//! A run's [`Setting`] gives it a standard [`Input`], or forbids it files.
//!
//! The crates behind this one give each stage on its own: [`kleene_frontend`], [`kleene_ir`] and
//! [`kleene_backends`].

mod solver;

use std::{panic, thread};

pub use kleene_backends::{Backend, Run};
pub use kleene_frontend::{Diagnostic, Error, LANGUAGES, Language, Options, Source};
pub use kleene_ir::Program;
pub use kleene_ir::passes::Level;
pub use kleene_runtime::Stop;
pub use kleene_world::{Input, Setting};
pub use solver::{NoSolver, Solver};

/// Checks a program and translates it to the IR.
pub fn compile(language: &Language, source: &Source, options: &Options) -> Result<Program, Error> {
    on_deep_stack(|| (language.lower)(source, options))
}

/// Optimises a program, compiles it for `backend`, and runs it.
pub fn run(program: Program, backend: Backend, level: Level, run: Run) -> Result<(), Stop> {
    kleene_backends::prepare(program, backend, level).run(run)
}

/// Does `work` on a stack that is deep enough for any of a [`Language`]'s functions.
///
/// Under a limit on address space, the stack takes only an eighth of what is left. If the system starts
/// no more threads, `work` is done on the caller's own.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let mut perform = || work.take().expect("it is done once")();
    let done = thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(deep_stack_bytes());
        builder.spawn_scoped(scope, &mut perform).map(|worker| worker.join())
    });
    done.unwrap_or_else(|_| Ok(perform())).unwrap_or_else(|cause| panic::resume_unwind(cause))
}

/// The size of the stack that [`on_deep_stack`] would ask for now.
pub fn deep_stack_bytes() -> usize {
    kleene_runtime::allowance::portion(kleene_frontend::STACK_BYTES, 8)
}
