//! Unification in near-linear time, after Huet.
//!
//! An occurs check at each binding walks the same terms again and again, which is quadratic. So the
//! equations are solved as if infinite terms were allowed, and one search for a cycle follows.

use super::{Conflict, Equation, Term, Terms};

impl<C: PartialEq> Terms<C> {
    /// Extends the substitution to a most general unifier of all the equations.
    ///
    /// Failing that, gives the index of the first that conflicts with those before it. Exactly those
    /// are then solved, so its two sides can be shown as they were.
    pub fn unify(&mut self, equations: &[Equation]) -> Result<(), (usize, Conflict)> {
        if self.all_or_none(equations).is_ok() {
            return Ok(());
        }
        let mut suspects = 0..equations.len();
        while suspects.len() > 1 {
            let middle = suspects.start.midpoint(suspects.end);
            match self.all_or_none(&equations[suspects.start..middle]) {
                Ok(()) => suspects.start = middle,
                Err(_) => suspects.end = middle,
            }
        }
        let first = suspects.start;
        self.all_or_none(&equations[suspects]).map_err(|conflict| (first, conflict))
    }

    fn all_or_none(&mut self, equations: &[Equation]) -> Result<(), Conflict> {
        let before = self.links.clone();
        self.merge(equations)
            .and_then(|()| self.check_finite())
            .inspect_err(|_| self.links = before)
    }

    /// Two terms are linked before their arguments are, so no pair is split twice, even on a cycle.
    fn merge(&self, equations: &[Equation]) -> Result<(), Conflict> {
        let mut pending: Vec<Equation> = equations.iter().rev().copied().collect();
        while let Some(equation) = pending.pop() {
            if let Some((unknown, value)) = self.binding(equation) {
                self.link(unknown, value);
            } else if !self.is_linked(equation) {
                pending.extend(self.split(equation).ok_or(Conflict::Clash)?);
                self.link(equation.left, equation.right);
            }
        }
        Ok(())
    }

    /// Takes away terms that nothing contains, for as long as there are any. A cycle would remain.
    fn check_finite(&self) -> Result<(), Conflict> {
        let roots = || (0..self.nodes.len()).map(Term).filter(|&term| self.root(term) == term);
        let parts = |term| self.arguments(term).iter().map(|&part| self.root(part));
        let mut uses = vec![0usize; self.nodes.len()];
        roots().flat_map(parts).for_each(|part| uses[part.0] += 1);
        let mut unused: Vec<Term> = roots().filter(|term| uses[term.0] == 0).collect();
        while let Some(term) = unused.pop() {
            for part in parts(term) {
                uses[part.0] -= 1;
                if uses[part.0] == 0 {
                    unused.push(part);
                }
            }
        }
        if uses.iter().all(|&count| count == 0) { Ok(()) } else { Err(Conflict::Occurs) }
    }
}
