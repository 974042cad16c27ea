//! The stack machine: its code generator, its two file formats, and the VM.
//!
//! An [`Assembly`] prints as a listing. Whether it came from [`compile`], [`assemble`] or
//! [`Assembly::from_bytecode`], it is checked again when it is run, and trusted in nothing.

mod assemble;
mod bytecode;
mod generate;
mod instr;
mod schedule;
mod session;
mod shape;
mod textbook;
mod tracer;
mod vm;

use std::fmt;
use std::path::Path;

use kleene_ir::text::quote;
use kleene_ir::{Place, Prim};
use kleene_runtime::Stop;
use kleene_runtime::arguments::Signature;

pub use assemble::{AssemblyError, assemble};
pub use bytecode::{BytecodeError, is_bytecode, with_checksum};
pub use generate::compile;
use instr::Instr;
pub use session::Session;
use shape::Shape;

use crate::Run;

/// The cells of RAM that a listing of the textbook's instructions has, unless it is given others.
pub const DEFAULT_RAM: u64 = 65536;

/// The extensions of a listing and of bytecode.
pub const EXTENSIONS: &[&str] = &["sm", "smb"];

/// Whether a file has one of the [`EXTENSIONS`], in any letter case.
pub fn has_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|found| EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known)))
}

/// A program for the stack machine.
#[derive(Clone, Debug, PartialEq)]
pub struct Assembly {
    /// The file that `places` refer to: the source, or the listing itself.
    file: String,
    /// As [`kleene_ir::Program::further_files`]. If there are any, the listing names them all, and
    /// gives each instruction its place there.
    further_files: Vec<(String, u32)>,
    instrs: Vec<Instr>,
    places: Vec<Place>,
    /// The number of cells of RAM, or as many as are needed.
    ram: Option<u64>,
}

impl Assembly {
    /// Sets the number of cells of RAM.
    pub fn with_ram(self, cells: u64) -> Assembly {
        Assembly { ram: Some(cells), ..self }
    }

    /// The cells of RAM that keep the stack clear of the variables, if only the textbook's
    /// instructions are used and that can be told without a run.
    pub fn ram_needed(&self) -> Option<u64> {
        Shape::of(self).ok().filter(|_| self.is_textbook()).map(|shape| shape.ram_needed)
    }

    /// Whether it has an instruction for this primitive.
    pub fn performs(&self, prim: Prim) -> bool {
        self.instrs.iter().any(|instr| instr.prim() == Some(prim))
    }

    /// Does every check that comes before a run.
    pub fn check(&self) -> Result<(), Stop> {
        if self.is_textbook() { Ok(()) } else { Shape::of(self).map(drop) }
    }

    /// The listing of the top level and of the functions of these names, with no data.
    pub fn excerpt(&self, functions: &[&str]) -> String {
        let (mut listing, mut is_shown) = (String::new(), true);
        for (position, instr) in self.instrs.iter().enumerate() {
            match instr {
                Instr::Func { name, .. } => is_shown = functions.contains(&&**name),
                Instr::Data { .. } => is_shown = false,
                _ => {}
            }
            listing.extend(is_shown.then(|| self.line(position) + "\n"));
        }
        listing
    }

    /// Runs the program.
    pub fn run(&self, run: Run) -> Result<(), Stop> {
        self.start(run, false)
    }

    /// Runs the program, and writes each instruction with the stack that it leaves.
    pub fn trace(&self, run: Run) -> Result<(), Stop> {
        self.start(run, true)
    }

    /// The VM takes whatever has a [`Shape`]. The textbook's machine takes the rest, such as a
    /// listing that reads its own stack through `GET`.
    fn start(&self, run: Run, tracing: bool) -> Result<(), Stop> {
        let arguments = self.signature()?.read(run.arguments)?;
        let ram = self.ram.unwrap_or(u64::MAX);
        match Shape::of(self) {
            Ok(shape) if shape.ram_needed <= ram => vm::run(self, &shape, arguments, run, tracing),
            _ if self.is_textbook() => textbook::run(self, ram, run, tracing),
            Ok(Shape { ram_needed, .. }) => Err(Stop::fault(format!(
                "illegal address: this program needs {ram_needed} cells of RAM, and there are {ram}"
            ))),
            Err(stop) => Err(stop),
        }
    }

    fn is_textbook(&self) -> bool {
        self.instrs.iter().all(Instr::is_textbook)
    }

    fn signature(&self) -> Result<Signature, Stop> {
        match self.instrs.first() {
            Some(Instr::Input(text)) => text.parse().map_err(|why| self.place(Stop::fault(why), 0)),
            _ => Ok(Signature::Nothing),
        }
    }

    /// Gives a fault the place of the instruction at `position`.
    fn place(&self, stop: Stop, position: usize) -> Stop {
        let Place { line, column } = self.places.get(position).copied().unwrap_or_default();
        stop.at(&self.file, line, column).among(&self.further_files)
    }

    /// One line of the listing.
    fn line(&self, position: usize) -> String {
        format!("{position:03} {}", self.instrs[position])
    }
}

impl fmt::Display for Assembly {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let names_sources = !self.further_files.is_empty();
        if names_sources {
            writeln!(f, "SOURCE {}", quote(&self.file))?;
        }
        for (name, first_line) in &self.further_files {
            writeln!(f, "SOURCE {} {first_line}", quote(name))?;
        }
        for (position, &place) in self.places.iter().enumerate() {
            f.write_str(&self.line(position))?;
            if names_sources && place != Place::NONE {
                write!(f, " @{}:{}", place.line, place.column)?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
