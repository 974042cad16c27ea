//! At the prompt, each name of the top level is a shared global, which any later entry may define anew.

use std::collections::BTreeSet;

use kleene_ir::terms::{Statement, Term};
use kleene_ir::{Global, Op, Token};

use super::{Lowering, Need, is};
use crate::Span;
use crate::code::int;
use crate::scheme::ast::{Expr, Kind, Program};
use crate::scheme::library::Tag;
use crate::scheme::names;
use crate::scheme::walk::{defined_name, descendants};

/// The library's own procedures have no more parameters.
const WIDEST_IN_LIBRARY: usize = 4;

impl<'a> Lowering<'a> {
    /// The last entry of a session. If it `is_traced`, the procedures of earlier ones report their calls.
    pub(super) fn entry(&mut self, program: &'a Program, is_traced: bool) -> Vec<Statement> {
        self.session_names = Some(program.forms.iter().filter_map(defined_name).collect());
        // Code of any entry may `apply` a procedure of any other, so each entry renews the means.
        self.linker.arities.extend(0..=WIDEST_IN_LIBRARY);
        for expr in descendants(&program.forms) {
            if let Kind::Lambda(lambda) = &expr.kind {
                self.linker.arities.insert(lambda.params.len());
            }
        }
        let mut statements = vec![self.share_spread()];
        let past = program.forms.partition_point(|form| self.source.is_past(form.span));
        if is_traced {
            self.trace_calls(&program.forms[..past], &mut statements);
        }
        for (index, form) in program.forms.iter().enumerate().skip(past) {
            let value = match &form.kind {
                Kind::Define(binding) => {
                    let store = Op::SetGlobal(self.ir.shared_global(&binding.declaration.name));
                    statements.push(Statement::Do(Term::op(store, [self.named_value(binding)])));
                    Token::Void.into()
                }
                _ => self.value(form),
            };
            statements.push(Statement::Do(self.shown(value, program, index)));
        }
        statements
    }

    fn trace_calls(&mut self, forms: &'a [Expr], statements: &mut Vec<Statement>) {
        let depth = self.once(Term::op(Op::Make(Tag::Box as u16), [int(0)]), statements);
        for name in BTreeSet::from_iter(forms.iter().filter_map(defined_name)) {
            let global = self.ir.shared_global(name);
            let args =
                vec![self.symbol(name).into(), Term::op(Op::GetGlobal(global), []), depth.clone()];
            let traced = self.call_library(
                "traced",
                args,
                self.source.newest().range.clone().into(),
                Need::Value,
            );
            statements.push(Statement::Do(Term::op(Op::SetGlobal(global), [traced])));
        }
    }

    /// The global for a name that the program's own code leaves free, unless the name is the library's.
    pub(super) fn session_global(&mut self, name: &str) -> Option<Global> {
        (self.session_names.is_some() && !self.is_predefined(name))
            .then(|| self.ir.shared_global(name))
    }

    /// Until its definition has run, a name means what it did before.
    pub(super) fn read_global(&mut self, global: Global, name: &str, span: Span) -> Term {
        let otherwise = match names::is_predefined(name, self.rung) {
            true => self.library_value(name),
            false => self.fail(names::unbound(name), span),
        };
        let value = Term::op(Op::GetGlobal(global), []);
        is(value.clone(), Token::Unset).choose(otherwise, value)
    }

    pub(super) fn assign_global(
        &mut self,
        global: Global,
        name: &str,
        span: Span,
        value: Term,
    ) -> Term {
        is(Term::op(Op::GetGlobal(global), []), Token::Unset)
            .choose(self.fail(names::unbound(name), span), Term::op(Op::SetGlobal(global), [value]))
    }
}
