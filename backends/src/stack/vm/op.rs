//! Register code.

use kleene_ir::Place;
use kleene_runtime::Service;

use super::opcode::Opcode;

/// The programs that have been loaded. A closure may point into any of them.
#[derive(Default)]
pub(super) struct Loaded {
    /// In the order of their addresses.
    programs: Vec<Code>,
    pub(super) globals: usize,
    /// The most registers that any function uses.
    pub(super) largest_frame: usize,
}

impl Loaded {
    /// Gives its first operation, which never moves.
    pub(super) fn add(&mut self, code: Code) -> *const Op {
        self.largest_frame = self.largest_frame.max(code.largest_frame);
        let start = code.ops.as_ptr();
        self.programs.insert(self.count_up_to(start), code);
        start
    }

    pub(super) fn site(&self, pc: *const Op) -> &Site {
        let code = self.program(pc);
        &code.sites[(pc as usize - code.ops.as_ptr() as usize) / size_of::<Op>()]
    }

    /// The one that has this operation.
    pub(super) fn program(&self, pc: *const Op) -> &Code {
        &self.programs[self.count_up_to(pc) - 1]
    }

    fn count_up_to(&self, pc: *const Op) -> usize {
        self.programs.partition_point(|code| code.ops.as_ptr() <= pc)
    }
}

/// One program.
#[derive(Default)]
pub(super) struct Code {
    pub(super) ops: Vec<Op>,
    /// One for each operation.
    pub(super) sites: Vec<Site>,
    /// The source files that its places may be in. Each program of a session numbers them in its own way.
    pub(super) further_files: Vec<(String, u32)>,
    /// The constants, which operations point into.
    pub(super) image: Vec<i64>,
    /// The most registers that any function uses, and that the top level does.
    pub(super) largest_frame: usize,
    pub(super) top_frame: usize,
}

/// An operation. Unless its [`Opcode`] says otherwise, `a` and `b` are the registers of its
/// operands and `c` that of its result. A jump's `c` is its distance, in operations.
#[derive(Clone, Copy)]
pub(super) struct Op {
    pub(super) opcode: Opcode,
    /// A conditional jump is taken when its test gives this.
    pub(super) sense: bool,
    /// How many values it takes from the registers that start at `a`.
    pub(super) count: u16,
    pub(super) a: u32,
    pub(super) b: u32,
    pub(super) c: u32,
}

impl Op {
    pub(super) fn new(opcode: Opcode, a: u32, b: u32, c: u32) -> Op {
        Op { opcode, sense: true, count: 0, a, b, c }
    }

    /// What an [`Opcode::Serve`] or an [`Opcode::ServeAll`] asks for.
    #[inline]
    pub(super) fn service(self) -> Service {
        Service::PRIMITIVES[usize::from(self.count)]
    }
}

/// What is seldom needed of an operation.
#[derive(Clone, Copy)]
pub(super) struct Site {
    /// The instruction that it stands for, and that one's place.
    pub(super) position: u32,
    pub(super) place: Place,
    pub(super) live: Live,
}

/// The registers that hold values in use while an operation runs: a frame's cells, and then its
/// stack.
#[derive(Clone, Copy, Default)]
pub(super) struct Live {
    pub(super) cells: Part,
    pub(super) stack: Part,
}

/// A run of registers. A mask tells which of the first [`Part::TRACKED`] are live; any further
/// ones always hold a value.
#[derive(Clone, Copy, Default)]
pub(super) struct Part {
    pub(super) length: u32,
    pub(super) mask: u64,
}

impl Part {
    pub(super) const TRACKED: u32 = u64::BITS;

    /// The mask of one register.
    pub(super) fn bit(index: u32) -> u64 {
        1u64.checked_shl(index).unwrap_or(0)
    }

    pub(super) fn live(self) -> impl Iterator<Item = u32> {
        (0..self.length).filter(move |&index| index >= Part::TRACKED || self.mask >> index & 1 == 1)
    }
}

impl Site {
    /// Its place is filled in once the whole program is translated.
    pub(super) fn new(position: usize, live: Live) -> Site {
        Site { position: position as u32, place: Place::NONE, live }
    }
}

impl Live {
    pub(super) fn registers(self) -> impl Iterator<Item = u32> {
        self.cells.live().chain(self.stack.live().map(move |place| self.cells.length + place))
    }
}
