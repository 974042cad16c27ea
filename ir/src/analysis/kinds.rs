//! What kind of value a variable holds at some point, from its making and from the branches that lead
//! there.

use super::{Definitions, Graph};
use crate::{Atom, Constant, Constants, Exit, Function, Label, Op, Prim};

/// How many dominators are asked, and through how many parameters a value is traced.
const MOST_DOMINATORS: usize = 24;
const MOST_PARAMS: usize = 2;
const MOST_PREDECESSORS: usize = 4;

/// A set of values that one test tells from all others.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    Small,
    Float,
    Text,
    Pair,
    Block(i64),
    /// The closures of this arity, or of an arity that is not known.
    Closure(Option<i64>),
    /// A small integer, a token or a piece of data.
    Just(Atom),
}

pub(crate) struct Kinds<'a> {
    function: &'a Function,
    graph: &'a Graph,
    definitions: &'a Definitions<'a>,
    constants: &'a Constants,
}

impl<'a> Kinds<'a> {
    pub(crate) fn new(
        function: &'a Function,
        graph: &'a Graph,
        definitions: &'a Definitions<'a>,
        constants: &'a Constants,
    ) -> Kinds<'a> {
        Kinds { function, graph, definitions, constants }
    }

    /// The outcome that a test would have within `label`.
    pub(crate) fn decide(&self, label: Label, test: Prim, args: &[Atom]) -> Option<bool> {
        if test == Prim::BothSmall || test.guarded().is_some() {
            let is_other = |&arg: &Atom| self.is(label, arg, Class::Small, 0) == Some(false);
            return args.iter().any(is_other).then_some(false);
        }
        let (value, class) = self.question(test, args)?;
        self.is(label, value, class, MOST_PARAMS)
    }

    fn question(&self, test: Prim, args: &[Atom]) -> Option<(Atom, Class)> {
        Some(match (test, args) {
            (Prim::Fits, &[value, Atom::Int(Atom::SMALL_BITS)]) => (value, Class::Small),
            (Prim::IsFloat, &[value]) => (value, Class::Float),
            (Prim::IsText, &[value]) => (value, Class::Text),
            (Prim::IsPair, &[value]) => (value, Class::Pair),
            (Prim::IsBlock, &[value, Atom::Int(tag)]) => (value, Class::Block(tag)),
            (Prim::IsClosure, &[value, Atom::Int(arity)]) => (value, Class::Closure(Some(arity))),
            (Prim::Same, &[value, other] | &[other, value])
                if let Some(class @ Class::Just(_)) = self.of_constant(other) =>
            {
                (value, class)
            }
            _ => return None,
        })
    }

    fn is(&self, label: Label, value: Atom, class: Class, params: usize) -> Option<bool> {
        if let Some(made) = self.of_constant(value).or_else(|| self.as_made(value)) {
            return self.includes(class, made);
        }
        let home = self.definitions.home(value)?;
        let dominators = std::iter::successors(Some(label), |&label| self.graph.dominator(label));
        let mut edges = dominators.take(MOST_DOMINATORS).take_while(|&label| label != home);
        edges.find_map(|label| self.edge_tells(label, value, class)).or_else(|| {
            let index =
                self.function.conts[home].params.iter().position(|&it| value == it.into())?;
            let (sources, params) = (self.graph.predecessors(home), params.checked_sub(1)?);
            let mut answers = sources.iter().map(|&from| match &self.function.conts[from].exit {
                Exit::Jump(_, args) if sources.len() <= MOST_PREDECESSORS => {
                    self.is(from, args[index], class, params)
                }
                _ => None,
            });
            answers.next()?.filter(|&first| answers.all(|answer| answer == Some(first)))
        })
    }

    /// What follows from the branch to `label`, if one leads there.
    fn edge_tells(&self, label: Label, value: Atom, class: Class) -> Option<bool> {
        let &[from] = self.graph.predecessors(label) else { return None };
        let Exit::Branch(condition, [then, _]) = self.function.conts[from].exit else {
            return None;
        };
        let (test, args) = self.definitions.prim(condition)?;
        let (_, known) = self.question(test, args).filter(|question| question.0 == value)?;
        if label == then {
            self.includes(class, known)
        } else {
            (self.includes(known, class) == Some(true)).then_some(false)
        }
    }

    /// Whether `class` has all the values of `part`, or none of them.
    fn includes(&self, class: Class, part: Class) -> Option<bool> {
        match (class, part) {
            _ if class == part => Some(true),
            (Class::Just(_), Class::Just(_)) => Some(false),
            (_, Class::Just(constant)) => Some(class == self.widen(constant)),
            (Class::Just(constant), _) => (part != self.widen(constant)).then_some(false),
            (Class::Closure(_), Class::Closure(None)) => None,
            _ => Some(false),
        }
    }

    fn widen(&self, constant: Atom) -> Class {
        match constant {
            Atom::Int(_) => Class::Small,
            Atom::Const(id) if let Constant::Data(data) = &self.constants[id] => {
                data.tag.map_or(Class::Pair, |tag| Class::Block(tag.into()))
            }
            _ => Class::Just(constant),
        }
    }

    fn of_constant(&self, atom: Atom) -> Option<Class> {
        match atom {
            Atom::Var(_) => None,
            Atom::Int(_) | Atom::Token(_) => Some(Class::Just(atom)),
            Atom::Const(id) => match self.constants[id] {
                Constant::Integer(_) => None,
                Constant::Text(_) => Some(Class::Text),
                Constant::Float(_) => Some(Class::Float),
                Constant::Data(_) => Some(Class::Just(atom)),
            },
        }
    }

    fn as_made(&self, value: Atom) -> Option<Class> {
        Some(match self.definitions.inst(value)?.op {
            Op::Prim(Prim::Cons) => Class::Pair,
            Op::Prim(prim) if prim.gives_unboxed() => Class::Float,
            Op::Prim(Prim::SliceText | Prim::JoinTexts | Prim::RepeatChar | Prim::EndText) => {
                Class::Text
            }
            Op::Make(tag) => Class::Block(tag.into()),
            Op::Closure(_) => Class::Closure(None),
            _ => return None,
        })
    }
}
