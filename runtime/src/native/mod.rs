//! The contract between machine code and the runtime.
//!
//! A compiled program has one block of data: a [`Context`], its globals, a table of its functions, and its
//! constants.
//! A pinned register points at the block while the program runs. The code calls the runtime only
//! through pointers in the context, so an object file imports no symbol, and the JIT and
//! executables start a program in the same way.

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod code_space;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod entry;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod frames;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod x86_64_linux;

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
pub use {
    code_space::CodeSpace,
    entry::{executable_main, run, run_within},
    x86_64_linux::{counting_stub, forwarding_stub},
};

use crate::Service;

/// The name of a program's block of data in an object file.
pub const PROGRAM_SYMBOL: &str = "kleene_program";

/// The head of a program's block of data. The compiler fills in the first and the last group of
/// fields, and the runtime the second.
#[repr(C)]
pub struct Context {
    /// The function to start in.
    pub main: *const u8,
    /// How many globals follow this structure.
    pub global_count: usize,
    /// The name of the source file, as a text constant.
    pub file: crate::Value,
    /// The program's [signature](crate::arguments::Signature), as a text constant.
    pub signature: crate::Value,
    /// How many functions `functions` describes.
    pub function_count: usize,
    /// Where each function keeps its roots.
    pub functions: *mut FunctionFrames,

    /// `fn()`, which performs `request`, and does not return if that fails. It changes no register,
    /// so a slow path costs the fast one nothing.
    pub serve: *const u8,
    /// The same, for a function to call when the stack pointer is below `stack_limit`.
    pub grow_stack: *const u8,
    /// Code that has the `wanted` function compiled, and then goes on there.
    pub compile: *const u8,
    /// The lowest address that the stack may reach without asking.
    pub stack_limit: usize,
    /// The runtime's own state.
    pub host: *mut (),
    /// Where the program allocates.
    pub window: crate::Window,
    /// The index of the function that is being called through [`FunctionFrames::code`].
    pub wanted: usize,
    /// What `serve` is to do.
    pub request: Request,
    /// Its further operands. Between calls they are 0.
    pub more_operands: [crate::Value; Service::MOST_OPERANDS - 2],
    /// The innermost call in progress that takes exceptions.
    pub handler: *const Handler,
    /// Code to go to with an exception as its argument. It takes `handler` off the chain, and goes on there.
    pub raise: *const u8,
    /// [`Value::FLOAT_BIAS`](crate::Value::FLOAT_BIAS).
    pub float_bias: i64,
    /// The [`Runtime`](crate::Runtime).
    pub runtime: *mut (),
    /// By the number of a service: its [direct](Service::is_direct) code, or its [function](Service::on_floats).
    pub direct: [*const u8; Service::PRIMITIVES.len()],

    /// The program's [other source files](spell_files), as a text constant.
    pub further_files: crate::Value,
}

/// The files that [`Stop::among`](crate::Stop::among) takes, as one text: for each, its first line, a space,
/// its name and a NUL.
pub fn spell_files(files: &[(String, u32)]) -> String {
    files.iter().map(|(name, first_line)| format!("{first_line} {name}\0")).collect()
}

/// A link in the chain of calls that take exceptions. Each lies in the frame of its caller.
#[repr(C)]
pub struct Handler {
    /// Where to go on, with the exception as the result of a call and no register kept.
    pub code: *const u8,
    /// The frame pointer there.
    pub frame: usize,
    /// The stack pointer there.
    pub stack: usize,
    /// The next link.
    pub outer: *const Handler,
}

/// A call of the runtime. Between calls, the second operand and the place are 0.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Request {
    /// The operands. The first is replaced by the result.
    pub operands: [crate::Value; 2],
    /// The service.
    pub service: Service,
    /// The line and the column of a failure.
    pub place: [u32; 2],
}

/// The calls of one function during which the collector may run.
#[repr(C)]
pub struct FunctionFrames {
    /// The function's first instruction. For a function that is not compiled yet, the compiler
    /// leaves this null, and the runtime sets it to [`Context::compile`].
    pub code: *const u8,
    /// For each call: the offset of its return address in the code, the number of roots, and the
    /// distance in bytes of each below the frame pointer.
    pub calls: *const u32,
    /// How many numbers `calls` holds.
    pub length: usize,
}

impl FunctionFrames {
    /// A number of roots that no call has.
    #[deprecated = "handlers are not in the table, but in a chain: see `Handler`"]
    pub const HANDLER: u32 = u32::MAX;
}
