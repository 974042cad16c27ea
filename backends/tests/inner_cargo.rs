//! The runtime of executables is built with none of the settings of whoever builds Kleene.

#[path = "../build/inner_cargo.rs"]
mod inner_cargo;

use std::fs;
use std::process::Command;

const CONFIGURATION: &str = r#"
[build]
rustflags = ["--cfg", "leaked"]

[target.'cfg(unix)']
rustflags = ["--cfg", "leaked"]

[profile.release]
debug-assertions = true
"#;

const LIBRARY: &str = r#"
#[cfg(any(leaked, debug_assertions))]
compile_error!("a setting has leaked");
"#;

#[test]
fn configured_flags_do_not_reach_the_runtime() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    fs::create_dir(folder.path().join(".cargo")).unwrap();
    write(".cargo/config.toml", CONFIGURATION);
    write("Cargo.toml", "[workspace]\n[package]\nname = 'probe'\n[lib]\npath = 'lib.rs'\n");
    write("lib.rs", LIBRARY);

    let plain = Command::new(env!("CARGO"))
        .args(["build", "--release", "--offline", "--target-dir", "plain"])
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&plain.stderr).contains("a setting has leaked"));
    assert!(inner_cargo::build(folder.path(), "host-tuple"));
}
