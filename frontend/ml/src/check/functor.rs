//! Functors, which are applied at compile time.
//!
//! A functor's body is checked once on an argument of which only the signature is known. That finds its errors, and
//! gives what is printed for it. Each application then checks the body again, with the real types and values behind
//! the same signature, and so gets code of its own.

use std::rc::Rc;

use super::scope::{Meaning, ModuleId, Scope};
use super::{Checked, Checker, Context};
use crate::ast::{self, FunctorResult, ModuleExpr, ModuleKind};
use crate::library;
use crate::typed::Step;
use crate::types::Home;
use kleene_common::{Diagnostic, Span};

/// Functors that apply each other twice, or signatures that name each other twice, grow exponentially.
const MOST_EXPANSIONS: usize = 50_000;

#[derive(Clone)]
pub(super) struct Functor<'s> {
    pub(super) written: Rc<ast::Functor<'s>>,
    scope: Scope,
    pub(super) library: Option<&'static library::Module>,
    /// If it is part of a signature, the functor that has the code.
    pub(super) provider: Option<ModuleId>,
    /// Whether it is a functor's parameter, whose results have the provider's types.
    pub(super) is_transparent: bool,
    /// If it was written as the name of another functor, the one whose types its results have.
    pub(super) original: Option<Home>,
    /// Its parameter and its result, with nothing known of the argument.
    pub(super) generic: Option<(Option<ModuleId>, ModuleId)>,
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
            original: None,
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

    /// `functor (argument)`, as the program has written it at `span`.
    pub(super) fn module_application(
        &mut self,
        functor: &ModuleExpr<'s>,
        argument: Option<&ModuleExpr<'s>>,
        home: Home,
        span: Span,
        steps: &mut Vec<Step>,
    ) -> Checked<ModuleId> {
        let functor = self.operand_module(functor, steps)?;
        let Some(written) = argument else {
            return self.apply_functor(functor, None, home, span, steps);
        };
        let (span, (mut argument, bare)) = (written.span, self.module_argument(written, steps)?);
        // `F (A : S)` must fit by `S`, and then means `F (A)`.
        if bare != argument && !self.is_nameless(bare) {
            let unused = self.types.anonymous_home();
            self.apply_functor(functor, Some(argument), unused, span, &mut Vec::new())?;
            argument = bare;
        }
        let result = self.apply_functor(functor, Some(argument), home, span, steps)?;
        if self.is_nameless(argument) {
            self.check_elimination(functor, result, span)?;
        }
        Ok(result)
    }

    /// An argument, and the same without the signatures that are written around it.
    fn module_argument(
        &mut self,
        written: &ModuleExpr<'s>,
        steps: &mut Vec<Step>,
    ) -> Checked<(ModuleId, ModuleId)> {
        let ModuleKind::Sealed(inner, signature) = &written.kind else {
            return self.operand_module(written, steps).map(|module| (module, module));
        };
        let ((actual, bare), home) =
            (self.module_argument(inner, steps)?, self.types.anonymous_home());
        let sealed = self.seal(actual, signature, home, written.span)?;
        self[sealed].identity = None;
        Ok((sealed, bare))
    }

    fn is_nameless(&self, module: ModuleId) -> bool {
        self[module].identity.is_none() && self.types.is_erased(self[module].home)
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
                    true => {
                        self.reveal(actual, result, span)?;
                        self.types.eliminate(hidden);
                    }
                    false => self.hide(actual, result, span)?,
                }
                result
            }
        };
        self[result].identity = None;
        if let Some((argument, view)) = argument.zip(view) {
            match functor.original {
                Some(original) => self.share_result(result, original, view, self[argument].home),
                None if let Some(own) = self[module].identity => {
                    self.share_result(result, own, argument, self[argument].home)
                }
                None => {}
            }
            if self.is_nameless(argument) {
                self[result].identity = None;
                self.types.eliminate(self[argument].home);
                self.types.eliminate(self[view].home);
            }
        }
        Ok(result)
    }

    pub(super) fn count_expansion(&mut self, span: Span) -> Checked<()> {
        self.expansions += 1;
        if self.expansions <= MOST_EXPANSIONS || self.context.library.is_some() {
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
}
