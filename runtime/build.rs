//! Tells dependents where these sources are, so that one of them can build the static library
//! that executables link against.

fn main() {
    let source = std::env::var("CARGO_MANIFEST_DIR").expect("Cargo sets CARGO_MANIFEST_DIR");
    // The whole path makes this run again if the sources move.
    println!("cargo::rerun-if-changed={source}/build.rs");
    println!("cargo::metadata=source={source}");
}
