//! The goals that have at most one solution, and are expanded in place.

use kleene_ir::Token;
use kleene_ir::terms::Term as Code;
use kleene_kernel::code::is;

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
    /// The same, but gives `#f` where the goal fails.
    Partial,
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
        ("$ground", 1) => ("ground?", Test),
        ("$arity", 2) => ("arity-of", Function),
        ("$argument", 3) => ("argument-of", Function),
        ("$cells", 2) => ("cell-count", Function),
        ("$length", 2) => ("length-of", Partial),
        ("$joined", 3) => ("joined", Partial),
        ("$reversed", 2) => ("reversed", Partial),
        ("$end", 2) => ("end-of", Function),
        ("$fresh", 2) => ("fresh-list", Function),
        ("$msort", 2) => ("sorted-items", Function),
        ("$sort", 2) => ("sorted-set", Function),
        ("$keysort", 3) => ("sorted-pairs", Function),
        ("$integer", 1) => ("check-integer", Action),
        ("$natural", 1) => ("check-natural", Action),
        ("$list", 1) => ("check-list", Action),
        ("$unbound", 0) => ("unbound-error", Action),
        ("$expected", 2) => ("wrong-type", Action),
        ("$unsupported", 1) => ("not-supported", Action),

        ("$variable", 3) => ("named-variable", Function),
        ("$label", 2) => ("variable-name", Function),
        ("$occurs", 2) => ("occurs?", Test),
        ("$bind", 2) => ("assign", Action),
        ("$pattern", 2) => ("pattern-of", Function),
        ("$same_pattern", 2) => ("same-pattern?", Test),
        ("$put", 1) => ("put-term", Action),
        ("$show", 2) => ("show-term", Action),
        ("$answer", 1) => ("write-listed", Action),
        ("$escape", 1) => ("escape", Action),
        ("$get", 2) => ("register", Function),
        ("$set", 2) => ("set-register", Action),
        ("$out_of_steps", 0) => ("out-of-steps", Action),
        _ => return None,
    })
}

/// Whether `goal` is expanded in place, and leaves the choice points alone.
pub(super) fn is_simple(goal: &Term, scope: Scope) -> bool {
    goal.functor().is_some_and(|(name, parts)| match (name, parts.len()) {
        ("true", 0) | ("=" | "is" | "=..", 2) | ("functor" | "compare", 3) => true,
        ("$barrier" | "$cut", _) => false,
        (name, arity) => comparison(goal).is_some() || builtin(name, arity, scope).is_some(),
    })
}

/// The function of `support/` for a goal that tests the type of a term, and that term.
pub(super) fn type_test(goal: &Term) -> Option<(&'static str, &Term)> {
    let (name, [term]) = goal.functor()? else { return None };
    let (function, role) = builtin(name, 1, Scope::Program)?;
    (role == Role::Test).then_some((function, term))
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
                    None if result.as_variable().is_some() => {
                        let operands = [self.value(result), value];
                        let unified = self.test("unify-integer", operands);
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
            (
                _,
                [given @ .., result],
                Some((function, role @ (Role::Function | Role::Partial))),
            ) => {
                let given = self.operands(given);
                let value = self.call(function, given);
                // What it gives may be a variable of the machine, which changes.
                let value = self.lowering.support.once(value, &mut self.statements);
                if role == Role::Partial {
                    self.require(is(value.clone(), Token::False).choose(false.into(), true.into()));
                }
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

    pub(super) fn operands(&mut self, arguments: &'p [Term]) -> Vec<Code> {
        arguments.iter().map(|argument| self.dereferenced(argument)).collect()
    }
}
