//! Holds every backend to the same results.
//!
//! A [`Case`] is a program with its expected output, run through a `kleene` binary. A [`Campaign`]
//! generates programs, and compares each backend with the reference interpreter.

mod campaign;
mod case;
pub mod child;
mod choices;
mod compare;
pub mod fuzz;
mod generate;
mod runner;

pub use campaign::{Campaign, Counterexample, Tally};
pub use case::{Case, Executor};
pub use compare::{Agreed, compare};
pub use generate::{GENERATORS, Generator, Puzzle, Sample};
pub use runner::Runner;

/// Whether a test that needs one of these outside programs is to be ignored. Under `CI` it never is, so
/// that it fails there.
pub fn is_missing(programs: &[&str]) -> bool {
    std::env::var_os("CI").is_none() && !programs.iter().any(|program| child::is_installed(program))
}

/// A test that needs one of these outside programs.
pub fn trial(name: &str, programs: &[&str], test: fn()) -> libtest_mimic::Trial {
    let run = move || {
        test();
        Ok(())
    };
    libtest_mimic::Trial::test(name, run).with_ignored_flag(is_missing(programs))
}
