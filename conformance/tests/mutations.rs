//! No input makes a parser, the assembler or the loader panic: neither one that once did, nor a case with
//! random edits.

use fastrand::Rng;
use kleene_conformance::fuzz::{TARGETS, corpus, exercise};

const MUTANTS: u64 = 400;

fn mutate(inputs: &[Vec<u8>], random: &mut Rng) -> Vec<u8> {
    let [mut input, other] = [(); 2].map(|()| random.choice(inputs).unwrap().clone());
    for _ in 0..random.usize(1..4) {
        let mut stretch = |length: usize| {
            let start = random.usize(..=length);
            start..length.min(start + random.usize(..12))
        };
        let (old, new) = (stretch(input.len()), stretch(other.len()));
        let filling = [other[new].to_vec(), vec![random.u8(..)], Vec::new()];
        input.splice(old, random.choice(filling).unwrap());
    }
    input
}

/// Each target has a thread, since a few take most of the time.
#[test]
fn no_target_panics() {
    std::thread::scope(|scope| {
        for target in TARGETS {
            scope.spawn(move || survives(target));
        }
    });
}

fn survives(target: &str) {
    let inputs = corpus(target);
    assert!(inputs.len() > 2, "{target} has only {} inputs to edit", inputs.len());
    let mutants = (0..MUTANTS).map(|seed| mutate(&inputs, &mut Rng::with_seed(seed)));
    for input in inputs.iter().cloned().chain(mutants) {
        let outcome = std::panic::catch_unwind(|| exercise(target, &input));
        assert!(outcome.is_ok(), "{target} fails on {}", input.escape_ascii());
    }
}
