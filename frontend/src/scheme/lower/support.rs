//! Lets another language write its run-time support in Scheme.

use kleene_ir::terms::{Local, Statement, Term};
use kleene_ir::{Atom, Builder, Program};

use super::{Lowering, Need};
use crate::scheme::ast::Rung;
use crate::scheme::library::Library;
use crate::{Error, Source};

/// A program under construction, which can call the definitions of some [libraries](Library).
///
/// Those may use each other, the built-in names that start with `%`, and Scheme's own primitives.
/// They take no site, and one that is no procedure is a variable that `set!` may change.
pub(crate) struct Support<'a>(Lowering<'a>);

impl<'a> Support<'a> {
    pub(crate) fn new(source: &'a Source, libraries: &[&'static Library]) -> Support<'a> {
        let mut lowering = Lowering::new(source, Rung::Scheme);
        lowering.linker.support = libraries.to_vec();
        Support(lowering)
    }

    pub(crate) fn ir(&mut self) -> &mut Builder {
        &mut self.0.ir
    }

    pub(crate) fn local(&mut self, name: &str) -> Local {
        self.0.local(name)
    }

    /// A term that can be repeated: `value` itself if it is a constant, or else a new variable.
    pub(crate) fn once(&mut self, value: Term, statements: &mut Vec<Statement>) -> Term {
        self.0.once(value, statements)
    }

    /// # Panics
    /// If no definition of this name takes that many.
    pub(crate) fn call(&mut self, name: &str, args: impl IntoIterator<Item = Term>) -> Term {
        self.0.call_at(name, Atom::Int(0).into(), args.into_iter().collect(), Need::Value)
    }

    /// The same as a condition: 0 if the call gives `#f`, and else 1.
    pub(crate) fn test(&mut self, name: &str, args: impl IntoIterator<Item = Term>) -> Term {
        self.0.call_at(name, Atom::Int(0).into(), args.into_iter().collect(), Need::Test)
    }

    /// The program that runs `main`, with the definitions that it reaches.
    pub(crate) fn finish(self, main: Vec<Statement>) -> Result<Program, Error> {
        self.0.finish(main)
    }
}
