//! A program's top level, where any definition may be used before it is reached.

use kleene_ir::Token;
use kleene_ir::terms::{self, Statement, Term};
use rustc_hash::FxHashSet;

use super::bindings::{Holds, Variable};
use super::{Lowering, is_inert};
use crate::Dialect;
use crate::ast::{Binding, Expr, Kind};
use crate::walk::descendants;

/// A term to evaluate, and the index of the variable that it defines if there is one.
type Step = (Option<usize>, Term);

impl<'a, D: Dialect<'a>> Lowering<'a, D> {
    /// Takes note of what these forms assign. That must come before any of them is translated.
    pub fn find_assignments(&mut self, forms: &'a [Expr]) {
        for expr in descendants(forms) {
            if let Kind::Set(binding) = &expr.kind {
                self.assigned.insert(&binding.declaration.name);
            }
        }
    }

    /// The statements that evaluate `forms` in order, and pass the index and the value of each to `then`.
    /// All known functions come first, since they need nothing but other top-level variables.
    pub fn top_level(
        &mut self,
        forms: &'a [Expr],
        mut then: impl FnMut(&mut Self, usize, Term) -> Term,
    ) -> Vec<Statement> {
        self.declare_definitions(forms);
        let runs_code = |&later: &usize| {
            definition(&forms[later]).is_none_or(|binding| !is_inert(&binding.value))
        };
        let (mut functions, mut steps) = (Vec::new(), Vec::new());
        for (index, form) in forms.iter().enumerate() {
            if index == 0 || index > self.now {
                self.now = (index..forms.len()).find(runs_code).unwrap_or(forms.len());
            }
            let value = match definition(form) {
                None => self.value(form),
                Some(binding) => {
                    steps.push(self.define_at_top(binding, &mut functions));
                    Token::Void.into()
                }
            };
            steps.push((None, then(self, index, value)));
        }
        self.top_level_statements(functions, steps)
    }

    /// A name that is defined twice counts as assigned.
    fn declare_definitions(&mut self, forms: &'a [Expr]) {
        let mut seen = FxHashSet::default();
        let names = forms.iter().filter_map(definition).map(|it| it.declaration.name.as_str());
        self.assigned.extend(names.filter(|&name| !seen.insert(name)));
        for (index, form) in forms.iter().enumerate() {
            if let Some(binding) = definition(form)
                && self.scopes.get(&binding.declaration.name).is_none()
            {
                self.declare(&binding.declaration, self.holds(binding)).ready_at = index + 1;
            }
        }
    }

    fn define_at_top(&mut self, binding: &'a Binding, functions: &mut Vec<terms::Lambda>) -> Step {
        let Binding { declaration, value } = binding;
        let variable = *self.scopes.get(&declaration.name).expect("every definition is declared");
        let value = match (self.variables[variable], &value.kind) {
            (Variable { holds: Holds::Function(_), local, .. }, Kind::Lambda(lambda)) => {
                functions.push(self.function(local, lambda, Some(declaration)));
                Token::Void.into()
            }
            _ => self.named_value(binding),
        };
        (Some(variable), value)
    }

    /// Only now is it known which variables are read too early.
    fn top_level_statements(
        &self,
        functions: Vec<terms::Lambda>,
        steps: Vec<Step>,
    ) -> Vec<Statement> {
        let mut statements = vec![Statement::Functions(functions)];
        let mut bound = FxHashSet::default();
        for witness in steps.iter().filter_map(|(defined, _)| self.variables[(*defined)?].witness) {
            statements.extend(
                bound.insert(witness).then(|| Statement::Let(witness, Token::Unset.into())),
            );
        }
        for (defined, value) in steps {
            statements.push(match defined.map(|variable| self.variables[variable]) {
                None => Statement::Do(value),
                Some(Variable { holds: Holds::Function(_), witness: None, .. }) => continue,
                Some(Variable { local, witness: None, .. }) if bound.insert(local) => {
                    Statement::Let(local, value)
                }
                Some(Variable { local, witness, .. }) => {
                    Statement::Do(Term::Assign(witness.unwrap_or(local), Box::new(value)))
                }
            });
        }
        statements
    }
}

fn definition(form: &Expr) -> Option<&Binding> {
    if let Kind::Define(binding) = &form.kind { Some(binding) } else { None }
}
