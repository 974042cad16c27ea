//! Programs, and how they are written out.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use kleene_common::Span;

pub(crate) struct File<'s> {
    /// Each may call only those before it.
    pub(crate) programs: Vec<Program<'s>>,
    pub(crate) main: Program<'s>,
    pub(crate) start: Start,
}

/// The values that the main program starts with. Any other variable is 0.
pub(crate) enum Start {
    /// Its inputs are the arguments of the run.
    Arguments,
    /// At the prompt: its inputs are those of a call.
    Call(Vec<IBig>),
    /// At the prompt: these variables are as earlier entries left them, unless they are `given`.
    Session { variables: BTreeSet<Variable>, given: BTreeMap<Variable, IBig> },
}

#[derive(Clone, Default)]
pub(crate) struct Program<'s> {
    pub(crate) name: &'s str,
    pub(crate) lines: Vec<Line<'s>>,
}

impl Program<'_> {
    /// Y and the variables that it mentions, in snapshot order.
    pub(crate) fn variables(&self) -> BTreeSet<Variable> {
        let mut variables = BTreeSet::from([Variable::Y]);
        for line in &self.lines {
            line.instr.clone().rename(|variable| variables.extend([*variable]), |_| {});
        }
        variables
    }

    /// The indices of the inputs that it mentions, in order.
    pub(crate) fn inputs(&self) -> Vec<u64> {
        let input = |variable| if let Variable::X(index) = variable { Some(index) } else { None };
        self.variables().into_iter().filter_map(input).collect()
    }

    /// The first line, from 0, that has each label. A jump to any other label halts.
    pub(crate) fn targets(&self) -> FxHashMap<Label, usize> {
        let lines = self.lines.iter().enumerate().rev();
        lines.filter_map(|(index, line)| Some((line.label?, index))).collect()
    }
}

#[derive(Clone)]
pub(crate) struct Line<'s> {
    pub(crate) label: Option<Label>,
    pub(crate) instr: Instr<'s>,
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) enum Instr<'s> {
    Keep(Variable),
    Increment(Variable),
    Decrement(Variable),
    IfNonZero(Variable, Label),

    // The macros.
    Goto(Label),
    IfZero(Variable, Label),
    Clear(Variable),
    Copy(Variable, Variable),
    Call(Variable, Box<Call<'s>>),
}

#[derive(Clone)]
pub(crate) struct Call<'s> {
    pub(crate) name: &'s str,
    /// An index into [`File::programs`].
    pub(crate) program: usize,
    pub(crate) args: Vec<Variable>,
}

impl Call<'_> {
    /// The variable that gives the callee's input of this index. With none, that input is 0.
    pub(crate) fn arg(&self, input: u64) -> Option<Variable> {
        self.args.get(usize::try_from(input - 1).ok()?).copied()
    }
}

impl Instr<'_> {
    /// Where it may jump.
    pub(crate) fn target(&self) -> Option<Label> {
        match *self {
            Instr::IfNonZero(_, label) | Instr::IfZero(_, label) | Instr::Goto(label) => {
                Some(label)
            }
            _ => None,
        }
    }

    /// Visits, and may change, each variable and the target of a jump.
    pub(crate) fn rename(
        &mut self,
        mut variable: impl FnMut(&mut Variable),
        mut label: impl FnMut(&mut Label),
    ) {
        match self {
            Instr::Keep(v) | Instr::Increment(v) | Instr::Decrement(v) | Instr::Clear(v) => {
                variable(v)
            }
            Instr::IfNonZero(v, target) | Instr::IfZero(v, target) => {
                variable(v);
                label(target);
            }
            Instr::Goto(target) => label(target),
            Instr::Copy(to, from) => [to, from].into_iter().for_each(variable),
            Instr::Call(to, call) => [to].into_iter().chain(&mut call.args).for_each(variable),
        }
    }
}

/// The order of the variants is that of a snapshot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Variable {
    X(u64),
    Y,
    Z(u64),
}

/// A label's number, from 1, in the order A1 B1 C1 D1 E1 A2 B2 ….
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Label(pub(crate) u64);

impl Label {
    pub(crate) const LETTERS: &str = "ABCDE";
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Variable::X(index) => write!(f, "X{index}"),
            Variable::Y => f.write_str("Y"),
            Variable::Z(index) => write!(f, "Z{index}"),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let letter = (self.0 - 1) as usize % 5;
        write!(f, "{}{}", &Label::LETTERS[letter..=letter], self.0.div_ceil(5))
    }
}

impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.label.iter().try_for_each(|label| write!(f, "[{label}] "))?;
        match &self.instr {
            Instr::Keep(v) => write!(f, "{v} <- {v}"),
            Instr::Increment(v) => write!(f, "{v} <- {v} + 1"),
            Instr::Decrement(v) => write!(f, "{v} <- {v} - 1"),
            Instr::IfNonZero(v, target) => write!(f, "IF {v} != 0 GOTO {target}"),
            Instr::Goto(target) => write!(f, "GOTO {target}"),
            Instr::IfZero(v, target) => write!(f, "IF {v} = 0 GOTO {target}"),
            Instr::Clear(v) => write!(f, "{v} <- 0"),
            Instr::Copy(to, from) => write!(f, "{to} <- {from}"),
            Instr::Call(to, call) => {
                let args: Vec<String> = call.args.iter().map(Variable::to_string).collect();
                write!(f, "{to} <- {}({})", call.name, args.join(", "))
            }
        }
    }
}
