//! Builds the runtime as a static library, for this crate to embed and to link executables with.
//!
//! Cargo cannot yet depend on a static library, so this script writes a tiny crate around the
//! runtime's sources and runs Cargo on it.

mod inner_cargo;

use std::path::{Path, PathBuf};
use std::{env, fs};

const SHIM: &str = r#"
use kleene_runtime::limits::LimitedAllocator;
use kleene_runtime::native::{Context, executable_main};

// A run keeps to its own budget. This only reports it when the system has no more to give.
#[global_allocator]
static ALLOCATOR: LimitedAllocator = LimitedAllocator::around(std::alloc::System);

unsafe extern "C" {
    static mut kleene_program: Context;
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    ALLOCATOR.limit_to(usize::MAX);
    // SAFETY: the object file that Kleene links with this library defines the program.
    unsafe { executable_main(&raw mut kleene_program) }
}
"#;

fn main() {
    println!("cargo::rustc-check-cfg=cfg(native_host)");
    println!("cargo::rerun-if-changed=build");
    let is = |name: &str, value: &str| env::var(name).is_ok_and(|found| found == value);
    if is("CARGO_FEATURE_NATIVE", "1")
        && is("CARGO_CFG_TARGET_ARCH", "x86_64")
        && is("CARGO_CFG_TARGET_OS", "linux")
    {
        println!("cargo::rustc-cfg=native_host");
        println!("cargo::rustc-env=KLEENE_RUNTIME_LIBRARY={}", build_runtime().display());
    }
}

fn build_runtime() -> PathBuf {
    let variable = |name: &str| env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"));
    let runtime = PathBuf::from(variable("DEP_KLEENE_RUNTIME_SOURCE"));
    let (shim, target) = (Path::new(&variable("OUT_DIR")).join("shim"), variable("TARGET"));
    // A published runtime has no `world` within it, and a path that is missing always counts as changed.
    let inputs = ["src", "Cargo.toml", "world"].map(|input| runtime.join(input));
    for input in inputs.iter().filter(|input| input.exists()) {
        println!("cargo::rerun-if-changed={}", input.display());
    }
    fs::create_dir_all(&shim).expect("OUT_DIR is writable");
    fs::write(shim.join("lib.rs"), SHIM).expect("OUT_DIR is writable");
    fs::write(shim.join("Cargo.toml"), manifest(&runtime)).expect("OUT_DIR is writable");

    // The lock file picks the versions that the outer build has downloaded. If that build ignored
    // it, whatever is downloaded will do.
    let lock =
        runtime.ancestors().map(|folder| folder.join("Cargo.lock")).find(|lock| lock.exists());
    let locked = lock.is_some_and(|lock| fs::copy(lock, shim.join("Cargo.lock")).is_ok());
    if !(locked && inner_cargo::build(&shim, &target)) {
        let _ = fs::remove_file(shim.join("Cargo.lock"));
        assert!(
            inner_cargo::build(&shim, &target),
            "the runtime does not build as a static library"
        );
    }
    shim.join("target").join(target).join("release/libkleene_shim.a")
}

fn manifest(runtime: &Path) -> String {
    format!(
        r#"
[workspace]

[package]
name = "kleene-shim"
edition = "2024"

[lib]
path = "lib.rs"
crate-type = ["staticlib"]

[dependencies]
kleene-runtime = {{ path = {runtime:?} }}
"#
    )
}
