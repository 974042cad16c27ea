//! What a compiled program needs while it runs: values, the collector, exact integers, output
//! and limits.
//!
//! This crate is linked into every executable, and it knows nothing of the compiler. Machine code
//! and the VM do the common cases themselves and ask a [`Runtime`] for the rest.

#![allow(unsafe_code)]

pub mod allowance;
pub mod arguments;
pub mod checkpoint;
mod heap;
pub mod limits;
pub mod native;
pub mod object;
pub mod overflow;
pub mod process;
mod region;
pub mod save;
mod service;
mod stop;
mod text;
mod value;

pub use heap::{Collector, Memory, Roots, Window};
pub use kleene_world::ReadLine;
pub use region::Region;
pub use service::{Runtime, Service};
pub use stop::{Location, Stop};
pub use value::Value;
