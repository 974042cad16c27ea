//! Making, reading and changing tuples, records, arrays and the values of constructors.
//!
//! An array of floats holds them unboxed. Code that does not know the type of an array's items asks the array
//! itself, and its operands must then be repeatable.

use kleene_ir::terms::Term;
use kleene_ir::{Atom, FLOATS_TAG, Fact, Op, Prim};
use kleene_kernel::code::{self, int};

use super::Lowering;
use crate::types::{Layout, Type};

impl Lowering<'_> {
    pub(super) fn construct(&mut self, layout: Layout, is_mutable: bool, parts: Vec<Term>) -> Term {
        let constant =
            |part: &Term| if let Term::Constant(atom) = part { Some(*atom) } else { None };
        let layout = self.checker.types.settled(layout);
        match (layout, parts.iter().map(constant).collect::<Option<Vec<_>>>()) {
            (Layout::Immediate(n), _) => int(n),
            (Layout::Array(_), _) => Term::op(Prim::IsFloat, [parts[0].clone()]).choose(
                Term::op(Op::Make(FLOATS_TAG), parts.clone()).seldom(),
                Term::op(Op::Make(0), parts),
            ),
            (_, Some(values)) if !is_mutable => self.data(layout, values).into(),
            (Layout::Pair, _) => Term::op(Prim::Cons, parts),
            (Layout::Block(tag), _) => Term::op(Op::Make(tag), parts),
        }
    }

    pub(super) fn data(&mut self, layout: Layout, values: Vec<Atom>) -> Atom {
        let tag = match layout {
            Layout::Immediate(n) => return Atom::Int(n),
            Layout::Pair => None,
            Layout::Block(tag) => Some(tag),
            Layout::Array(_) => unreachable!("an array that has items is no constant"),
        };
        code::data(&mut self.ir, "data", tag, values)
    }

    /// The part at `index`, which has the type `ty`. The backend is told if that is no pointer.
    pub(super) fn read(&mut self, whole: Term, layout: Layout, index: Term, ty: Type) -> Term {
        let read = part(whole, self.checker.types.settled(layout), index);
        if self.checker.types.is_immediate(ty) {
            Term::Known(Fact::Small, Box::new(read))
        } else {
            read
        }
    }

    /// Changes the part at `index`, or fills in that of a pair.
    pub(super) fn write(&mut self, whole: Term, layout: Layout, index: Term, value: Term) -> Term {
        match self.checker.types.settled(layout) {
            Layout::Pair => {
                Term::op(if is_first(&index) { Prim::SetCar } else { Prim::SetCdr }, [whole, value])
            }
            layout => {
                access(layout, [Prim::SetFloatField, Prim::SetField], vec![whole, index, value])
            }
        }
    }
}

pub(super) fn part(whole: Term, layout: Layout, index: Term) -> Term {
    match layout {
        Layout::Pair => Term::op(if is_first(&index) { Prim::Car } else { Prim::Cdr }, [whole]),
        _ => access(layout, [Prim::FloatField, Prim::Field], vec![whole, index]),
    }
}

fn access(layout: Layout, [on_floats, on_others]: [Prim; 2], operands: Vec<Term>) -> Term {
    match layout {
        Layout::FLOATS => Term::op(on_floats, operands),
        Layout::Array(_) => Term::op(Prim::IsBlock, [operands[0].clone(), int(FLOATS_TAG.into())])
            .choose(Term::op(on_floats, operands.clone()).seldom(), Term::op(on_others, operands)),
        _ => Term::op(on_others, operands),
    }
}

fn is_first(index: &Term) -> bool {
    matches!(index, Term::Constant(Atom::Int(0)))
}
