//! At the prompt, each value of the top level is kept in a shared global for the entries that follow.

use kleene_ir::terms::{Statement, Term};
use kleene_ir::{Global, Op};

use super::Lowering;
use crate::typed::{Expr, Item, Phrase, Recursion, Step, Var};
use kleene_common::source::PROGRESS;
use kleene_kernel::code::int;

impl Lowering<'_> {
    /// A phrase of an earlier entry has been run already. But its functions are compiled again for a
    /// trace, which has no effect, so that they report their calls.
    pub(super) fn recall(&mut self, phrase: &Phrase, main: &mut Vec<Statement>) {
        let defines_functions = |step: &Step| match step {
            Step::Let(pattern, Expr::Function(_), _) => pattern.as_variable().is_some(),
            Step::Rec(bindings) => bindings.iter().all(|(_, kind, _)| *kind == Recursion::Function),
            _ => false,
        };
        if self.calls_left.is_some() && phrase.steps.iter().all(defines_functions) {
            phrase.steps.iter().for_each(|step| self.step(step, true, main));
        } else {
            self.earlier.extend(values(phrase));
        }
    }

    /// A phrase of the last entry.
    pub(super) fn enter(&mut self, phrase: &Phrase, main: &mut Vec<Statement>) {
        let store = |global, value| Statement::Do(Term::op(Op::SetGlobal(global), [value]));
        main.push(store(self.ir.shared_global(PROGRESS), int(phrase.span.range().start as i64)));
        phrase.steps.iter().for_each(|step| self.step(step, true, main));
        for var in values(phrase) {
            main.push(store(self.kept(var), self.expr(&Expr::Variable(var))));
        }
    }

    /// Checking the same phrases again gives each variable the same number.
    pub(super) fn kept(&mut self, var: Var) -> Global {
        self.ir.shared_global(&format!("{}/{}", self.checker.variable(var).name, var.0))
    }
}

fn values(phrase: &Phrase) -> impl Iterator<Item = Var> {
    phrase
        .items
        .iter()
        .filter_map(|item| if let Item::Value(var) = item { Some(*var) } else { None })
}
