//! The subcommands, one a file.

mod asm;
mod bench;
mod build;
mod check;
mod completions;
mod emit;
mod explain;
mod playground;
mod repl;
mod run;
mod test;
mod trace;
mod translate;
mod verify;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Run(run::Args),
    Build(build::Args),
    Asm(asm::Args),
    Emit(emit::Args),
    Check(check::Args),
    Trace(trace::Args),
    Explain(explain::Args),
    Verify(verify::Args),
    Translate(translate::Args),
    Repl(repl::Args),
    Playground(playground::Args),
    Bench(bench::Args),
    Test(test::Args),
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn execute(self) -> Outcome {
        match self {
            Command::Run(args) => run::execute(args),
            Command::Build(args) => build::execute(args),
            Command::Asm(args) => asm::execute(args),
            Command::Emit(args) => emit::execute(args),
            Command::Check(args) => check::execute(args),
            Command::Trace(args) => trace::execute(args),
            Command::Explain(args) => explain::execute(args),
            Command::Verify(args) => verify::execute(args),
            Command::Translate(args) => translate::execute(args),
            Command::Repl(args) => repl::execute(args),
            Command::Playground(args) => playground::execute(args),
            Command::Bench(args) => bench::execute(args),
            Command::Test(args) => test::execute(args),
            Command::Completions(args) => completions::execute(args),
        }
    }
}
