//! `kleene build`.

use std::path::{Path, PathBuf};

use kleene_backends::stack;
use kleene_runtime::process;
use kleene_runtime::save::Kind;

use crate::failure::{Failure, Outcome};
use crate::flags::{Limits, Optimisation};
use crate::input::{Input, InputArgs};
use crate::save::{protect, save};

/// Compile a program to a standalone executable, an object file or bytecode
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kleene build examples/comm/primes.comm -o primes && ./primes")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// Where to write it [default: the program's name, in this folder]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// What to make
    #[arg(long, value_enum, default_value = "exe")]
    emit: Product,
    /// The machine that an object file is for, such as aarch64-unknown-linux-gnu
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    #[command(flatten)]
    optimisation: Optimisation,
    #[command(flatten)]
    limits: Limits,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum Product {
    /// A native executable that takes the program's arguments
    Exe,
    /// An object file, without the runtime
    Obj,
    /// A .smb file for the stack machine
    Bytecode,
}

pub(super) fn execute(args: Args) -> Outcome {
    args.limits.enforce();
    process::catch_signals();
    if args.target.is_some() && args.emit != Product::Obj {
        return Err(Failure::usage(
            "--target needs --emit obj: only object files can be made for another machine",
        ));
    }
    let input = args.input.load()?;
    let output = args.output.unwrap_or_else(|| default_output(args.input.path(), args.emit));
    protect(&output, args.input.path())?;
    let level = args.optimisation.level();
    let bytes = match (args.emit, input) {
        (Product::Bytecode, Input::Machine(assembly)) => {
            assembly.check().map(|()| assembly.to_bytecode())?
        }
        (Product::Bytecode, Input::Source(program)) => {
            stack::compile(program.lower()?, level).to_bytecode()
        }
        (native, input) => {
            let program = input.into_source("native code; use --emit bytecode")?.lower()?;
            match native {
                Product::Exe => kleene_backends::executable(program, level),
                _ => kleene_backends::object(program, level, args.target.as_deref()),
            }
            .map_err(Failure::usage)?
        }
    };
    save(&output, &bytes, if args.emit == Product::Exe { Kind::Executable } else { Kind::Data })
}

fn default_output(source: Option<&Path>, product: Product) -> PathBuf {
    let mut name = source.and_then(Path::file_stem).unwrap_or("program".as_ref()).to_owned();
    name.push(match product {
        Product::Exe => "",
        Product::Obj => ".o",
        Product::Bytecode => ".smb",
    });
    name.into()
}
