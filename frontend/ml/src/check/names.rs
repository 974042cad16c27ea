//! What names mean. A definition of the library is parsed and checked when it is first named.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Checked, Checker};
use crate::ast::Path;
use crate::library::{Module, STDLIB};
use crate::parse::{parse_library, unsupported};
use crate::typed::{Item, Phrase, Var};
use crate::types::{Decl, Layout, Type};
use kleene_common::Diagnostic;
use kleene_common::scopes::Scopes;
use kleene_common::tokens::Name;

/// The names that are visible in the program, or in one definition of the library.
pub(super) struct Context<'s> {
    pub(super) values: Scopes<'s, Value>,
    pub(super) declared: Rc<Declared<'s>>,
    /// The unknowns that the annotations of this phrase have named.
    pub(super) type_variables: FxHashMap<&'s str, Type>,
    /// The module, and the index of the definition. It sees the earlier ones of that module.
    pub(super) within: Option<(&'static Module, usize)>,
}

#[derive(Clone, Copy)]
pub(super) enum Value {
    Variable(Var),
    /// That of the same name in a module that has been opened.
    Opened(&'static Module),
}

/// The names that declarations bring. A constructor or a field is a type and an index.
#[derive(Clone, Default)]
pub(super) struct Declared<'s> {
    pub(super) types: FxHashMap<&'s str, Decl>,
    pub(super) constructors: FxHashMap<&'s str, (Decl, usize)>,
    /// All of each name, oldest first.
    pub(super) fields: FxHashMap<&'s str, Vec<(Decl, usize)>>,
}

/// As much of the library as has been loaded, by the names of its modules.
#[derive(Default)]
pub(super) struct Library<'s> {
    /// What every program and module starts from.
    initial: Rc<Declared<'s>>,
    declared: FxHashMap<&'static str, Rc<Declared<'s>>>,
    values: FxHashMap<(&'static str, &'s str), Var>,
}

impl Default for Context<'_> {
    fn default() -> Self {
        let type_variables = FxHashMap::default();
        Context { values: Scopes::new(), declared: Rc::default(), type_variables, within: None }
    }
}

impl<'s> Checker<'s> {
    pub(super) fn start_from(&mut self, modules: [&'static Module; 2]) {
        for module in modules {
            self.library.initial = self.declared_by(module);
        }
        self.context.declared = self.library.initial.clone();
    }

    /// Numbers all the library's exceptions now, so that their tags do not depend on what is used.
    pub(crate) fn declare_library(&mut self) {
        Module::all().for_each(|module| _ = self.declared_by(module));
    }

    pub(crate) fn visible_names(&self) -> impl Iterator<Item = &'s str> {
        let Declared { types, constructors, fields } = &*self.context.declared;
        let declared = types.keys().chain(constructors.keys()).chain(fields.keys());
        self.context.values.names().chain(declared.copied())
    }

    pub(crate) fn value(&mut self, path: Path<'s>) -> Checked<Var> {
        let name = path.name.text;
        let module = match (path.module, self.context.values.get(name), self.context.within) {
            (Some(module), ..) => self.module(module)?,
            (_, Some(&Value::Variable(var)), _) => return Ok(var),
            (_, Some(&Value::Opened(module)), _) => module,
            (_, _, Some((module, here))) if module.position(name).is_some_and(|at| at < here) => {
                module
            }
            _ => &STDLIB,
        };
        self.load(module, name).ok_or_else(|| {
            let in_scope = self.context.values.names().filter(|_| path.module.is_none());
            let error = Diagnostic::error(format!("unbound value {path}")).at(path.span(), "");
            error.suggest(name, in_scope.chain(module.names().map(|name| -> &str { name })))
        })
    }

    /// Whether a name means the value of that name in `Stdlib`.
    pub(crate) fn is_standard(&mut self, path: Path<'s>) -> bool {
        let standard = self.load(&STDLIB, path.name.text);
        standard.is_some() && self.value(path).ok() == standard
    }

    /// A value that compiled code needs.
    pub(crate) fn support(&mut self, module: &'static Module, name: &'s str) -> Var {
        self.load(module, name).expect("the library has what lowering needs")
    }

    /// The layout of a constructor that compiled code needs.
    pub(crate) fn support_layout(&mut self, module: &'static Module, name: &str) -> Layout {
        let (decl, index) = self.declared_by(module).constructors[name];
        self.types[decl].constructors()[index].layout
    }

    pub(super) fn constructor(&mut self, path: Path<'s>) -> Checked<(Decl, usize)> {
        let declared = self.declared_for(path)?;
        let is_visible =
            self.is_in_library() || path.module.is_none_or(|it| it.text == STDLIB.name);
        declared.constructors.get(path.name.text).copied().filter(|_| is_visible).ok_or_else(|| {
            let error =
                Diagnostic::error(format!("unbound constructor {path}")).at(path.span(), "");
            error.suggest(path.name.text, declared.constructors.keys().copied())
        })
    }

    pub(super) fn type_named(&mut self, path: Path<'s>) -> Checked<Decl> {
        let declared = self.declared_for(path)?;
        declared.types.get(path.name.text).copied().ok_or_else(|| {
            let error = Diagnostic::error(format!("unbound type constructor {path}"));
            error.at(path.span(), "").suggest(path.name.text, declared.types.keys().copied())
        })
    }

    /// Every field of a name, oldest first. There is at least one.
    pub(super) fn fields_named(&self, Name { text, span }: Name) -> Checked<&[(Decl, usize)]> {
        let fields = &self.context.declared.fields;
        fields.get(text).map(Vec::as_slice).ok_or_else(|| {
            let error = Diagnostic::error(format!("unbound record field {text}")).at(span, "");
            error.suggest(text, fields.keys().copied())
        })
    }

    pub(super) fn open(&mut self, module: Name) -> Checked<()> {
        let module = self.module(module)?;
        module.names().for_each(|name| self.context.values.bind(name, Value::Opened(module)));
        for (&name, &decl) in &self.declared_by(module).types {
            if !self.library.initial.types.contains_key(name) {
                Rc::make_mut(&mut self.context.declared).types.insert(name, decl);
            }
        }
        Ok(())
    }

    pub(super) fn bind(&mut self, var: Var) {
        self.context.values.bind(self.variables[var.0].name, Value::Variable(var));
    }

    pub(super) fn is_in_library(&self) -> bool {
        self.context.within.is_some()
    }

    fn module(&self, Name { text, span }: Name) -> Checked<&'static Module> {
        let found = Module::named(text).filter(|module| module.is_public || self.is_in_library());
        found.ok_or_else(|| {
            let known = Vec::from_iter(Module::public().map(|module| module.name)).join(", ");
            unsupported(&format!("the module {text}"), span)
                .hint(format!("the modules are {known}"))
        })
    }

    fn declared_for(&mut self, path: Path) -> Checked<Rc<Declared<'s>>> {
        Ok(match path.module {
            Some(module) => self.declared_by(self.module(module)?),
            None => self.context.declared.clone(),
        })
    }

    fn declared_by(&mut self, module: &'static Module) -> Rc<Declared<'s>> {
        if !self.library.declared.contains_key(module.name) {
            let mut declared = self.library.initial.clone();
            for text in module.declarations() {
                (_, declared) = self.library_phrase(text, (module, 0), declared);
            }
            self.library.declared.insert(module.name, declared);
        }
        self.library.declared[module.name].clone()
    }

    fn load(&mut self, module: &'static Module, name: &'s str) -> Option<Var> {
        if let Some(&var) = self.library.values.get(&(module.name, name)) {
            return Some(var);
        }
        let (position, declared) = (module.position(name)?, self.declared_by(module));
        let (phrase, _) =
            self.library_phrase(module.definition(position), (module, position), declared);
        let [Item::Value(var)] = phrase.items[..] else {
            unreachable!("a definition of the library binds one name")
        };
        self.library.values.insert((module.name, name), var);
        self.definitions.insert(var, (module, phrase.steps));
        Some(var)
    }

    /// Sets aside whatever is being checked, and checks a phrase of the library.
    fn library_phrase(
        &mut self,
        text: &'static str,
        within: (&'static Module, usize),
        declared: Rc<Declared<'s>>,
    ) -> (Phrase, Rc<Declared<'s>>) {
        let (values, type_variables) = (Scopes::new(), FxHashMap::default());
        let context = Context { values, declared, type_variables, within: Some(within) };
        let outer = std::mem::replace(&mut self.context, context);
        let level = std::mem::take(&mut self.types.level);
        let phrase = parse_library(text).and_then(|phrases| self.phrase(&phrases[0]));
        let phrase =
            phrase.unwrap_or_else(|error| panic!("the library is at fault: {error:?} in {text}"));
        self.types.level = level;
        (phrase, std::mem::replace(&mut self.context, outer).declared)
    }
}
