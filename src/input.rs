//! Finds the program that a command line names, and its language.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};
use kleene::{LANGUAGES, Language, Options, Program, Source, Stop};
use kleene_backends::stack::{self, Assembly};
use kleene_frontend::{Diagnostic, MAX_SOURCE_BYTES, Request, Unreadable, View, read_listing};
use kleene_runtime::arguments::Argument;
use kleene_runtime::process;

use crate::failure::{Failure, Outcome, Status, note, warn};
use crate::flags::LanguageFlags;

/// The stack machine's name as a language. It needs no front end.
const MACHINE: &str = "sm";
const MACHINE_SUMMARY: &str = "stack-machine listing, or its bytecode";

#[derive(Args)]
pub(crate) struct InputArgs {
    /// The program, or `-` for standard input
    #[arg(required_unless_present = "text")]
    pub(crate) file: Option<PathBuf>,
    /// Take this text as the program, in place of FILE; needs --lang
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
    #[command(flatten)]
    pub(crate) dialect: Dialect,
}

/// How a program is to be read.
#[derive(Args, Clone)]
pub(crate) struct Dialect {
    /// The language, if the file's extension does not tell
    #[arg(long, value_name = "NAME", ignore_case = true, hide_possible_values = true, value_parser = language_names())]
    lang: Option<String>,
    #[command(flatten)]
    flags: LanguageFlags,
}

pub(crate) enum Input {
    Source(SourceProgram),
    Machine(Assembly),
}

pub(crate) struct SourceProgram {
    pub(crate) language: &'static Language,
    pub(crate) source: Source,
    pub(crate) options: Options,
}

impl InputArgs {
    /// For a command whose program takes no arguments.
    pub(crate) fn load(&self) -> Outcome<Input> {
        match self.load_with(&[])? {
            (_, extra) if !extra.is_empty() => {
                Err(Failure::usage("give either FILE or -e TEXT, not both"))
            }
            (input, _) => Ok(input),
        }
    }

    /// Also gives the program's arguments, which with `-e` start in the place of FILE.
    pub(crate) fn load_with(&self, arguments: &[String]) -> Outcome<(Input, Vec<String>)> {
        match (&self.text, &self.file) {
            (None, Some(path)) => Ok((self.dialect.open(path)?, arguments.to_vec())),
            (text, first) => {
                let first = first.iter().map(|word| word.to_string_lossy().into_owned());
                let language = self.dialect.language(None)?;
                let input = self.dialect.decode(
                    "<text>",
                    text.as_deref().unwrap_or_default().as_bytes(),
                    language,
                    false,
                )?;
                Ok((input, first.chain(arguments.iter().cloned()).collect()))
            }
        }
    }

    /// The file that holds the program, if one does.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| self.text.is_none() && path != "-")
    }
}

impl Dialect {
    pub(crate) fn open(&self, path: &Path) -> Outcome<Input> {
        if path == "-" {
            let language = self.language(None)?;
            return self.decode("<stdin>", &read("<stdin>", Ok(io::stdin()))?, language, false);
        }
        let name = path.display().to_string();
        let bytes = read(&name, File::open(path))?;
        let is_bytecode =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("smb"));
        self.decode(&name, &bytes, self.language(Some(path))?, is_bytecode)
    }

    /// The flags that ask another `kleene` process for the same.
    pub(crate) fn flags(&self) -> Vec<String> {
        let switches = self.flags.0.iter().map(|(flag, value)| match flag.value {
            Some(_) => format!("--{}={value}", flag.name),
            None => format!("--{}", flag.name),
        });
        self.lang.iter().map(|name| format!("--lang={name}")).chain(switches).collect()
    }

    fn decode(
        &self,
        name: &str,
        bytes: &[u8],
        language: Option<&'static Language>,
        is_bytecode: bool,
    ) -> Outcome<Input> {
        let offered = language.map_or(&[][..], |language| language.flags);
        if let Some((flag, _)) = self.flags.0.iter().find(|(flag, _)| !offered.contains(flag)) {
            let language = language.map_or(MACHINE, |language| language.name);
            return Err(Failure::usage(format!(
                "--{} is not for {language} ({})",
                flag.name, flag.help
            )));
        }
        let mut options = Options::default();
        options.flags.clone_from(&self.flags.0);
        options.on_warning = Some(warn);
        options.read_file = Some(|path| match read_bounded(File::open(path)?)? {
            bytes if bytes.len() > MAX_SOURCE_BYTES => Err(io::ErrorKind::FileTooLarge.into()),
            bytes => Ok(bytes),
        });
        if language.is_none() && (is_bytecode || stack::is_bytecode(bytes)) {
            let loaded = Assembly::from_bytecode(bytes)
                .map_err(|error| Stop::fault(format!("{name}: {error}")))?;
            return Ok(Input::Machine(loaded));
        }
        let read = language.map_or_else(|| read_listing(name, bytes), |it| it.read(name, bytes));
        let (source, warning) =
            read.map_err(|Unreadable(why)| Failure::new(Status::ProgramAtFault, why))?;
        warning.into_iter().for_each(|warning| warn(&warning, &source));
        if source.text().trim().is_empty() {
            note(format!("{name} is empty"));
        }
        match language {
            Some(language) => Ok(Input::Source(SourceProgram { language, source, options })),
            None => stack::assemble(name, source.text()).map(Input::Machine).map_err(|error| {
                let diagnostic =
                    Diagnostic::error(error.message).at(source.span_at(error.place), "");
                Failure::of_frontend(diagnostic.into(), &source)
            }),
        }
    }

    /// No language is the stack machine's.
    fn language(&self, path: Option<&Path>) -> Outcome<Option<&'static Language>> {
        let known = || languages().map(|(name, ..)| name).collect::<Vec<_>>().join(", ");
        match (&self.lang, path) {
            (Some(name), _) => Ok(Language::named(name)),
            (None, Some(path)) if stack::has_extension(path) => Ok(None),
            (None, Some(path)) => Language::of_path(path).map(Some).ok_or_else(|| {
                let path = path.display();
                Failure::usage(format!(
                    "the extension of {path} names no language; give --lang with one of {}",
                    known()
                ))
            }),
            (None, None) => {
                Err(Failure::usage(format!("`-` and -e need --lang, with one of {}", known())))
            }
        }
    }
}

/// Reads at most one byte more than a source may have.
fn read_bounded(file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
}

fn read(name: &str, opened: io::Result<impl Read>) -> Outcome<Vec<u8>> {
    let bytes = opened
        .and_then(read_bounded)
        .map_err(|error| Failure::usage(format!("cannot read {name}: {error}")))?;
    if bytes.len() > MAX_SOURCE_BYTES {
        let message =
            format!("size limit reached: {name} has more than {} MiB", MAX_SOURCE_BYTES >> 20);
        return Err(Failure::new(Status::LimitReached, message));
    }
    Ok(bytes)
}

impl Input {
    /// The program, if it is in a source language. `lacking` says what a listing has none of.
    pub(crate) fn into_source(self, lacking: &str) -> Outcome<SourceProgram> {
        match self {
            Input::Source(program) => Ok(program),
            Input::Machine(_) => {
                Err(Failure::usage(format!("a stack-machine program has no {lacking}")))
            }
        }
    }
}

impl SourceProgram {
    pub(crate) fn lower(&self) -> Outcome<Program> {
        self.reported((self.language.lower)(&self.source, &self.options))
    }

    /// Words an error about this program.
    pub(crate) fn reported<T>(&self, result: Result<T, kleene::Error>) -> Outcome<T> {
        result.map_err(|error| Failure::of_frontend(error, &self.source))
    }

    /// Checks the program, and then its command-line arguments.
    pub(crate) fn arguments(&self, words: &[String]) -> Outcome<Vec<Argument>> {
        Ok(kleene_backends::signature(&self.lower()?.inputs).read(words)?)
    }

    pub(crate) fn show(&self, view: View) -> Outcome {
        self.show_run(view, &[], u64::MAX)
    }

    pub(crate) fn show_run(&self, view: View, arguments: &[Argument], max_steps: u64) -> Outcome {
        let Self { source, options, .. } = self;
        view(Request {
            source,
            options,
            arguments,
            max_steps,
            output: &mut process::Stdout,
            note: &|text| note(text),
        })
        .map_err(|error| Failure::of_frontend(error, source))
    }
}

/// The name, extensions and summary of everything that `--lang` takes.
fn languages() -> impl Iterator<Item = (&'static str, &'static [&'static str], &'static str)> {
    let sources =
        LANGUAGES.iter().map(|language| (language.name, language.extensions, language.summary));
    sources.chain([(MACHINE, stack::EXTENSIONS, MACHINE_SUMMARY)])
}

fn language_names() -> PossibleValuesParser {
    languages().map(|(name, _, summary)| PossibleValue::new(name).help(summary)).into()
}

pub(crate) fn languages_help() -> String {
    let lines = languages().map(|(name, extensions, summary)| {
        format!("\n  {name:7} {:15} {summary}", format!(".{}", extensions.join(" .")))
    });
    format!("Languages:{}", lines.collect::<String>())
}
