//! Links an object file with the runtime, which this crate carries inside it.

use std::process::{Command, Stdio};
use std::{fs, io};

use kleene_runtime::process;

use crate::NativeError;

const RUNTIME: &[u8] = include_bytes!(env!("KLEENE_RUNTIME_LIBRARY"));

/// Gives the contents of the executable.
pub(crate) fn link(object: &[u8]) -> Result<Vec<u8>, NativeError> {
    let failed = |error: io::Error| NativeError::Link(error.to_string());
    // The linker sees only names of ours, so no name of the user's can be taken for a flag.
    let _until_removed = process::Hold::new();
    let folder = tempfile::tempdir().map_err(failed)?;
    fs::write(folder.path().join("program.o"), object).map_err(failed)?;
    fs::write(folder.path().join("runtime.a"), RUNTIME).map_err(failed)?;
    let linked = Command::new("cc")
        .args(["program.o", "runtime.a", "-o", "program", "-static-libgcc"])
        .args([
            "-Wl,--gc-sections,--strip-debug,--as-needed,-z,noexecstack",
            "-lpthread",
            "-lm",
            "-ldl",
        ])
        .current_dir(folder.path())
        .stdin(Stdio::null())
        .output();
    match linked {
        Ok(done) if done.status.success() => {
            fs::read(folder.path().join("program")).map_err(failed)
        }
        Ok(done) => Err(NativeError::Link(String::from_utf8_lossy(&done.stderr).trim().to_owned())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(NativeError::NoLinker),
        Err(error) => Err(failed(error)),
    }
}
