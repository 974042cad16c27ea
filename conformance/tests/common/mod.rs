//! Which generated programs the tests use.

use std::ops::Range;

use kleene_conformance::{GENERATORS, Generator};

pub fn seeds() -> Range<u64> {
    seeds_or(0..300)
}

pub fn seeds_or(usual: Range<u64>) -> Range<u64> {
    let Ok(text) = std::env::var("KLEENE_SEEDS") else { return usual };
    let (first, end) = text.split_once("..").expect("KLEENE_SEEDS is a range");
    first.parse().unwrap()..end.parse().unwrap()
}

pub fn generator(name: &str) -> &'static Generator {
    GENERATORS.iter().find(|generator| generator.name == name).unwrap()
}
