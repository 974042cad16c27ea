//! Reads a program and all the files that it names into one list of lines.

use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use super::parse::{self, Meanings, Phrase};
use super::{Action, Line};
use crate::tokens::Tokens;
use crate::{Diagnostic, Error, Options, Source, Span, Unreadable};

macro_rules! libraries {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("libraries/", $name, ".plam")))),*] };
}

const LIBRARIES: [(&str, &str); 7] =
    libraries!("booleans" "arithmetic" "std" "comp" "binary" "list" "barendregt");

pub(super) fn load(source: &Source, options: &Options) -> Result<Vec<Line>, Error> {
    let open = vec![simplified(Path::new(source.name()))];
    let mut loader = Loader { options, meanings: Meanings::new(), lines: Vec::new(), open };
    loader.file(source, None)?;
    Ok(loader.lines)
}

struct Loader<'a> {
    options: &'a Options,
    meanings: Meanings,
    lines: Vec<Line>,
    /// The files that are being read.
    open: Vec<PathBuf>,
}

impl Loader<'_> {
    /// `command` is the program's own command that led to `source`.
    fn file(&mut self, source: &Source, command: Option<Span>) -> Result<(), Error> {
        let mut tokens = Tokens::new(source);
        while let Some((phrase, own)) =
            parse::line(&mut tokens, &self.meanings).map_err(|error| error.within(source))?
        {
            let span = command.unwrap_or(own);
            match phrase {
                Phrase::Import(name) if let Some(it) = LIBRARIES.iter().find(|it| it.0 == name) => {
                    self.file(&Source::new(name, it.1), Some(span))?;
                }
                Phrase::Import(name) | Phrase::Run(name) => {
                    let named = self.open(name, source, own)?;
                    self.file(&named, Some(span))?;
                    self.open.pop();
                }
                Phrase::Action(mut action) => {
                    match &mut action {
                        Action::Define(it) => {
                            _ = self.meanings.definitions.insert(it.name.clone(), it.clone())
                        }
                        Action::Export { folder, .. } => *folder = folder_of(source).into(),
                        _ => {}
                    }
                    self.lines.push(Line { action, span, is_imported: command.is_some() });
                }
            }
        }
        Ok(())
    }

    fn open(&mut self, name: &str, from: &Source, span: Span) -> Result<Source, Error> {
        let path = folder_of(from).join(format!("{name}.plam"));
        if self.open.contains(&simplified(&path)) {
            let message = format!("import cycle: {} reaches itself", path.display());
            return Err(Diagnostic::error(message).at(span, "").within(from).into());
        }
        let read = self.options.read_file.unwrap_or(|_| Err(ErrorKind::PermissionDenied.into()));
        let bytes = read(&path).map_err(|error| {
            let (place, path) = (from.place(span), path.display());
            let why = match error.kind() {
                ErrorKind::NotFound => format!("{path} not found"),
                kind => format!("cannot read {path}: {kind}"),
            };
            Error::Usage(format!("{}:{}:{}: {why}", from.name(), place.line, place.column))
        })?;
        self.open.push(simplified(&path));
        let read = super::PLAM.read(&path.display().to_string(), &bytes);
        let (source, warning) = read.map_err(|Unreadable(why)| Error::Usage(why))?;
        warning.into_iter().for_each(|warning| self.options.warn(&warning, &source));
        Ok(source)
    }
}

fn folder_of(source: &Source) -> &Path {
    Path::new(source.name()).parent().unwrap_or(Path::new(""))
}

/// The path with no `.`, and no `..` after a folder, so that a cycle soon repeats one.
fn simplified(path: &Path) -> PathBuf {
    let mut simple = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if simple.file_name().is_some() => _ = simple.pop(),
            other => simple.push(other),
        }
    }
    simple
}
