//! Files and modules. A module is expanded when it is first required, and its forms then join the program's, so it
//! runs once and before whatever requires it.

use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Expander;
use super::core::Core;
use super::imports::Exports;
use super::read::Text;
use super::scopes::Env;
use super::syntax::{Identifier, Syntax};
use super::top_level::TopLevel;
use crate::ast::Flavour;
use crate::parse::not_supported;
use kleene_common::source::beside;
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Span};
use kleene_kernel::datum::Data;

#[derive(Default)]
pub(super) struct Modules {
    by_path: FxHashMap<PathBuf, Rc<Exports>>,
    /// Those that a `module` or a `define-library` has declared.
    by_name: FxHashMap<String, Declared>,
    /// The files that are being expanded, each named by the one before.
    open: Vec<PathBuf>,
    /// The names that each top level has defined itself.
    own: FxHashMap<Identifier, Vec<Env>>,
}

enum Declared {
    Waiting(Flavour, Vec<Syntax>),
    Running,
    Done(Rc<Exports>),
}

impl Modules {
    pub(super) fn note_own(&mut self, name: Option<Identifier>, env: Env) {
        name.into_iter().for_each(|name| self.own.entry(name).or_default().push(env));
    }

    pub(super) fn is_own(&self, name: Identifier, env: Env) -> bool {
        self.own.get(&name).is_some_and(|homes| homes.contains(&env))
    }
}

impl Expander<'_> {
    /// The program's own file, or all the entries of a session. The first that names a language decides.
    pub(super) fn main(&mut self, forced: Option<Flavour>) -> Parsed<()> {
        let source = self.files.own();
        let entries = source
            .entries()
            .iter()
            .map(|entry| self.read(&source.text()[entry.range.clone()], entry.range.start));
        let entries = entries.collect::<Parsed<Vec<_>>>()?;
        let first = entries.iter().find(|text| text.language.is_some() || !text.forms.is_empty());
        self.flavour = match (forced, first) {
            (Some(flavour), _) => flavour,
            (None, Some(text)) => self.flavour_of(text, source.name())?,
            (None, None) => Flavour::Scheme,
        };
        self.modules.open.extend((!source.is_session()).then(|| beside("", source.name())));
        self.frame(Env::MAIN).sections = self.flavour.sections().to_vec();
        let mut top = TopLevel::new(Env::MAIN, self.flavour);
        for text in entries {
            self.scan(&text.forms, &mut top, self.flavour.prints_values())?;
            self.finish_forms(&mut top)?;
            if matches!(self.flavour, Flavour::Scheme | Flavour::R7rs) && !source.is_session() {
                self.keep_built_in_meanings(&mut top);
            }
            self.output.append(&mut top.expanded);
            self.run_main_submodule(&mut top)?;
        }
        Ok(())
    }

    fn flavour_of(&self, text: &Text, file: &str) -> Parsed<Flavour> {
        let starts_with = |wanted: &[&str]| {
            text.forms
                .first()
                .and_then(|&it| self.arena.form(it))
                .is_some_and(|(word, _)| wanted.contains(&&*word))
        };
        match &text.language {
            Some((name, span)) => language(name, *span),
            None if file.to_lowercase().ends_with(".rkt") => Ok(Flavour::Racket),
            None if starts_with(&["import", "define-library"]) => Ok(Flavour::R7rs),
            None => Ok(Flavour::Scheme),
        }
    }

    fn run_main_submodule(&mut self, top: &mut TopLevel) -> Parsed<()> {
        let mut inner = TopLevel::new(self.new_module(Some(top.env), &[]), top.flavour);
        self.scan(&std::mem::take(&mut top.main), &mut inner, true)?;
        self.finish_forms(&mut inner)?;
        self.output.append(&mut inner.expanded);
        if let Some(Declared::Waiting(..)) = self.modules.by_name.get("main") {
            self.named_module("main", Span::default())?;
        }
        Ok(())
    }

    /// `module`, `module+` or `define-library`. Of the submodules that nothing requires, only `main` is ever run.
    pub(super) fn declare_module(
        &mut self,
        core: Core,
        form: Syntax,
        top: &mut TopLevel,
    ) -> Parsed<()> {
        let (name, flavour, body) = match (core, &self.operands(form)?[..]) {
            (Core::Submodule, [name, body @ ..]) => {
                top.main.extend(body.iter().filter(|_| self.arena.word(*name) == Some("main")));
                return Ok(());
            }
            (Core::Module, [name, written, body @ ..]) => {
                let flavour = language(
                    self.arena.word(*written).unwrap_or_default(),
                    self.arena.span(*written),
                )?;
                (self.module_name(*name), flavour, body.to_vec())
            }
            (Core::DefineLibrary, [name, body @ ..]) => {
                (self.module_name(*name), Flavour::R7rs, body.to_vec())
            }
            _ => return Err(self.misshapen(form)),
        };
        if name != "main" || top.env == Env::MAIN {
            self.modules.by_name.insert(name, Declared::Waiting(flavour, body));
        }
        Ok(())
    }

    /// `name`, or the parts of `(a b 1)` with slashes between them.
    pub(super) fn module_name(&self, written: Syntax) -> String {
        let part = |part: Syntax| match self.arena.data(part) {
            Some(Data::Integer(n)) => n.to_string(),
            _ => self.arena.word(part).or(self.arena.text(part)).unwrap_or_default().to_owned(),
        };
        Vec::from_iter(self.arena.items(written).unwrap_or(vec![written]).into_iter().map(part))
            .join("/")
    }

    /// What a module exports that the program has declared, if it has.
    pub(super) fn named_module(&mut self, name: &str, span: Span) -> Parsed<Option<Rc<Exports>>> {
        let Some(declared) = self.modules.by_name.get_mut(name) else { return Ok(None) };
        let exports = match std::mem::replace(declared, Declared::Running) {
            Declared::Done(exports) => exports,
            Declared::Running => {
                return Err(Diagnostic::error(format!("cycle of modules: {name} needs itself"))
                    .at(span, ""));
            }
            Declared::Waiting(flavour, body) => self.module(flavour, &body)?,
        };
        self.modules.by_name.insert(name.to_owned(), Declared::Done(exports.clone()));
        Ok(Some(exports))
    }

    /// What the file exports that a string names. A file that is one `module` form is that module.
    pub(super) fn file_module(&mut self, name: Syntax) -> Parsed<Rc<Exports>> {
        let path = self.path(name)?;
        if let Some(exports) = self.modules.by_path.get(&path) {
            return Ok(exports.clone());
        }
        let exports = self.with_file(name, |this, text| {
            let only = text
                .forms
                .first()
                .and_then(|&it| this.arena.form(it))
                .filter(|_| text.language.is_none());
            match only.as_ref().map(|(word, parts)| (&**word, &parts[..])) {
                Some(("module", [_, written, body @ ..])) => this.module(
                    language(
                        this.arena.word(*written).unwrap_or_default(),
                        this.arena.span(*written),
                    )?,
                    body,
                ),
                Some(("define-library", [_, body @ ..])) => this.module(Flavour::R7rs, body),
                _ => this.module(this.flavour_of(&text, &path.to_string_lossy())?, &text.forms),
            }
        })?;
        self.modules.by_path.insert(path, exports.clone());
        Ok(exports)
    }

    fn module(&mut self, flavour: Flavour, forms: &[Syntax]) -> Parsed<Rc<Exports>> {
        let mut top = TopLevel::new(self.new_module(None, flavour.sections()), flavour);
        self.scan(forms, &mut top, flavour.prints_values())?;
        let exports = self.exports(&mut top)?;
        self.finish_forms(&mut top)?;
        self.output.append(&mut top.expanded);
        Ok(exports.into())
    }

    /// Reads the file that a string names, and does something with its text.
    pub(super) fn with_file<T>(
        &mut self,
        name: Syntax,
        work: impl FnOnce(&mut Self, Text) -> Parsed<T>,
    ) -> Parsed<T> {
        let (path, span) = (self.path(name)?, self.arena.span(name));
        if self.modules.open.contains(&path) {
            return Err(Diagnostic::error(format!(
                "cycle of files: {} needs itself",
                path.display()
            ))
            .at(span, ""));
        }
        let missing =
            || Diagnostic::error(format!("cannot find the file {}", path.display())).at(span, "");
        let (text, base) = self.files.read(&path, span)?.ok_or_else(missing)?.text();
        let text = self.read(text, base)?;
        self.modules.open.push(path);
        let result = work(self, text)?;
        self.modules.open.pop();
        Ok(result)
    }

    fn path(&self, name: Syntax) -> Parsed<PathBuf> {
        let span = self.arena.span(name);
        let text = self
            .arena
            .text(name)
            .ok_or_else(|| not_supported("a file's name that is not written as a string", span))?;
        Ok(self.files.path(text, span))
    }
}

/// The flavour of `#lang name`.
fn language(name: &str, span: Span) -> Parsed<Flavour> {
    match name {
        "racket" | "racket/base" | "scheme" | "scheme/base" => Ok(Flavour::Racket),
        "sicp" | "planet neil/sicp" => Ok(Flavour::Sicp),
        "eopl" => Ok(Flavour::Eopl),
        "r5rs" | "r7rs" => Ok(Flavour::R7rs),
        _ => Err(not_supported(&format!("`#lang {name}`"), span)
            .hint("the languages are racket, sicp, eopl and r5rs")),
    }
}
