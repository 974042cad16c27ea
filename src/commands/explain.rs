//! `kleene explain`.

use std::ffi::OsString;

use kleene::LANGUAGES;

use crate::failure::{Failure, Outcome};
use crate::flags::Limits;
use crate::input::InputArgs;

/// Show an analysis from the language's textbook
#[derive(clap::Args)]
#[command(after_help = help())]
pub(crate) struct Args {
    /// The analysis
    what: String,
    #[command(flatten)]
    input: InputArgs,
    /// The program's own arguments, for an analysis that takes them
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    arguments: Vec<OsString>,
    /// Draw it as an SVG picture, if it is a tree or a diagram
    #[arg(long)]
    svg: bool,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn execute(args: Args) -> Outcome {
    args.limits.enforce();
    let (input, words) = args.input.load_with(&args.arguments)?;
    let program = input.into_source("`explain` views")?;
    let offered = program.language.explanations;
    let Some(explanation) = offered.iter().find(|each| each.name == args.what) else {
        let names: Vec<&str> = offered.iter().map(|each| each.name).collect();
        let (language, what) = (program.language.name, &args.what);
        return Err(Failure::usage(format!(
            "{language} has no view `{what}`; it has: {}",
            names.join(", ")
        )));
    };
    match words.first() {
        _ if args.svg && !explanation.form.has_picture() => {
            Err(Failure::usage(format!("`{}` has no picture", args.what)))
        }
        _ if explanation.takes_arguments => {
            program.show_run(explanation.view, &program.arguments(&words)?, u64::MAX)
        }
        Some(word) => {
            Err(Failure::usage(format!("unexpected argument `{word}`: this view runs nothing")))
        }
        None if args.svg => program.draw(explanation.view, explanation.form),
        None => program.show(explanation.view),
    }
}

fn help() -> String {
    let mut views: Vec<(&str, &str, Vec<&str>)> = Vec::new();
    for language in LANGUAGES {
        for view in language.explanations {
            match views
                .iter_mut()
                .find(|(name, summary, _)| (*name, *summary) == (view.name, view.summary))
            {
                Some((.., languages)) => languages.push(language.name),
                None => views.push((view.name, view.summary, vec![language.name])),
            }
        }
    }
    let lines = views.iter().map(|(name, summary, languages)| {
        format!("  {name:18} {summary} ({})\n", languages.join(", "))
    });
    format!(
        "Analyses:\n{}\nExample:\n  kleene explain derivation --lang imp -e 'x + 2' x=3",
        lines.collect::<String>()
    )
}
