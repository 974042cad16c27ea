//! Reads a program and all the files that it names into one list of lines.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::ast::{Action, Line};
use super::parse::{self, Meanings, Phrase};
use kleene_common::reading;
use kleene_common::source::{Entry, beside};
use kleene_common::tokens::Tokens;
use kleene_common::{Diagnostic, Error, Options, Request, Source, Span, Unreadable};

macro_rules! libraries {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("libraries/", $name, ".plam")))),*] };
}

pub(super) const LIBRARIES: [(&str, &str); 7] =
    libraries!("booleans" "arithmetic" "std" "comp" "binary" "list" "barendregt");

pub(super) fn load(source: &Source, options: &Options) -> Result<Vec<Line>, Error> {
    let mut loader =
        Loader { options, meanings: Meanings::new(), lines: Vec::new(), open: Vec::new() };
    for entry in source.entries() {
        loader.open = vec![beside("", &entry.name)];
        loader.file(source, entry, None)?;
    }
    // Of a session's earlier entries, only the definitions count.
    loader
        .lines
        .retain(|line| !source.is_past(line.span) || matches!(line.action, Action::Define(_)));
    Ok(loader.lines)
}

/// The actions of the program's own lines.
pub(super) fn own_actions(
    request: &Request,
) -> Result<impl Iterator<Item = Action> + use<>, Error> {
    let lines = load(request.source, request.options)?.into_iter();
    Ok(lines.filter(|line| line.imported_from.is_none()).map(|line| line.action))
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
    fn file(&mut self, source: &Source, entry: &Entry, command: Option<Span>) -> Result<(), Error> {
        let (mut tokens, name) = (Tokens::of_entry(source, entry), Rc::<str>::from(&*entry.name));
        while let Some((phrase, own)) =
            parse::line(&mut tokens, &self.meanings).map_err(|error| error.within(source))?
        {
            let span = command.unwrap_or(own);
            match phrase {
                Phrase::Import(name) if let Some(it) = LIBRARIES.iter().find(|it| it.0 == name) => {
                    let library = Source::new(name, it.1);
                    self.file(&library, library.newest(), Some(span))?;
                }
                Phrase::Import(name) | Phrase::Run(name) => {
                    let named = self.open(name, source, own)?;
                    self.file(&named, named.newest(), Some(span))?;
                    self.open.pop();
                }
                Phrase::Action(mut action) => {
                    match &mut action {
                        Action::Define(it) => {
                            _ = self.meanings.definitions.insert(it.name.clone(), it.clone())
                        }
                        Action::Export { .. } if self.options.forbids_writing => {
                            return Err(Error::Usage(format!(
                                "{}: no file may be written here",
                                source.address(own)
                            )));
                        }
                        Action::Export { folder, .. } => *folder = folder_of(entry).into(),
                        _ => {}
                    }
                    let imported_from = command.map(|_| (Rc::clone(&name), source.place(own)));
                    self.lines.push(Line { action, span, imported_from });
                }
            }
        }
        Ok(())
    }

    fn open(&mut self, name: &str, from: &Source, span: Span) -> Result<Source, Error> {
        let path = folder_of(from.entry_at(span)).join(format!("{name}.plam"));
        let simple = beside(&from.entry_at(span).name, &format!("{name}.plam"));
        if self.open.contains(&simple) {
            let message = format!("import cycle: {} reaches itself", path.display());
            return Err(Diagnostic::error(message).at(span, "").within(from).into());
        }
        let Some(read) = self.options.read_file else {
            let libraries = LIBRARIES.map(|(name, _)| name).join(", ");
            let why = format!("no file may be read here; the libraries are {libraries}");
            return Err(Error::Usage(format!("{}: {why}", from.address(span))));
        };
        let bytes = read(&path).map_err(|error| {
            let path = path.display();
            let why = match error.kind() {
                ErrorKind::NotFound => format!("{path} not found"),
                kind => format!("cannot read {path}: {kind}"),
            };
            Error::Usage(format!("{}: {why}", from.address(span)))
        })?;
        self.open.push(simple);
        let read = reading::read(&path.display().to_string(), &bytes, super::lex::mend);
        let (source, warning) = read.map_err(|Unreadable(why)| Error::Usage(why))?;
        warning
            .filter(|_| !from.is_past(span))
            .into_iter()
            .for_each(|warning| self.options.warn(&warning, &source));
        Ok(source)
    }
}

fn folder_of(entry: &Entry) -> &Path {
    Path::new(&entry.name).parent().unwrap_or(Path::new(""))
}
