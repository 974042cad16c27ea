//! Which variables may still be used.
//!
//! Each variable is traced back from its uses to its definition, so the cost is the total length
//! of the live ranges, however many variables there are.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::{Definitions, Graph};
use crate::{Atom, Function, Label, Var};

/// The variables that are live where each continuation starts.
pub struct Liveness {
    live_in: SecondaryMap<Label, Vec<Var>>,
}

impl Liveness {
    /// Finds them, among the variables that `matters` accepts.
    pub fn of(function: &Function, graph: &Graph, matters: impl Fn(Var) -> bool) -> Liveness {
        let definitions = Definitions::of(function);
        let mut uses: Vec<(Var, Label)> = Vec::new();
        for &label in graph.order() {
            let outer = |&var: &Var| matters(var) && definitions.home(var.into()) != Some(label);
            uses.extend(function.conts[label].uses().filter(outer).map(|var| (var, label)));
        }
        uses.sort_unstable();

        let mut live_in = SecondaryMap::<Label, Vec<Var>>::new();
        let mut pending = Vec::new();
        for (var, label) in uses {
            let home = definitions.home(var.into());
            pending.push(label);
            while let Some(label) = pending.pop() {
                if Some(label) != home && live_in[label].last() != Some(&var) {
                    live_in[label].push(var);
                    pending.extend(graph.predecessors(label));
                }
            }
        }
        Liveness { live_in }
    }

    /// The variables defined elsewhere that `label`, or what follows it, uses. They are sorted.
    pub fn live_in(&self, label: Label) -> &[Var] {
        &self.live_in[label]
    }

    /// For each instruction of `label` and then for its exit, the variables that are dead once it
    /// is done: the operands that it uses last, and its result if nothing uses that. The first
    /// entry, before all of these, has the parameters that nothing uses.
    pub fn deaths(&self, function: &Function, label: Label) -> Vec<Vec<Var>> {
        let cont = &function.conts[label];
        let mut live: FxHashSet<Var> =
            cont.exit.targets().iter().flat_map(|&target| self.live_in(target)).copied().collect();
        let mut dying = |vars: &mut dyn Iterator<Item = Var>| -> Vec<Var> {
            vars.filter(|&var| live.insert(var)).collect()
        };
        let mut deaths =
            vec![dying(&mut cont.exit.atoms().iter().copied().filter_map(Atom::as_var))];
        for inst in cont.body.iter().rev() {
            let operands = inst.args.iter().copied().filter_map(Atom::as_var);
            deaths.push(dying(&mut operands.chain(inst.result)));
        }
        deaths.push(dying(&mut cont.params.iter().copied()));
        deaths.reverse();
        deaths
    }
}
