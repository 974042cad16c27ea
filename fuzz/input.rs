//! The one entry for libFuzzer. `KLEENE_FUZZ_TARGET` names the target.

#![no_main]

use std::sync::LazyLock;

static TARGET: LazyLock<String> =
    LazyLock::new(|| std::env::var("KLEENE_FUZZ_TARGET").expect("fuzz/run names a target"));

libfuzzer_sys::fuzz_target!(|input: &[u8]| kleene_conformance::fuzz::exercise(&TARGET, input));
