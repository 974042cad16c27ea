//! Natural loops: a header, and all that can come back to it without leaving what it dominates.
//!
//! A cycle with several entries has no header, and is not reported.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::{Definitions, Graph};
use crate::{Function, Label, Var};

pub(crate) struct Loop {
    pub(crate) header: Label,
    /// The continuations that are in no loop nested in this one, in order. The header is first.
    pub(crate) own: Vec<Label>,
    pub(crate) is_innermost: bool,
}

/// The loops of a function.
pub struct Loops {
    /// Inner loops come before the loops around them.
    loops: Vec<Loop>,
    /// The innermost loop of each continuation, as an index into `loops`.
    homes: SecondaryMap<Label, Option<usize>>,
}

impl Loops {
    /// Finds them.
    pub fn of(graph: &Graph) -> Loops {
        let mut found = Loops { loops: Vec::new(), homes: SecondaryMap::new() };
        // For each loop, one around it; following these links leads to the outermost found so far.
        let mut around = Vec::new();
        for &header in graph.order().iter().rev() {
            let latches = graph.predecessors(header).iter().copied();
            let mut pending: Vec<Label> =
                latches.filter(|&from| graph.dominates(header, from)).collect();
            if pending.is_empty() {
                continue;
            }
            let index = found.loops.len();
            let mut new = Loop { header, own: vec![header], is_innermost: true };
            found.homes[header] = Some(index);
            around.push(index);
            while let Some(label) = pending.pop() {
                match found.homes[label].map(|inner| outermost(&mut around, inner)) {
                    Some(inner) if inner == index => {}
                    Some(inner) => {
                        around[inner] = index;
                        new.is_innermost = false;
                        pending.extend(graph.predecessors(found.loops[inner].header));
                    }
                    None => {
                        found.homes[label] = Some(index);
                        new.own.push(label);
                        pending.extend(graph.predecessors(label));
                    }
                }
            }
            new.own.sort_by_key(|&label| graph.position(label));
            found.loops.push(new);
        }
        found
    }

    /// The loops that have no loop inside them.
    pub(crate) fn innermost(&self) -> impl Iterator<Item = &Loop> {
        self.loops.iter().filter(|candidate| candidate.is_innermost)
    }

    /// The header of the innermost loop that `label` is in.
    pub fn header_of(&self, label: Label) -> Option<Label> {
        self.homes[label].map(|index| self.loops[index].header)
    }

    /// The variables that the innermost loops of these `headers` define, and other code uses.
    pub(crate) fn escaping(
        &self,
        function: &Function,
        headers: impl Iterator<Item = Label>,
    ) -> Vec<Var> {
        let headers: FxHashSet<Label> = headers.collect();
        let definitions = Definitions::of(function);
        let mut escaping = Vec::new();
        for (label, cont) in function.conts.iter() {
            escaping.extend(cont.uses().filter(|&var| {
                let home = definitions.home(var.into()).and_then(|home| self.header_of(home));
                home.is_some_and(|home| headers.contains(&home)) && home != self.header_of(label)
            }));
        }
        escaping
    }
}

fn outermost(around: &mut [usize], mut index: usize) -> usize {
    while around[index] != index {
        around[index] = around[around[index]];
        index = around[index];
    }
    index
}
