//! Native code to keep or to read. These functions exist in every build, and say so where they
//! cannot work.

#![cfg_attr(not(native_host), allow(unused_variables))]

use std::fmt;

use kleene_ir::Program;
use kleene_ir::passes::Level;

/// Optimises a verified program, and gives the contents of a standalone executable.
pub fn executable(program: Program, level: Level) -> Result<Vec<u8>, NativeError> {
    cfg_select! {
        native_host => crate::native::link(&object(program, level, None)?),
        _ => Err(NativeError::Unavailable),
    }
}

/// Optimises a verified program, and compiles it for a target triple or else for this machine.
/// The object file defines [`kleene_runtime::native::PROGRAM_SYMBOL`], and needs no other symbol.
pub fn object(
    program: Program,
    level: Level,
    target: Option<&str>,
) -> Result<Vec<u8>, NativeError> {
    cfg_select! {
        feature = "native" => crate::native::object(program, level, target, None),
        _ => Err(NativeError::Unavailable),
    }
}

/// Compiles as [`object`] does, and gives the code at one stage.
pub fn show_native(
    program: Program,
    level: Level,
    target: Option<&str>,
    stage: NativeStage,
) -> Result<String, NativeError> {
    cfg_select! {
        feature = "native" => {
            let mut text = String::new();
            crate::native::object(program, level, target, Some((stage, &mut text))).map(|_| text)
        }
        _ => Err(NativeError::Unavailable),
    }
}

/// A form that machine code takes on its way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NativeStage {
    /// Cranelift's IR, as it is handed over.
    Clif,
    /// The machine's instructions.
    Assembly,
}

/// Why native code could not be made.
#[derive(Debug)]
pub enum NativeError {
    /// There is no code generator for this target triple.
    UnknownTarget(String),
    /// This build has no native backend, or this host cannot link executables.
    Unavailable,
    /// The C compiler, which does the linking, is not installed.
    NoLinker,
    /// Linking failed, for this reason.
    Link(String),
}

impl fmt::Display for NativeError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            NativeError::UnknownTarget(triple) => write!(
                f,
                "unknown target `{triple}`; the targets are x86_64 and aarch64 with ELF or Mach-O \
                 objects, such as aarch64-unknown-linux-gnu"
            ),
            NativeError::Unavailable => f.write_str(
                "this kleene cannot make that: native code needs the `native` feature, and executables x86-64 Linux",
            ),
            NativeError::NoLinker => f.write_str(
                "cannot find `cc`, which links executables; install a C compiler, such as gcc \
                 (`apt install gcc` or `dnf install gcc`), or use `kleene run`, which needs none",
            ),
            NativeError::Link(cause) => write!(f, "cannot link the executable: {cause}"),
        }
    }
}

impl std::error::Error for NativeError {}
