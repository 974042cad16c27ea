//! A function: a table of continuations, each a list of instructions and an exit.

use std::ops::RangeInclusive;

use cranelift_entity::{PrimaryMap, entity_impl};
use smallvec::SmallVec;

use crate::{ConstId, Effect, FuncId, Global, Prim};

/// A local continuation.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(u32);
entity_impl!(Label, "k");

/// A name for a value. It is defined once, as a parameter or as a result.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);
entity_impl!(Var, "v");

/// A mutable cell of one call of a function. It starts as 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(u32);
entity_impl!(Slot, "s");

/// A function. Its return continuation is implicit: see [`Exit::Return`] and [`Next::Return`].
#[derive(Clone, Debug)]
pub struct Function {
    /// What the source calls it. Names are for people, and need not be distinct.
    pub name: String,
    /// The continuations. The parameters of [`Function::ENTRY`] are the function's.
    pub conts: PrimaryMap<Label, Cont>,
    /// What is known of each variable.
    pub vars: PrimaryMap<Var, Fact>,
    /// How many slots there are.
    pub slots: u32,
}

impl Function {
    /// The continuation that a call starts in. No exit leads to it.
    pub const ENTRY: Label = Label(0);

    /// The most parameters that a function may have.
    pub const MOST_PARAMS: usize = u16::MAX as usize;

    /// A function of `arity` parameters that returns 0.
    pub fn new(name: impl Into<String>, arity: usize) -> Function {
        let mut function = Function {
            name: name.into(),
            conts: PrimaryMap::new(),
            vars: PrimaryMap::new(),
            slots: 0,
        };
        function.new_cont(arity);
        function
    }

    /// The function's parameters.
    pub fn params(&self) -> &[Var] {
        &self.conts[Function::ENTRY].params
    }

    /// The number of instructions and exits.
    pub fn size(&self) -> usize {
        self.conts.values().map(|cont| cont.body.len() + 1).sum()
    }

    /// The functions that it calls, once for each call.
    pub fn callees(&self) -> impl Iterator<Item = FuncId> {
        self.conts.values().filter_map(|cont| match cont.exit {
            Exit::Call { callee, .. } => Some(callee),
            _ => None,
        })
    }

    /// Adds a variable of which nothing is known.
    pub fn new_var(&mut self) -> Var {
        self.vars.push(Fact::Any)
    }

    /// Adds a slot.
    pub fn new_slot(&mut self) -> Slot {
        self.slots += 1;
        Slot(self.slots - 1)
    }

    /// Adds a continuation of `arity` parameters that returns 0.
    pub fn new_cont(&mut self, arity: usize) -> Label {
        let params = (0..arity).map(|_| self.new_var()).collect();
        self.conts.push(Cont { params, ..Cont::default() })
    }

    /// What is known of an atom.
    pub fn fact(&self, atom: Atom) -> Fact {
        match atom {
            Atom::Var(var) => self.vars[var],
            Atom::Int(1..) => Fact::Positive,
            Atom::Int(0) => Fact::Natural,
            Atom::Int(_) => Fact::Small,
            Atom::Const(_) => Fact::Any,
        }
    }

    /// What `inst` may do besides giving its result.
    pub fn effect(&self, inst: &Inst) -> Effect {
        match inst.op {
            Op::Prim(Prim::Quot | Prim::Rem)
                if inst.place == Place::NONE || self.is_nonzero(inst.args[1]) =>
            {
                Effect::None
            }
            Op::Prim(prim) => prim.effect(),
            Op::Get(_) | Op::GetGlobal(_) => Effect::Reads,
            Op::Set(_) | Op::SetGlobal(_) => Effect::Writes,
        }
    }

    /// Whether `atom` is known not to be 0.
    pub fn is_nonzero(&self, atom: Atom) -> bool {
        match atom {
            Atom::Var(var) => self.vars[var] == Fact::Positive,
            constant => constant != Atom::Int(0),
        }
    }
}

/// What is known of every value that a variable takes. From [`Fact::Small`] on, each implies that.
///
/// Facts change no meaning: they let passes reason, and a backend leave out checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    /// Nothing.
    Any,
    /// It is an integer of any size that is at least 0.
    NonNegative,
    /// It is an integer in [`Atom::SMALL`].
    Small,
    /// It is small and at least 0.
    Natural,
    /// It is small and at least 1.
    Positive,
}

/// A local continuation: a basic block with parameters.
#[derive(Clone, Debug, Default)]
pub struct Cont {
    /// The values that it receives.
    pub params: Vec<Var>,
    /// What it does.
    pub body: Vec<Inst>,
    /// Where it goes next.
    pub exit: Exit,
    /// A hint that this continuation, and all that it dominates, seldom runs.
    pub cold: bool,
}

impl Cont {
    /// A continuation that only passes `args` on.
    pub fn forwarding(target: Label, args: Vec<Atom>) -> Cont {
        Cont { exit: Exit::Jump(target, args), ..Cont::default() }
    }

    /// The variables defined here.
    pub fn definitions(&self) -> impl Iterator<Item = Var> {
        self.params.iter().copied().chain(self.body.iter().filter_map(|inst| inst.result))
    }

    /// Every operand, in order.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.body.iter().flat_map(|inst| &inst.args).chain(self.exit.atoms()).copied()
    }

    /// Every operand, to change.
    pub fn atoms_mut(&mut self) -> impl Iterator<Item = &mut Atom> {
        self.body.iter_mut().flat_map(|inst| &mut inst.args).chain(self.exit.atoms_mut())
    }

    /// The variables used here, once for each use.
    pub fn uses(&self) -> impl Iterator<Item = Var> {
        self.atoms().filter_map(Atom::as_var)
    }
}

/// An operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    /// A variable.
    Var(Var),
    /// An integer in [`Atom::SMALL`].
    Int(i64),
    /// Any other constant.
    Const(ConstId),
}

impl Atom {
    /// The small integers lie from -2^62 up to 2^62, so that a machine word has a bit to spare.
    pub const SMALL_BITS: i64 = 62;
    /// The small integers.
    pub const SMALL: RangeInclusive<i64> = -(1 << Atom::SMALL_BITS)..=(1 << Atom::SMALL_BITS) - 1;

    /// The variable, if this is one.
    pub fn as_var(self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(var),
            _ => None,
        }
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Atom {
        Atom::Var(var)
    }
}

impl From<bool> for Atom {
    fn from(holds: bool) -> Atom {
        Atom::Int(holds.into())
    }
}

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
}

impl Op {
    /// The number of operands.
    pub fn arity(self) -> usize {
        match self {
            Op::Prim(prim) => prim.arity(),
            Op::Get(_) | Op::GetGlobal(_) => 0,
            Op::Set(_) | Op::SetGlobal(_) => 1,
        }
    }

    /// Whether it gives a value.
    pub fn has_result(self) -> bool {
        match self {
            Op::Prim(prim) => prim.has_result(),
            Op::Get(_) | Op::GetGlobal(_) => true,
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
        callee: FuncId,
        /// Its arguments.
        args: Vec<Atom>,
        /// Its continuation.
        next: Next,
    },
    /// Passes a value to the function's return continuation.
    Return(Atom),
    /// Ends the run with a text as its error.
    Fail(Atom, Place),
}

/// The continuation of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// A local continuation of one parameter.
    Cont(Label),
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
            Exit::Branch(atom, _) | Exit::Return(atom) | Exit::Fail(atom, _) => {
                std::slice::from_ref(atom)
            }
        }
    }

    /// The operands, to change.
    pub fn atoms_mut(&mut self) -> &mut [Atom] {
        match self {
            Exit::Jump(_, args) | Exit::Call { args, .. } => args,
            Exit::Branch(atom, _) | Exit::Return(atom) | Exit::Fail(atom, _) => {
                std::slice::from_mut(atom)
            }
        }
    }

    /// The local continuations that may run next.
    pub fn targets(&self) -> &[Label] {
        match self {
            Exit::Jump(label, _) | Exit::Call { next: Next::Cont(label), .. } => {
                std::slice::from_ref(label)
            }
            Exit::Branch(_, labels) => labels,
            Exit::Call { .. } | Exit::Return(_) | Exit::Fail(..) => &[],
        }
    }

    /// The same, to change.
    pub fn targets_mut(&mut self) -> &mut [Label] {
        match self {
            Exit::Jump(label, _) | Exit::Call { next: Next::Cont(label), .. } => {
                std::slice::from_mut(label)
            }
            Exit::Branch(_, labels) => labels,
            Exit::Call { .. } | Exit::Return(_) | Exit::Fail(..) => &mut [],
        }
    }
}
