//! Facts about a function, for passes and backends to share. No analysis changes anything.

mod definitions;
mod graph;
mod interval;
mod kinds;
mod liveness;
mod loops;
mod ranges;
mod summary;
mod sums;
mod termination;

pub use definitions::{Definitions, use_counts};
pub use graph::{Graph, Step, reverse_postorder};
pub(crate) use interval::Interval;
pub(crate) use kinds::Kinds;
pub use liveness::Liveness;
pub(crate) use loops::Loop;
pub use loops::Loops;
pub(crate) use ranges::Ranges;
pub(crate) use summary::{Summaries, Summary, callees_first, postorder};
