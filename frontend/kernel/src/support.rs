//! The kernel as most languages use it: libraries to call, with nothing added.

use kleene_common::Source;
use kleene_ir::terms::Term;

use crate::code::int;
use crate::{Dialect, Library, Lowering, Need};

/// A program under construction, which can call the definitions of some [libraries](Library).
pub type Support<'a> = Lowering<'a, Plain>;

/// The dialect that adds nothing.
pub struct Plain;

impl Dialect<'_> for Plain {}

impl<'a> Support<'a> {
    /// An empty program. Of two definitions of a name, the one in the later library holds.
    pub fn new(source: &'a Source, libraries: &[&'static Library]) -> Support<'a> {
        Lowering::in_dialect(Plain, source, libraries)
    }

    /// Calls a definition.
    ///
    /// # Panics
    /// If none of this name takes that many.
    pub fn call(&mut self, name: &str, args: impl IntoIterator<Item = Term>) -> Term {
        self.call_at(name, int(0), args.into_iter().collect(), Need::Value)
    }

    /// The same as a condition: 0 if the call gives `#f`, and else 1.
    pub fn test(&mut self, name: &str, args: impl IntoIterator<Item = Term>) -> Term {
        self.call_at(name, int(0), args.into_iter().collect(), Need::Test)
    }
}
