//! The pure λ-calculus, in the dialects of pLam and of the PL Zoo.
//!
//! Both parse to one kind of [term], which [`lower`] compiles to closures and thunks. What a
//! program needs at run time (applying, reading back, printing, and the plain steppers) is written
//! in Scheme, in the `.scm` files, and compiled with it.

mod lower;
mod plam;
mod quote;
mod term;
mod zoo;

use kleene_ir::interp::{self, Halt, Limits};
use kleene_ir::{Place, Program};

use crate::Error;
use crate::scheme::{Library, Style};
pub(crate) use plam::PLAM;
pub(crate) use zoo::LAMBDA;

static NODES: Library = Library::new(Style::Inline, include_str!("support/nodes.scm"));
static APPLY: Library = Library::new(Style::Function, include_str!("support/apply.scm"));
static SHARING: Library = Library::new(Style::Function, include_str!("support/sharing.scm"));
static COUNTING: Library = Library::new(Style::Function, include_str!("support/counting.scm"));
static TERMS: Library = Library::new(Style::Cold, include_str!("support/terms.scm"));

/// Runs a program that was lowered to use a stepper.
fn trace(program: &Program, output: &mut dyn std::io::Write) -> Result<(), Error> {
    let limits = Limits { memory: usize::MAX, steps: u64::MAX };
    interp::run(program, &[], output, limits).map_err(|halt| match halt {
        Halt::Fault(_, Place::NONE) => Error::OutOfSteps,
        other => other.into(),
    })
}
