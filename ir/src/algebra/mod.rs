//! Symbolic integers: polynomials, split into cases by conditions, and a small prover for them.
//!
//! The prover is sound and far from complete. Whatever it cannot show, or runs out of fuel on, is
//! treated as false.

mod cases;
mod knowledge;
mod polynomial;

pub(crate) use cases::Cases;
pub(crate) use knowledge::{Condition, Ground, Knowledge};
pub(crate) use polynomial::{Polynomial, Symbol};
