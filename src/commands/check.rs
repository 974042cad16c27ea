//! `kleene check`.

use crate::failure::Outcome;
use crate::flags::Limits;
use crate::input::{Input, InputArgs};

/// Do every static check, and run nothing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kleene check examples/comm/primes.comm")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn execute(args: Args) -> Outcome {
    args.limits.enforce();
    match args.input.load()? {
        Input::Source(program) => program.show(program.language.check),
        Input::Machine(assembly) => Ok(assembly.check()?),
    }
}
