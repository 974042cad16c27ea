//! What a caller may rely on without looking inside a function.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::termination::loops_end;
use super::{Graph, use_counts};
use crate::{Callee, Effect, Exit, FuncId, Function, Inst, Op, Program};

/// A function that has not been summarised yet has the default, which promises nothing. So a
/// recursive function is never taken to end.
pub(crate) type Summaries = SecondaryMap<FuncId, Summary>;

#[derive(Clone, Default)]
pub(crate) struct Summary {
    /// Whether the function has been summarised.
    pub(crate) is_known: bool,
    /// Its result, or its failure to give one, depends on its arguments alone, and it changes
    /// nothing.
    pub(crate) is_arithmetic: bool,
    /// It returns or fails on all arguments.
    pub(crate) always_ends: bool,
    pub(crate) never_fails: bool,
    pub(crate) has_loops: bool,
    /// It calls itself.
    pub(crate) is_recursive: bool,
    pub(crate) size: usize,
    /// The indices of the parameters that it does not use.
    pub(crate) ignored_params: Vec<usize>,
}

impl Summary {
    pub(crate) fn of(id: FuncId, function: &Function, others: &Summaries) -> Summary {
        let graph = Graph::of(function);
        let uses = use_counts(function);
        let insts = || function.conts.values().flat_map(|cont| &cont.body);
        let unknown = &Summary::default();
        let callees = || {
            function.conts.values().filter_map(|cont| match cont.exit {
                Exit::Call { callee: Callee::Known(callee), .. } => Some(&others[callee]),
                Exit::Call { callee: Callee::Closure, .. } => Some(unknown),
                _ => None,
            })
        };
        let is_arithmetic = |inst: &Inst| matches!(inst.op, Op::Prim(prim) if prim.is_arithmetic());
        let params = function.params().iter().enumerate();
        Summary {
            is_known: true,
            is_arithmetic: insts().all(is_arithmetic)
                && function.conts.values().all(|cont| !matches!(cont.exit, Exit::Raise(_)))
                && callees().all(|callee| callee.is_arithmetic),
            always_ends: callees().all(|callee| callee.always_ends) && loops_end(function, &graph),
            never_fails: insts().all(|inst| function.effect(inst) != Effect::Fails)
                && function
                    .conts
                    .values()
                    .all(|cont| !matches!(cont.exit, Exit::Fail(..) | Exit::Raise(_)))
                && callees().all(|callee| callee.never_fails),
            has_loops: graph.order().iter().any(|&label| graph.heads_cycle(label)),
            is_recursive: function.callees().any(|callee| callee == id),
            size: function.size(),
            ignored_params: params
                .filter(|&(_, &param)| uses[param] == 0)
                .map(|(index, _)| index)
                .collect(),
        }
    }

    /// Whether a call gives a result on all arguments, and does nothing else.
    pub(crate) fn is_total(&self) -> bool {
        self.is_arithmetic && self.always_ends && self.never_fails
    }
}

/// The functions that the main one can reach, each after those it calls, except within a cycle.
pub(crate) fn callees_first(program: &Program) -> Vec<FuncId> {
    postorder(Program::MAIN, |id| {
        program.functions[id].callees().chain(program.functions[id].closures())
    })
}

/// The functions that `root` leads to, each after those that it does, except within a cycle.
pub(crate) fn postorder<Ids: Iterator<Item = FuncId>>(
    root: FuncId,
    mentioned: impl Fn(FuncId) -> Ids,
) -> Vec<FuncId> {
    let mut seen = FxHashSet::from_iter([root]);
    let mut path = vec![(root, mentioned(root))];
    let mut order = Vec::new();
    while let Some((id, callees)) = path.last_mut() {
        match callees.find(|&callee| seen.insert(callee)) {
            Some(callee) => path.push((callee, mentioned(callee))),
            None => {
                order.push(*id);
                path.pop();
            }
        }
    }
    order
}
