//! Generators of well-formed programs.

mod comm;

use crate::choices::Choices;

/// Every generator.
pub static GENERATORS: &[Generator] = &[
    Generator { language: "comm", generate: comm::comm },
    Generator { language: "imp", generate: comm::imp },
];

/// A source of programs in one language.
pub struct Generator {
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
