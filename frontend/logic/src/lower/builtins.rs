//! The goals that have at most one solution, and are expanded in place.
//!
//! Most are a call of a function of `support/`. The library calls any such function as a *primitive*:
//! `'$cell_count'(List, Count)` is `(cell-count list)`. What the function takes tells its [`Role`].

use kleene_ir::Token;
use kleene_ir::terms::Term as Code;
use kleene_kernel::code::is;

use super::Lowering;
use super::arithmetic::comparison;
use super::clause::Clause;
use crate::ast::Term;
use crate::goal::{Scope, is_special};
use crate::library::{exporter, is_hidden};
use crate::reach::Feature;

/// What a function of `support/` does for a goal. It is given dereferenced arguments.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Its name ends in `?`. It tells whether the goal holds, and binds nothing.
    Test,
    /// It takes all arguments but the last, and gives that one, or `#f` where the goal fails.
    Function,
    /// It takes all the arguments, and the goal succeeds.
    Action,
    /// It takes a continuation as well, and may have many answers.
    Search,
}

impl Lowering<'_> {
    /// The function for a goal, if it has one.
    pub(super) fn builtin(&self, goal: &Term, scope: Scope) -> Option<(String, Role)> {
        let (name, arity) = goal.functor().map(|(name, parts)| (name, parts.len()))?;
        let function = match self.program.builtin(name, arity, scope) {
            Some("cannot-unify?") if self.has(Feature::Attributes) => return None,
            Some(test) if test.ends_with('?') => return Some((test.to_owned(), Role::Test)),
            Some(function) => function.to_owned(),
            None if scope == Scope::Program || !is_hidden(name) => return None,
            None if exporter(name, arity).is_some() => return None,
            None => name[1..].replace('_', "-"),
        };
        let candidates = [
            ("?", Some(arity), Role::Test),
            ("", arity.checked_sub(1), Role::Function),
            ("", Some(arity), Role::Action),
            ("!", Some(arity), Role::Action),
            ("", Some(arity + 1), Role::Search),
        ];
        candidates.into_iter().find_map(|(ending, count, role)| {
            let function = format!("{function}{ending}");
            self.support.library_takes(&function, count?).then_some((function, role))
        })
    }

    pub(super) fn is_expanded(&self, goal: &Term, scope: Scope) -> bool {
        goal.functor().is_some_and(|(name, parts)| is_special(name, parts.len()))
            || self.builtin(goal, scope).is_some_and(|(_, role)| role != Role::Search)
    }

    /// Whether `goal` is expanded in place, and leaves the choice points alone.
    pub(super) fn is_simple(&self, goal: &Term, scope: Scope) -> bool {
        let name = goal.functor().unwrap_or_default().0;
        !matches!(name, "!" | "fail" | "false" | "$current_choice" | "$cut" | "$soft_cut")
            && self.is_expanded(goal, scope)
    }

    pub(super) fn is_test(&self, goal: &Term, scope: Scope) -> bool {
        comparison(goal).is_some() || self.builtin(goal, scope).is_some_and(|it| it.1 == Role::Test)
    }

    /// The function for a goal that tests the type of a term, and that term.
    pub(super) fn type_test<'t>(
        &self,
        goal: &'t Term,
        scope: Scope,
    ) -> Option<(&'static str, &'t Term)> {
        let (name, [term]) = goal.functor()? else { return None };
        Some((self.program.builtin(name, 1, scope).filter(|it| it.ends_with('?'))?, term))
    }
}

impl<'p> Clause<'_, 'p> {
    /// Emits a goal that [is expanded](Lowering::is_expanded).
    pub(super) fn expand(&mut self, goal: &'p Term) {
        if self.lowering.is_test(goal, self.scope) {
            let holds = self.holds(goal);
            return self.require(holds);
        }
        let (name, arguments) = goal.functor().expect("it has a name");
        match (name, arguments, self.lowering.builtin(goal, self.scope)) {
            ("true", [], _) => {}
            ("=", [left, right], _) => self.equate(left, right),
            ("is", [result, expression], _) => {
                let value = self.evaluate(expression);
                match self.as_new(result) {
                    Some(variable) => _ = self.set(variable, value, true),
                    None if result.as_variable().is_some() => {
                        let operands = [self.value(result), value];
                        let unified = self.test("unify-number", operands);
                        self.require(unified);
                    }
                    None => self.unify(value, result),
                }
            }
            ("functor", _, _) if let Ok(parts) = arguments.try_into() => self.functor(goal, parts),
            ("=..", _, _) if let Ok(parts) = arguments.try_into() => self.univ(goal, parts),
            ("compare", [order, _, _], _) => {
                self.arrive(goal.span);
                self.compare(order, &arguments[1..]);
            }
            (_, [given @ .., result], Some((function, Role::Function))) => {
                let given = self.operands(given);
                let value = self.call(&function, given);
                // What it gives may be a variable of the machine, which changes.
                let value = self.lowering.support.once(value, &mut self.statements);
                self.require(is(value.clone(), Token::False).choose(false.into(), true.into()));
                self.unify(value, result);
            }
            (_, _, function) => {
                if matches!(name, "throw" | "put_attr") {
                    self.arrive(goal.span);
                }
                let given = self.operands(arguments);
                self.perform(&function.expect("it is an action").0, given);
            }
        }
    }

    /// Whether a goal that is expanded here may bind a variable that has attributes.
    pub(super) fn may_wake(&self, goal: &Term) -> bool {
        if !self.lowering.has(Feature::Attributes) {
            return false;
        }
        let is_new = |term| self.as_new(term).is_some();
        match (goal.functor().unwrap_or_default(), self.lowering.builtin(goal, self.scope)) {
            (("=", [left, right]), _) => !is_new(left) && !is_new(right),
            (("is", [result, _]) | ("compare", [result, _, _]), _) => !is_new(result),
            (("functor", [_, _, _]) | ("=..", [_, _]) | ("$assign", _), _) => true,
            ((_, [.., result]), Some((_, Role::Function))) => !is_new(result),
            _ => false,
        }
    }

    /// The outcome of a goal that [is a test](Lowering::is_test).
    pub(super) fn holds(&mut self, goal: &'p Term) -> Code {
        if let Some((comparison, [left, right])) = comparison(goal) {
            let sides = [self.evaluate(left), self.evaluate(right)];
            return self.lowering.compare_numbers(comparison, sides);
        }
        let (function, _) = self.lowering.builtin(goal, self.scope).expect("it is a test");
        let given = self.operands(goal.parts());
        self.test(&function, given)
    }

    pub(super) fn operands(&mut self, arguments: &'p [Term]) -> Vec<Code> {
        arguments.iter().map(|argument| self.dereferenced(argument)).collect()
    }
}
