//! Prints a tree one node a line, each level two spaces deeper.

use std::fmt::Display;
use std::io::{self, Write};

/// Prints a tree, a node on each line, with its children indented.
pub struct Outline<'a> {
    output: &'a mut dyn Write,
    depth: usize,
}

impl<'a> Outline<'a> {
    /// Starts at the root.
    pub fn new(output: &'a mut dyn Write) -> Outline<'a> {
        Outline { output, depth: 0 }
    }

    /// A node that has no children.
    pub fn leaf(&mut self, label: impl Display) -> io::Result<()> {
        writeln!(self.output, "{}{label}", "  ".repeat(self.depth))
    }

    /// A node, and then what `children` prints below it.
    pub fn node(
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
    pub fn open(&mut self, label: impl Display) -> io::Result<()> {
        self.leaf(label)?;
        self.depth += 1;
        Ok(())
    }

    /// Ends the children of the node that was opened last.
    pub fn close(&mut self) {
        self.depth -= 1;
    }
}
