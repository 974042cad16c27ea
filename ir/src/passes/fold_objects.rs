//! Uses what is known of a value whose making is in sight, or that is a constant: its kind, what a
//! pair or a closure holds, and which function a call of a closure runs.
//!
//! Leaves the objects that are no longer needed for `dead_code`.

use super::Context;
use crate::analysis::{Definitions, Graph};
use crate::rewrite::Substitution;
use crate::{Atom, Callee, Constant, Data, Exit, FuncId, Function, Inst, Op, Prim, Token};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Small,
    Big,
    Token,
    Float,
    Text,
    Pair,
    Block(u16),
    Closure(FuncId),
}

pub(super) fn fold_objects(function: &mut Function, context: &mut Context) {
    let mut folder = Folder {
        definitions: Definitions::of(function),
        context,
        substitution: Substitution::default(),
    };
    let mut known_calls = Vec::new();
    for &label in Graph::of(function).order() {
        let cont = &function.conts[label];
        for inst in &cont.body {
            if let Some((result, value)) =
                inst.result.and_then(|result| Some((result, folder.value(inst)?)))
            {
                folder.substitution.replace(result, value);
            }
        }
        if let Exit::Call { callee: Callee::Closure, args, .. } = &cont.exit
            && let Some((Kind::Closure(known), _)) = folder.origin(args[0])
            && folder.arity(known) == args.len()
        {
            known_calls.push((label, known));
        }
    }
    let substitution = folder.substitution;
    substitution.apply(function);
    for (label, known) in known_calls {
        if let Exit::Call { callee, .. } = &mut function.conts[label].exit {
            *callee = Callee::Known(known);
        }
    }
}

struct Folder<'a> {
    definitions: Definitions<'a>,
    context: &'a Context<'a>,
    substitution: Substitution,
}

impl Folder<'_> {
    fn value(&self, inst: &Inst) -> Option<Atom> {
        let Op::Prim(prim) = inst.op else { return None };
        let (first, second) = (
            self.substitution.resolve(*inst.args.first()?),
            inst.args.get(1).map(|&arg| self.substitution.resolve(arg)),
        );
        if matches!(prim, Prim::BothSmall | Prim::AddFits | Prim::SubFits | Prim::MulFits) {
            let is_other = |arg| self.origin(arg).is_some_and(|(kind, _)| kind != Kind::Small);
            return (is_other(first) || is_other(second?)).then_some(false.into());
        }
        let (kind, held) = self.origin(first)?;
        Some(match (prim, kind, second) {
            (Prim::Car, Kind::Pair, _) if held[0] != Token::Unset.into() => held[0],
            (Prim::Cdr, Kind::Pair, _) if held.len() == 2 && held[1] != Token::Unset.into() => {
                held[1]
            }
            (Prim::Captured, Kind::Closure(_), Some(Atom::Int(index))) => {
                *held.get(index as usize).filter(|&&value| value != Token::Unset.into())?
            }
            (Prim::Field | Prim::FloatField, Kind::Block(_), Some(Atom::Int(index)))
                if first.as_var().is_none() =>
            {
                *held.get(index as usize)?
            }
            (Prim::Length, Kind::Block(_), _) => Atom::Int(held.len() as i64),
            (Prim::TextLength, Kind::Text, _)
                if let Atom::Const(id) = first
                    && let Constant::Text(text) = &self.context.constants[id] =>
            {
                Atom::Int(text.chars().count() as i64)
            }
            (Prim::Same, _, Some(other)) if self.origin(other)?.0 != kind => false.into(),
            (Prim::Same, _, Some(other)) if first.as_var().or(other.as_var()).is_none() => {
                (first == other).into()
            }
            (Prim::Fits, ..) if kind != Kind::Small => false.into(),
            (Prim::IsInteger, ..) => matches!(kind, Kind::Small | Kind::Big).into(),
            (Prim::BlockTag, Kind::Block(tag), _) => Atom::Int(tag.into()),
            (Prim::IsFloat, ..) => (kind == Kind::Float).into(),
            (Prim::IsText, ..) => (kind == Kind::Text).into(),
            (Prim::IsPair, ..) => (kind == Kind::Pair).into(),
            (Prim::IsBlock, _, Some(Atom::Int(tag))) => (kind == Kind::Block(tag as u16)).into(),
            (Prim::IsClosure, _, Some(Atom::Int(arity))) => {
                matches!(kind, Kind::Closure(function) if self.arity(function) == arity as usize)
                    .into()
            }
            _ => return None,
        })
    }

    /// A value's kind, and what it held when it was made.
    fn origin(&self, atom: Atom) -> Option<(Kind, &[Atom])> {
        Some(match self.substitution.resolve(atom) {
            Atom::Int(_) => (Kind::Small, &[]),
            Atom::Token(_) => (Kind::Token, &[]),
            Atom::Const(id) => match &self.context.constants[id] {
                Constant::Integer(_) => (Kind::Big, &[]),
                Constant::Text(_) => (Kind::Text, &[]),
                Constant::Float(_) => (Kind::Float, &[]),
                Constant::Data(Data { tag, values, .. }) => {
                    (tag.map_or(Kind::Pair, Kind::Block), values)
                }
            },
            var => {
                let Inst { op, args, .. } = self.definitions.inst(var)?;
                match *op {
                    Op::Prim(Prim::Cons) => (Kind::Pair, args),
                    Op::Make(tag) => (Kind::Block(tag), args),
                    Op::Closure(function) => (Kind::Closure(function), args),
                    _ => return None,
                }
            }
        })
    }

    fn arity(&self, function: FuncId) -> usize {
        self.context.functions[function].params().len()
    }
}
