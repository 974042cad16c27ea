//! The goals that have at most one solution, and are expanded in place.

use kleene_ir::terms::Term as Code;

use super::Scope;
use super::arithmetic::comparison;
use super::clause::Clause;
use crate::ast::Term;

/// What a function of `support/` does for a goal. It is given dereferenced arguments.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Tells whether the goal holds, and binds nothing.
    Test,
    /// Gives the last argument from the others.
    Function,
    Action,
}

fn builtin(name: &str, arity: usize, scope: Scope) -> Option<(&'static str, Role)> {
    use Role::*;
    Some(match (name, arity) {
        ("\\=", 2) => ("cannot-unify?", Test),
        ("==", 2) => ("identical?", Test),
        ("\\==", 2) => ("distinct?", Test),
        ("@<", 2) => ("before?", Test),
        ("@>", 2) => ("after?", Test),
        ("@=<", 2) => ("not-after?", Test),
        ("@>=", 2) => ("not-before?", Test),
        ("var", 1) => ("cell?", Test),
        ("nonvar", 1) => ("bound?", Test),
        ("atom", 1) => ("atom?", Test),
        ("number" | "integer", 1) => ("integer-term?", Test),
        ("atomic", 1) => ("atomic?", Test),
        ("compound", 1) => ("structure?", Test),
        ("callable", 1) => ("callable?", Test),
        ("copy_term", 2) => ("copy-of", Function),
        ("write", 1) => ("write-plainly", Action),
        ("writeq", 1) => ("write-quoted", Action),
        ("nl", 0) => ("end-line", Action),
        ("halt", 0) => ("halt", Action),
        _ if scope == Scope::Program => return None,

        ("$barrier", 1) => ("current-choice", Function),
        ("$cut", 1) => ("cut", Action),
        ("$string", 1) => ("string-term?", Test),
        ("$order", 3) => ("standard-order", Function),
        ("$name", 2) => ("name-of", Function),
        ("$arity", 2) => ("arity-of", Function),
        ("$argument", 3) => ("argument-of", Function),
        ("$arguments", 2) => ("all-arguments", Function),
        ("$build", 3) => ("build", Function),
        ("$unbound", 0) => ("unbound-error", Action),
        ("$type_error", 2) => ("wrong-type", Action),
        ("$unsupported", 1) => ("not-supported", Action),

        ("$variable", 3) => ("named-variable", Function),
        ("$label", 2) => ("variable-name", Function),
        ("$occurs", 2) => ("occurs?", Test),
        ("$bind", 2) => ("assign", Action),
        ("$pattern", 2) => ("pattern-of", Function),
        ("$same_pattern", 2) => ("same-pattern?", Test),
        ("$put", 1) => ("put-term", Action),
        ("$show", 2) => ("show-term", Action),
        ("$answer", 1) => ("write-answer", Action),
        ("$escape", 1) => ("escape", Action),
        ("$get", 2) => ("register", Function),
        ("$set", 2) => ("set-register", Action),
        ("$out_of_steps", 0) => ("out-of-steps", Action),
        _ => return None,
    })
}

impl<'p> Clause<'_, 'p> {
    /// Emits `goal` if it is one of these, and tells whether it was.
    pub(super) fn expand(&mut self, goal: &'p Term) -> bool {
        if self.is_test(goal) {
            let holds = self.holds(goal);
            self.require(holds);
            return true;
        }
        let Some((name, arguments)) = goal.functor() else { return false };
        match (name, arguments, builtin(name, arguments.len(), self.scope)) {
            ("true", [], _) => {}
            ("=", [left, right], _) => self.equate(left, right),
            ("is", [result, expression], _) => {
                let value = self.evaluate(expression);
                match self.as_new(result) {
                    Some(variable) => _ = self.set(variable, value, true),
                    None => self.unify(value, result),
                }
            }
            (_, [given @ .., result], Some((function, Role::Function))) => {
                let given = self.operands(given);
                let value = self.call(function, given);
                // What it gives may be a variable of the machine, which changes.
                let value = self.lowering.support.once(value, &mut self.statements);
                self.unify(value, result);
            }
            (_, _, Some((function, _))) => {
                let given = self.operands(arguments);
                self.perform(function, given);
            }
            _ => return false,
        }
        true
    }

    pub(super) fn is_test(&self, goal: &Term) -> bool {
        let role = goal.functor().and_then(|(name, parts)| builtin(name, parts.len(), self.scope));
        comparison(goal).is_some() || role.is_some_and(|(_, role)| role == Role::Test)
    }

    /// The outcome of a goal that [is a test](Self::is_test).
    pub(super) fn holds(&mut self, goal: &'p Term) -> Code {
        if let Some((compare, [left, right])) = comparison(goal) {
            return compare(self.evaluate(left), self.evaluate(right));
        }
        let (name, arguments) = goal.functor().expect("a test has a name");
        let (function, _) = builtin(name, arguments.len(), self.scope).expect("it is a test");
        let given = self.operands(arguments);
        self.test(function, given)
    }

    fn operands(&mut self, arguments: &'p [Term]) -> Vec<Code> {
        arguments.iter().map(|argument| self.dereferenced(argument)).collect()
    }
}
