//! At the prompt, each name of the top level is a shared global, which any later entry may define anew.

use std::collections::BTreeSet;

use kleene_common::Span;
use kleene_ir::terms::{Statement, Term};
use kleene_ir::{Op, Token};
use kleene_kernel::Need;
use kleene_kernel::code::{int, is};

use super::{Lowering, calls, constants, shown};
use crate::ast::{Expr, Kind, Program, Rung};
use crate::expand::is_syntax;
use crate::names;
use crate::walk::{defined_name, descendants};

/// The library's own procedures have no more parameters.
const WIDEST_IN_LIBRARY: usize = 6;

/// The name of a shared global, which no program can write.
const SPREAD: &str = "#spread";

/// The last entry of a session. If it `is_traced`, the procedures of earlier ones report their calls.
pub(super) fn entry<'a>(
    lowering: &mut Lowering<'a>,
    program: &'a Program,
    is_traced: bool,
) -> Vec<Statement> {
    lowering.dialect.session_names = Some(program.forms.iter().filter_map(defined_name).collect());
    // Code of any entry may `apply` a procedure of any other, so each entry renews the means.
    lowering.dialect.arities.extend(0..=WIDEST_IN_LIBRARY);
    for expr in descendants(&program.forms) {
        if let Kind::Lambda(lambda) = &expr.kind {
            lowering.dialect.arities.insert(lambda.params.len());
        }
    }
    let spread = Term::Local(calls::spread(lowering));
    let mut statements = vec![Statement::Do(store(lowering, SPREAD, spread))];
    let past = program.forms.partition_point(|form| lowering.source.is_past(form.span));
    if is_traced {
        trace_calls(lowering, &program.forms[..past], &mut statements);
    }
    for (index, form) in program.forms.iter().enumerate().skip(past) {
        let value = match &form.kind {
            Kind::Define(binding) => {
                let value = lowering.named_value(binding);
                statements.push(Statement::Do(store(lowering, &binding.declaration.name, value)));
                Token::Void.into()
            }
            _ => lowering.value(form),
        };
        statements.push(Statement::Do(shown(lowering, value, program, index)));
    }
    statements
}

fn trace_calls(lowering: &mut Lowering, forms: &[Expr], statements: &mut Vec<Statement>) {
    let span = Span::from(lowering.source.newest().range.clone());
    let depth = lowering.call_library("box", vec![int(0)], span, Need::Value);
    let depth = lowering.once(depth, statements);
    for name in BTreeSet::from_iter(forms.iter().filter_map(defined_name)) {
        let symbol = constants::symbol(lowering, name);
        let args = vec![symbol.into(), load(lowering, name), depth.clone()];
        let traced = lowering.call_library("traced", args, span, Need::Value);
        statements.push(Statement::Do(store(lowering, name, traced)));
    }
}

/// `%spread`, as the latest entry has defined it.
pub(super) fn spread(lowering: &mut Lowering, operands: &[Term]) -> Term {
    Term::Apply([&[load(lowering, SPREAD)], operands].concat())
}

/// Until its definition has run, a name means what it did before.
pub(super) fn read_global(lowering: &mut Lowering, name: &str, span: Span) -> Term {
    let own = match lowering.dialect.rung {
        Rung::Scheme => lowering
            .dialect
            .flavour
            .sections()
            .iter()
            .find_map(|it| it.get(name))
            .filter(|own| !is_syntax(own)),
        rung => names::is_predefined(name, rung).then_some(name),
    };
    let otherwise = match own {
        Some(own) => lowering.library_value(own),
        None => lowering.fail(names::unbound(name), span),
    };
    let value = load(lowering, name);
    is(value.clone(), Token::Unset).choose(otherwise, value)
}

pub(super) fn assign_global(lowering: &mut Lowering, name: &str, span: Span, value: Term) -> Term {
    is(load(lowering, name), Token::Unset)
        .choose(lowering.fail(names::unbound(name), span), store(lowering, name, value))
}

fn load(lowering: &mut Lowering, name: &str) -> Term {
    Term::op(Op::GetGlobal(lowering.ir.shared_global(name)), [])
}

fn store(lowering: &mut Lowering, name: &str, value: Term) -> Term {
    Term::op(Op::SetGlobal(lowering.ir.shared_global(name)), [value])
}
