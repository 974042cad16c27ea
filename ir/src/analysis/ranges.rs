//! The interval of each variable, at its definition and at each use.
//!
//! This is the interval analysis of Cousot and Cousot, *Abstract Interpretation*. A round walks the
//! dominator tree, and narrows a variable wherever a branch has tested it. What comes back round a
//! loop is first assumed, then widened until the assumption holds, then narrowed again.

use cranelift_entity::{EntitySet, SecondaryMap};
use smallvec::SmallVec;

use super::sums::Sums;
use super::{Definitions, Graph, Interval, Step};
use crate::{Atom, Exit, Function, Label, Op, Prim, Var};

/// Flags and other small sets of values settle in this many rounds, without widening.
const EXACT_ROUNDS: usize = 2;
/// After this many rounds nothing is assumed of loops, which bounds the time on any program.
const MOST_ROUNDS: usize = 16;
const NARROWING_ROUNDS: usize = 2;
/// The bound on a sum reaches one loop further in with each round.
const DEEPEST_SUM: usize = 6;

type Intervals = SecondaryMap<Var, Interval>;

pub(crate) struct Ranges {
    defined: Intervals,
    /// The interval of each of a continuation's [atoms](crate::Cont::atoms).
    used: SecondaryMap<Label, Vec<Interval>>,
}

impl Ranges {
    pub(crate) fn of(function: &Function, graph: &Graph) -> Ranges {
        let definitions = Definitions::of(function);
        let round = |assumed: &Intervals| Round::run(function, graph, &definitions, assumed);
        let heads: Vec<Label> =
            graph.order().iter().copied().filter(|&label| graph.heads_cycle(label)).collect();
        let carried: Vec<Var> =
            heads.iter().flat_map(|&head| function.conts[head].params.clone()).collect();
        let is_reducible = heads.iter().all(|&head| {
            graph
                .predecessors(head)
                .iter()
                .all(|&from| !graph.goes_back(from, head) || graph.dominates(head, from))
        });

        let mut assumed = Intervals::with_default(Interval::EMPTY);
        let mut last = round(&assumed);
        for count in 1.. {
            if carried.iter().all(|&var| assumed[var].contains(last.returning[var])) {
                break;
            }
            for &var in &carried {
                assumed[var] = match count {
                    ..=EXACT_ROUNDS => assumed[var].join(last.returning[var]),
                    MOST_ROUNDS.. => Interval::ANY,
                    _ if assumed[var] == Interval::EMPTY => last.returning[var],
                    _ => assumed[var].widen(last.returning[var]),
                };
            }
            last = round(&assumed);
        }
        for _ in 0..NARROWING_ROUNDS {
            if carried.iter().all(|&var| assumed[var] == last.returning[var]) {
                break;
            }
            assumed = last.returning;
            last = round(&assumed);
        }
        // Last, what a loop only adds to is bounded by the number of turns.
        for _ in 0..DEEPEST_SUM {
            let sums = Sums::new(function, graph, &definitions, &last.ranges);
            let mut is_better = false;
            for &head in heads.iter().filter(|_| is_reducible) {
                for (index, &var) in function.conts[head].params.iter().enumerate() {
                    let returning = assumed[var].meet(last.returning[var]);
                    let total = last.ranges.defined[var]
                        .magnitude()
                        .is_none()
                        .then(|| sums.total(head, index));
                    let bound = total
                        .flatten()
                        .map(|total| Interval::apply(Prim::Add, &[last.arriving[var], total]));
                    assumed[var] = bound.map_or(returning, |bound| returning.meet(bound));
                    is_better |= bound.is_some_and(|bound| bound.magnitude().is_some());
                }
            }
            if !is_better {
                break;
            }
            last = round(&assumed);
        }
        last.ranges
    }

    /// The values that `atom` can have anywhere. Empty if its definition never runs.
    pub(crate) fn defined(&self, atom: Atom) -> Interval {
        interval(&self.defined, atom)
    }

    /// The values that each atom of `label` can have there. None if it never runs.
    pub(crate) fn used(&self, label: Label) -> &[Interval] {
        &self.used[label]
    }
}

fn interval(intervals: &Intervals, atom: Atom) -> Interval {
    match atom {
        Atom::Var(var) => intervals[var],
        Atom::Int(n) => Interval::exactly(n),
        Atom::Token(_) | Atom::Const(_) => Interval::ANY,
    }
}

struct Round<'a> {
    function: &'a Function,
    graph: &'a Graph,
    definitions: &'a Definitions<'a>,
    ranges: Ranges,
    /// What holds where the walk is.
    current: Intervals,
    /// What `current` said before each narrowing that is still in force.
    undo: Vec<(Var, Interval)>,
    /// What jumps pass to each parameter, along edges that go forward and edges that go back.
    arriving: Intervals,
    returning: Intervals,
    reached: EntitySet<Label>,
}

impl<'a> Round<'a> {
    fn run(
        function: &'a Function,
        graph: &'a Graph,
        definitions: &'a Definitions<'a>,
        assumed: &Intervals,
    ) -> Round<'a> {
        let empty = || Intervals::with_default(Interval::EMPTY);
        let mut round = Round {
            function,
            graph,
            definitions,
            ranges: Ranges { defined: empty(), used: SecondaryMap::new() },
            current: empty(),
            undo: Vec::new(),
            arriving: empty(),
            returning: empty(),
            reached: EntitySet::new(),
        };
        round.pass_anything(Function::ENTRY);
        let mut marks = Vec::new();
        for &step in graph.walk() {
            match step {
                Step::Enter(label) => {
                    marks.push(round.undo.len());
                    if round.may_run(label) {
                        round.cont(label, assumed);
                    }
                }
                Step::Leave => {
                    let mark = marks.pop().expect("every leave follows an enter");
                    for (var, before) in round.undo.drain(mark..).rev() {
                        round.current[var] = before;
                    }
                }
            }
        }
        round
    }

    /// A cycle with a second entry may be entered there first, and come here by an edge that the
    /// walk has yet to see.
    fn may_run(&self, label: Label) -> bool {
        let sideways =
            |&from: &Label| self.graph.goes_back(from, label) && !self.graph.dominates(label, from);
        self.reached.contains(label) || self.graph.predecessors(label).iter().any(sideways)
    }

    fn cont(&mut self, label: Label, assumed: &Intervals) {
        if let &[from] = self.graph.predecessors(label)
            && let Exit::Branch(condition, [then, _]) = self.function.conts[from].exit
        {
            self.assume(condition, label == then);
        }
        let cont = &self.function.conts[label];
        for &param in &cont.params {
            self.define(param, self.arriving[param].join(assumed[param]));
        }
        let mut used = Vec::new();
        for inst in &cont.body {
            let args: SmallVec<[Interval; 3]> = inst.args.iter().map(|&arg| self.at(arg)).collect();
            match (inst.result, inst.op) {
                (Some(result), Op::Prim(prim)) => self.define(result, Interval::apply(prim, &args)),
                (Some(result), _) => self.define(result, Interval::ANY),
                (None, _) => {}
            }
            used.extend(args);
        }
        used.extend(cont.exit.atoms().iter().map(|&atom| self.at(atom)));
        self.ranges.used[label] = used;
        self.exit(label, &cont.exit);
    }

    fn exit(&mut self, label: Label, exit: &Exit) {
        match exit {
            Exit::Jump(target, args) => {
                self.reached.insert(*target);
                let goes_back = self.graph.goes_back(label, *target);
                for (&param, &arg) in self.function.conts[*target].params.iter().zip(args) {
                    let passed = self.at(arg);
                    let edges = if goes_back { &mut self.returning } else { &mut self.arriving };
                    edges[param] = edges[param].join(passed);
                }
            }
            Exit::Branch(condition, targets) => {
                for (&target, holds) in targets.iter().zip([true, false]) {
                    let condition = self.at(*condition);
                    if condition != Interval::EMPTY && condition.truth() != Some(!holds) {
                        self.reached.insert(target);
                    }
                }
            }
            _ => exit.targets().iter().for_each(|&target| self.pass_anything(target)),
        }
    }

    fn pass_anything(&mut self, target: Label) {
        self.reached.insert(target);
        for &param in &self.function.conts[target].params {
            self.arriving[param] = Interval::ANY;
        }
    }

    fn at(&self, atom: Atom) -> Interval {
        interval(&self.current, atom)
    }

    fn define(&mut self, var: Var, interval: Interval) {
        let interval = interval.meet(Interval::of_fact(self.function.vars[var]));
        self.ranges.defined[var] = interval;
        self.current[var] = interval;
    }

    fn assume(&mut self, condition: Atom, holds: bool) {
        let zero = Interval::exactly(0);
        self.narrow(condition, if holds { self.at(condition).without(zero) } else { zero });
        match (self.definitions.prim(condition), holds) {
            (Some((Prim::Lt, &[a, b])), true) => self.order(a, b, 1),
            (Some((Prim::Lt, &[a, b])), false) => self.order(b, a, 0),
            (Some((Prim::Below, &[a, b])), true) => {
                self.order(Atom::Int(0), a, 0);
                self.order(a, b, 1);
            }
            (Some((Prim::Eq, &[a, b])), true) => {
                self.order(a, b, 0);
                self.order(b, a, 0);
            }
            (Some((Prim::Eq, &[a, b])), false) => {
                self.narrow(a, self.at(a).without(self.at(b)));
                self.narrow(b, self.at(b).without(self.at(a)));
            }
            (Some((Prim::Fits, &[a, Atom::Int(bits)])), true) => {
                self.narrow(a, Interval::of_bits(bits));
            }
            (
                Some((Prim::BothSmall | Prim::AddFits | Prim::SubFits | Prim::MulFits, args)),
                true,
            ) => {
                args.iter().for_each(|&arg| self.narrow(arg, Interval::of_bits(Atom::SMALL_BITS)));
            }
            _ => {}
        }
    }

    /// Assumes `lesser + gap ≤ greater`.
    fn order(&mut self, lesser: Atom, greater: Atom, gap: i128) {
        self.narrow(lesser, self.at(greater).below(gap));
        self.narrow(greater, self.at(lesser).above(gap));
    }

    fn narrow(&mut self, atom: Atom, bound: Interval) {
        if let Atom::Var(var) = atom {
            self.undo.push((var, self.current[var]));
            self.current[var] = self.current[var].meet(bound);
        }
    }
}
