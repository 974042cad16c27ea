//! Generated ML programs print what OCaml prints, and have the types that it infers.

use std::fs;
use std::process::Command;

use kleene_backends::{Backend, Run, prepare};
use kleene_conformance::GENERATORS;
use kleene_frontend::{Language, Options, Request, Source};
use kleene_ir::passes::Level;

const PROGRAMS: u64 = 100;

pub fn outputs_and_types_are_ocamls() {
    let generator = GENERATORS.iter().find(|generator| generator.name == "ml").unwrap();
    let (ml, folder) = (Language::named("ml").unwrap(), tempfile::tempdir().unwrap());
    let path = folder.path().join("program.ml");
    let oracle = |command: &str, flags: &[&str]| {
        let output =
            Command::new(command).args(["-w", "-a"]).args(flags).arg(&path).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    };
    let words = |bytes: &[u8]| {
        str::from_utf8(bytes).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
    };
    // A string is bytes, which need not be UTF-8.
    let escaped = |bytes: &[u8]| bytes.escape_ascii().to_string();
    let mut compared = 0;
    for text in (0..PROGRAMS).map(|seed| generator.sample(seed).text) {
        fs::write(&path, &text).unwrap();
        let (source, options) = (&Source::new("program.ml", &text), &Options::default());
        let (mut types, mut printed) = (Vec::new(), Vec::new());
        (ml.check)(Request {
            source,
            options,
            arguments: &[],
            max_steps: 0,
            output: &mut types,
            note: &|_| {},
        })
        .unwrap();
        assert_eq!(words(&types), words(&oracle("ocamlc", &["-i"])), "{text}");
        let program = (ml.lower)(source, options).unwrap();
        prepare(program, Backend::Jit, Level::O2).run(Run::new(&[], &mut printed)).unwrap();
        assert_eq!(escaped(&printed), escaped(&oracle("ocaml", &[])), "{text}");
        compared += u64::from(!types.is_empty() && !printed.is_empty());
    }
    assert!(2 * compared > PROGRAMS, "only {compared} programs had types and output to compare");
}
