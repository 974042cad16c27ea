//! The pure λ-calculus, in the dialects of pLam and of the PL Zoo.
//!
//! Both parse to one kind of term, which `lower` compiles to closures and thunks. What a
//! program needs at run time (applying, reading back, printing, and the plain steppers) is written
//! in the kernel, in the `.scm` files, and compiled with it.

mod ast;
mod lower;
mod plam;
mod quote;
mod zoo;

use kleene_kernel::{Library, Style};
pub use plam::plam;
pub use zoo::lambda;

static NODES: Library = Library::new(Style::Inline, include_str!("support/nodes.scm"));
static APPLY: Library = Library::new(Style::Function, include_str!("support/apply.scm"));
static SHARING: Library = Library::new(Style::Function, include_str!("support/sharing.scm"));
static COUNTING: Library = Library::new(Style::Function, include_str!("support/counting.scm"));
static TERMS: Library = Library::new(Style::Cold, include_str!("support/terms.scm"));
