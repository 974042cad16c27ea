//! The names that start with `%`.

use kleene_ir::terms::{Statement, Term};
use kleene_ir::{Fact, Op, Place, Prim, Token};

use super::{Lowering, Need};
use crate::Dialect;
use crate::ast::Expr;

impl<'a, D: Dialect<'a>> Lowering<'a, D> {
    /// `(%name operand …)`.
    pub(super) fn intrinsic(&mut self, name: &str, operands: &'a [Expr], need: Need) -> Term {
        if let ("seldom", [only]) = (name, operands) {
            return self.expr(only, need).seldom();
        }
        if name == "only-with" {
            return need.of_value(Token::Void.into());
        }
        let mut args: Vec<Term> = operands.iter().map(|operand| self.value(operand)).collect();
        need.of_value(match name {
            "small" => Term::Known(Fact::Small, Box::new(args.remove(0))),
            "fail" => Term::Fail(Box::new(args.remove(0)), Place::NONE),
            "raise" => Term::Raise(Box::new(args.remove(0))),
            "apply" => Term::Apply(args),
            _ if let Some(prim) = Prim::named(name) => return operate(prim.into(), args, need),
            _ => self.dialect_intrinsic(name, &args),
        })
    }

    /// `%name`.
    pub(super) fn intrinsic_value(&mut self, name: &str) -> Term {
        match name {
            "site" => self.site.clone().expect("only a library names the site"),
            "void" => Token::Void.into(),
            _ => self.dialect_intrinsic(name, &[]),
        }
    }

    fn dialect_intrinsic(&mut self, name: &str, args: &[Term]) -> Term {
        D::intrinsic(self, name, args).unwrap_or_else(|| panic!("%{name} is not built in"))
    }
}

/// An operation of the IR, with a boolean for a test and `%void` for no result.
pub(super) fn operate(op: Op, args: Vec<Term>, need: Need) -> Term {
    let term = Term::op(op, args);
    match op {
        Op::Prim(prim) if prim.is_test() => need.of_test(term),
        Op::Prim(prim) if !prim.has_result() => {
            need.of_value(Term::from(Token::Void).after(vec![Statement::Do(term)]))
        }
        _ => need.of_value(term),
    }
}
