//! Procedures and their calls.

use kleene_common::Span;
use kleene_ir::terms::{self, Local, Statement, Term};
use kleene_ir::{Prim, Token};

use super::bindings::{Holds, Variable};
use super::{Lowering, Need};
use crate::ast::{Declaration, Expr, Kind, Lambda};
use crate::{Dialect, code};

impl<'a, D: Dialect<'a>> Lowering<'a, D> {
    /// Whether the operands of closures and the right sides of `let` are passed unevaluated.
    pub(super) fn delays(&self) -> bool {
        self.is_normal_order && !self.is_in_library()
    }

    /// A `lambda` as a value.
    pub(super) fn procedure(&mut self, lambda: &'a Lambda, name: Option<&Declaration>) -> Term {
        let name = name.filter(|name| !name.is_hidden);
        if lambda.rest.is_some() {
            return D::variadic(self, lambda, name);
        }
        let local = self.local(name.map_or("lambda", |name| &name.name));
        Term::from(self.function(local, lambda, name))
    }

    /// A `lambda` that has no rest parameter.
    pub(super) fn function(
        &mut self,
        local: Local,
        lambda: &'a Lambda,
        name: Option<&Declaration>,
    ) -> terms::Lambda {
        let (params, body) = self.parts(lambda, Need::Value);
        let label = D::label(self, lambda, name.filter(|name| !name.is_hidden));
        terms::Lambda { local, params, body, label, cold: false }
    }

    /// The variables for the parameters of a `lambda`, the rest parameter included, and its body.
    pub fn parts(&mut self, lambda: &'a Lambda, need: Need) -> (Vec<Local>, Term) {
        let depth = self.scopes.depth();
        let holds = if self.delays() { Holds::Thunk } else { Holds::Value };
        let params = lambda.params.iter().chain(&lambda.rest);
        let params = params.map(|param| self.declare(param, holds).local).collect();
        let body = self.body(&lambda.body, need);
        self.scopes.leave(depth);
        (params, body)
    }

    pub(super) fn thunk(&mut self, expr: &'a Expr, name: Option<&Declaration>) -> Term {
        if let Kind::Variable(name) = &expr.kind
            && let Some(Variable { local, holds: Holds::Thunk, .. }) =
                self.scopes.get(name).map(|&index| self.variables[index])
        {
            return Term::Local(local);
        }
        let (local, body) = (self.local("thunk"), self.value_named(expr, name));
        Term::from(code::function(local, Vec::new(), body))
    }

    pub(super) fn apply(
        &mut self,
        operator: &'a Expr,
        operands: &'a [Expr],
        span: Span,
        need: Need,
    ) -> Term {
        let library = self.library_name(operator);
        if let Some(intrinsic) = library.and_then(|name| name.strip_prefix('%')) {
            return self.intrinsic(intrinsic, operands, need);
        }
        if let Some(name) = library.filter(|name| self.library_takes(name, operands.len())) {
            if let Some(shortcut) = D::shortcut(self, name, operands, span, need) {
                return shortcut;
            }
            let args = operands.iter().map(|operand| self.value(operand)).collect();
            return self.call_library(name, args, span, need);
        }
        let args = operands.iter().map(|operand| {
            if self.delays() { self.thunk(operand, None) } else { self.value(operand) }
        });
        let args = args.collect();
        need.of_value(self.call_expr(operator, args, span))
    }

    /// The name that `expr` is, if the current code means by it what the libraries define.
    pub fn library_name(&self, expr: &'a Expr) -> Option<&'a str> {
        match &expr.kind {
            Kind::Library(name) => Some(name),
            Kind::Variable(name) if self.scopes.get(name).is_none() && self.sees_library(name) => {
                Some(name)
            }
            _ => None,
        }
    }

    /// Whether the libraries have a procedure of this name that takes `count` arguments.
    pub fn library_takes(&self, name: &str, count: usize) -> bool {
        self.linker.suitable(name, count).is_some()
    }

    fn call_expr(&mut self, operator: &'a Expr, args: Vec<Term>, span: Span) -> Term {
        match &operator.kind {
            Kind::Variable(name)
                if let Some(&variable) = self.scopes.get(name)
                    && self.variables[variable].holds == Holds::Function(args.len()) =>
            {
                let call = Term::Call(self.variables[variable].local, args);
                self.once_defined(variable, name, operator.span, call)
            }
            Kind::Variable(name)
                if let Some(&variable) = self.scopes.get(name)
                    && self.variables[variable].holds == Holds::Variadic =>
            {
                let parts = [self.value(operator)].into_iter().chain(args).collect();
                D::call_variadic(self, parts, span)
            }
            // A named `let`. Its call moves inside, where the function is known.
            Kind::Letrec(bindings, body) if let [operator] = &body[..] => {
                self.bind_recursively(bindings, |this| this.call_expr(operator, args, span))
            }
            _ => {
                let parts = [self.value(operator)].into_iter().chain(args).collect();
                D::call_unknown(self, parts, span)
            }
        }
    }

    /// A new list of `items`, which must be repeatable.
    pub fn list(&mut self, items: &[Term], statements: &mut Vec<Statement>) -> Term {
        let cons =
            |tail, item: &Term| self.once(Term::op(Prim::Cons, [item.clone(), tail]), statements);
        items.iter().rev().fold(Token::Nil.into(), cons)
    }
}
