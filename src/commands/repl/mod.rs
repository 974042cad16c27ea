//! `kleene repl`.

mod completion;
mod console;
mod entries;
mod imports;
mod order;
mod output;
mod workspace;

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kleene::{Input, LANGUAGES, Language, Run, Setting, Stop};
use kleene_backends::stack::Session;
use kleene_runtime::checkpoint::{Checkpoints, Undone};

use crate::failure::{Failure, Outcome};
use crate::files;
use crate::flags::{LanguageFlags, Limits, Optimisation};
use console::Console;
use entries::Entries;
use order::Order;
use workspace::Workspace;

/// Define, run and trace at a prompt
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kleene repl logic examples/logic/family.pl")]
#[command(mut_arg("timeout", |it| it.help("Stop an entry after this many seconds")))]
pub(crate) struct Args {
    /// The language
    #[arg(value_name = "LANG", ignore_case = true, value_parser = languages())]
    language: &'static Language,
    /// Files to load first
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    optimisation: Optimisation,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    flags: LanguageFlags,
}

fn languages() -> impl TypedValueParser<Value = &'static Language> {
    PossibleValuesParser::new(LANGUAGES.iter().map(|language| language.name))
        .try_map(|name| Language::named(&name).ok_or("no such language"))
}

pub(super) fn execute(args: Args) -> Outcome {
    let Args { language, limits, .. } = args;
    limits.enforce_memory();
    let mut options = args.flags.options(Some(language))?;
    options.known_arguments = Some(Vec::new());
    options.read_file = Some(imports::read);
    options.offers_answers = console::is_interactive();
    // A file that is missing is a fault of the command line.
    args.files.iter().try_for_each(|path| files::open(path).map(drop))?;

    Setting::change_usual(|usual| {
        usual.words = vec![workspace::TYPED.into()];
        usual.input = Input::Lines(console::read_bytes);
    });
    let mut output = output::Lines;
    let mut run = Run::new(&[], &mut output);
    run.max_memory = limits.max_memory;
    let session = match language.prompt.reads_keys && console::is_interactive() {
        true => Session::new(run, console::read_choice)?,
        false => Session::start(run)?,
    };
    let mut workspace = Workspace::new(language, options, args.optimisation.level(), session);
    let mut entries = Entries::new(language, Console::open(language)?);
    let checkpoints = Checkpoints::start().map_err(cannot_fork)?;

    let mut files = args.files.into_iter().map(Order::Load);
    while let Some(order) = files.next().or_else(|| entries.next(&workspace.completions())) {
        match checkpoints.attempt(limits.timeout, || workspace.obey(order)) {
            Ok(None) => {}
            Ok(Some(status)) => checkpoints.finish(status),
            // Nobody is listening any more.
            Err(Undone::Exited(Some(0))) => break,
            // It has said why.
            Err(Undone::Exited(Some(_))) => {}
            Err(Undone::Exited(None)) => output::complain("the entry was ended by the system"),
            Err(Undone::Interrupted) => output::complain("interrupted"),
            Err(Undone::OutOfTime) => output::complain(Stop::OutOfTime),
            Err(Undone::Failed(error)) => cannot_fork(error).report(),
        }
    }
    checkpoints.finish(0)
}

fn cannot_fork(error: std::io::Error) -> Failure {
    Failure::usage(format!("cannot start a process: {error}"))
}
