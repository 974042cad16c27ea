//! As much of the library as a program reaches. A module's declarations are checked when it is first named, and
//! each of its definitions when that is.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::scope::{Entry, Meaning, ModuleId, Scope, Space};
use super::variable::{Pending, Source};
use super::{Checked, Checker, Context};
use crate::library::{self, Module, PREDEFINED, STDLIB};
use crate::parse;
use crate::typed::{Step, Var};
use crate::types::{Home, Layout};

/// The code of a definition, and whose it is.
pub(crate) type Definition = Rc<(&'static Module, Vec<Step>)>;

#[derive(Default)]
pub(super) struct Loaded {
    modules: FxHashMap<&'static str, ModuleId>,
    /// Those that are outside all functors, by each of their variables.
    definitions: FxHashMap<Var, Definition>,
    /// Those of each application of a functor, each after those that it needs.
    instances: Vec<Vec<Definition>>,
    /// Whether to check the library's structures against their signatures, which only its own test does.
    pub(super) is_distrusted: bool,
}

/// A definition that has not been needed yet. The variables of its names are the entries that follow its scope.
pub(super) struct Unread<'s> {
    text: &'s str,
    scope: Scope,
    module: &'static Module,
    instance: Option<usize>,
    /// That of the types around it. It is 0 unless a functor is applied within an expression.
    level: u32,
}

impl<'s> Checker<'s> {
    /// What every file starts from.
    pub(super) fn initial_scope(&mut self) -> Scope {
        Scope { module: self.library_module(&STDLIB), length: usize::MAX }
    }

    /// Numbers all the library's exceptions now, so that their tags do not depend on what is used.
    pub(crate) fn declare_library(&mut self) {
        Module::all().for_each(|module| _ = self.library_module(module));
    }

    /// A value that compiled code needs.
    pub(crate) fn support(&mut self, module: &'static Module, name: &'s str) -> Var {
        let Meaning::Value(var) = self.support_meaning(module, Space::Value, name) else {
            unreachable!("it is a value")
        };
        self.original(var)
    }

    /// The same, but only if the program has reached it.
    pub(crate) fn support_in_use(&self, module: &'static Module, name: &'s str) -> Option<Var> {
        match self[*self.library.modules.get(module.name)?].get(Space::Value, name)? {
            Meaning::Value(var) if let Source::Same(original) = self.variable(var).source => {
                Some(original)
            }
            _ => None,
        }
    }

    /// The layout of a constructor that compiled code needs.
    pub(crate) fn support_layout(&mut self, module: &'static Module, name: &'s str) -> Layout {
        let Meaning::Constructor(decl, index) =
            self.support_meaning(module, Space::Constructor, name)
        else {
            unreachable!("it is a constructor")
        };
        self.types[decl].constructors()[index].layout
    }

    pub(crate) fn definition(&self, var: Var) -> Definition {
        self.library.definitions.get(&var).expect("a variable is bound before it is used").clone()
    }

    pub(crate) fn instance(&self, number: usize) -> Vec<Definition> {
        self.library.instances[number].clone()
    }

    pub(super) fn is_from_library(&self, var: Var) -> bool {
        !matches!(self.variable(var).source, Source::Own)
            || self.library.definitions.contains_key(&var)
    }

    /// A module's exports. Those of the library come in OCaml's order, whatever order their definitions need.
    pub(super) fn exports_as_listed(&self, module: ModuleId) -> Vec<Entry<'s>> {
        let mut exports = self[module].exports();
        if let Some(source) =
            Module::all().find(|it| self.library.modules.get(it.name) == Some(&module))
        {
            let listed = Vec::from_iter(source.listed().map(|(name, _)| name));
            exports.sort_by_key(|entry| listed.iter().position(|&name| name == entry.name.text));
        }
        exports
    }

    pub(super) fn new_instance(&mut self) -> usize {
        self.library.instances.push(Vec::new());
        self.library.instances.len() - 1
    }

    pub(super) fn library_module(&mut self, source: &'static Module) -> ModuleId {
        if let Some(&module) = self.library.modules.get(source.name) {
            return module;
        }
        let (home, outer) = if source.name == PREDEFINED.name {
            (Home::PREDEFINED, None)
        } else if source.name == STDLIB.name {
            (
                Home::STDLIB,
                Some(Scope { module: self.library_module(&PREDEFINED), length: usize::MAX }),
            )
        } else {
            (self.types.new_home(source.name, Home::STDLIB), Some(self.initial_scope()))
        };
        let module = self.new_module(home, outer);
        self.library.modules.insert(source.name, module);
        self.in_library(source, module, None, source.text, |this| {
            let phrases = parse::library_outline(source.text)?;
            phrases.iter().try_for_each(|phrase| this.phrase(phrase, &mut Vec::new()).map(drop))
        });
        module
    }

    /// Brings the names of a definition into scope, and leaves its text for later.
    pub(super) fn postpone(&mut self, text: &'s str) {
        let module = self.context.library.expect("only the library has unread definitions");
        let unread = Rc::new(Unread {
            text,
            scope: self.here(),
            module,
            instance: self.context.instance,
            level: self.types.level,
        });
        for name in library::defined_names(text) {
            let var = self.pending_variable(name, Pending::Unread(unread.clone()));
            self.bind(var);
        }
    }

    pub(super) fn read(&mut self, &Unread { text, scope, module, instance, level }: &Unread<'s>) {
        let (scratch, mut steps) =
            (self.new_module(self[scope.module].home, Some(scope)), Vec::new());
        self.in_library(module, scratch, instance, text, |this| {
            this.types.level = level;
            this.phrase(&parse::library_definition(text)?[0], &mut steps).map(drop)
        });
        for (offset, entry) in self[scratch].entries.clone().into_iter().enumerate() {
            let announced = self[scope.module].entries[scope.length + offset];
            let (Meaning::Value(var), Meaning::Value(read)) = (announced.meaning, entry.meaning)
            else {
                unreachable!("a definition binds values")
            };
            assert_eq!(
                announced.name.text, entry.name.text,
                "a definition of the library binds plain names"
            );
            let ty = self.variable(read).ty;
            let variable = &mut self.variables[var.0];
            (variable.ty, variable.is_scheme) = (ty, true);
            (variable.source, variable.pending) = (Source::Same(read), None);
        }
        let definition = Rc::new((module, steps));
        match instance {
            Some(number) => self.library.instances[number].push(definition),
            None => {
                let variables = definition.1.iter().flat_map(Step::variables);
                self.library.definitions.extend(variables.map(|var| (var, definition.clone())));
            }
        }
    }

    fn support_meaning(&mut self, module: &'static Module, space: Space, name: &'s str) -> Meaning {
        let module = self.library_module(module);
        self[module].get(space, name).expect("the library has what lowering needs")
    }

    fn in_library(
        &mut self,
        source: &'static Module,
        module: ModuleId,
        instance: Option<usize>,
        text: &str,
        work: impl FnOnce(&mut Self) -> Checked<()>,
    ) {
        let context =
            Context { library: Some(source), instance, warns: false, ..self.inside(module) };
        if let Err(error) = self.at_top_level(context, work) {
            let place = text.get(error.start()..).and_then(|rest| rest.lines().next());
            panic!("{} is at fault: {error:?} at {place:?} in {text:.200}", source.name);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use kleene_common::source::Files;
    use kleene_common::{Options, Source};

    fn read_all(checker: &mut Checker, module: ModuleId) -> usize {
        if checker[module].functor.is_some() {
            let (_, result) = checker.generic_application(module).unwrap();
            return read_all(checker, result);
        }
        let meanings = Vec::from_iter(checker[module].entries.iter().map(|entry| entry.meaning));
        let count = |meaning| match meaning {
            Meaning::Value(var) => {
                checker.original(var);
                1
            }
            Meaning::Module(inner) | Meaning::Opened(inner) => read_all(checker, inner),
            _ => 0,
        };
        meanings.into_iter().map(count).sum()
    }

    #[test]
    fn every_definition_is_well_typed() {
        let (source, options) = (Source::new("empty.ml", ""), Options::default());
        let files = Files::new(&source, &options, crate::lex::mend);
        for module in Module::all() {
            let mut checker = Checker::new(&files);
            checker.library.is_distrusted = true;
            let loaded = checker.library_module(module);
            let definitions = read_all(&mut checker, loaded);
            assert_eq!(definitions == 0, module.name == PREDEFINED.name, "{}", module.name);
        }
    }
}
