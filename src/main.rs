//! The `kleene` command. Files, terminals and exit statuses are handled here and nowhere deeper.

mod commands;
mod failure;
mod files;
mod flags;
mod input;
mod program;
mod save;

use clap::Parser;
use kleene_runtime::limits::{LimitedAllocator, default_max_memory};
use kleene_runtime::{overflow, process};
use mimalloc::MiMalloc;

/// The compiler makes many small allocations, which would take a fifth of its time in the C library.
#[global_allocator]
static ALLOCATOR: LimitedAllocator<MiMalloc> = LimitedAllocator::around(MiMalloc);

/// Runs, explains and compiles the languages of computability and programming-language courses.
#[derive(Parser)]
#[command(name = "kleene", version, args_override_self = true, after_help = input::languages_help())]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() {
    process::fail_writes_quietly();
    process::share_with_programs();
    let Cli { command } = Cli::parse();
    ALLOCATOR.limit_to(default_max_memory());
    let stack_bytes = kleene::deep_stack_bytes();
    kleene::on_deep_stack(|| {
        overflow::guard(stack_bytes);
        match command.execute() {
            Ok(()) => process::exit(Ok(())),
            Err(failure) => failure.exit(),
        }
    })
}
