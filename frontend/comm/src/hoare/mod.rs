//! Hoare logic and equivalence, by reduction to queries about the integers.
//!
//! Each value that a variable takes is a constant of the solver's, such as x₂, and what is known is a list
//! of facts about those. To forget a variable is to give it a new constant of which nothing is known.

mod annotations;
mod equivalence;
mod expressions;
mod functions;
mod phrase;
mod state;
mod triples;

pub(crate) use equivalence::equivalence;
pub(crate) use triples::obligations;
