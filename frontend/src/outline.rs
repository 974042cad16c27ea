//! Prints a tree one node a line, each level two spaces deeper.

use std::fmt::Display;
use std::io::{self, Write};

pub(crate) struct Outline<'a> {
    output: &'a mut dyn Write,
    depth: usize,
}

impl<'a> Outline<'a> {
    pub(crate) fn new(output: &'a mut dyn Write) -> Outline<'a> {
        Outline { output, depth: 0 }
    }

    pub(crate) fn leaf(&mut self, label: impl Display) -> io::Result<()> {
        writeln!(self.output, "{}{label}", "  ".repeat(self.depth))
    }

    pub(crate) fn node(
        &mut self,
        label: impl Display,
        children: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.open(label)?;
        children(self)?;
        self.close();
        Ok(())
    }

    /// Starts a node whose children are all that is printed until the matching [`Self::close`].
    pub(crate) fn open(&mut self, label: impl Display) -> io::Result<()> {
        self.leaf(label)?;
        self.depth += 1;
        Ok(())
    }

    pub(crate) fn close(&mut self) {
        self.depth -= 1;
    }
}
