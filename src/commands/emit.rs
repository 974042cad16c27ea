//! `kleene emit`.

use std::io::Write;

use kleene_backends::NativeStage;
use kleene_frontend::Form;
use kleene_ir::passes::{self, Target};
use kleene_runtime::process;

use crate::failure::{Failure, Outcome};
use crate::flags::{Limits, Optimisation};
use crate::input::InputArgs;

/// Print one stage of the compiler
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kleene emit ir -O1 examples/comm/primes.comm")]
pub(crate) struct Args {
    /// The stage
    #[arg(value_enum)]
    stage: Stage,
    #[command(flatten)]
    input: InputArgs,
    /// For clif and native: the machine, such as aarch64-unknown-linux-gnu
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    /// For ast: draw it as an SVG picture
    #[arg(long)]
    svg: bool,
    /// For ir: also run the passes that serve only machine code
    #[arg(long)]
    for_native: bool,
    #[command(flatten)]
    optimisation: Optimisation,
    #[command(flatten)]
    limits: Limits,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Stage {
    /// The tokens, with their places
    Tokens,
    /// The syntax tree
    Ast,
    /// The continuation-passing IR, after the passes
    Ir,
    /// Cranelift's IR
    Clif,
    /// The machine's instructions
    Native,
}

pub(super) fn execute(args: Args) -> Outcome {
    args.limits.enforce();
    let program = args.input.load()?.into_source("stages; `kleene asm` prints it")?;
    let level = args.optimisation.level();
    let native = |stage| {
        kleene_backends::show_native(program.lower()?, level, args.target.as_deref(), stage)
            .map_err(Failure::usage)
    };
    let text = match args.stage {
        Stage::Ast if args.svg => return program.draw(program.language.ast, Form::Outline),
        _ if args.svg => return Err(Failure::usage("--svg is for `emit ast`")),
        Stage::Tokens => return program.show(program.language.tokens),
        Stage::Ast => return program.show(program.language.ast),
        Stage::Ir => {
            let mut ir = program.lower()?;
            passes::optimise(
                &mut ir,
                level,
                if args.for_native { Target::Registers } else { Target::Stack },
            );
            ir.to_string()
        }
        Stage::Clif => native(NativeStage::Clif)?,
        Stage::Native => native(NativeStage::Assembly)?,
    };
    Ok(process::Stdout.write_all(text.as_bytes())?)
}
