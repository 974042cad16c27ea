//! Functors, which are applied at compile time.
//!
//! A functor's body is checked once on an argument of which only the signature is known. That finds its errors, and
//! gives what is printed for it. Each application then checks the body again, with the real types and values behind
//! the same signature, and so gets code of its own.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::scope::{Description, Meaning, ModuleId, Scope};
use super::{Checked, Checker, Context};
use crate::ast::{self, FunctorResult};
use crate::library;
use crate::typed::Step;
use crate::types::{Decl, Home};
use kleene_common::{Diagnostic, Span};

/// Functors that apply each other twice, or signatures that name each other twice, grow exponentially.
const MOST_EXPANSIONS: usize = 50_000;

#[derive(Clone)]
pub(super) struct Functor<'s> {
    pub(super) written: Rc<ast::Functor<'s>>,
    scope: Scope,
    library: Option<&'static library::Module>,
    /// If it is part of a signature, the functor that has the code.
    pub(super) provider: Option<ModuleId>,
    /// Whether it is a functor's parameter, whose results have the provider's types.
    pub(super) is_transparent: bool,
    /// Its parameter and its result, with nothing known of the argument.
    pub(super) generic: Option<(Option<ModuleId>, ModuleId)>,
}

/// Two applications of one functor to one module have the same types, which are called `F(A).t`.
#[derive(Default)]
pub(super) struct Applications<'s> {
    homes: FxHashMap<(Home, Home), Home>,
    inner_homes: FxHashMap<(Home, &'s str), Home>,
    types: FxHashMap<(Home, &'s str), Decl>,
    expansions: usize,
}

impl<'s> Functor<'s> {
    pub(super) fn new(written: &Rc<ast::Functor<'s>>, checker: &Checker<'s>) -> Self {
        let (scope, library) = (checker.here(), checker.context.library);
        Functor {
            written: written.clone(),
            scope,
            library,
            provider: None,
            is_transparent: false,
            generic: None,
        }
    }

    pub(super) fn unapplied(self) -> Self {
        Functor { generic: None, ..self }
    }
}

impl<'s> Checker<'s> {
    pub(super) fn new_functor(&mut self, functor: Functor<'s>, home: Home) -> Checked<ModuleId> {
        let module = self.new_module(home, None);
        self[module].functor = Some(functor);
        if self.context.warns {
            self.generic_application(module)?;
        }
        Ok(module)
    }

    pub(super) fn generic_application(
        &mut self,
        module: ModuleId,
    ) -> Checked<(Option<ModuleId>, ModuleId)> {
        let functor = self[module].functor.clone().expect("it is a functor");
        if let Some(known) = functor.generic {
            return Ok(known);
        }
        let (around, home) =
            (self.new_module(Home::TOP, Some(functor.scope)), self.types.new_home("", Home::TOP));
        let instance = functor.library.map(|_| self.new_instance());
        let warns = self.context.warns && functor.library.is_none();
        let context = Context { library: functor.library, instance, warns, ..self.inside(around) };
        let generic = self.within(context, |this| {
            let mut parameter = None;
            if let Some((name, signature)) = &functor.written.parameter {
                let home = this.types.parameter_home(name.text);
                let module = *parameter.insert(this.signature(signature, home)?);
                this.add(*name, Meaning::Module(module));
            }
            this.functor_result(&functor, home, &mut Vec::new()).map(|result| (parameter, result))
        })?;
        self[module].functor = Some(Functor { generic: Some(generic), ..functor });
        Ok(generic)
    }

    /// `span` is that of the argument.
    pub(super) fn apply_functor(
        &mut self,
        module: ModuleId,
        argument: Option<ModuleId>,
        home: Home,
        span: Span,
        steps: &mut Vec<Step>,
    ) -> Checked<ModuleId> {
        self.count_expansion(span)?;
        let Some(functor) = self[module].functor.clone() else {
            return Err(
                Diagnostic::error("a module that is no functor is applied to this").at(span, "")
            );
        };
        let around = self.new_module(home, Some(functor.scope));
        let mut context = Context { library: functor.library, warns: false, ..self.inside(around) };
        let view = match (&functor.written.parameter, argument) {
            (None, None) => None,
            (Some((name, signature)), argument) => {
                let hidden = self.types.anonymous_home();
                let view =
                    self.within(context.clone(), |this| this.signature(signature, hidden))?;
                let argument = argument.unwrap_or_else(|| self.new_module(hidden, None));
                self.view(argument, view, span)?;
                // Within the body, even a nameless argument is the same module each time.
                self[view].identity.get_or_insert(hidden);
                self[around].add(*name, Meaning::Module(view));
                Some(view)
            }
            (None, Some(_)) => {
                return Err(
                    Diagnostic::error("this functor can be applied only to `()`").at(span, "")
                );
            }
        };
        if functor.library.is_some() && self.context.library.is_none() {
            let instance = *context.instance.insert(self.new_instance());
            steps.push(Step::Instance(instance));
        }
        let result = match functor.provider {
            None => self.within(context, |this| this.functor_result(&functor, home, steps))?,
            Some(provider) => {
                let result = self
                    .within(context, |this| this.functor_result(&functor, home, &mut Vec::new()))?;
                let hidden =
                    if functor.is_transparent { self.types.anonymous_home() } else { home };
                let actual = self.apply_functor(provider, view, hidden, span, steps)?;
                match functor.is_transparent {
                    true => self.reveal(actual, result, span)?,
                    false => self.hide(actual, result, span)?,
                }
                result
            }
        };
        self[result].identity = None;
        if let Some(key) = self[module].identity.zip(argument.and_then(|it| self[it].identity)) {
            let shown = argument
                .map(|it| self[it].home)
                .filter(|&it| !self.types.is_erased(it))
                .unwrap_or(key.1);
            let homes = &mut self.applications.homes;
            let shared =
                *homes.entry(key).or_insert_with(|| self.types.application_home(key.0, shown));
            self.share_types(result, shared);
            self[result].identity = Some(shared);
        }
        Ok(result)
    }

    pub(super) fn count_expansion(&mut self, span: Span) -> Checked<()> {
        self.applications.expansions += 1;
        if self.applications.expansions <= MOST_EXPANSIONS || self.context.library.is_some() {
            return Ok(());
        }
        Err(Diagnostic::limit("size limit reached: too many uses of functors and signatures")
            .at(span, ""))
    }

    fn functor_result(
        &mut self,
        functor: &Functor<'s>,
        home: Home,
        steps: &mut Vec<Step>,
    ) -> Checked<ModuleId> {
        match &functor.written.result {
            FunctorResult::Module(body) => self.module_expr(body, home, steps),
            FunctorResult::Signature(signature) => self.signature(signature, home),
        }
    }

    /// Makes each new type of a result another name for that of the home `shared`.
    fn share_types(&mut self, result: ModuleId, shared: Home) {
        self[result].description = None;
        for entry in self[result].exports() {
            let (key, known) = ((shared, entry.name.text), &mut self.applications);
            match entry.meaning {
                Meaning::Type(decl) if self.types[decl].abbreviation().is_none() => {
                    let first = *known
                        .types
                        .entry(key)
                        .or_insert_with(|| self.types.duplicate(decl, shared));
                    self.types[first].level = 0;
                    self.types.make_equal(decl, first);
                }
                Meaning::Module(inner) => {
                    let homes = &mut self.applications.inner_homes;
                    let shared =
                        *homes.entry(key).or_insert_with(|| self.types.new_home(key.1, shared));
                    if !matches!(self[inner].description, Some(Description::Alias(_))) {
                        self.share_types(inner, shared);
                    }
                }
                _ => {}
            }
        }
    }
}
