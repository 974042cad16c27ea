//! `kleene run`.

use std::ffi::OsString;
use std::time::Instant;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kleene::{Backend, Run};
use kleene_backends::{Prepared, prepare, stack};
use kleene_runtime::process;

use crate::failure::{Failure, Outcome, note};
use crate::flags::{Limits, Optimisation, Ram};
use crate::input::{Input, InputArgs};

/// Compile a program and run it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kleene run examples/imp/gcd.imp a=1071 b=462")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The program's own arguments; put `--` before any that looks like a flag
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    arguments: Vec<OsString>,
    /// Machine code, the stack machine, or the reference interpreter [default: jit]
    #[arg(long, value_parser = backends())]
    backend: Option<Backend>,
    #[command(flatten)]
    optimisation: Optimisation,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    ram: Ram,
}

fn backends() -> impl TypedValueParser<Value = Backend> {
    let named = |name: String| Backend::ALL.into_iter().find(|backend| backend.name() == name);
    PossibleValuesParser::new(Backend::ALL.map(Backend::name))
        .try_map(move |name| named(name).ok_or("no such backend"))
}

pub(super) fn execute(args: Args) -> Outcome {
    args.limits.enforce();
    let start = Instant::now();
    let (mut input, arguments) = args.input.load_with(&args.arguments)?;
    if let Input::Source(program) = &mut input {
        program.options.known_arguments = Some(arguments.clone());
    }
    let level = args.optimisation.level();
    let prepared: Prepared = match (input, args.ram.cells, args.backend) {
        (Input::Machine(assembly), None, _) => assembly.into(),
        (Input::Machine(assembly), Some(cells), _) => assembly.with_ram(cells).into(),
        (Input::Source(program), None, backend) => {
            let (program, backend) = (program.lower()?, backend.unwrap_or(Backend::Jit));
            if let (Backend::Jit, Some(why)) = (backend, Backend::jit_refusal()) {
                note(format!(
                    "this system denies executable memory ({}), so the stack machine runs the program",
                    why.kind()
                ));
            }
            prepare(program, backend, level)
        }
        (Input::Source(program), Some(cells), None | Some(Backend::Vm)) => {
            stack::compile(program.lower()?, level).with_ram(cells).into()
        }
        _ => {
            return Err(Failure::usage("--ram is for the stack machine; use it with --backend vm"));
        }
    };
    let mut output = process::Stdout;
    let mut run = Run::new(&arguments, &mut output);
    run.max_memory = args.limits.max_memory;
    Ok(process::measured(start.elapsed(), || prepared.run(run))?)
}
