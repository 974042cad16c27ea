//! Compares the backends on many generated programs, and shrinks the first that they disagree on.

use std::fmt;
use std::ops::Range;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::choices::{Choices, shrink};
use crate::compare::{Agreed, compare};
use crate::{Generator, Sample};

/// A series of programs from one generator.
pub struct Campaign {
    /// The generator.
    pub generator: &'static Generator,
    /// One seed for each program.
    pub seeds: Range<u64>,
    /// A program whose seed is a multiple of this is also built and run as an executable.
    pub executable_every: u64,
}

/// How the programs of a campaign ended.
#[derive(Debug, Default)]
pub struct Tally {
    /// Those that ran to their end.
    pub finished: u64,
    /// Those that met a run-time error.
    pub failed: u64,
    /// Those that were too much for the reference interpreter, and so were not compared.
    pub passed_over: u64,
}

/// A program that the backends disagree on.
#[derive(Debug)]
pub struct Counterexample {
    /// The seed of the program before it was shrunk.
    pub seed: u64,
    /// The shrunk program.
    pub sample: Sample,
    /// Who disagrees, and how.
    pub disagreement: String,
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Counterexample { seed, sample: Sample { text, arguments }, disagreement } = self;
        write!(f, "seed {seed}, arguments {arguments:?}:\n{text}\n{disagreement}")
    }
}

impl Campaign {
    /// The reference ends within moments, so compiled code that takes this long never will.
    pub const PATIENCE: Duration = Duration::from_secs(60);
    /// The disagreement that this is.
    pub const HANGS: &str = "a backend does not end";

    /// Stops at the first disagreement.
    pub fn run(&self) -> Result<Tally, Counterexample> {
        self.run_with(|sample, with_executable| guarded(self.generator, sample, with_executable))
    }

    /// The same, where `judge` does what [`compare`] does.
    pub fn run_with(
        &self,
        judge: impl Fn(&Sample, bool) -> Result<Agreed, String>,
    ) -> Result<Tally, Counterexample> {
        let mut tally = Tally::default();
        for seed in self.seeds.clone() {
            let (mut choices, with_executable) =
                (Choices::random(seed), seed % self.executable_every == 0);
            let sample = (self.generator.generate)(&mut choices);
            match judge(&sample, with_executable) {
                Ok(Agreed::Finished) => tally.finished += 1,
                Ok(Agreed::Failed) => tally.failed += 1,
                Ok(Agreed::TooLong) => tally.passed_over += 1,
                Err(disagreement) => {
                    let mut found = Counterexample { seed, sample, disagreement };
                    shrink(choices.drawn().to_vec(), |numbers| {
                        let sample = (self.generator.generate)(&mut Choices::replay(numbers));
                        // Each program that hangs costs a thread and a long wait.
                        if found.disagreement != Campaign::HANGS
                            && sample.text.len() <= found.sample.text.len()
                            && let Err(disagreement) = judge(&sample, with_executable)
                        {
                            found = Counterexample { seed, sample, disagreement };
                            return true;
                        }
                        false
                    });
                    return Err(found);
                }
            }
        }
        Ok(tally)
    }
}

/// Compares on a thread of its own, so that a panic or a hang is one more kind of disagreement.
fn guarded(
    generator: &'static Generator,
    sample: &Sample,
    with_executable: bool,
) -> Result<Agreed, String> {
    let (sender, receiver) = mpsc::channel();
    let sample = sample.clone();
    thread::spawn(move || sender.send(compare(generator, &sample, with_executable)));
    receiver.recv_timeout(Campaign::PATIENCE).unwrap_or_else(|error| match error {
        RecvTimeoutError::Timeout => Err(Campaign::HANGS.to_owned()),
        RecvTimeoutError::Disconnected => Err("the compiler panics".to_owned()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_shrinks_to_little_more_than_its_cause() {
        let campaign =
            Campaign { generator: &crate::GENERATORS[0], seeds: 0..100, executable_every: 1 };
        let planted = |sample: &Sample| sample.text.contains('*');
        let judge = |sample: &Sample, _| {
            if planted(sample) { Err("planted".to_owned()) } else { Ok(Agreed::Finished) }
        };
        let found = campaign.run_with(judge).unwrap_err();
        let original = (campaign.generator.generate)(&mut Choices::random(found.seed));
        assert!(planted(&found.sample) && found.sample.text.len() < 50, "{found}");
        assert!(found.sample.text.len() < original.text.len());
    }
}
