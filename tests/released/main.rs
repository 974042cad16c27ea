//! A program that was written against the first release's Rust API still compiles, and does what it did.

use std::path::Path;
use std::process::Command;

#[test]
fn the_client_of_the_first_release_runs() {
    let client = Path::new(env!("CARGO_BIN_EXE_kleene")).with_file_name("examples/released-client");
    let ran = Command::new(client).output().expect("`cargo test` builds it, as an example");
    assert!(ran.status.success(), "{ran:?}");
    assert_eq!(String::from_utf8_lossy(&ran.stdout), "42\n".repeat(5));
}
