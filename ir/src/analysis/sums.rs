//! Bounds a variable that a loop adds to, by the number of turns that the loop can take.
//!
//! Intervals alone lose such a variable, since nothing compares it. But if a counter runs up to 1000,
//! and each turn adds at most 9 to a sum, then the sum gains at most 9000. Assumes that every cycle has
//! one entry.

use std::cell::Cell;

use super::{Definitions, Graph, Interval, Ranges};
use crate::{Atom, Exit, Function, Label, Prim, Var};

/// How many definitions are followed for one variable.
const FUEL: u32 = 2000;

pub(super) struct Sums<'a> {
    function: &'a Function,
    graph: &'a Graph,
    definitions: &'a Definitions<'a>,
    ranges: &'a Ranges,
    fuel: Cell<u32>,
}

impl<'a> Sums<'a> {
    pub(super) fn new(
        function: &'a Function,
        graph: &'a Graph,
        definitions: &'a Definitions<'a>,
        ranges: &'a Ranges,
    ) -> Sums<'a> {
        Sums { function, graph, definitions, ranges, fuel: Cell::new(0) }
    }

    /// How far the parameter at `index` of a loop's header can get from the value that it enters with.
    pub(super) fn total(&self, header: Label, index: usize) -> Option<Interval> {
        self.fuel.set(FUEL);
        self.over_all_turns(header, index)
    }

    fn over_all_turns(&self, header: Label, index: usize) -> Option<Interval> {
        let step = self.step(header, index)?;
        let counters = 0..self.function.conts[header].params.len();
        let turns = counters.filter_map(|counter| self.most_turns(header, counter)).min()?;
        // A loop whose way back is never taken has an empty step, and adds 0.
        let none = Interval::exactly(0);
        Some(none.join(Interval::apply(Prim::Mul, &[step, Interval::exactly(turns)])))
    }

    /// How often the loop can go round, if the parameter at `index` tells.
    fn most_turns(&self, header: Label, index: usize) -> Option<i64> {
        let counter = self.function.conts[header].params[index];
        let size = self.ranges.defined(counter.into()).magnitude()?;
        let divides = |(from, next): (Label, Atom)| {
            matches!(self.definitions.prim(next), Some((Prim::Quot, &[dividend, Atom::Int(2..)])) if dividend == counter.into())
                && self.is_nonzero_at(from, counter)
        };
        if self.passed(header, index, true)?.into_iter().all(divides) {
            return Some(Atom::SMALL_BITS + 1);
        }
        let moves = self.step(header, index)?.truth() == Some(true);
        size.checked_mul(2).filter(|turns| moves && Atom::SMALL.contains(turns))
    }

    /// Whether some use that dominates `label` has `var` as not 0.
    fn is_nonzero_at(&self, label: Label, var: Var) -> bool {
        let home = self.definitions.home(var.into());
        let dominators = std::iter::successors(Some(label), |&label| self.graph.dominator(label));
        dominators.take_while(|&label| Some(label) != home).any(|label| {
            let mut uses = self.function.conts[label].atoms().zip(self.ranges.used(label));
            uses.any(|(atom, interval)| atom == var.into() && interval.truth() == Some(true))
        })
    }

    /// What one turn adds.
    fn step(&self, header: Label, index: usize) -> Option<Interval> {
        let base = self.function.conts[header].params[index];
        self.distance_of_all(self.passed(header, index, true)?, base)
    }

    /// The values that jumps pass at `index` of `label`: those that go back, or the others. None unless
    /// only jumps lead there.
    fn passed(&self, label: Label, index: usize, back: bool) -> Option<Vec<(Label, Atom)>> {
        let sources = self.graph.predecessors(label).iter().copied();
        let passed = |from: Label| match &self.function.conts[from].exit {
            Exit::Jump(_, args) => Some((from, args[index])),
            _ => None,
        };
        sources.filter(|&from| self.graph.goes_back(from, label) == back).map(passed).collect()
    }

    fn distance_of_all(&self, values: Vec<(Label, Atom)>, base: Var) -> Option<Interval> {
        let distances: Option<Vec<Interval>> =
            values.iter().map(|&(_, value)| self.distance(value, base)).collect();
        distances?.into_iter().reduce(Interval::join)
    }

    /// What `value` is, less `base`, within one turn of the loop that `base` is a parameter of.
    fn distance(&self, value: Atom, base: Var) -> Option<Interval> {
        if value == base.into() {
            return Some(Interval::exactly(0));
        }
        self.fuel.set(self.fuel.get().checked_sub(1)?);
        let (home, header) = (self.definitions.home(value)?, self.definitions.home(base.into())?);
        self.graph.dominates(header, home).then_some(())?;
        let moved = |prim, from, by| {
            Some(Interval::apply(prim, &[self.distance(from, base)?, self.ranges.defined(by)]))
        };
        match self.definitions.prim(value) {
            Some((Prim::Add, &[a, b])) => moved(Prim::Add, a, b).or_else(|| moved(Prim::Add, b, a)),
            Some((Prim::Sub, &[a, b])) => moved(Prim::Sub, a, b),
            _ if home == header => None,
            _ => {
                let index =
                    self.function.conts[home].params.iter().position(|&it| value == it.into())?;
                let entering = self.distance_of_all(self.passed(home, index, false)?, base)?;
                if !self.graph.heads_cycle(home) {
                    return Some(entering);
                }
                Some(Interval::apply(Prim::Add, &[entering, self.over_all_turns(home, index)?]))
            }
        }
    }
}
