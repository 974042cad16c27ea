//! Register code.

use kleene_runtime::Service;

use crate::image::Image;

/// A loaded program.
#[derive(Default)]
pub(super) struct Code {
    pub(super) ops: Vec<Op>,
    /// One for each operation.
    pub(super) sites: Vec<Site>,
    pub(super) image: Image,
    pub(super) globals: usize,
    /// The most registers that any function uses, and that the top level does.
    pub(super) largest_frame: usize,
    pub(super) top_frame: usize,
}

/// An operation. Unless its [`Opcode`] says otherwise, `a` and `b` are the registers of its
/// operands and `c` that of its result. A jump's `c` is its distance, in operations.
#[derive(Clone, Copy)]
pub(super) struct Op {
    pub(super) opcode: Opcode,
    pub(super) a: u32,
    pub(super) b: u32,
    pub(super) c: u32,
}

/// In a name that ends in `Imm`, `b` is a small integer, tagged, as an `i32`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Opcode {
    Move,
    /// `a` and `b` are the low and high halves of a value.
    Constant,
    /// `a` and `b` are the halves of an offset into the image.
    Static,
    /// `a` is a global.
    GetGlobal,
    /// `b` is a global.
    SetGlobal,

    Add,
    Sub,
    Monus,
    Mul,
    Quot,
    Rem,
    AddImm,
    MonusImm,
    MulImm,
    QuotImm,
    RemImm,
    Eq,
    Lt,
    And,
    Or,
    Not,
    /// Has the runtime perform the service of its [`Site`].
    Serve,

    Jump,
    JumpZero,
    JumpNonZero,
    JumpEq,
    JumpNotEq,
    JumpLt,
    JumpNotLt,
    JumpEqImm,
    JumpNotEqImm,
    JumpLtImm,
    JumpNotLtImm,

    /// The callee's frame starts at register `a`, with its arguments, and its code is at distance
    /// `b`. Its result goes to `c`.
    Call,
    /// The same, but the `c` arguments first move to the start of this frame.
    TailCall,
    Return,
    Halt,
    /// Shows the `b` places of the stack from register `a`, and starts the instruction of its site
    /// if `c` is 1.
    Trace,
}

impl Opcode {
    /// The conditional jump that is taken exactly when this one is not.
    pub(super) fn opposite(self) -> Option<Opcode> {
        use Opcode::*;
        let pairs = [
            (JumpZero, JumpNonZero),
            (JumpEq, JumpNotEq),
            (JumpLt, JumpNotLt),
            (JumpEqImm, JumpNotEqImm),
            (JumpLtImm, JumpNotLtImm),
        ];
        let mut both_ways = pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
        both_ways.find(|&(from, _)| from == self).map(|(_, to)| to)
    }
}

/// What is seldom needed of an operation.
#[derive(Clone, Copy)]
pub(super) struct Site {
    /// The instruction that it stands for.
    pub(super) position: u32,
    pub(super) service: Option<Service>,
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

impl Live {
    pub(super) fn registers(self) -> impl Iterator<Item = u32> {
        self.cells.live().chain(self.stack.live().map(move |place| self.cells.length + place))
    }
}
