//! Variables: `let`, `letrec` and `set!`.
//!
//! A name that is bound to a `lambda` and never assigned is a known function, which is called
//! directly. A read is checked against coming too early only where the order of the text allows that
//! (Waddell, Sarkar and Dybvig, *Fixing Letrec*).

use kleene_ir::Token;
use kleene_ir::terms::{Local, Statement, Term};
use rustc_hash::FxHashSet;

use super::{Lowering, Need, is_inert};
use crate::Dialect;
use crate::ast::{Binding, Declaration, Expr, Kind, Lambda, written_name};
use crate::code::is;
use crate::walk::mentions;
use kleene_common::Span;

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub(super) local: Local,
    pub(super) holds: Holds,
    /// It is defined from the top-level form of this index on.
    pub(super) ready_at: usize,
    /// What is `unset` until then: the variable itself, or a flag if it is a known function.
    pub(super) witness: Option<Local>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    Value,
    /// In normal order, a procedure of no arguments that gives the value.
    Thunk,
    /// A known function of this arity.
    Function(usize),
    /// A value that is sure to be a procedure with a rest parameter.
    Variadic,
}

impl<'a, D: Dialect<'a>> Lowering<'a, D> {
    pub(super) fn bind(&mut self, bindings: &'a [Binding], body: &'a [Expr], need: Need) -> Term {
        let (mut statements, mut declared) = (Vec::new(), Vec::new());
        for binding @ Binding { declaration, value } in bindings {
            let local = self.local(&declaration.name);
            let holds = if self.delays() { Holds::Thunk } else { self.holds(binding) };
            statements.push(match (holds, &value.kind) {
                (Holds::Function(_), Kind::Lambda(lambda)) => {
                    Statement::Functions(vec![self.function(local, lambda, Some(declaration))])
                }
                (Holds::Thunk, _) => Statement::Let(local, self.thunk(value, Some(declaration))),
                _ => Statement::Let(local, self.named_value(binding)),
            });
            declared.push((declaration, local, holds));
        }
        let depth = self.scopes.depth();
        declared.into_iter().for_each(|(declaration, local, holds)| {
            _ = self.declare_as(&declaration.name, local, holds)
        });
        let body = self.body(body, need);
        self.scopes.leave(depth);
        body.after(statements)
    }

    /// The bindings go in groups: a run of inert ones together, and any other alone. A variable that
    /// an earlier group mentions, or its own right side, starts `unset` and is assigned.
    pub(super) fn bind_recursively(
        &mut self,
        bindings: &'a [Binding],
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let groups: Vec<&[Binding]> =
            bindings.chunk_by(|a, b| is_inert(&a.value) && is_inert(&b.value)).collect();
        let (depth, first) = (self.scopes.depth(), self.variables.len());
        let (mut statements, mut mentioned) = (Vec::new(), FxHashSet::default());
        for (index, group) in groups.iter().enumerate() {
            let is_known = |binding: &&Binding| matches!(self.holds(binding), Holds::Function(_));
            mentioned.extend(
                group
                    .iter()
                    .filter(|binding| !is_known(binding))
                    .flat_map(|binding| mentions(&binding.value)),
            );
            for binding in *group {
                let is_early = mentioned.contains(&*binding.declaration.name);
                let variable = self.declare(
                    &binding.declaration,
                    if is_early { Holds::Value } else { self.holds(binding) },
                );
                if is_early {
                    (variable.ready_at, variable.witness) = (usize::MAX, Some(variable.local));
                    statements.push(Statement::Let(variable.local, Token::Unset.into()));
                }
            }
            if index + 1 < groups.len() {
                mentioned.extend(group.iter().flat_map(|binding| mentions(&binding.value)));
            }
        }

        let mut variables = first..;
        for group in groups {
            let members: Vec<(&Binding, usize)> = group.iter().zip(&mut variables).collect();
            let (mut functions, mut late) = (Vec::new(), Vec::new());
            for &(binding, variable) in &members {
                let Variable { local, holds, witness, .. } = self.variables[variable];
                match (holds, &binding.value.kind) {
                    (Holds::Function(_), Kind::Lambda(lambda)) => {
                        functions.push(self.function(local, lambda, Some(&binding.declaration)))
                    }
                    _ if witness.is_some() => late.push(Statement::Do(Term::Assign(
                        local,
                        Box::new(self.named_value(binding)),
                    ))),
                    _ => statements.push(Statement::Let(local, self.named_value(binding))),
                }
            }
            statements.push(Statement::Functions(functions));
            statements.extend(late);
            members.iter().for_each(|&(_, variable)| self.variables[variable].ready_at = 0);
        }
        let body = body(self);
        self.scopes.leave(depth);
        body.after(statements)
    }

    pub(super) fn variable(&mut self, name: &str, span: Span) -> Term {
        let Some(&variable) = self.scopes.get(name) else {
            return match self.sees_library(name) {
                true => self.library_value(name),
                false => D::read_free(self, name, span),
            };
        };
        let Variable { local, holds, .. } = self.variables[variable];
        let value = if holds == Holds::Thunk {
            Term::Apply(vec![Term::Local(local)])
        } else {
            Term::Local(local)
        };
        self.once_defined(variable, name, span, value)
    }

    pub(super) fn assign(
        &mut self,
        Binding { declaration: Declaration { name, span, .. }, value }: &'a Binding,
    ) -> Term {
        let mut statements = Vec::new();
        let value = self.value(value);
        let value = self.once(value, &mut statements);
        let assignment = match self.scopes.get(name).copied() {
            Some(variable) => {
                let assignment = Term::Assign(self.variables[variable].local, Box::new(value));
                self.once_defined(variable, name, *span, assignment)
            }
            None if self.is_in_library() => {
                Term::Assign(self.library_variable(name), Box::new(value))
            }
            None => D::assign_free(self, name, *span, value),
        };
        statements.push(Statement::Do(assignment));
        Term::from(Token::Void).after(statements)
    }

    /// `term`, after checking that the variable is defined if it might not be.
    pub(super) fn once_defined(
        &mut self,
        variable: usize,
        name: &str,
        span: Span,
        term: Term,
    ) -> Term {
        let Variable { local, holds, ready_at, witness } = self.variables[variable];
        if ready_at <= self.now {
            return term;
        }
        let witness = witness.unwrap_or_else(|| {
            if matches!(holds, Holds::Value | Holds::Variadic) {
                local
            } else {
                self.local(&format!("{name}-is-defined"))
            }
        });
        self.variables[variable].witness = Some(witness);
        is(Term::Local(witness), Token::Unset).choose(
            self.fail(format!("{} used before its definition", written_name(name)), span),
            term,
        )
    }

    pub(super) fn declare(&mut self, declaration: &'a Declaration, holds: Holds) -> &mut Variable {
        let local = self.local(&declaration.name);
        self.declare_as(&declaration.name, local, holds)
    }

    pub(super) fn declare_as(
        &mut self,
        name: &'a str,
        local: Local,
        holds: Holds,
    ) -> &mut Variable {
        self.scopes.bind(name, self.variables.len());
        self.variables.push_mut(Variable { local, holds, ready_at: 0, witness: None })
    }

    pub(super) fn holds(&self, Binding { declaration, value }: &Binding) -> Holds {
        let is_assigned = !self.is_in_library() && self.assigned.contains(&*declaration.name);
        match &value.kind {
            Kind::Lambda(lambda) if !is_assigned => match &**lambda {
                Lambda { params, rest: None, .. } => Holds::Function(params.len()),
                _ => Holds::Variadic,
            },
            _ => Holds::Value,
        }
    }

    /// The value of a right side. A `lambda` that is directly there takes the name.
    pub fn named_value(&mut self, binding: &'a Binding) -> Term {
        self.value_named(&binding.value, Some(&binding.declaration))
    }

    pub(super) fn value_named(&mut self, value: &'a Expr, name: Option<&Declaration>) -> Term {
        match &value.kind {
            Kind::Lambda(lambda) => self.procedure(lambda, name),
            _ => self.value(value),
        }
    }
}
