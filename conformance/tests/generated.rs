//! Generated programs give the same results on every executor, at every level.
//!
//! `KLEENE_SEEDS=1000..50000` runs other programs than the usual ones.

mod common;

use common::{assert_most, generator, seeds, seeds_or};
use kleene_backends::{Backend, Run, prepare, signature, stack};
use kleene_conformance::{Campaign, Puzzle, Sample};
use kleene_frontend::{Error, Language, Options, Request, Source, View};
use kleene_ir::Program;
use kleene_ir::passes::Level;
use kleene_runtime::arguments::{Argument, Signature};

/// A program that brings a library with it takes some ten times as long to compile, so fewer are tried.
const WITH_LIBRARY: u64 = 30;
const BARE: u64 = 100;

fn agree(name: &str, programs: u64) {
    let seeds = seeds_or(0..programs);
    let campaign = Campaign { generator: generator(name), seeds, executable_every: 20 };
    let tally = campaign.run().unwrap_or_else(|counterexample| panic!("{counterexample}"));
    println!("{name}: {tally:?}");
    assert!(
        tally.finished > tally.failed + tally.passed_over,
        "too few programs end well: {tally:?}"
    );
}

#[test]
fn comm_backends_agree() {
    agree("comm", BARE);
}

#[test]
fn imp_backends_agree() {
    agree("imp", BARE);
}

#[test]
fn counting_loops_agree() {
    agree("counting", BARE);
}

#[test]
fn prf_backends_agree() {
    agree("prf", BARE);
}

#[test]
fn s_backends_agree() {
    agree("s", BARE);
}

#[test]
fn scheme_backends_agree() {
    agree("scheme", WITH_LIBRARY);
}

#[test]
fn racket_backends_agree() {
    agree("racket", WITH_LIBRARY / 2);
}

#[test]
fn ml_backends_agree() {
    agree("ml", WITH_LIBRARY);
}

#[test]
fn l4_backends_agree() {
    agree("l4", WITH_LIBRARY);
}

#[test]
fn plam_backends_agree() {
    agree("plam", WITH_LIBRARY);
}

#[test]
fn lambda_backends_agree() {
    agree("lambda", WITH_LIBRARY);
}

#[test]
fn logic_backends_agree() {
    agree("logic", WITH_LIBRARY);
}

#[test]
fn prolog_backends_agree() {
    agree("prolog", WITH_LIBRARY / 5);
}

#[test]
fn constraints_have_the_solutions_that_brute_force_finds() {
    let mut solvable = 0;
    for puzzle in seeds_or(0..WITH_LIBRARY).map(Puzzle::sample) {
        let (text, mut output) = (puzzle.to_string(), Vec::new());
        let ended =
            prepare(lower("logic", &text), Backend::Vm, Level::O0).run(Run::new(&[], &mut output));
        assert_eq!(
            (ended, String::from_utf8(output).unwrap()),
            (Ok(()), puzzle.solutions()),
            "{text}"
        );
        solvable += usize::from(puzzle.solutions().contains("[["));
    }
    assert!(solvable >= seeds_or(0..WITH_LIBRARY).count() / 3, "only {solvable} have a solution");
}

#[test]
fn comm_needs_only_the_textbooks_instructions() {
    for seed in seeds() {
        let program = lower("comm", &generator("comm").sample(seed).text);
        for level in [Level::O0, Level::O1, Level::O2] {
            assert!(stack::compile(program.clone(), level).ram_needed().is_some(), "seed {seed}");
        }
    }
}

/// The trace works on the syntax tree, so this checks the lowering, which all executors share.
#[test]
fn a_trace_ends_as_the_run_does() {
    ["comm", "imp"].into_iter().for_each(compare_traces_with_runs);
}

fn compare_traces_with_runs(name: &str) {
    let mut compared = 0;
    for seed in seeds() {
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
            Err(Error::OutOfSteps) => continue,
            Err(error) => panic!("{name} {seed}: {error:?}"),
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
        compared += 1;
    }
    assert_most(compared, &format!("{name} programs were compared"));
}

fn view(view: View, text: &str, arguments: &[Argument], max_steps: u64) -> Option<String> {
    let (source, options, mut output) =
        (&Source::new("generated", text), &Options::default(), Vec::new());
    view(Request { source, options, arguments, max_steps, output: &mut output, note: &|_| {} })
        .ok()?;
    String::from_utf8(output).ok()
}

fn lower(language: &str, text: &str) -> Program {
    (Language::named(language).unwrap().lower)(&Source::new("generated", text), &Options::default())
        .unwrap()
}

/// The output of the reference interpreter, unless that takes long.
fn reference(program: Program, arguments: &[String], max_steps: u64) -> Option<String> {
    let mut output = Vec::new();
    let mut run = Run::new(arguments, &mut output);
    run.max_steps = max_steps;
    prepare(program, Backend::Interp, Level::O0).run(run).ok()?;
    String::from_utf8(output).ok()
}

#[test]
fn an_s_program_its_expansion_and_its_trace_agree() {
    let s = Language::named("s").unwrap();
    let mut compared = 0;
    for Sample { text, arguments } in seeds().map(|seed| generator("s").sample(seed)) {
        let Some(value) = reference(lower("s", &text), &arguments, 2000) else { continue };
        let expanded = view(s.explanations[0].view, &text, &[], 0).unwrap();
        assert_eq!(
            reference(lower("s", &expanded), &arguments, u64::MAX).unwrap(),
            value,
            "{text}"
        );
        let trace =
            view(s.trace, &text, &Signature::Naturals.read(&arguments).unwrap(), u64::MAX).unwrap();
        let last = trace.lines().last().unwrap().replace('}', ",");
        assert!(last.contains(&format!("Y = {},", value.trim())), "{text}");
        compared += 1;
    }
    assert_most(compared, "programs were compared");
}

#[test]
fn a_prf_trace_gives_the_values_of_the_run() {
    let mut compared = 0;
    for Sample { text, arguments } in seeds().map(|seed| generator("prf").sample(seed)) {
        let program = lower("prf", &text);
        let numbers = signature(&program.inputs).read(&arguments).unwrap();
        let Some(values) = reference(program, &arguments, 50_000) else { continue };
        let trace = view(Language::named("prf").unwrap().trace, &text, &numbers, u64::MAX).unwrap();
        assert!(trace.lines().filter(|line| !line.contains('=')).eq(values.lines()), "{text}");
        compared += 1;
    }
    assert_most(compared, "programs were compared");
}

fn explain(language: &str, name: &str, text: &str) -> Option<String> {
    let explanations = Language::named(language).unwrap().explanations;
    view(explanations.iter().find(|it| it.name == name).unwrap().view, text, &[], 0)
}

/// What a program prints, procedures apart, and whether it fails.
fn behaviour(program: Program, max_steps: u64) -> Option<(String, bool)> {
    let mut output = Vec::new();
    let mut run = Run::new(&[], &mut output);
    run.max_steps = max_steps;
    let ended = prepare(program, Backend::Interp, Level::O0).run(run);
    let output = String::from_utf8(output).unwrap();
    let is_comparable =
        !output.contains("#<procedure") && !ended.as_ref().is_err_and(|stop| stop.status() == 3);
    is_comparable.then_some((output, ended.is_err()))
}

#[test]
fn cps_is_in_tail_form_and_prints_what_the_program_does() {
    let (mut compared, mut with_lambdas) = (0, 0);
    for Sample { text, .. } in seeds().map(|seed| generator("l4").sample(seed)) {
        let cps = explain("l4", "cps", &text).unwrap();
        // A top-level form has no continuation to pass on, so only its lambdas must be in tail form.
        let definitions = cps.lines().filter_map(|line| {
            line.trim().strip_prefix("(define ")?.strip_suffix(')')?.split_once(' ')
        });
        let lambdas =
            Vec::from_iter(definitions.filter(|(_, value)| value.starts_with("(lambda ")));
        with_lambdas += usize::from(!lambdas.is_empty());
        for (_, lambda) in lambdas {
            assert_eq!(explain("scheme", "tail-form", lambda).unwrap(), "tail form\n", "{text}");
        }
        let Some(expected) = behaviour(lower("l4", &text), 50_000) else { continue };
        assert_eq!(behaviour(lower("scheme", &cps), u64::MAX).unwrap(), expected, "{text}\n{cps}");
        compared += 1;
    }
    assert_most(compared, "programs were compared");
    assert_most(with_lambdas, "programs had a lambda to hold to tail form");
}

/// The backends agree with the reference interpreter, so this holds them all to the stepper.
#[test]
fn normal_forms_and_counts_are_those_of_the_stepper() {
    for name in ["plam", "lambda"] {
        let mut compared = 0;
        for Sample { text, .. } in seeds().map(|seed| generator(name).sample(seed)) {
            let Some(run) = reference(lower(name, &text), &[], 100_000) else { continue };
            let Some(trace) = view(Language::named(name).unwrap().trace, &text, &[], 60) else {
                continue;
            };
            let results =
                trace.lines().filter(|line| !line.starts_with('#') && !line.ends_with(" ="));
            assert_eq!(results.collect::<Vec<_>>(), run.lines().collect::<Vec<_>>(), "{text}");
            compared += 1;
        }
        assert_most(compared, &format!("{name} programs were compared"));
    }
}

/// The trace resolves goals against the clauses as data, so this checks how they are compiled.
#[test]
fn the_answers_of_a_logic_program_are_the_successes_of_its_trace() {
    let mut compared = 0;
    for Sample { text, .. } in seeds().map(|seed| generator("logic").sample(seed)) {
        let Some(run) = reference(lower("logic", &text), &[], 1_000_000) else { continue };
        let Some(trace) = view(Language::named("logic").unwrap().trace, &text, &[], 2000) else {
            continue;
        };
        let successes = trace.lines().filter_map(|line| Some(line.split_once("=> success: ")?.1));
        let answers = run.lines().filter(|&line| line != "false");
        assert_eq!(successes.collect::<Vec<_>>(), answers.collect::<Vec<_>>(), "{text}");
        compared += 1;
    }
    assert_most(compared, "programs were compared");
}
