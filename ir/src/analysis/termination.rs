//! Proves that a function's loops end, by finding in each a counter that nears a fixed bound.
//!
//! This covers primitive recursion and bounded search. What it cannot prove is taken not to end.

use super::{Definitions, Graph};
use crate::{Atom, Exit, Function, Label, Prim};

pub(super) fn loops_end(function: &Function, graph: &Graph) -> bool {
    let definitions = Definitions::of(function);
    let mut headers = graph.order().iter().filter(|&&label| graph.heads_cycle(label));
    headers.all(|&header| {
        let prover = Prover { function, graph, definitions: &definitions, header };
        let latches =
            || graph.predecessors(header).iter().filter(|&&from| graph.goes_back(from, header));
        let counts =
            |index, direction| latches().all(|&latch| prover.advances(latch, index, direction));
        latches().all(|&latch| graph.dominates(header, latch))
            && (0..function.conts[header].params.len())
                .any(|index| counts(index, Direction::Up) || counts(index, Direction::Down))
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Up,
    Down,
}

struct Prover<'a> {
    function: &'a Function,
    graph: &'a Graph,
    definitions: &'a Definitions<'a>,
    header: Label,
}

impl Prover<'_> {
    /// Whether going round through `latch` moves a parameter that has been tested against a bound.
    fn advances(&self, latch: Label, index: usize, direction: Direction) -> bool {
        let counter = Atom::Var(self.function.conts[self.header].params[index]);
        let next = self.function.conts[latch].exit.atoms()[index];
        let mut tests = self.tests(latch);
        match (self.definitions.prim(next), direction) {
            (Some((Prim::Add, &[from, Atom::Int(1..)])), Direction::Up)
            | (Some((Prim::Sub, &[from, Atom::Int(1..)])), Direction::Down) => {
                from == counter
                    && tests
                        .any(|(test, holds)| self.bounds(test, holds, counter) == Some(direction))
            }
            // This leaves a number that is not negative, and lowers any that is not 0.
            (Some((Prim::Monus, &[from, Atom::Int(1..)])), Direction::Down) => {
                from == counter
                    && tests.any(|(test, holds)| holds && (test == counter || test == next))
            }
            _ => false,
        }
    }

    /// The conditions that every path from the header to `latch` has tested, with their outcomes.
    fn tests(&self, latch: Label) -> impl Iterator<Item = (Atom, bool)> {
        let path = std::iter::successors(Some(latch), |&label| self.graph.dominator(label));
        path.take_while(|&label| label != self.header).filter_map(|label| {
            match self.function.conts[self.graph.predecessors(label)[0]].exit {
                Exit::Branch(test, [then, _]) => Some((test, label == then)),
                _ => None,
            }
        })
    }

    /// The direction in which a test keeps `counter` from going for ever.
    fn bounds(&self, test: Atom, holds: bool, counter: Atom) -> Option<Direction> {
        let (Prim::Lt, &[a, b]) = self.definitions.prim(test)? else { return None };
        let (lower, upper) = if holds { (a, b) } else { (b, a) };
        let is_fixed = |bound| {
            self.definitions.home(bound).is_none_or(|home| !self.graph.dominates(self.header, home))
        };
        if lower == counter && is_fixed(upper) {
            Some(Direction::Up)
        } else {
            (upper == counter && is_fixed(lower)).then_some(Direction::Down)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Program, text};

    fn ends(test: &str, step: &str) -> bool {
        let source = format!(
            "fn f {{ start(n): jump top(n, n)  top(i, j): {test}
             body: {step}  jump top(next, other)  done: return 0 }}"
        );
        let function = &text::parse(&source).unwrap().functions[Program::MAIN];
        loops_end(function, &Graph::of(function))
    }

    #[test]
    fn a_counter_must_near_a_fixed_bound() {
        let (up, down) = ("next = add i, 1  other = add j, 1", "next = sub i, 2  other = add j, 1");
        assert!(ends("t = lt i, n  branch t, body, done", up));
        assert!(ends("t = lt 5, i  branch t, done, body", up));
        assert!(ends("t = lt 5, i  branch t, body, done", down));
        assert!(ends("branch i, body, done", "next = monus i, 1  other = add j, 1"));
        assert!(!ends("t = lt i, n  branch t, body, done", down));
        assert!(!ends("t = lt i, n  branch t, done, body", up));
        assert!(!ends("t = lt i, j  branch t, body, done", up));
        assert!(!ends("branch i, body, done", down));
        assert!(!ends("t = lt i, n  branch t, body, done", "next = add i, 0  other = add j, 1"));
    }
}
