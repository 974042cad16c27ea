//! `kleene trace`.

use std::ffi::OsString;

use kleene::Run;
use kleene_runtime::process;

use crate::failure::{Failure, Outcome};
use crate::flags::{Limits, Ram};
use crate::input::{Input, InputArgs};

/// Show a run step by step, in the notation of the language's textbook
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kleene trace --lang imp -e 'x := y + 2 ; print x' y=10")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The program's own arguments
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    arguments: Vec<OsString>,
    /// Stop after this many steps
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    ram: Ram,
}

pub(super) fn execute(args: Args) -> Outcome {
    args.limits.enforce();
    let (input, words) = args.input.load_with(&args.arguments)?;
    let max_steps = args.max_steps.unwrap_or(u64::MAX);
    let assembly = match (input, args.ram.cells) {
        (Input::Source(program), None) => {
            return program.show_run(
                program.language.trace,
                &program.arguments(&words)?,
                max_steps,
            );
        }
        (Input::Source(_), Some(_)) => {
            return Err(Failure::usage(
                "--ram is for the stack machine; trace the listing that `kleene asm` prints",
            ));
        }
        (Input::Machine(assembly), None) => assembly,
        (Input::Machine(assembly), Some(cells)) => assembly.with_ram(cells),
    };
    let mut output = process::Stdout;
    let mut run = Run::new(&words, &mut output);
    (run.max_memory, run.max_steps) = (args.limits.max_memory, max_steps);
    Ok(assembly.trace(run)?)
}
