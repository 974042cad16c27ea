//! Which generated programs the tests use.

use std::ops::Range;

use kleene_conformance::{GENERATORS, Generator};

pub fn seeds() -> Range<u64> {
    seeds_or(0..300)
}

pub fn seeds_or(usual: Range<u64>) -> Range<u64> {
    let Ok(text) = std::env::var("KLEENE_SEEDS") else { return usual };
    let (first, end) = text.split_once("..").expect("KLEENE_SEEDS is a range");
    let seeds = first.parse().unwrap()..end.parse().unwrap();
    assert!(!seeds.is_empty(), "KLEENE_SEEDS names no seed");
    seeds
}

/// Fails a test that has passed over too many of its samples: `what` must hold of over half of the [`seeds`].
#[track_caller]
pub fn assert_most(count: usize, what: &str) {
    let samples = seeds().count();
    println!("{count} of {samples} {what}");
    assert!(2 * count > samples, "only {count} of {samples} {what}");
}

pub fn generator(name: &str) -> &'static Generator {
    GENERATORS.iter().find(|generator| generator.name == name).unwrap()
}
