//! Errors that can be caught.
//!
//! A run-time error ends the run on the spot, unless the program reaches some handler. Then each becomes an exception
//! instead, and what nothing handles is reported at the top level in the same words.

use kleene_ir::Place;
use kleene_ir::terms::{Local, Locals, Statement, Term};
use kleene_kernel::code::int;

use super::{Lowering, function_of};

/// The functions of `library/common/conditions.scm` that the converted program calls.
#[derive(Clone, Copy)]
pub(super) struct Support {
    /// Makes an exception of a message and a place, if errors are to be caught.
    failure: Option<Local>,
    /// Gives the message for an exception, and blames its place.
    uncaught: Local,
}

pub(super) fn prepare(lowering: &mut Lowering) -> Option<Support> {
    let (catches, throws) = (lowering.dialect.control.catches, lowering.dialect.control.throws);
    (catches || throws).then(|| Support {
        failure: catches.then(|| function_of(lowering, "failure-at", 2)),
        uncaught: function_of(lowering, "uncaught-message", 1),
    })
}

pub(super) fn convert(statements: &mut [Statement], support: Support, locals: &mut Locals) {
    for statement in statements {
        if let Some(failure) = support.failure {
            statement.terms_mut().into_iter().for_each(|term| raise_failures(term, failure));
        }
        if let Statement::Let(_, term) | Statement::Do(term) = statement
            && may_raise(term)
        {
            let (thrown, body) =
                (locals.push("thrown".to_owned()), std::mem::replace(term, int(0)));
            let message = Term::Call(support.uncaught, vec![int(0), Term::Local(thrown)]);
            *term = Term::Try(
                body.into(),
                thrown,
                Term::Fail(message.into(), Place::NONE).seldom().into(),
            );
        }
    }
}

fn raise_failures(term: &mut Term, failure: Local) {
    term.parts_mut().into_iter().for_each(|part| raise_failures(part, failure));
    if let Term::Fail(message, place) = term {
        let operands = vec![int(0), std::mem::replace(message, int(0)), int(place.packed())];
        *term = Term::Raise(Term::Call(failure, operands).into()).seldom();
    }
}

fn may_raise(term: &mut Term) -> bool {
    matches!(term, Term::Call(..) | Term::Apply(_) | Term::Raise(_))
        || term.parts_mut().into_iter().any(may_raise)
}
