//! The executors of Kleene's IR: machine code through Cranelift, and the stack machine.
//!
//! Nothing here knows a source language. [`prepare`] gives all executors, the reference
//! interpreter too, one interface.

mod cells;
mod image;
#[cfg(feature = "native")]
mod native;
mod prepare;
mod products;
mod services;
pub mod stack;

pub use prepare::{Backend, Prepared, Run, prepare, prepare_warming};
pub use products::{NativeError, NativeStage, executable, object, show_native};
pub use services::signature;
