//! Generated Racket programs, and the cases that are written in Racket, print what Racket prints.

use std::fs;
use std::path::Path;
use std::process::Command;

use kleene_backends::{Backend, Run, prepare};
use kleene_conformance::GENERATORS;
use kleene_frontend::{Language, Options, Source};
use kleene_ir::passes::Level;

const PROGRAMS: u64 = 60;
const END: &str = "-- the end --\n";

/// One run of Racket serves them all, since it takes long to start.
fn outputs_of_racket(texts: &[String]) -> Vec<String> {
    let (folder, mut command) = (tempfile::tempdir().unwrap(), Command::new("racket"));
    for (index, text) in texts.iter().enumerate() {
        let path = folder.path().join(format!("{index}.rkt"));
        fs::write(&path, text).unwrap();
        command.arg("-t").arg(path).args([
            "-l",
            "racket/base",
            "-e",
            &format!("(display {END:?})"),
        ]);
    }
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let outputs = Vec::from_iter(
        str::from_utf8(&output.stdout).unwrap().split_terminator(END).map(str::to_owned),
    );
    assert_eq!(outputs.len(), texts.len());
    outputs
}

fn compare(texts: &[String]) {
    let racket = Language::named("racket").unwrap();
    for (text, expected) in texts.iter().zip(outputs_of_racket(texts)) {
        let program =
            (racket.lower)(&Source::new("program.rkt", text), &Options::default()).unwrap();
        let mut printed = Vec::new();
        prepare(program, Backend::Vm, Level::O1).run(Run::new(&[], &mut printed)).unwrap();
        assert_eq!(String::from_utf8(printed).unwrap(), expected, "{text}");
    }
}

pub fn generated_programs_print_what_racket_does() {
    let generator = GENERATORS.iter().find(|generator| generator.name == "racket").unwrap();
    compare(&Vec::from_iter(
        crate::common::seeds_or(0..PROGRAMS).map(|seed| generator.sample(seed).text),
    ));
}

pub fn the_cases_print_what_racket_does() {
    let cases = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("cases/l")).unwrap();
    let texts = cases.filter_map(|entry| fs::read_to_string(entry.unwrap().path()).ok());
    let texts = Vec::from_iter(
        texts.filter(|text| text.starts_with("#lang racket\n; oracle: Racket 8.7\n")),
    );
    assert!(!texts.is_empty());
    compare(&texts);
}
