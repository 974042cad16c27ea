//! Phrases, and the modules that are made of them.

use super::functor::Functor;
use super::pattern::Bound;
use super::scope::{Description, Meaning, ModuleId};
use super::variable::Source;
use super::{Checked, Checker};
use crate::ast::{self, ModuleExpr, ModuleKind, PhraseKind};
use crate::primitive::Primitive;
use crate::typed::{Pattern, Step, Var};
use crate::types::Home;
use kleene_common::tokens::Name;
use kleene_common::{Diagnostic, Span};

impl<'s> Checker<'s> {
    /// Adds its names to the scope, and its code to `steps`. Gives the variable of a bare expression.
    pub(super) fn phrase(
        &mut self,
        phrase: &ast::Phrase<'s>,
        steps: &mut Vec<Step>,
    ) -> Checked<Option<Var>> {
        self.phrase_in(self.home(), phrase, steps)
    }

    /// The same, where a module that it defines belongs to `outer`.
    pub(super) fn phrase_in(
        &mut self,
        outer: Home,
        phrase: &ast::Phrase<'s>,
        steps: &mut Vec<Step>,
    ) -> Checked<Option<Var>> {
        match &phrase.kind {
            PhraseKind::Let(ast::Let { is_recursive: false, bindings, .. })
                if let [(pattern, value)] = &bindings[..]
                    && let ast::PatternKind::Any = pattern.without_annotations().kind =>
            {
                return self.evaluation(Some(pattern), value, steps).map(Some);
            }
            PhraseKind::Expr(value) => return self.evaluation(None, value, steps).map(Some),
            PhraseKind::Let(group) => {
                self.begin_phrase();
                self.let_group(group, steps)?;
            }
            PhraseKind::Types(group) => self.declare_types(group)?,
            PhraseKind::Exception(constructor) => self.declare_exception(constructor, steps)?,
            PhraseKind::SameException(name, path) => self.rename_exception(*name, path)?,
            PhraseKind::Module(name, written) => {
                self.define_module(*name, written, outer, steps)?
            }
            PhraseKind::Signature(name, written) => self.define_signature(*name, written)?,
            PhraseKind::Open(written) => {
                let home = self.types.anonymous_home();
                let module = self.existing_module(written, home, steps)?;
                self.as_structure(module, written.span).map(|module| self.open(module))?;
            }
            PhraseKind::Include(written) => {
                let module = self.module_expr(written, self.home(), steps)?;
                self.include(module, written.span)?;
            }
            PhraseKind::Use(_) => {
                let message = "`#use` is allowed only at the top level of the program";
                return Err(Diagnostic::error(message).at(phrase.span, ""));
            }
            PhraseKind::Directive(_) => {}
            PhraseKind::Unread(text) => self.postpone(text),
            PhraseKind::External(name, ty, primitive) => self.external(*name, ty, primitive)?,
        }
        Ok(None)
    }

    /// Starts the scope of the type variables of annotations.
    pub(super) fn begin_phrase(&mut self) {
        self.context.type_variables.clear();
        self.context.phrase_level = self.types.level + 1;
    }

    /// A bare expression, or `let _ =`, binds a variable that has no name.
    fn evaluation(
        &mut self,
        wildcard: Option<&ast::Pattern<'s>>,
        value: &ast::Expr<'s>,
        steps: &mut Vec<Step>,
    ) -> Checked<Var> {
        self.begin_phrase();
        let (typed, mut ty) = self.deeper(|this| {
            let ty = this.types.unknown();
            if let Some(pattern) = wildcard {
                this.pattern(pattern, ty, &mut Bound::default())?;
            }
            this.check(value, ty).map(|typed| (typed, ty))
        })?;
        if !typed.is_value() {
            self.types.restrict(ty);
        }
        self.types.generalise(ty);
        // A variable of the program shows its type with the names that annotations gave.
        if let (ast::ExprKind::Variable(path), None) = (&value.kind, wildcard)
            && let Ok(var) = self.value(path)
            && !self.is_from_library(var)
        {
            ty = self.variable(var).ty;
        }
        let result = self.new_variable("it", ty);
        steps.push(Step::Let(Pattern::variable(result, ty, value.span), typed, value.span));
        Ok(result)
    }

    fn external(
        &mut self,
        name: Name<'s>,
        written: &ast::TypeExpr<'s>,
        primitive: &str,
    ) -> Checked<()> {
        let primitive = Primitive::named(primitive).expect("the library names only primitives");
        let var = self.specify_value(name, written)?;
        let first = self.types.as_arrow(self.variable(var).ty);
        let arity =
            std::iter::successors(first, |&(_, [_, result])| self.types.as_arrow(result)).count();
        if let Primitive::Machine(prim) = primitive {
            assert!(arity >= prim.arity(), "the library gives {} too few operands", name.text);
        }
        self.variables[var.0].source = Source::Primitive(primitive, arity);
        Ok(())
    }

    fn define_module(
        &mut self,
        name: Name<'s>,
        written: &ModuleExpr<'s>,
        outer: Home,
        steps: &mut Vec<Step>,
    ) -> Checked<()> {
        let home = self.types.new_home(name.text, outer);
        let module = match &written.kind {
            ModuleKind::Path(path) => {
                let original = self.module_named(path)?;
                self.alias_module(original, home, written.span)?
            }
            _ => self.module_expr(written, home, steps)?,
        };
        if !matches!(self[module].description, Some(Description::Alias(_))) {
            self[module].identity = Some(home);
        }
        if name.text != "_" {
            self.add(name, Meaning::Module(module));
        }
        Ok(())
    }

    /// Gives a new module, whose types belong to `home`.
    pub(super) fn module_expr(
        &mut self,
        written: &ModuleExpr<'s>,
        home: Home,
        steps: &mut Vec<Step>,
    ) -> Checked<ModuleId> {
        let module = match &written.kind {
            ModuleKind::Path(path) => {
                let original = self.module_named(path)?;
                let copy = self.alias_module(original, home, written.span)?;
                self[copy].description = None;
                let identity = self[original].identity;
                if let Some(functor) = &mut self[copy].functor {
                    functor.original = functor.original.or(identity);
                }
                copy
            }
            ModuleKind::Structure(phrases) => self.structure(phrases, home, steps)?,
            ModuleKind::Functor(functor) => self.new_functor(Functor::new(functor, self), home)?,
            ModuleKind::Sealed(inner, signature) => {
                let actual = self.existing_module(inner, home, steps)?;
                self.seal(actual, signature, home, written.span)?
            }
            ModuleKind::Apply(functor, argument) => {
                return self.module_application(
                    functor,
                    argument.as_deref(),
                    home,
                    written.span,
                    steps,
                );
            }
        };
        self[module].identity = None;
        Ok(module)
    }

    /// The same, but a name gives the module itself.
    fn existing_module(
        &mut self,
        written: &ModuleExpr<'s>,
        home: Home,
        steps: &mut Vec<Step>,
    ) -> Checked<ModuleId> {
        match &written.kind {
            ModuleKind::Path(path) => self.module_named(path),
            _ => self.module_expr(written, home, steps),
        }
    }

    pub(super) fn operand_module(
        &mut self,
        written: &ModuleExpr<'s>,
        steps: &mut Vec<Step>,
    ) -> Checked<ModuleId> {
        let home = self.types.anonymous_home();
        self.existing_module(written, home, steps)
    }

    pub(super) fn structure(
        &mut self,
        phrases: &[ast::Phrase<'s>],
        home: Home,
        steps: &mut Vec<Step>,
    ) -> Checked<ModuleId> {
        let module = self.new_module(home, Some(self.here()));
        self.within(self.inside(module), |this| {
            phrases.iter().try_for_each(|phrase| this.phrase(phrase, steps).map(drop))
        })?;
        Ok(module)
    }

    /// Adds the entries of a module that has been made for the present home.
    pub(super) fn include(&mut self, module: ModuleId, span: Span) -> Checked<()> {
        let module = self.as_structure(module, span)?;
        for entry in self[module].exports() {
            match entry.meaning {
                Meaning::Type(decl) => self.add_type(entry.name, decl),
                meaning => self.add(entry.name, meaning),
            }
        }
        Ok(())
    }

    pub(super) fn as_structure(&self, module: ModuleId, span: Span) -> Checked<ModuleId> {
        match self[module].functor {
            None => Ok(module),
            Some(_) => Err(Diagnostic::error("this module is a functor, not a structure")
                .at(span, "")
                .hint("apply it to a module first, as in `module Names = Set.Make (String)`")),
        }
    }
}
