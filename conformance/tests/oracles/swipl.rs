//! Logic programs have the answers that SWI-Prolog gives, in its order.

use std::process::{Command, Stdio};

use crate::common::{assert_most, generator, seeds, seeds_or};
use kleene_backends::{Backend, Run, prepare};
use kleene_frontend::{Language, Options, Source};
use kleene_ir::passes::Level;

/// What SWI-Prolog prints for each program.
fn swipl(programs: &[String]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new("swipl");
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/oracles/answers.pl")).arg("--");
    for (index, program) in programs.iter().enumerate() {
        let path = folder.path().join(format!("program-{index}"));
        std::fs::write(&path, program).unwrap();
        command.arg(path);
    }
    let output = command.stdin(Stdio::null()).output().expect("swipl starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    text.split_terminator("% end\n").map(str::to_owned).collect()
}

fn kleene(text: &str, max_steps: u64) -> String {
    let lower = Language::named("logic").unwrap().lower;
    let program = lower(&Source::new("program", text), &Options::default()).unwrap();
    let mut output = Vec::new();
    let mut run = Run::new(&[], &mut output);
    run.max_steps = max_steps;
    assert_eq!(prepare(program, Backend::Interp, Level::O0).run(run), Ok(()), "{text}");
    String::from_utf8(output).unwrap()
}

/// Gives how many of the programs have an answer that binds a variable.
fn compare(programs: &[String]) -> usize {
    let expected = swipl(programs);
    assert_eq!(expected.len(), programs.len());
    for (program, expected) in programs.iter().zip(&expected) {
        let max_steps = 100_000_000 + 10_000 * expected.len() as u64;
        assert_eq!(kleene(program, max_steps), *expected, "{program}");
    }
    expected.iter().filter(|answers| answers.contains(" = ")).count()
}

pub fn generated_programs_have_the_same_answers() {
    let programs = Vec::from_iter(seeds().map(|seed| generator("logic").sample(seed).text));
    assert_most(compare(&programs), "programs had bindings to compare");
    // Each of these shows its database.
    let programs =
        Vec::from_iter(seeds_or(0..60).map(|seed| generator("prolog").sample(seed).text));
    assert_eq!(compare(&programs), programs.len());
}

pub fn the_library_has_the_same_answers() {
    assert_eq!(compare(&[include_str!("../../cases/logic/library-modes.pl").to_owned()]), 1);
}
