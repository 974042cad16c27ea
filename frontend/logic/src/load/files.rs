//! The further files of a program. Each is read where it is first named.

use kleene_common::tokens::{Parsed, Tokens};
use kleene_common::{Diagnostic, Span};

use super::Loader;
use crate::ast::{Kind, Term};
use crate::library::{self, MODULES};

/// What a directive asks for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wish {
    /// That a file is read here, as by `consult`.
    Read,
    /// That it is part of the program, as by `ensure_loaded`.
    Have,
}

impl Loader<'_> {
    /// Reads a file, unless it has been read already. A library may leave operators to be declared.
    pub(super) fn consult(&mut self, file: &Term, wish: Wish, left: &mut Vec<Term>) -> Parsed<()> {
        if let Some(("library", [name])) = file.functor() {
            let name = match path_of(name).unwrap_or_default().as_str() {
                "clp/clpfd" | "clp/bounds" | "bounds" => "clpfd".to_owned(),
                path => path.replace('/', "_"),
            };
            if let Some(index) =
                library::named(&name).filter(|_| !self.program.imports.contains(&name))
            {
                let placed = |goal: Term| Term { span: file.span, ..goal };
                left.extend(MODULES[index].operators().into_iter().map(placed));
            }
            self.program.imports.push(name);
            return Ok(());
        }
        let name = path_of(file).ok_or_else(|| {
            Diagnostic::error("syntax error: expected the name of a file").at(file.span, "")
        })?;
        if self.read_file(&format!("{name}.pl"), wish, file.span)?
            || self.read_file(&name, wish, file.span)?
        {
            return Ok(());
        }
        Err(Diagnostic::error(format!("cannot find the file {name}"))
            .at(file.span, "")
            .note("a file is looked for beside the one that names it, with and without `.pl`"))
    }

    /// Reads the tests in `NAME.plt`, beside `NAME.pl`, if there are any.
    pub(super) fn consult_tests(&mut self, span: Span) -> Parsed<()> {
        let own = std::path::Path::new(self.files.locate(span).0).with_extension("plt");
        let name = own.file_name().unwrap_or_default().to_string_lossy().into_owned();
        self.read_file(&name, Wish::Have, span).map(drop)
    }

    /// Tells whether there is such a file.
    fn read_file(&mut self, name: &str, wish: Wish, span: Span) -> Parsed<bool> {
        let path = self.files.path(name, span);
        if let Some(known) = self.loaded.iter().position(|it| *it == path) {
            if wish == Wish::Read && self.reading.iter().any(|reading| reading.file == known) {
                return Err(Diagnostic::error(format!(
                    "the file {name} is in a cycle: it loads itself"
                ))
                .at(span, "")
                .hint("files that need each other can say `ensure_loaded`"));
            }
            return Ok(true);
        }
        let Some(file) = self.files.read(&path, span)? else { return Ok(false) };
        self.loaded.push(path);
        let double_quotes = self.syntax.double_quotes;
        self.read(Tokens::of_file(file), self.loaded.len() - 1, None)?;
        self.syntax.double_quotes = double_quotes;
        Ok(true)
    }
}

/// The path that an atom, a string or `folder/file` spells.
fn path_of(term: &Term) -> Option<String> {
    match (&term.kind, term.functor()) {
        (Kind::Text(text), _) => Some(text.clone()),
        (_, Some((name, []))) => Some(name.to_owned()),
        (_, Some(("/", [folder, file]))) => {
            Some(format!("{}/{}", path_of(folder)?, path_of(file)?))
        }
        _ => None,
    }
}
