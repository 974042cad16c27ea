//! Holds `verify` to real runs, on generated programs.

use std::time::Duration;

use kleene::{Backend, Language, Level, Options, Program, Run, Solver, Source, Stop};
use kleene_conformance::{GENERATORS, trial};
use kleene_frontend::proof::{Environment, Finding, Proof, Verdict};
use libtest_mimic::Arguments;

const SOLVERS: &[&str] = &["z3", "cvc5"];
const SEEDS: u64 = 200;

fn main() {
    let trials = vec![
        trial("no_run_breaks_a_verified_triple_and_a_counterexample_does", SOLVERS, triples),
        trial("equivalent_programs_agree_and_a_start_tells_others_apart", SOLVERS, equivalences),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn imp() -> &'static Language {
    Language::named("imp").unwrap()
}

fn programs() -> impl Iterator<Item = String> {
    let generator = GENERATORS.iter().find(|generator| generator.name == "hoare").unwrap();
    (0..SEEDS).map(|seed| generator.sample(seed).text)
}

fn check(proof: Proof) -> (Verdict, Vec<Finding>) {
    let solver = Solver::find(Duration::from_secs(2)).unwrap();
    proof.check(&|query, constants| solver.decide(query, constants))
}

fn starts() -> impl Iterator<Item = Environment> {
    (0..216).map(|n| {
        [("x", n), ("y", n / 6), ("z", n / 36)]
            .map(|(name, n)| (name.to_owned(), (n % 6 - 2).into()))
            .to_vec()
    })
}

fn lower(text: &str) -> Program {
    (imp().lower)(&Source::new("generated", text), &Options::default()).unwrap()
}

/// The output, and how the run ended, without the place.
fn run(program: &Program, start: &Environment) -> (String, Option<u8>) {
    let (arguments, mut output) =
        (Vec::from_iter(start.iter().map(|(name, n)| format!("{name}={n}"))), Vec::new());
    let mut run = Run::new(&arguments, &mut output);
    (run.max_steps, run.max_memory) = (20_000, 1 << 20);
    let ended = kleene::run(program.clone(), Backend::Interp, Level::O0, run);
    (String::from_utf8(output).unwrap(), ended.err().as_ref().map(Stop::status))
}

/// Fails a test that has passed over too many of its samples.
#[track_caller]
fn assert_share(count: usize, samples: usize, least_percent: usize, what: &str) {
    println!("{count} of {samples} {what}");
    assert!(100 * count > least_percent * samples, "only {count} of {samples} {what}");
}

fn triples() {
    const BROKEN: &str = "123456789";
    const REACHED: &str = "987654321";
    let (mut verified, mut with_loops, mut refuted) = (0, 0, 0);
    for text in programs() {
        let lines: Vec<&str> = text.lines().collect();
        let [before, body @ .., after] = &lines[..] else { unreachable!() };
        let ([before, after], body) =
            ([before, after].map(|line| &line[1..line.len() - 1]), body.join("\n"));
        let tester = lower(&format!(
            "if {before} then ({body}) ; print {REACHED} ; if not ({after}) then print {BROKEN} end end"
        ));
        let is_broken = |start: &Environment| match run(&tester, start) {
            (_, Some(3)) => text.starts_with('['),
            (output, ended) => ended.is_some() || output.contains(BROKEN),
        };
        let obligations = imp().verifier.as_ref().unwrap().obligations;
        let (verdict, findings) = check(obligations(&Source::new("generated", &text)).unwrap());
        if verdict == Verdict::Proved {
            assert_eq!(starts().find(is_broken), None, "{text}");
            // A triple holds of any run that its precondition rules out, or that never ends.
            let is_tried = starts().any(|start| run(&tester, &start).0.contains(REACHED));
            verified += usize::from(is_tried);
            with_loops += usize::from(is_tried && body.contains("while"));
        } else if !body.contains("while") && !body.contains(['{', '[']) {
            for finding in findings.iter().filter(|finding| finding.verdict == Verdict::Refuted) {
                assert!(
                    is_broken(finding.start.as_ref().unwrap()),
                    "{:?} does not break\n{text}",
                    finding.start
                );
            }
            refuted += usize::from(verdict == Verdict::Refuted);
        }
    }
    let samples = SEEDS as usize;
    assert_share(verified, samples, 20, "triples were verified, and run to their end");
    assert_share(with_loops, samples, 2, "were such and had a loop");
    assert_share(refuted, samples, 10, "triples were refuted, and run from the counterexample");
}

fn equivalences() {
    let (mut pairs, mut same, mut different) = (0, 0, 0);
    let edits = [
        (" + ", " - "),
        (" < ", " <= "),
        ("y", "z"),
        (" / ", " % "),
        (" or ", " and "),
        ("print ", "print 0 + "),
    ];
    for (text, (old, new)) in
        programs().filter(|text| !text.contains("while")).zip(edits.into_iter().cycle())
    {
        let body = text.split_once('\n').unwrap().1;
        let sources =
            [body, &body.replacen(old, new, 1)].map(|text| Source::new("generated", text));
        let [a, b] = sources.each_ref().map(|source| lower(source.text()));
        let is_edited = sources[0].text() != sources[1].text();
        pairs += 1;
        for unset_too in [false, true] {
            let equivalence = imp().verifier.as_ref().unwrap().equivalence;
            match check(
                equivalence(sources.each_ref().map(|source| (imp(), source)), unset_too).unwrap(),
            ) {
                (Verdict::Proved, _) => {
                    let partial = starts().enumerate().map(|(n, mut start)| {
                        start.drain(..if unset_too { n % 4 } else { 0 });
                        start
                    });
                    partial.for_each(|start| {
                        assert_eq!(run(&a, &start), run(&b, &start), "{sources:?}")
                    });
                    same += usize::from(is_edited && !unset_too);
                }
                (Verdict::Refuted, findings) if !unset_too => {
                    let start = findings[0].start.as_ref().unwrap();
                    assert_ne!(run(&a, start), run(&b, start), "{sources:?}");
                    different += 1;
                }
                _ => {}
            }
        }
    }
    assert_share(pairs, SEEDS as usize, 25, "programs had no loop");
    assert_share(same, pairs, 10, "pairs differed in text, and were proved and run as equivalent");
    assert_share(different, pairs, 10, "pairs were told apart by a run");
}
