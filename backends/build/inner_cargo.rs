//! Runs Cargo from within a build, on a crate that must come out the same whatever that build was told.
//!
//! The runtime goes into executables that are handed to other people, so a flag that suits this
//! machine, such as `target-cpu=native`, must not reach it.

use std::env;
use std::path::Path;
use std::process::Command;

/// On the command line, these go before any file of Cargo's configuration.
const PROFILE: [&str; 8] = [
    "opt-level=3",
    // Every executable carries this crate, whose time goes to the system.
    "package.kleene-world.opt-level='s'",
    "lto=true",
    "codegen-units=1",
    "panic='abort'",
    "debug=false",
    "debug-assertions=false",
    "overflow-checks=false",
];

/// Builds the crate in `folder` into `folder/target`, and tells whether that worked.
pub(crate) fn build(folder: &Path, target: &str) -> bool {
    let mut cargo = Command::new(env::var_os("CARGO").expect("Cargo sets CARGO"));
    cargo.args(["build", "--release", "--offline", "--target", target]).current_dir(folder);
    cargo.args(PROFILE.map(|setting| format!("--config=profile.release.{setting}")));
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PROFILE_") || text == "RUSTC_WORKSPACE_WRAPPER" {
            cargo.env_remove(&name);
        }
    }
    // Even when it is empty, this hides every other source of flags.
    cargo.env("CARGO_ENCODED_RUSTFLAGS", "");
    // Sharing the outer build's folder would deadlock.
    let own = folder.join("target");
    cargo.arg("--target-dir").arg(&own).env("CARGO_BUILD_BUILD_DIR", &own);
    cargo.stdout(std::io::stderr()).status().is_ok_and(|status| status.success())
}
