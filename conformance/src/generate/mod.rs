//! Generators of well-formed programs.

mod comm;
mod counting;
mod hoare;
mod lambda;
mod logic;
mod ml;
mod prf;
mod racket;
mod s;
mod scheme;

pub use logic::Puzzle;

use crate::choices::Choices;

/// Every generator.
pub static GENERATORS: &[Generator] = &[
    Generator { name: "comm", language: "comm", scale: 1, generate: comm::comm },
    Generator { name: "imp", language: "imp", scale: 1, generate: comm::imp },
    Generator { name: "counting", language: "imp", scale: 1, generate: counting::counting },
    Generator { name: "hoare", language: "imp", scale: 1, generate: hoare::hoare },
    Generator { name: "prf", language: "prf", scale: 1, generate: prf::prf },
    Generator { name: "s", language: "s", scale: 1, generate: s::s },
    Generator { name: "plam", language: "plam", scale: 4, generate: lambda::plam },
    Generator { name: "lambda", language: "lambda", scale: 4, generate: lambda::lambda },
    Generator { name: "ml", language: "ml", scale: 8, generate: ml::ml },
    Generator { name: "scheme", language: "scheme", scale: 16, generate: scheme::scheme },
    Generator { name: "racket", language: "racket", scale: 16, generate: racket::racket },
    Generator { name: "l4", language: "l4", scale: 16, generate: scheme::l4 },
    Generator { name: "logic", language: "logic", scale: 16, generate: logic::logic },
    Generator { name: "prolog", language: "logic", scale: 16, generate: logic::prolog },
    Generator { name: "clpfd", language: "logic", scale: 64, generate: logic::constraints },
];

/// A source of programs in one language.
pub struct Generator {
    /// Its own name.
    pub name: &'static str,
    /// The language's name.
    pub language: &'static str,
    /// How many times the usual steps and memory its programs are allowed.
    pub(crate) scale: usize,
    pub(crate) generate: fn(&mut Choices) -> Sample,
}

impl Generator {
    /// The program of one seed.
    pub fn sample(&self, seed: u64) -> Sample {
        (self.generate)(&mut Choices::random(seed))
    }
}

/// A generated program.
#[derive(Clone, Debug)]
pub struct Sample {
    /// Its source.
    pub text: String,
    /// The arguments to run it with.
    pub arguments: Vec<String>,
}
