//! Generators of well-formed programs.

mod comm;
mod counting;
mod prf;
mod s;
mod scheme;

use crate::choices::Choices;

/// Every generator.
pub static GENERATORS: &[Generator] = &[
    Generator { name: "comm", language: "comm", generate: comm::comm },
    Generator { name: "imp", language: "imp", generate: comm::imp },
    Generator { name: "counting", language: "imp", generate: counting::counting },
    Generator { name: "prf", language: "prf", generate: prf::prf },
    Generator { name: "s", language: "s", generate: s::s },
    Generator { name: "scheme", language: "scheme", generate: scheme::scheme },
    Generator { name: "l4", language: "l4", generate: scheme::l4 },
];

/// A source of programs in one language.
pub struct Generator {
    /// Its own name.
    pub name: &'static str,
    /// The language's name.
    pub language: &'static str,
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
