//! What the fuzzer and the mutation test do with a piece of input. Each target must end without a panic.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use kleene_backends::stack::{self, Assembly};
use kleene_backends::{Backend, Run, prepare};
use kleene_frontend::{Error, Language, Options, Request, STACK_BYTES, Source};
use kleene_ir::passes::Level;
use kleene_ir::{Prim, Program, text, verify};
use kleene_runtime::Stop;
use kleene_world::{Input, Setting};

use crate::Case;

/// Every target: a language for each parser, Prolog's `read_term`, the IR's text, the assembler and the
/// loader of bytecode.
pub const TARGETS: [&str; 15] = [
    "comm", "imp", "s", "prf", "plam", "lambda", "l5", "scheme", "racket", "ml", "logic", "term",
    "ir", "sm", "smb",
];

const LONGEST: usize = 1500;
const STEPS: u64 = 2000;
const MEMORY: usize = 1 << 20;
/// A view or a run may have far more to say than its input.
const OUTPUT: usize = 1 << 16;
/// A program that performs one of these is compiled, but not run: it could write to standard error,
/// or end in one run and not in the next.
const OUTWARD: [Prim; 4] = [Prim::WriteError, Prim::WriteFile, Prim::Clock, Prim::Entropy];

/// Well-formed inputs for one of the [`TARGETS`], made from the short cases of this checkout, and
/// the inputs in `fuzzed/` that once made it fail.
pub fn corpus(target: &str) -> Vec<Vec<u8>> {
    let cases = Case::find(&Path::new(env!("CARGO_MANIFEST_DIR")).join("cases"))
        .expect("the cases are there");
    let input = |path: &PathBuf| {
        let (language, bytes) = (Language::of_path(path), fs::read(path).ok()?);
        match (target, language) {
            ("sm", None) => Some(bytes),
            ("smb", None) => {
                Some(stack::assemble("", str::from_utf8(&bytes).ok()?).ok()?.to_bytecode())
            }
            ("ir" | "sm" | "smb", Some(language)) if bytes.len() < LONGEST / 4 => {
                let program =
                    (language.lower)(&language.read("", &bytes).ok()?.0, &Options::default())
                        .ok()?;
                let size =
                    program.functions.values().map(|function| function.size()).sum::<usize>();
                (size < LONGEST / 10).then(|| match target {
                    "ir" => program.to_string().into(),
                    "sm" => stack::compile(program, Level::O1).to_string().into(),
                    _ => stack::compile(program, Level::O1).to_bytecode(),
                })
            }
            ("term", _) => language.filter(|language| language.name == "logic").and(Some(bytes)),
            ("racket", _) => path.extension().filter(|&it| it == "rkt").and(Some(bytes)),
            _ => language.filter(|language| language.name == target).and(Some(bytes)),
        }
    };
    let mut inputs: Vec<Vec<u8>> =
        cases.iter().filter_map(input).filter(|input| input.len() <= LONGEST).collect();
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzzed").join(target);
    inputs.extend(
        fs::read_dir(stored)
            .into_iter()
            .flatten()
            .flatten()
            .flat_map(|entry| fs::read(entry.path())),
    );
    inputs
}

/// Gives `input` to one of the [`TARGETS`].
pub fn exercise(target: &str, input: &[u8]) {
    let work = || match (target, Language::named(target)) {
        (_, Some(language)) => source(language, input),
        ("term", _) => terms(input),
        ("ir", _) => ir(&String::from_utf8_lossy(input)),
        ("sm", _) => {
            stack::assemble("input", &String::from_utf8_lossy(input)).into_iter().for_each(machine)
        }
        // A fuzzer would never get past the checksum by itself.
        _ => [input, &stack::with_checksum(input)]
            .into_iter()
            .flat_map(Assembly::from_bytecode)
            .for_each(machine),
    };
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        builder.spawn_scoped(scope, work).expect("a thread can be started");
    });
}

fn source(language: &Language, input: &[u8]) {
    let Ok((source, _)) = &language.read("input", input) else { return };
    let options = &Options::default();
    let render = |error: Error| {
        if let Error::Rejected(diagnostics) = error {
            diagnostics.iter().for_each(|diagnostic| _ = diagnostic.render(source, false));
        }
    };
    for view in [language.tokens, language.ast, language.check] {
        let output = &mut &mut vec![0; OUTPUT][..];
        view(Request { source, options, arguments: &[], max_steps: STEPS, output, note: &|_| {} })
            .unwrap_or_else(render);
    }
    match (language.lower)(source, options) {
        Ok(program) => run_briefly(program),
        Err(error) => render(error),
    }
}

fn run_briefly(program: Program) {
    verify(&program).expect("a front end gives sound IR");
    if !OUTWARD.into_iter().any(|prim| program.performs(prim)) {
        let _ = bounded(|run| prepare(program, Backend::Interp, Level::O0).run(run));
    }
}

/// Reads each term of its input, and asks that what `writeq` makes of it reads back.
const READER: &str = "\
?- repeat, catch(read(Term), error(syntax_error(_), _), fail),
   (   Term == end_of_file
   ->  !
   ;   with_output_to(string(Text), write_term(Term, [quoted(true)])),
       \\+ ( term_string(Again, Text), Again =@= Term ),
       throw(read_back_otherwise(Text))
   ).
";

fn terms(input: &[u8]) {
    static ASSEMBLY: LazyLock<Assembly> = LazyLock::new(|| {
        let language = Language::named("logic").expect("it is a language");
        let program = (language.lower)(&Source::new("reader", READER), &Options::default());
        stack::compile(program.expect("the reader is a program"), Level::O1)
    });
    let mut output = Vec::new();
    let mut run = Run::new(&[], &mut output);
    run.setting = Setting::sealed();
    run.setting.input = Input::Bytes(input.to_vec());
    assert_eq!(ASSEMBLY.run(run), Ok(()), "{}", String::from_utf8_lossy(input));
}

fn ir(input: &str) {
    if let Ok(program) = text::parse(input)
        && verify(&program).is_ok()
    {
        let printed = program.to_string();
        assert_eq!(text::parse(&printed).expect("printed IR reads back").to_string(), printed);
    }
}

/// Only a trace counts its steps. If that ends, so must a plain run, which fuses operations.
fn machine(assembly: Assembly) {
    if !OUTWARD.into_iter().any(|prim| assembly.performs(prim))
        && matches!(bounded(|run| assembly.trace(run)), Ok(()) | Err(Stop::Fault { .. }))
    {
        let _ = bounded(|run| assembly.run(run));
    }
}

fn bounded(start: impl FnOnce(Run) -> Result<(), Stop>) -> Result<(), Stop> {
    let mut output = &mut vec![0; OUTPUT][..];
    let mut run = Run::new(&[], &mut output);
    (run.max_steps, run.max_memory, run.gc_stress) = (STEPS, MEMORY, true);
    run.setting = Setting::sealed();
    start(run)
}
