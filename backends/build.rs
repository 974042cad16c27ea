//! Builds the runtime as a static library, for this crate to embed and to link executables with.
//!
//! Cargo cannot yet depend on a static library, so this script writes a tiny crate around the
//! runtime's sources and runs Cargo on it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const SHIM: &str = r#"
use kleene_runtime::native::{Context, executable_main};

unsafe extern "C" {
    static mut kleene_program: Context;
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    // SAFETY: the object file that Kleene links with this library defines the program.
    unsafe { executable_main(&raw mut kleene_program) }
}
"#;

fn main() {
    println!("cargo::rustc-check-cfg=cfg(native_host)");
    println!("cargo::rerun-if-changed=build.rs");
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
    for input in ["src", "Cargo.toml"] {
        println!("cargo::rerun-if-changed={}", runtime.join(input).display());
    }
    fs::create_dir_all(&shim).expect("OUT_DIR is writable");
    fs::write(shim.join("lib.rs"), SHIM).expect("OUT_DIR is writable");
    fs::write(shim.join("Cargo.toml"), manifest(&runtime)).expect("OUT_DIR is writable");

    // The lock file picks the versions that the outer build has downloaded. If that build ignored
    // it, whatever is downloaded will do.
    let lock =
        runtime.ancestors().map(|folder| folder.join("Cargo.lock")).find(|lock| lock.exists());
    let locked = lock.is_some_and(|lock| fs::copy(lock, shim.join("Cargo.lock")).is_ok());
    if !(locked && cargo_build(&shim, &target)) {
        let _ = fs::remove_file(shim.join("Cargo.lock"));
        assert!(cargo_build(&shim, &target), "the runtime does not build as a static library");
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

[profile.release]
lto = true
codegen-units = 1
panic = "abort"
"#
    )
}

fn cargo_build(shim: &Path, target: &str) -> bool {
    let mut cargo = Command::new(env::var_os("CARGO").expect("Cargo sets CARGO"));
    cargo.args(["build", "--release", "--offline", "--target", target]).current_dir(shim);
    // Sharing the outer build's folder would deadlock, and its flags are not meant for this one.
    cargo
        .arg("--target-dir")
        .arg(shim.join("target"))
        .env("CARGO_BUILD_BUILD_DIR", shim.join("target"));
    for (name, _) in env::vars_os() {
        let inherited = ["RUSTFLAGS", "RUSTC_WORKSPACE_WRAPPER", "TARGET_DIR"];
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PROFILE_") || inherited.iter().any(|end| text.ends_with(end)) {
            cargo.env_remove(&name);
        }
    }
    cargo.stdout(std::io::stderr()).status().is_ok_and(|status| status.success())
}
