//! The control-flow graph: order, predecessors and dominators.
//!
//! Dominators follow Cooper, Harvey and Kennedy, *A Simple, Fast Dominance Algorithm*.

use cranelift_entity::{EntitySet, SecondaryMap};
use smallvec::SmallVec;

use crate::{Exit, Function, Label};

/// The reachable continuations, each before its successors except along a loop's way back.
///
/// A branch's first target comes before its second, so structured code keeps the order in which
/// it was written.
pub fn reverse_postorder(function: &Function) -> Vec<Label> {
    let mut seen = EntitySet::with_capacity(function.conts.len());
    seen.insert(Function::ENTRY);
    let targets = |label| function.conts[label].exit.targets().iter().rev();
    let mut path = vec![(Function::ENTRY, targets(Function::ENTRY))];
    let mut order = Vec::with_capacity(function.conts.len());
    while let Some((label, remaining)) = path.last_mut() {
        match remaining.find(|&&target| seen.insert(target)) {
            Some(&target) => path.push((target, targets(target))),
            None => {
                order.push(*label);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

/// One step of a walk over the dominator tree.
#[derive(Clone, Copy)]
pub enum Step {
    /// The walk comes to a continuation, after all that dominate it.
    Enter(Label),
    /// The walk is done with the last continuation entered and not yet left.
    Leave,
}

/// The shape of a function.
pub struct Graph {
    order: Vec<Label>,
    nodes: SecondaryMap<Label, Node>,
    walk: Vec<Step>,
}

#[derive(Clone, Default)]
struct Node {
    position: usize,
    predecessors: SmallVec<[Label; 2]>,
    dominator: Option<Label>,
    /// The part of the walk that covers all that this continuation dominates.
    subtree: std::ops::Range<usize>,
}

impl Graph {
    /// Works out the shape of `function`.
    pub fn of(function: &Function) -> Graph {
        let order = reverse_postorder(function);
        let mut nodes = SecondaryMap::<Label, Node>::with_capacity(function.conts.len());
        for (position, &label) in order.iter().enumerate() {
            nodes[label].position = position;
            for &target in function.conts[label].exit.targets() {
                nodes[target].predecessors.push(label);
            }
        }
        let mut graph = Graph { order, nodes, walk: Vec::new() };
        graph.find_dominators();
        graph.plan_walk();
        graph
    }

    /// The reachable continuations in [`reverse_postorder`].
    pub fn order(&self) -> &[Label] {
        &self.order
    }

    /// The index of `label` in [`order`](Self::order).
    pub fn position(&self, label: Label) -> usize {
        self.nodes[label].position
    }

    /// The reachable continuations that lead to `label`, once for each edge, in order.
    pub fn predecessors(&self, label: Label) -> &[Label] {
        &self.nodes[label].predecessors
    }

    /// Whether the edge from `from` to `to` goes against the order. Every cycle has such an edge.
    pub fn goes_back(&self, from: Label, to: Label) -> bool {
        self.position(to) <= self.position(from)
    }

    /// Whether some edge goes back to `label`.
    pub fn heads_cycle(&self, label: Label) -> bool {
        self.predecessors(label).last().is_some_and(|&from| self.goes_back(from, label))
    }

    /// The nearest other continuation that every path to `label` passes.
    pub fn dominator(&self, label: Label) -> Option<Label> {
        self.nodes[label].dominator
    }

    /// Whether every path to `label` passes `dominator`.
    pub fn dominates(&self, dominator: Label, label: Label) -> bool {
        self.nodes[dominator].subtree.contains(&self.nodes[label].subtree.start)
    }

    /// The continuations that seldom run: those marked so, those that fail, all they dominate, and those
    /// that do nothing but jump to one of these.
    pub fn cold(&self, function: &Function) -> EntitySet<Label> {
        let mut cold = EntitySet::new();
        for &label in &self.order[1..] {
            let cont = &function.conts[label];
            let is_under_cold =
                self.dominator(label).is_some_and(|dominator| cold.contains(dominator));
            if cont.cold || is_under_cold || matches!(cont.exit, Exit::Fail(..) | Exit::Raise(_)) {
                cold.insert(label);
            }
        }
        for &label in self.order[1..].iter().rev() {
            let cont = &function.conts[label];
            if cont.body.is_empty() && matches!(cont.exit, Exit::Jump(to, _) if cold.contains(to)) {
                cold.insert(label);
            }
        }
        cold
    }

    /// A walk over the dominator tree. It comes to each continuation after all its predecessors,
    /// except those on edges that go back.
    pub fn walk(&self) -> &[Step] {
        &self.walk
    }

    /// The continuations in the order in which the [`walk`](Self::walk) enters them.
    pub fn preorder(&self) -> impl Iterator<Item = Label> {
        self.walk.iter().filter_map(|step| match step {
            Step::Enter(label) => Some(*label),
            Step::Leave => None,
        })
    }

    fn find_dominators(&mut self) {
        let (mut changed, mut passed, mut search) = (true, SecondaryMap::new(), 0);
        while std::mem::take(&mut changed) {
            for index in 1..self.order.len() {
                let label = self.order[index];
                let known =
                    |&from: &Label| from == Function::ENTRY || self.dominator(from).is_some();
                search += 1;
                let known = self.predecessors(label).iter().copied().filter(known);
                let dominator =
                    known.reduce(|a, b| self.common_dominator(a, b, &mut passed, search));
                changed |=
                    std::mem::replace(&mut self.nodes[label].dominator, dominator) != dominator;
            }
        }
    }

    /// What `search` has `passed` is known to lie under `a`, so a join of many ways climbs each edge once.
    fn common_dominator(
        &self,
        mut a: Label,
        mut b: Label,
        passed: &mut SecondaryMap<Label, usize>,
        search: usize,
    ) -> Label {
        while a != b && passed[b] != search {
            let later = if self.position(a) > self.position(b) { &mut a } else { &mut b };
            passed[*later] = search;
            *later = self.dominator(*later).expect("only the entry has no dominator");
        }
        a
    }

    fn plan_walk(&mut self) {
        let mut children = SecondaryMap::<Label, SmallVec<[Label; 2]>>::new();
        for &label in self.order.iter().rev() {
            self.dominator(label).into_iter().for_each(|parent| children[parent].push(label));
        }
        let mut pending = vec![(Function::ENTRY, false)];
        while let Some((label, entered)) = pending.pop() {
            if entered {
                self.nodes[label].subtree.end = self.walk.len();
                self.walk.push(Step::Leave);
            } else {
                self.nodes[label].subtree.start = self.walk.len();
                self.walk.push(Step::Enter(label));
                pending.push((label, true));
                pending.extend(children[label].iter().map(|&child| (child, false)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use cranelift_entity::EntityRef;

    use super::Graph;
    use crate::{Program, text};

    #[test]
    fn only_empty_detours_to_cold_code_are_cold() {
        let source = "
            fn main {
            k0:
              branch 1, k1, k2
            k1:
              write 1
              jump k4
            k2:
              jump k3
            k3:
              jump k4
            k4 cold:
              return 0
            }";
        let program = text::parse(source).unwrap();
        let main = &program.functions[Program::MAIN];
        let cold = Graph::of(main).cold(main);
        assert_eq!(Vec::from_iter(cold.iter().map(|label| label.index())), [2, 3, 4]);
    }
}
