//! Holds every backend to the same results.
//!
//! A [`Case`] is a program with its expected output, run through a `kleene` binary. A [`Campaign`]
//! generates programs, and compares each backend with the reference interpreter.

mod campaign;
mod case;
pub mod child;
mod choices;
mod compare;
mod generate;
mod runner;

pub use campaign::{Campaign, Counterexample, Tally};
pub use case::{Case, Executor};
pub use generate::{GENERATORS, Generator, Sample};
pub use runner::Runner;
