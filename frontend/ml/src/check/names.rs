//! What a name or a path means, and what to say if it means nothing.

use super::scope::{Meaning, ModuleId, Scope, Space};
use super::signature::SignatureId;
use super::{Checked, Checker};
use crate::ast::{Path, Qualifier};
use crate::library::{self, STDLIB};
use crate::parse::unsupported;
use crate::typed::Var;
use crate::types::{Decl, Home, Type};
use kleene_common::Diagnostic;
use kleene_common::tokens::Name;

impl<'s> Checker<'s> {
    pub(crate) fn value(&mut self, path: &Path<'s>) -> Checked<Var> {
        match self.meaning(Space::Value, path) {
            Ok(Meaning::Value(var)) => Ok(var),
            other => {
                Err(self.without_rec(path, other.err().expect("a value's name means a value")))
            }
        }
    }

    /// Whether a name means the value of that name in `Stdlib`.
    pub(crate) fn is_standard(&mut self, path: &Path<'s>) -> bool {
        let stdlib = self.library_module(&STDLIB);
        let standard = self[stdlib].get(Space::Value, path.name.text);
        standard.is_some() && self.meaning(Space::Value, path).ok() == standard
    }

    pub(super) fn type_named(&mut self, path: &Path<'s>) -> Checked<Decl> {
        let Meaning::Type(decl) = self.meaning(Space::Type, path)? else {
            unreachable!("it names a type")
        };
        Ok(decl)
    }

    pub(super) fn signature_named(&mut self, path: &Path<'s>) -> Checked<SignatureId> {
        let meaning = self.meaning(Space::Signature, path)?;
        let Meaning::Signature(signature) = meaning else { unreachable!("it names a signature") };
        Ok(signature)
    }

    /// A module that nothing in scope is called is one of the library, or else a file.
    pub(super) fn module_named(&mut self, path: &Path<'s>) -> Checked<ModuleId> {
        let scope = self.scope_of(path)?;
        if let Some(Meaning::Module(module)) = self.find(scope, Space::Module, path.name.text) {
            return Ok(module);
        }
        let is_global = scope.is_none_or(|module| self[module].home == Home::STDLIB);
        let is_visible =
            |module: &&library::Module| module.is_public || self.context.library.is_some();
        match library::Module::named(path.name.text).filter(is_visible) {
            Some(module) if is_global => Ok(self.library_module(module)),
            _ if scope.is_none()
                && let Some(unit) = self.unit(path.name)? =>
            {
                Ok(unit)
            }
            _ => Err(self.unbound(scope, Space::Module, path)),
        }
    }

    /// The same, for a module that must not be a functor.
    pub(super) fn structure_named(&mut self, path: &Path<'s>) -> Checked<ModuleId> {
        let module = self.module_named(path)?;
        self.as_structure(module, path.span())
    }

    /// The latest constructor of a name, unless the type that is expected has another.
    pub(super) fn constructor(
        &mut self,
        path: &Path<'s>,
        expected: Type,
    ) -> Checked<(Decl, usize)> {
        let (scope, name) = (self.scope_of(path)?, path.name.text);
        let wanted = self.types.decl(expected).filter(|&decl| self.may_see(decl));
        let latest = match self.find(scope, Space::Constructor, name) {
            Some(Meaning::Constructor(decl, index)) => Some((decl, index)),
            _ => None,
        };
        let chosen = match wanted {
            Some(wanted) if latest.is_some_and(|(decl, _)| self.is_same_type(decl, wanted)) => None,
            Some(Decl::EXN) => self
                .members(scope, Space::Constructor, name)
                .into_iter()
                .find(|it| it.0 == Decl::EXN),
            Some(wanted) => {
                let index = self.types[wanted].constructors().iter().position(|it| it.name == name);
                index.map(|index| (wanted, index))
            }
            None => None,
        };
        chosen.or(latest).ok_or_else(|| self.unbound(scope, Space::Constructor, path))
    }

    /// All the constructors or fields of a name, newest first.
    pub(super) fn members(
        &self,
        scope: Option<ModuleId>,
        space: Space,
        name: &'s str,
    ) -> Vec<(Decl, usize)> {
        let mut members = Vec::new();
        self.offer(scope, space, name, |meaning| {
            if let Meaning::Constructor(decl, index) | Meaning::Field(decl, index) = meaning {
                members.push((decl, index));
            }
            None::<()>
        });
        members
    }

    /// Whether `decl` stands for `expanded`, which is no abbreviation.
    pub(super) fn is_same_type(&mut self, decl: Decl, expanded: Decl) -> bool {
        decl == expanded || {
            let ty = self.types.on_params(decl, decl);
            self.types.decl(ty) == Some(expanded)
        }
    }

    /// Whether the constructors or fields of a type can be named here.
    pub(super) fn may_see(&self, decl: Decl) -> bool {
        !self.types[decl].is_secret || self.context.library.is_some()
    }

    /// What stands before the constructors or fields of a type, when a value is shown in `scope`, or else at
    /// the end of the program.
    pub(crate) fn qualifier(&mut self, decl: Decl, scope: Option<Scope>) -> String {
        let scope = scope.unwrap_or(self.here());
        let it = &self.types[decl];
        let key = match (it.fields().first(), it.constructors().first()) {
            _ if it.is_inline => (Space::Constructor, it.name),
            (Some(field), _) => (Space::Field, field.name),
            (_, Some(constructor)) if decl != Decl::EXN => (Space::Constructor, constructor.name),
            _ => return String::new(),
        };
        match self.search(scope, key, Some) {
            Some(Meaning::Constructor(seen, _) | Meaning::Field(seen, _))
                if self.types[decl].is_inline || self.is_same_type(seen, decl) =>
            {
                String::new()
            }
            _ => self.types.prefix(self.types[decl].home, &[]),
        }
    }

    /// The names to complete at the prompt: those in scope, and those of the modules in scope and in the library.
    pub(crate) fn visible_names(&mut self) -> Vec<String> {
        let mut modules =
            Vec::from_iter(library::Module::public().map(|it| (it.name, self.library_module(it))));
        let mut names = Vec::new();
        for entry in self.entries_in(self.here()) {
            names.push(entry.name.text.to_owned());
            if let Meaning::Module(module) = entry.meaning {
                modules.push((entry.name.text, module));
            }
        }
        for (name, module) in modules.into_iter().filter(|(name, _)| *name != STDLIB.name) {
            let exports =
                self[module].exports().into_iter().filter(|entry| self.is_visible(entry.meaning));
            names.extend(exports.map(|entry| format!("{name}.{}", entry.name.text)));
        }
        names
    }

    /// The module before the dot, if there is one.
    pub(super) fn scope_of(&mut self, path: &Path<'s>) -> Checked<Option<ModuleId>> {
        let Some(qualifier) = path.module.as_deref() else { return Ok(None) };
        let module = self.applied_module(qualifier)?;
        self.as_structure(module, qualifier.path.span()).map(Some)
    }

    fn applied_module(
        &mut self,
        Qualifier { path, arguments }: &Qualifier<'s>,
    ) -> Checked<ModuleId> {
        let mut module = self.module_named(path)?;
        for argument in arguments {
            let (given, home) = (self.applied_module(argument)?, self.types.anonymous_home());
            module = self.apply_functor(
                module,
                Some(given),
                home,
                argument.path.span(),
                &mut Vec::new(),
            )?;
            if let Some(shared) = self[module].identity {
                self.types.name_after(home, shared);
            }
        }
        Ok(module)
    }

    fn meaning(&mut self, space: Space, path: &Path<'s>) -> Checked<Meaning> {
        let scope = self.scope_of(path)?;
        self.find(scope, space, path.name.text).ok_or_else(|| self.unbound(scope, space, path))
    }

    fn find(&self, scope: Option<ModuleId>, space: Space, name: &'s str) -> Option<Meaning> {
        self.offer(scope, space, name, Some)
    }

    /// Searches a module's exports, or else all that is in scope. `Stdlib` also answers for what is predefined.
    fn offer<T>(
        &self,
        scope: Option<ModuleId>,
        space: Space,
        name: &'s str,
        mut choose: impl FnMut(Meaning) -> Option<T>,
    ) -> Option<T> {
        let mut choose = |meaning| if self.is_visible(meaning) { choose(meaning) } else { None };
        let Some(module) = scope else { return self.search(self.here(), (space, name), choose) };
        let predefined = self[module].outer.filter(|_| self[module].home == Home::STDLIB);
        let mut own = self[module].namesakes(space, name);
        own.find_map(|(_, meaning)| choose(meaning))
            .or_else(|| self.search(predefined?, (space, name), choose))
    }

    fn is_visible(&self, meaning: Meaning) -> bool {
        !matches!(meaning, Meaning::Constructor(decl, _) | Meaning::Field(decl, _) if !self.may_see(decl))
    }

    pub(super) fn unbound(
        &self,
        scope: Option<ModuleId>,
        space: Space,
        path: &Path<'s>,
    ) -> Diagnostic {
        let Name { text, .. } = path.name;
        let homes = match scope {
            Some(module) => Vec::from_iter(self[module].identity),
            None => self
                .opened_in(self.here())
                .filter_map(|it| self[it].identity)
                .chain([Home::STDLIB])
                .collect(),
        };
        let is_cased_alike = (space == Space::Module) == text.starts_with(char::is_uppercase);
        if is_cased_alike
            && homes.into_iter().any(|home| library::is_left_out(&self.types.path(home, &[]), text))
        {
            return unsupported(&format!("the {} {path}", space.noun()), path.span());
        }
        let entries = match scope {
            Some(module) => self[module].exports(),
            None => self.entries_in(self.here()).copied().collect(),
        };
        let entries =
            entries.iter().filter(|it| it.meaning.space() == space && self.is_visible(it.meaning));
        let mut known = Vec::from_iter(entries.map(|entry| entry.name.text));
        if space == Space::Module && scope.is_none() {
            known.extend(library::Module::public().map(|module| module.name));
        }
        Diagnostic::error(format!("unbound {} {path}", space.noun()))
            .at(path.span(), "")
            .suggest(text, known)
    }
}
