//! Register code.

use kleene_runtime::Service;

/// A loaded program.
#[derive(Default)]
pub(super) struct Code {
    pub(super) ops: Vec<Op>,
    /// One for each operation.
    pub(super) sites: Vec<Site>,
    /// The constants, which operations point into.
    pub(super) image: Vec<i64>,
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
}

/// In a name that ends in `Imm`, `b` is a value that fits an `i32`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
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
    WrapAdd,
    WrapAddImm,
    WrapSub,
    WrapMul,
    WrapQuot,
    WrapRem,
    FloatAdd,
    FloatSub,
    FloatMul,
    FloatDiv,
    And,
    Or,
    /// Has the runtime perform the service of its [`Site`].
    Serve,

    Cons,
    Car,
    Cdr,
    Field,
    FieldImm,
    Captured,
    CapturedImm,
    /// `c` is the register of the new value.
    SetField,
    SetCaptured,
    /// `b` tells which half of the pair gets the value of `c`.
    SetHalf,
    BlockTag,
    Length,
    /// `b` is the tag.
    Make,
    /// The code is at distance `b`.
    Closure,

    /// The callee's frame starts at register `a`, with its arguments, and its code is at distance
    /// `b`. Its result goes to `c`.
    Call,
    /// The same, but the arguments first move to the start of this frame.
    TailCall,
    /// These find the code in the closure that is the first argument.
    Apply,
    TailApply,
    Return,
    Raise,
    /// Does nothing, but is where an exception of the call before it jumps from.
    Catch,
    /// Comes just before a function's code, where `count` tells its arity. It halts like `Halt`,
    /// but nothing leads to it.
    Function,
    Halt,
    /// Shows the `b` places of the stack from register `a`, and starts the instruction of its site
    /// if `c` is 1.
    Trace,

    Jump,
    // The conditional jumps.
    IfZero,
    IfEq,
    IfEqImm,
    IfLt,
    IfLtImm,
    IfSame,
    IfSameImm,
    IfPair,
    /// `b` is the low half of a header.
    IfShape,
    IfBothSmall,
    IfAddFits,
    IfAddFitsImm,
    IfSubFits,
    IfMulFits,
}

impl Opcode {
    pub(super) fn is_conditional(self) -> bool {
        self > Opcode::Jump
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
