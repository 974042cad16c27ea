//! At the prompt, each value of the top level is kept in a shared global for the entries that follow.

use kleene_ir::terms::{Statement, Term};
use kleene_ir::{Atom, Global, Op, Prim, Token};

use super::Lowering;
use crate::library::Module;
use crate::typed::{Expr, Phrase, Recursion, Step, Var};
use kleene_common::source::PROGRESS;
use kleene_kernel::code::int;

impl Lowering<'_> {
    /// A phrase of an earlier entry has been run already. But its functions are compiled again for a
    /// trace, which has no effect, so that they report their calls. So is an instance of a library's functor, of
    /// which more may be needed by now.
    pub(super) fn recall(&mut self, phrase: &Phrase, main: &mut Vec<Statement>) {
        let defines_functions = |step: &Step| match step {
            Step::Let(pattern, Expr::Function(_), _) => pattern.as_variable().is_some(),
            Step::Rec(bindings) => bindings.iter().all(|(_, kind, _)| *kind == Recursion::Function),
            _ => false,
        };
        for step in &phrase.steps {
            match self.calls_left.is_some() && defines_functions(step)
                || matches!(step, Step::Instance(_))
            {
                true => self.step(step, true, main),
                false => self.earlier.extend(step.variables()),
            }
        }
    }

    /// A phrase of the last entry.
    pub(super) fn enter(&mut self, phrase: &Phrase, main: &mut Vec<Statement>) {
        let store = |global, value| Statement::Do(Term::op(Op::SetGlobal(global), [value]));
        main.push(store(self.ir.shared_global(PROGRESS), int(phrase.span.range().start as i64)));
        let variables = Vec::from_iter(phrase.steps.iter().flat_map(Step::variables));
        variables.iter().for_each(|&var| self.checker.expose(var));
        phrase.steps.iter().for_each(|step| self.step(step, true, main));
        for var in variables {
            main.push(store(self.kept(var), self.expr(&Expr::Variable(var))));
        }
        main.extend(self.last_action());
    }

    /// The library's state, such as the seed of `Random`, is made by the first entry that needs it.
    pub(super) fn keep_state(&mut self, module: &Module, var: Var, definition: &mut [Statement]) {
        let [Statement::Let(_, value)] = definition else { return };
        if matches!(value, Term::Constant(_)) {
            return;
        }
        // A module may have the same name twice, so its place tells them apart.
        let name = self.checker.variable(var).name;
        let place = module.text.as_bytes().element_offset(&name.as_bytes()[0]).unwrap_or(0);
        let global = self.ir.shared_global(&format!("{}.{name}/{place}", module.name));
        let kept = || Term::op(Op::GetGlobal(global), []);
        let make = Term::op(Op::SetGlobal(global), [std::mem::replace(value, int(0))]);
        let is_unmade = Term::op(Prim::Same, [kept(), Atom::from(Token::Unset).into()]);
        *value = kept().after(vec![Statement::Do(
            is_unmade.choose(int(0).after(vec![Statement::Do(make)]), int(0)),
        )]);
    }

    /// Checking the same phrases again gives each variable the same number.
    pub(super) fn kept(&mut self, var: Var) -> Global {
        self.ir.shared_global(&format!("{}/{}", self.checker.variable(var).name, var.0))
    }
}
