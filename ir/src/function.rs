//! A function: a table of continuations, each a list of instructions and an exit.

use cranelift_entity::{PrimaryMap, entity_impl};

use crate::{Atom, Callee, Effect, Exit, FuncId, Inst, Op, Place, Prim};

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

/// A function. Its return and exception continuations are implicit: see [`Exit::Return`],
/// [`Exit::Raise`] and [`Next`](crate::Next).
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
    /// A hint that it seldom runs, and is not worth optimising, or compiling before it is called.
    pub cold: bool,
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
            cold: false,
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

    /// Whether a call may run some continuation twice.
    pub fn has_loops(&self) -> bool {
        let graph = crate::analysis::Graph::of(self);
        graph.order().iter().any(|&label| graph.heads_cycle(label))
    }

    /// The functions that it calls, once for each call.
    pub fn callees(&self) -> impl Iterator<Item = FuncId> {
        self.conts.values().filter_map(|cont| match cont.exit {
            Exit::Call { callee: Callee::Known(callee), .. } => Some(callee),
            _ => None,
        })
    }

    /// The functions that it makes closures of.
    pub fn closures(&self) -> impl Iterator<Item = FuncId> {
        let insts = self.conts.values().flat_map(|cont| &cont.body);
        insts.filter_map(
            |inst| if let Op::Closure(function) = inst.op { Some(function) } else { None },
        )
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
            Atom::Token(_) | Atom::Const(_) => Fact::Any,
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
            Op::Get(_) | Op::GetGlobal(_) | Op::Make(_) | Op::Closure(_) => Effect::Reads,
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
    /// It is a float that machine code keeps in a register. No integer's fact follows from this,
    /// but it is no pointer.
    Unboxed,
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
