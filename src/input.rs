//! Finds the program that a command line names, and its language.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};
use kleene::{LANGUAGES, Language, Setting, Stop};
use kleene_backends::stack::{self, Assembly};
use kleene_frontend::Diagnostic;
use kleene_ir::Prim;

use crate::failure::{Failure, Outcome};
use crate::files;
use crate::flags::{LanguageFlags, MACHINE};
use crate::program::SourceProgram;

pub(crate) const MACHINE_SUMMARY: &str = "stack-machine listing, or its bytecode";
/// What diagnostics call a program that is given with `-e`.
const TEXT: &str = "<text>";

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
    /// Let the program read and write no file
    #[arg(long)]
    no_files: bool,
    #[command(flatten)]
    flags: LanguageFlags,
}

pub(crate) enum Input {
    Source(SourceProgram),
    Machine(Assembly),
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

    /// Also gives the program's arguments, which with `-e` start in the place of FILE. The program's world
    /// gets them as they are, even where they are not UTF-8.
    pub(crate) fn load_with(&self, arguments: &[OsString]) -> Outcome<(Input, Vec<String>)> {
        let name = self.text.as_ref().map(|_| OsStr::new(TEXT));
        let file = self.file.as_deref().map(Path::as_os_str);
        let words =
            Vec::from_iter(name.into_iter().chain(file).chain(arguments.iter().map(|it| &**it)));
        Setting::change_usual(|usual| {
            usual.words = words.iter().map(|word| word.as_encoded_bytes().to_vec()).collect();
        });
        let input = match (&self.text, &self.file) {
            (None, Some(path)) => self.dialect.open(path)?,
            (text, _) => {
                let text = text.as_deref().unwrap_or_default();
                self.dialect.decode(TEXT, text.as_bytes(), self.dialect.language(None)?, false)?
            }
        };
        Ok((input, as_text(words.into_iter().skip(1))))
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
            return self.decode(
                files::STANDARD_INPUT,
                &files::read_standard_input()?,
                language,
                false,
            );
        }
        let name = path.display().to_string();
        let bytes = files::read(path)?;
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
        let no_files = self.no_files.then(|| "--no-files".to_owned());
        self.lang
            .iter()
            .map(|name| format!("--lang={name}"))
            .chain(no_files)
            .chain(switches)
            .collect()
    }

    fn decode(
        &self,
        name: &str,
        bytes: &[u8],
        language: Option<&'static Language>,
        is_bytecode: bool,
    ) -> Outcome<Input> {
        let mut options = self.flags.options(language)?;
        options.names_language = self.lang.is_some();
        options.read_file = (!self.no_files).then_some(files::import);
        options.forbids_writing = self.no_files;
        Setting::change_usual(|usual| usual.forbids_files |= self.no_files);
        if let Some(language) = language {
            let source = files::decode(name, bytes, Some(language))?;
            return Ok(Input::Source(SourceProgram { language, source, options }));
        }
        let assembly = if is_bytecode || stack::is_bytecode(bytes) {
            Assembly::from_bytecode(bytes)
                .map_err(|error| Stop::fault(format!("{name}: {error}")))?
        } else {
            let source = files::decode(name, bytes, None)?;
            stack::assemble(name, source.text()).map_err(|error| {
                let diagnostic =
                    Diagnostic::error(error.message).at(source.span_at(error.place), "");
                Failure::of_frontend(diagnostic.into(), &source)
            })?
        };
        if self.no_files && assembly.performs(Prim::CreateFile) {
            return Err(Failure::usage(format!("{name}: no file may be written here")));
        }
        Ok(Input::Machine(assembly))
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

/// Arguments in the form in which they are checked.
pub(crate) fn as_text(words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Vec<String> {
    words.into_iter().map(|word| word.as_ref().to_string_lossy().into_owned()).collect()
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
        let extensions = String::from_iter(extensions.iter().map(|it| format!(".{it} ")));
        format!("\n  {name:7} {:15} {summary}", extensions.trim_end())
    });
    format!("Languages:{}", lines.collect::<String>())
}
