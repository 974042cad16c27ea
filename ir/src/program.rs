//! A whole program: its functions, and the constants and globals that they share.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::{PrimaryMap, entity_impl};
use dashu_int::IBig;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Graph;
use crate::{Atom, Callee, Exit, Function, Inst, Op, Place, Prim};

/// A function of a program.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FuncId(u32);
entity_impl!(FuncId, "f");

/// A mutable cell that all functions share. It starts as 0, unless it is [shared](Global::shared_name).
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Global(u32);
entity_impl!(Global, "g");

impl Global {
    pub(crate) const SHARED: char = '@';

    /// A global whose name starts with `@` is *shared*: the programs of one session have it in common, and
    /// it starts as `unset`. Gives the rest of such a name.
    pub fn shared_name(name: &str) -> Option<&str> {
        name.strip_prefix(Global::SHARED)
    }
}

/// An entry of [`Constants`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstId(u32);
entity_impl!(ConstId, "c");

/// A unit of compilation.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The source file that a [`Place`] refers to, unless it is in one of `further_files`.
    pub file: String,
    /// The name of each other source file, and the number that places give its first line. Those rise.
    pub further_files: Vec<(String, u32)>,
    /// The command-line arguments that the program takes.
    pub inputs: Inputs,
    /// The functions. The first is [`Program::MAIN`].
    pub functions: PrimaryMap<FuncId, Function>,
    /// The name of each global.
    pub globals: PrimaryMap<Global, String>,
    /// The constants that do not fit in an [`Atom`].
    pub constants: Constants,
}

impl Program {
    /// The function that a run starts in. It has no parameters, and nothing calls it.
    pub const MAIN: FuncId = FuncId(0);

    /// Whether it is so large that the time to compile it matters more than the last of its speed.
    pub fn is_huge(&self) -> bool {
        self.functions.values().map(Function::size).sum::<usize>() > 40_000
    }

    /// The functions that are not [cold](Function::cold), and that a run reaches by its usual paths.
    pub fn usual_functions(&self) -> BTreeSet<FuncId> {
        let (mut usual, mut pending) = (BTreeSet::from([Program::MAIN]), vec![Program::MAIN]);
        while let Some(function) = pending.pop().map(|id| &self.functions[id]) {
            let cold = Graph::of(function).cold(function);
            let callees = function.conts.iter().filter_map(|(label, cont)| match cont.exit {
                Exit::Call { callee: Callee::Known(callee), .. } if !cold.contains(label) => {
                    Some(callee)
                }
                _ => None,
            });
            let reached = callees.chain(function.closures());
            pending.extend(reached.filter(|&id| !self.functions[id].cold && usual.insert(id)));
        }
        usual
    }

    /// Whether any of its functions has this primitive.
    pub fn performs(&self, prim: Prim) -> bool {
        let conts = self.functions.values().flat_map(|function| function.conts.values());
        conts.flat_map(|cont| &cont.body).any(|inst| inst.op == Op::Prim(prim))
    }

    /// The one of [`Program::further_files`] that has a place, and the place as that file counts its lines.
    pub fn locate(&self, place: Place) -> Option<(&str, Place)> {
        let (name, first) = self.further_files.iter().rfind(|(_, first)| *first <= place.line)?;
        let line = (place.line - first).saturating_add(1);
        (place != Place::NONE).then_some((name, Place { line, ..place }))
    }

    /// Has every `open_file` and `ask_path` give the code of a refusal, wherever the program is run.
    pub fn refuse_files(&mut self) {
        let conts = self.functions.values_mut().flat_map(|function| function.conts.values_mut());
        for inst in conts.flat_map(|cont| &mut cont.body) {
            if let Op::Prim(Prim::OpenFile | Prim::AskPath) = inst.op {
                let operands = [Atom::Int(kleene_world::DENIED), Atom::Int(0)];
                *inst = Inst::new(inst.result, Prim::Add, &operands);
            }
        }
    }

    /// A distinct name for each function: its own, with `~2`, `~3`, … added where that is taken.
    pub fn function_names(&self) -> PrimaryMap<FuncId, String> {
        distinct(self.functions.values().map(|function| &function.name)).collect()
    }

    /// The constants that the functions use or that those hold, oldest first, each with a distinct
    /// name if it is [`Data`].
    pub fn constants_in_use(&self) -> BTreeMap<ConstId, Option<String>> {
        let id = |atom: Atom| if let Atom::Const(id) = atom { Some(id) } else { None };
        let conts = self.functions.values().flat_map(|function| function.conts.values());
        let mut pending: Vec<ConstId> =
            conts.flat_map(|cont| cont.atoms()).filter_map(id).collect();
        let mut used = BTreeMap::new();
        while let Some(constant) = pending.pop() {
            let data = if let Constant::Data(data) = &self.constants[constant] {
                Some(data)
            } else {
                None
            };
            if used.insert(constant, data).is_none() {
                pending.extend(data.iter().flat_map(|data| &data.values).copied().filter_map(id));
            }
        }
        let mut names = distinct(used.values().flatten().map(|data| &data.name));
        used.iter().map(|(&constant, data)| (constant, data.and_then(|_| names.next()))).collect()
    }

    /// A distinct name for each global, in the same way.
    pub fn global_names(&self) -> PrimaryMap<Global, String> {
        distinct(self.globals.values()).collect()
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a String>) -> impl Iterator<Item = String> {
    let mut taken = FxHashSet::default();
    let mut copies = FxHashMap::default();
    names.map(move |name| {
        let mut candidate = name.clone();
        while !taken.insert(candidate.clone()) {
            let copy = copies.entry(name).or_insert(1);
            *copy += 1;
            candidate = format!("{name}~{copy}");
        }
        candidate
    })
}

/// The form of a program's command-line arguments. Whoever starts the program checks them, and
/// the program reads them with [`Prim::Argument`](crate::Prim::Argument).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Inputs {
    /// No arguments.
    #[default]
    Nothing,
    /// Integers with distinct names, in byte order of the names.
    Bindings,
    /// Any number of natural numbers.
    Naturals,
    /// Nothing, or the name of one of these entries and natural numbers to give it. The program
    /// gets the entry's number, counting from 1, and then those numbers.
    Call(Vec<Entry>),
    /// Any words at all, which the program reads with [`Prim::Word`](crate::Prim::Word).
    Words,
}

/// Something that the command line can call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Its name, which has no white space.
    pub name: String,
    /// How many numbers it takes. With none, this is a family: the name is followed by an index n
    /// from 1, it takes n numbers or more, and the program gets n before them.
    pub arity: Option<usize>,
}

/// A value that is known when compiling.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    /// An integer that is not small.
    Integer(IBig),
    /// A text, for output and messages.
    Text(String),
    /// The bits of a float.
    Float(u64),
    /// Pairs or a block.
    Data(Data),
}

/// A constant that holds others, all older than itself. It is the same as no other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Data {
    /// What a listing calls it.
    pub name: String,
    /// The tag of a block. With none, it is a chain of pairs, and the last value ends the chain.
    pub tag: Option<u16>,
    /// What it holds.
    pub values: Vec<Atom>,
}

/// The constants of a program. Equal numbers and texts share an entry, so atoms compare by identity.
#[derive(Clone, Debug, Default)]
pub struct Constants {
    values: PrimaryMap<ConstId, Constant>,
    ids: FxHashMap<Constant, ConstId>,
}

impl Constants {
    /// The atom for an integer of any size.
    pub fn integer(&mut self, n: &IBig) -> Atom {
        match i64::try_from(n) {
            Ok(n) if Atom::SMALL.contains(&n) => Atom::Int(n),
            _ => self.intern(Constant::Integer(n.clone())),
        }
    }

    /// The atom for a text.
    pub fn text(&mut self, text: impl Into<String>) -> Atom {
        self.intern(Constant::Text(text.into()))
    }

    /// The atom for a float.
    pub fn float(&mut self, x: f64) -> Atom {
        self.intern(Constant::Float(x.to_bits()))
    }

    /// The atom for new data.
    pub fn data(&mut self, data: Data) -> Atom {
        Atom::Const(self.values.push(Constant::Data(data)))
    }

    /// The value of `atom`, if it is a constant integer.
    pub fn as_integer(&self, atom: Atom) -> Option<IBig> {
        match atom {
            Atom::Int(n) => Some(n.into()),
            Atom::Const(id) => match &self[id] {
                Constant::Integer(n) => Some(n.clone()),
                _ => None,
            },
            Atom::Var(_) | Atom::Token(_) => None,
        }
    }

    fn intern(&mut self, constant: Constant) -> Atom {
        let entry = self.ids.entry(constant);
        Atom::Const(*entry.or_insert_with_key(|constant| self.values.push(constant.clone())))
    }
}

impl std::ops::Index<ConstId> for Constants {
    type Output = Constant;

    fn index(&self, id: ConstId) -> &Constant {
        &self.values[id]
    }
}
