//! Generated programs give the same results on every executor, at every level.
//!
//! `KLEENE_SEEDS=1000..50000` runs other programs than the usual few hundred.

use std::ops::Range;

use kleene_backends::{Backend, Run, prepare, signature, stack};
use kleene_conformance::{Campaign, GENERATORS, Generator};
use kleene_frontend::{Error, Language, Options, Request, Source};
use kleene_ir::passes::Level;

fn seeds() -> Range<u64> {
    let text = std::env::var("KLEENE_SEEDS").unwrap_or("0..300".to_owned());
    let (first, end) = text.split_once("..").expect("KLEENE_SEEDS is a range");
    first.parse().unwrap()..end.parse().unwrap()
}

fn generator(name: &str) -> &'static Generator {
    GENERATORS.iter().find(|generator| generator.name == name).unwrap()
}

fn agree(name: &str) {
    let campaign = Campaign { generator: generator(name), seeds: seeds(), executable_every: 20 };
    let tally = campaign.run().unwrap_or_else(|counterexample| panic!("{counterexample}"));
    println!("{name}: {tally:?}");
    assert!(
        tally.finished > tally.failed + tally.passed_over,
        "too few programs end well: {tally:?}"
    );
}

#[test]
fn comm_backends_agree() {
    agree("comm");
}

#[test]
fn imp_backends_agree() {
    agree("imp");
}

#[test]
fn counting_loops_agree() {
    agree("counting");
}

#[test]
fn prf_backends_agree() {
    agree("prf");
}

#[test]
fn s_backends_agree() {
    agree("s");
}

#[test]
fn comm_needs_only_the_textbooks_instructions() {
    for seed in seeds() {
        let source = Source::new("generated", &generator("comm").sample(seed).text);
        let program =
            (Language::named("comm").unwrap().lower)(&source, &Options::default()).unwrap();
        for level in [Level::O0, Level::O1, Level::O2] {
            assert!(stack::compile(program.clone(), level).ram_needed().is_some(), "seed {seed}");
        }
    }
}

/// The trace works on the syntax tree, so this checks the lowering, which all executors share.
#[test]
fn a_trace_ends_as_the_run_does() {
    for (name, seed) in seeds().flat_map(|seed| [("comm", seed), ("imp", seed)]) {
        let (language, sample) = (Language::named(name).unwrap(), generator(name).sample(seed));
        let (source, options) = (&Source::new("generated", &sample.text), &Options::default());
        let program = (language.lower)(source, options).unwrap();
        let arguments = &signature(&program.inputs).read(&sample.arguments).unwrap();
        let mut trace = Vec::new();
        let ended = match (language.trace)(Request {
            source,
            options,
            arguments,
            max_steps: 60,
            output: &mut trace,
            note: &|_| {},
        }) {
            Err(Error::Fault(message, at)) => {
                Err(kleene_runtime::Stop::fault(message).at("generated", at.line, at.column))
            }
            Err(_) => continue,
            Ok(()) => Ok(()),
        };
        let trace = String::from_utf8(trace).unwrap();
        let mut expected: Vec<&str> =
            trace.lines().filter_map(|line| line.strip_prefix("output ")).collect();
        if name == "imp" && ended.is_ok() {
            expected.push(
                trace.lines().last().unwrap().trim_start_matches("( ").trim_end_matches(", skip )"),
            );
        }
        let mut output = Vec::new();
        let ran = prepare(program, Backend::Interp, Level::O0)
            .run(Run::new(&sample.arguments, &mut output));
        assert_eq!(
            (ran, str::from_utf8(&output).unwrap().lines().collect()),
            (ended, expected),
            "{name} {seed}"
        );
    }
}
