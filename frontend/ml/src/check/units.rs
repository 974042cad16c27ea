//! The program's other files: those that `#use` names, and those that are modules.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::scope::ModuleId;
use super::{Checked, Checker, Context};
use crate::typed::{Phrase, Step};
use crate::types::Home;
use crate::{ast, parse};
use kleene_common::source::{File, Files, beside};
use kleene_common::tokens::Name;
use kleene_common::{Diagnostic, Span};

pub(super) struct Units<'s> {
    files: &'s Files<'s>,
    modules: FxHashMap<PathBuf, ModuleId>,
    /// The files that are being checked, each named by the one before.
    open: Vec<PathBuf>,
    /// The modules that have been checked since [`Checker::take_units`], and their code.
    fresh: Vec<(PathBuf, Vec<Step>)>,
}

impl<'s> Units<'s> {
    pub(super) fn new(files: &'s Files<'s>) -> Self {
        let open =
            Vec::from_iter((!files.own().is_session()).then(|| beside("", files.own().name())));
        Units { files, modules: FxHashMap::default(), open, fresh: Vec::new() }
    }
}

impl<'s> Checker<'s> {
    /// The code of the files that have become modules since the last call, as a phrase at `span`.
    pub(crate) fn take_units(&mut self, span: Span) -> Option<Phrase> {
        let steps: Vec<Step> = self.units.fresh.drain(..).flat_map(|(_, steps)| steps).collect();
        (!steps.is_empty()).then(|| Phrase { steps, items: Vec::new(), scope: self.here(), span })
    }

    /// The run of a phrase has failed, perhaps within these. They run again if they are named again.
    pub(super) fn forget_failed_units(&mut self) {
        self.units.fresh.drain(..).for_each(|(path, _)| _ = self.units.modules.remove(&path));
    }

    /// Gives `check` each phrase of the file that a `#use` names.
    pub(super) fn using(
        &mut self,
        name: &str,
        span: Span,
        check: &mut dyn FnMut(&mut Self, &ast::Phrase<'s>) -> Checked<()>,
    ) -> Checked<()> {
        let path = self.units.files.path(name, span);
        let missing = || Diagnostic::error(format!("cannot find the file {name}")).at(span, "");
        let file = self.read_file(&path, span)?.ok_or_else(missing)?;
        self.units.open.push(path);
        parse::file(file)?.iter().try_for_each(|phrase| check(self, phrase))?;
        self.units.open.pop();
        Ok(())
    }

    /// The module `Foo` of the file `foo.ml`, if there is one beside the file that names it.
    pub(super) fn unit(&mut self, Name { text, span }: Name<'s>) -> Checked<Option<ModuleId>> {
        for stem in [text[..1].to_lowercase() + &text[1..], text.to_owned()] {
            let path = self.units.files.path(&format!("{stem}.ml"), span);
            if let Some(&module) = self.units.modules.get(&path) {
                return Ok(Some(module));
            } else if self.units.open.last() == Some(&path) || !self.units.files.may_read() {
                break;
            }
            let Some(file) = self.read_file(&path, span)? else { continue };
            let interface = self.read_file(&path.with_extension("mli"), span)?;
            self.units.open.push(path.clone());
            let (module, steps) = self.unit_of(text, file, interface)?;
            self.units.open.pop();
            self.units.modules.insert(path.clone(), module);
            self.units.fresh.push((path, steps));
            return Ok(Some(module));
        }
        Ok(None)
    }

    fn unit_of(
        &mut self,
        name: &str,
        file: &'s File,
        interface: Option<&'s File>,
    ) -> Checked<(ModuleId, Vec<Step>)> {
        let (home, scope) = (self.types.new_home(name, Home::TOP), self.initial_scope());
        let around = self.new_module(home, Some(scope));
        let context = Context { instance: None, warns: true, ..self.inside(around) };
        self.at_top_level(context, |this| {
            let mut steps = Vec::new();
            let mut module = this.structure(&parse::file(file)?, home, &mut steps)?;
            if let Some(interface) = interface {
                let signature = parse::interface(interface)?;
                module = this.seal(module, &signature, home, signature.span)?;
            }
            Ok((module, steps))
        })
    }

    fn read_file(&self, path: &Path, span: Span) -> Checked<Option<&'s File>> {
        if self.units.open.iter().any(|open| open == path) {
            let message = format!("cycle of files: {} needs itself", path.display());
            return Err(Diagnostic::error(message).at(span, ""));
        }
        self.units.files.read(path, span)
    }
}
