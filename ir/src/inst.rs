//! Instructions and exits.

use smallvec::SmallVec;

use crate::{Atom, FuncId, Global, Label, Prim, Slot, Var};

/// The tag of a block that holds nothing but floats, which machine code keeps unboxed. Its values are read by
/// `float_field`, and changed by `set_float_field`.
pub const FLOATS_TAG: u16 = u16::MAX - 1;

/// A place in the program's source. Lines and columns count from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The line.
    pub line: u32,
    /// The column, in characters.
    pub column: u32,
}

impl Place {
    /// The place of what cannot fail.
    pub const NONE: Place = Place { line: 0, column: 0 };

    /// The place as a value: the line times 2^32, plus the column.
    pub fn packed(self) -> i64 {
        i64::from(self.line) << 32 | i64::from(self.column)
    }
}

/// One step that stays within its continuation.
#[derive(Clone, Debug)]
pub struct Inst {
    /// The name of the result, if the operation has one.
    pub result: Option<Var>,
    /// The operation.
    pub op: Op,
    /// The operands.
    pub args: SmallVec<[Atom; 2]>,
    /// Where a failure is reported. An instruction with no place is known not to fail.
    pub place: Place,
}

impl Inst {
    /// An instruction that cannot fail.
    pub fn new(result: Option<Var>, op: impl Into<Op>, args: &[Atom]) -> Inst {
        Inst { result, op: op.into(), args: SmallVec::from_slice(args), place: Place::NONE }
    }
}

/// The operation of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Applies a primitive.
    Prim(Prim),
    /// Reads a slot.
    Get(Slot),
    /// Writes its operand to a slot.
    Set(Slot),
    /// Reads a global.
    GetGlobal(Global),
    /// Writes its operand to a global.
    SetGlobal(Global),
    /// Makes a block with this tag, which holds its operands.
    Make(u16),
    /// Makes a closure of this function, which holds its operands. The function's first parameter
    /// is for the closure.
    Closure(FuncId),
}

impl Op {
    /// The number of operands, if that is fixed.
    pub fn arity(self) -> Option<usize> {
        match self {
            Op::Prim(prim) => Some(prim.arity()),
            Op::Get(_) | Op::GetGlobal(_) => Some(0),
            Op::Set(_) | Op::SetGlobal(_) => Some(1),
            Op::Make(_) | Op::Closure(_) => None,
        }
    }

    /// Whether its operand at `index` may be [unboxed](crate::Fact::Unboxed).
    pub fn takes_unboxed(self, index: usize) -> bool {
        match self {
            Op::Prim(Prim::SetFloatField) => index == 2,
            Op::Prim(prim) => prim.takes_unboxed(),
            other => other == Op::Make(FLOATS_TAG),
        }
    }

    /// Whether it gives a value.
    pub fn has_result(self) -> bool {
        match self {
            Op::Prim(prim) => prim.has_result(),
            Op::Get(_) | Op::GetGlobal(_) | Op::Make(_) | Op::Closure(_) => true,
            Op::Set(_) | Op::SetGlobal(_) => false,
        }
    }
}

impl From<Prim> for Op {
    fn from(prim: Prim) -> Op {
        Op::Prim(prim)
    }
}

/// How a continuation ends.
///
/// Only a jump may lead to a continuation that is reached in several ways. The target of a branch
/// or of a call thus belongs to that one edge, and is the place for whatever holds or happens on it.
#[derive(Clone, Debug)]
pub enum Exit {
    /// Passes values to a continuation.
    Jump(Label, Vec<Atom>),
    /// Goes to the first continuation if the atom is not 0, else to the second.
    Branch(Atom, [Label; 2]),
    /// Calls a function, and passes its result to `next`.
    Call {
        /// The function.
        callee: Callee,
        /// Its arguments.
        args: Vec<Atom>,
        /// Its continuation.
        next: Next,
    },
    /// Passes a value to the function's return continuation.
    Return(Atom),
    /// Passes a value to the function's exception continuation.
    Raise(Atom),
    /// Ends the run with a text as its error.
    Fail(Atom, Place),
}

/// What a call runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    /// This function.
    Known(FuncId),
    /// The function of the closure that is the first argument, which must take as many as there are.
    Closure,
}

/// The continuation of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// A local continuation of one parameter. An exception goes where the caller's own would.
    Cont(Label),
    /// Two such: one for the result, and one for an exception.
    Try([Label; 2]),
    /// The caller's own return continuation. This is a tail call, and takes no space.
    Return,
}

impl Default for Exit {
    fn default() -> Exit {
        Exit::Return(Atom::Int(0))
    }
}

impl Exit {
    /// The operands.
    pub fn atoms(&self) -> &[Atom] {
        match self {
            Exit::Jump(_, args) | Exit::Call { args, .. } => args,
            Exit::Branch(atom, _)
            | Exit::Return(atom)
            | Exit::Raise(atom)
            | Exit::Fail(atom, _) => std::slice::from_ref(atom),
        }
    }

    /// The operands, to change.
    pub fn atoms_mut(&mut self) -> &mut [Atom] {
        match self {
            Exit::Jump(_, args) | Exit::Call { args, .. } => args,
            Exit::Branch(atom, _)
            | Exit::Return(atom)
            | Exit::Raise(atom)
            | Exit::Fail(atom, _) => std::slice::from_mut(atom),
        }
    }

    /// The local continuations that may run next.
    pub fn targets(&self) -> &[Label] {
        match self {
            Exit::Jump(label, _) | Exit::Call { next: Next::Cont(label), .. } => {
                std::slice::from_ref(label)
            }
            Exit::Branch(_, labels) | Exit::Call { next: Next::Try(labels), .. } => labels,
            Exit::Call { .. } | Exit::Return(_) | Exit::Raise(_) | Exit::Fail(..) => &[],
        }
    }

    /// The same, to change.
    pub fn targets_mut(&mut self) -> &mut [Label] {
        match self {
            Exit::Jump(label, _) | Exit::Call { next: Next::Cont(label), .. } => {
                std::slice::from_mut(label)
            }
            Exit::Branch(_, labels) | Exit::Call { next: Next::Try(labels), .. } => labels,
            Exit::Call { .. } | Exit::Return(_) | Exit::Raise(_) | Exit::Fail(..) => &mut [],
        }
    }
}
