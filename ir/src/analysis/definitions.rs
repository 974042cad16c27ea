//! Where each variable comes from, and how often it is used.

use cranelift_entity::SecondaryMap;

use crate::{Atom, Function, Inst, Label, Op, Prim, Var};

/// The definition of each variable of a function.
pub struct Definitions<'a> {
    homes: SecondaryMap<Var, Option<(Label, Option<&'a Inst>)>>,
}

impl<'a> Definitions<'a> {
    /// Finds them.
    pub fn of(function: &'a Function) -> Definitions<'a> {
        let mut homes = SecondaryMap::with_capacity(function.vars.len());
        for (label, cont) in function.conts.iter() {
            cont.params.iter().for_each(|&param| homes[param] = Some((label, None)));
            for inst in &cont.body {
                inst.result
                    .into_iter()
                    .for_each(|result| homes[result] = Some((label, Some(inst))));
            }
        }
        Definitions { homes }
    }

    /// The continuation that defines `atom`, unless it is a constant.
    pub fn home(&self, atom: Atom) -> Option<Label> {
        Some(self.homes[atom.as_var()?]?.0)
    }

    /// The instruction that defines `atom`, unless it is a constant or a parameter.
    pub fn inst(&self, atom: Atom) -> Option<&'a Inst> {
        self.homes[atom.as_var()?]?.1
    }

    /// The primitive and operands that define `atom`, if any do.
    pub fn prim(&self, atom: Atom) -> Option<(Prim, &'a [Atom])> {
        match self.inst(atom)? {
            Inst { op: Op::Prim(prim), args, .. } => Some((*prim, args)),
            _ => None,
        }
    }
}

/// How many times each variable is used.
pub fn use_counts(function: &Function) -> SecondaryMap<Var, u32> {
    let mut counts = SecondaryMap::with_capacity(function.vars.len());
    function.conts.values().flat_map(|cont| cont.uses()).for_each(|var| counts[var] += 1);
    counts
}
