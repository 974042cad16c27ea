//! `kleene asm`.

use std::io::Write;

use kleene::Level;
use kleene_backends::stack::{self, DEFAULT_RAM};
use kleene_runtime::process;

use crate::failure::{Outcome, note};
use crate::flags::{Limits, Optimisation};
use crate::input::{Input, InputArgs};

/// Print the stack-machine listing, which `run` accepts back
#[derive(clap::Args)]
#[command(
    after_help = "Example, giving the textbook's code:\n  kleene asm -O0 examples/comm/primes.comm"
)]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    optimisation: Optimisation,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn execute(args: Args) -> Outcome {
    args.limits.enforce();
    let level = args.optimisation.level();
    let assembly = match args.input.load()? {
        Input::Machine(assembly) => assembly,
        Input::Source(mut program) => {
            program.options.textbook_order = level == Level::O0;
            let assembly = stack::compile(program.lower()?, level);
            if let Some(cells) = assembly.ram_needed().filter(|&cells| cells > DEFAULT_RAM) {
                note(format!(
                    "this listing needs more RAM than the default; run it with --ram {cells}"
                ));
            }
            assembly
        }
    };
    Ok(process::Stdout.write_all(assembly.to_string().as_bytes())?)
}
