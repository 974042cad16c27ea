//! Logic programs have the answers that SWI-Prolog gives, in its order.

mod common;

use std::io::ErrorKind;
use std::process::{Command, Stdio};

use common::{generator, seeds};
use kleene_backends::{Backend, Run, prepare};
use kleene_frontend::{Language, Options, Source};
use kleene_ir::passes::Level;

/// What SWI-Prolog prints for each program, if it is installed.
fn swipl(programs: &[String]) -> Option<Vec<String>> {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new("swipl");
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/answers.pl")).arg("--");
    for (index, program) in programs.iter().enumerate() {
        let path = folder.path().join(format!("program-{index}"));
        std::fs::write(&path, program).unwrap();
        command.arg(path);
    }
    let output = match command.stdin(Stdio::null()).output() {
        Err(error) if error.kind() == ErrorKind::NotFound && std::env::var_os("CI").is_none() => {
            println!("skipped: swipl is not installed");
            return None;
        }
        result => result.expect("swipl starts"),
    };
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    Some(text.split_terminator("% end\n").map(str::to_owned).collect())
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

fn compare(programs: &[String]) {
    let Some(expected) = swipl(programs) else { return };
    assert_eq!(expected.len(), programs.len());
    for (program, expected) in programs.iter().zip(expected) {
        let max_steps = 100_000_000 + 10_000 * expected.len() as u64;
        assert_eq!(kleene(program, max_steps), expected, "{program}");
    }
}

#[test]
fn generated_programs_have_the_same_answers() {
    compare(&seeds().map(|seed| generator("logic").sample(seed).text).collect::<Vec<_>>());
}

#[test]
fn the_library_has_the_same_answers() {
    compare(&[include_str!("../cases/logic/library-modes.pl").to_owned()]);
}
