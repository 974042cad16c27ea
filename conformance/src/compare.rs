//! Runs one program in every way there is, against the reference interpreter.

use std::process::Command;
use std::time::Duration;

use kleene_backends::stack::{self, Assembly};
use kleene_backends::{Backend, Prepared, Run, prepare, prepare_warming};
use kleene_frontend::{Language, Options, Source};
use kleene_ir::passes::Level;
use kleene_ir::{Program, text};
use kleene_runtime::Stop;
use kleene_world::Setting;

use crate::{Generator, Sample};

/// What the reference may use. A program that needs more is passed over.
const REFERENCE_STEPS: u64 = 50_000;
const REFERENCE_MEMORY: usize = 1 << 16;
/// A heap this small collects often.
const COMPILED_MEMORY: usize = 1 << 18;

#[derive(Debug, PartialEq)]
struct Outcome {
    output: String,
    ended: Result<(), Stop>,
}

/// How the reference interpreter ended.
#[derive(Clone, Copy, PartialEq)]
pub enum Agreed {
    /// At the end of the program.
    Finished,
    /// In a run-time error.
    Failed,
    /// At a limit, so nothing was compared.
    TooLong,
}

/// Runs a program in every way. The error says who disagrees, and how.
pub fn compare(
    generator: &Generator,
    sample: &Sample,
    with_executable: bool,
) -> Result<Agreed, String> {
    let language = Language::named(generator.language).expect("a generator's language exists");
    let source = Source::new("generated", &sample.text);
    let program = (language.lower)(&source, &Options::default())
        .map_err(|error| format!("rejected: {error:?}"))?;
    let run = |prepared: Prepared, max_memory: usize, gc_stress: bool| {
        let mut output = Vec::new();
        let mut run = Run::new(&sample.arguments, &mut output);
        (run.max_memory, run.max_steps, run.gc_stress) =
            (max_memory * generator.scale, REFERENCE_STEPS * generator.scale as u64, gc_stress);
        run.setting = Setting::sealed();
        let ended = prepared.run(run);
        Outcome { output: String::from_utf8_lossy(&output).into_owned(), ended }
    };
    let expected =
        run(prepare(program.clone(), Backend::Interp, Level::O0), REFERENCE_MEMORY, false);
    if matches!(expected.ended, Err(Stop::OutOfSteps | Stop::OutOfMemory)) {
        return Ok(Agreed::TooLong);
    }
    let agree = |who: String, actual: Outcome| {
        if actual == expected {
            Ok(())
        } else {
            Err(format!("{who} gave {actual:?}\nexpected {expected:?}"))
        }
    };

    let reread =
        text::parse(&program.to_string()).map_err(|error| format!("the IR's text: {error}"))?;
    agree(
        "the IR's text".to_owned(),
        run(prepare(reread, Backend::Interp, Level::O0), REFERENCE_MEMORY, false),
    )?;
    for level in [Level::O0, Level::O1, Level::O2] {
        let gc_stress = level != Level::O1;
        // Optimised from the start, and changing over within a few calls.
        for warm_up in [0, 2].into_iter().skip(usize::from(level != Level::O2)) {
            let jit = prepare_warming(program.clone(), Backend::Jit, level, warm_up);
            let who = format!("jit at {level:?}, warming up for {warm_up} calls,");
            agree(who, run(jit, COMPILED_MEMORY, gc_stress))?;
        }
        let assembly = stack::compile(program.clone(), level);
        round_trip(&assembly).map_err(|fault| format!("{fault} at {level:?}"))?;
        agree(format!("vm at {level:?}"), run(assembly.into(), COMPILED_MEMORY, gc_stress))?;
    }
    if with_executable && Backend::JIT_AVAILABLE {
        executable(program, sample, &expected)?;
    }
    Ok(if expected.ended.is_ok() { Agreed::Finished } else { Agreed::Failed })
}

fn round_trip(assembly: &Assembly) -> Result<(), String> {
    let listing = assembly.to_string();
    let reread =
        stack::assemble("listing", &listing).map_err(|error| format!("the listing: {error}"))?;
    if reread.to_string() != listing {
        return Err("the listing reads back differently".to_owned());
    }
    if Assembly::from_bytecode(&assembly.to_bytecode()).as_ref() != Ok(assembly) {
        return Err("the bytecode reads back differently".to_owned());
    }
    Ok(())
}

fn executable(program: Program, sample: &Sample, expected: &Outcome) -> Result<(), String> {
    let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
    let path = folder.path().join("program");
    let bytes =
        kleene_backends::executable(program, Level::O2).map_err(|error| error.to_string())?;
    // Another thread's child could inherit this file while it is open for writing, and then it
    // could not be run. So only a copy, made by another process, is ever run.
    let written = path.with_extension("written");
    std::fs::write(&written, bytes).map_err(|error| error.to_string())?;
    let mut command = Command::new("sh");
    command
        .args(["-c", r#"install "$0.written" "$0" && exec "$0" "$@""#])
        .arg(&path)
        .args(&sample.arguments);
    let finished = crate::child::run(&mut command, Duration::from_secs(20), u64::MAX)
        .map_err(|error| error.to_string())?;

    let (status, stderr) = expected
        .ended
        .as_ref()
        .err()
        .map_or((0, String::new()), |stop| (stop.status(), format!("{stop}\n")));
    let actual = (finished.status, String::from_utf8_lossy(&finished.stdout), finished.stderr);
    if actual == (Some(status.into()), expected.output.as_str().into(), stderr) {
        return Ok(());
    }
    Err(format!("the executable gave {actual:?}\nexpected {expected:?}"))
}
