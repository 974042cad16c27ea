//! Bodies. All their definitions are found first, so that any form may use any of them.

use std::cell::OnceCell;

use super::Expander;
use super::core::Core;
use super::scopes::{Binding, Env, Variable};
use super::syntax::{Identifier, Syntax};
use crate::ast::{self, Declaration, Expr, Kind};
use kleene_common::Span;
use kleene_common::tokens::Parsed;
use kleene_kernel::read::malformed;

/// A form whose parts are still to be expanded.
pub(super) struct Pending {
    /// What it defines, if it is a definition.
    pub(super) declaration: Option<Declaration>,
    pub(super) form: Syntax,
}

impl Expander<'_> {
    /// A body's definitions make it a `letrec`, in which the expressions among them get hidden names.
    pub(super) fn body(&mut self, forms: &[Syntax], span: Span, outer: Env) -> Parsed<Vec<Expr>> {
        let env = self.new_frame(outer);
        self.uncover_own_names(forms, env);
        let (mut waiting, mut pending) = (Vec::from_iter(forms.iter().rev().copied()), Vec::new());
        while let Some(form) = waiting.pop() {
            match self.expand_head(form, env)? {
                (form, Some(Core::Begin)) => self.splice(form, &mut waiting)?,
                (form, Some(Core::Define)) => pending.push(self.definition(form, env)?),
                (form, Some(core @ (Core::DefineSyntax | Core::DefineStructure))) => {
                    let (name, binding) = self.keyword_definition(core, form, env)?;
                    self.bind_name(name, binding, env)?;
                }
                (form, _) => pending.push(Pending { declaration: None, form }),
            }
        }
        let (mut bindings, mut exprs) = (Vec::new(), Vec::<Expr>::new());
        for Pending { declaration, form } in pending {
            let value = self.expr(form, env)?;
            let Some(declaration) = declaration else {
                exprs.push(value);
                continue;
            };
            for value in exprs.drain(..) {
                let name = self.unique_name("effect");
                let declaration =
                    Declaration { name, span: value.span, annotation: None, is_hidden: true };
                bindings.push(ast::Binding { declaration, value });
            }
            bindings.push(ast::Binding { declaration, value });
        }
        match (bindings.len(), exprs.len()) {
            (_, 0) => Err(malformed("a body must end in an expression", span)),
            (0, _) => Ok(exprs),
            _ => Ok(vec![Expr { span, kind: Kind::Letrec(bindings, exprs) }]),
        }
    }

    /// Puts the forms of a `begin` where they come next.
    pub(super) fn splice(&mut self, form: Syntax, waiting: &mut Vec<Syntax>) -> Parsed<()> {
        waiting.extend(self.operands(form)?.into_iter().rev());
        self.spend(self.arena.span(form))
    }

    /// A plain definition makes its name a variable even in the forms before it, where that is a keyword outside.
    pub(super) fn uncover_own_names(&mut self, forms: &[Syntax], env: Env) {
        for &form in forms {
            if let Some(Binding::Core(Core::Define)) = self.head(form, env)
                && let Some(name) = self.defined_name(form)
                && let Some(Binding::Macro(_) | Binding::Core(_)) = self.lookup(name, env)
                && !self.frame(env).bindings.contains_key(&name)
                && &*self.arena.spelling(name).text != "define"
            {
                self.bind(name, Binding::Library(ANNOUNCED), env);
            }
        }
    }

    pub(super) fn defined_name(&self, definition: Syntax) -> Option<Identifier> {
        let (mut target, _) = self.arena.pair(self.arena.pair(definition)?.1)?;
        while let Some((inner, _)) = self.arena.pair(target) {
            target = inner;
        }
        self.arena.identifier(target)
    }

    /// Binds the name of a `define`. `(define ((f a) b) e)` is `(define f (lambda (a) (lambda (b) e)))`.
    pub(super) fn definition(&mut self, form: Syntax, env: Env) -> Parsed<Pending> {
        let span = self.arena.span(form);
        let (mut target, mut body) = match &self.operands(form)?[..] {
            [target, body @ ..] => (*target, body.to_vec()),
            [] => return Err(self.misshapen(form)),
        };
        while let Some((inner, formals)) =
            self.arena.pair(target).filter(|_| body.len() != 1 || self.annotated(target).is_none())
        {
            let items = [&[self.library_name("lambda", span), formals], &body[..]].concat();
            (target, body) = (inner, vec![self.arena.list(&items, span)]);
        }
        let (&[value], Some(name)) = (&body[..], self.defined_name(form)) else {
            return Err(self.misshapen(form));
        };
        let declaration = match self.frame(env).bindings.get(&name).cloned() {
            Some(Binding::Variable(_)) if self.module_of(env) != env => {
                let why = format!("`{}` is bound twice", self.arena.spelling(name).text);
                return Err(malformed(&why, self.arena.span(target)));
            }
            // Defining a name of the top level again assigns it.
            Some(Binding::Variable(earlier)) if self.modules.is_own(name, env) => {
                Declaration { name: earlier.name.clone(), ..self.declaration(target, env)? }
            }
            _ => self.declaration(target, env)?,
        };
        let variable = Variable {
            name: declaration.name.clone(),
            quoted: self.quotation(value, env),
            calls: OnceCell::new(),
        };
        self.bind(name, Binding::Variable(variable.into()), env);
        Ok(Pending {
            declaration: Some(Declaration { is_hidden: false, ..declaration }),
            form: value,
        })
    }

    pub(super) fn keyword_definition(
        &mut self,
        core: Core,
        form: Syntax,
        env: Env,
    ) -> Parsed<(Syntax, Binding)> {
        if core == Core::DefineSyntax {
            self.syntax_definition(form, env)
        } else {
            self.structure_definition(form, env)
        }
    }
}

/// Stands for a variable whose definition has not been reached. Nothing that mentions it is expanded before that.
const ANNOUNCED: &str = "void";
