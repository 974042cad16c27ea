//! `kleene translate`.

use std::io::Write;

use kleene::LANGUAGES;
use kleene_runtime::process;

use crate::failure::{Failure, Outcome};
use crate::flags::Limits;
use crate::input::{Input, InputArgs};

/// Write the same function in another model of computation
#[derive(clap::Args)]
#[command(after_help = format!("Translations:\n{}\n\nExample:\n  \
    kleene translate examples/prf/arithmetic.prf --to s --function factorial", offered()))]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The language to write
    #[arg(long, value_name = "LANG")]
    to: String,
    /// The function to compute, where the result is a program for one
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    function: Option<String>,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn execute(args: Args) -> Outcome {
    args.limits.enforce();
    let unknown = |from: &str| {
        Failure::usage(format!(
            "there is no translation from {from} to {}; there are these:\n{}",
            args.to,
            offered()
        ))
    };
    let Input::Source(program) = args.input.load()? else { return Err(unknown("sm")) };
    let language = program.language;
    let translation = language.translations.iter().find(|it| it.to.eq_ignore_ascii_case(&args.to));
    let translation = translation.ok_or_else(|| unknown(language.name))?;
    if args.function.is_some() != translation.takes_function {
        let needs = if translation.takes_function {
            "needs --function NAME"
        } else {
            "takes no --function"
        };
        return Err(Failure::usage(format!(
            "a translation from {} to {} {needs}",
            language.name, translation.to
        )));
    }
    let text = (translation.write)(&program.source, args.function.as_deref().unwrap_or_default());
    Ok(process::Stdout.write_all(program.reported(text)?.as_bytes())?)
}

fn offered() -> String {
    let lines = LANGUAGES.iter().flat_map(|language| {
        language.translations.iter().map(|translation| {
            let function = if translation.takes_function { " --function NAME" } else { "" };
            let form = format!("FILE.{} --to {}{function}", language.extensions[0], translation.to);
            format!("  {form:33} {}", translation.summary)
        })
    });
    lines.collect::<Vec<_>>().join("\n")
}
