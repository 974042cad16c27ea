//! `kleene completions`.

use std::io::Write;

use clap::CommandFactory;
use kleene_runtime::process;

use crate::failure::Outcome;

/// Print a script that completes kleene's commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(kleene completions bash)")]
pub(crate) struct Args {
    /// The shell
    #[arg(value_enum)]
    shell: clap_complete::Shell,
}

pub(super) fn execute(args: Args) -> Outcome {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "kleene", &mut script);
    Ok(process::Stdout.write_all(&script)?)
}
