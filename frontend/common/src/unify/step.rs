//! Unification as textbooks show it, one equation at a time.
//!
//! The caller keeps the list of equations, for books differ on whether those of a split join its
//! front or its end.

use super::{Conflict, Equation, Term, Terms};

/// What becomes of an equation, once the substitution so far is applied to it.
pub enum Step {
    /// The sides are equal already.
    Same,
    /// The substitution now has this too. Of two unknowns, the left is bound.
    Bind {
        /// What is bound.
        unknown: Term,
        /// What it stands for from now on.
        value: Term,
    },
    /// These equations between the arguments are to take its place.
    Split(Vec<Equation>),
    /// There is no solution.
    Fail(Conflict),
}

impl<C: PartialEq> Terms<C> {
    /// Takes one step towards solving an equation.
    pub fn step(&mut self, equation: Equation) -> Step {
        if self.is_same(equation) {
            return Step::Same;
        }
        match (self.binding(equation), self.split(equation)) {
            (Some((unknown, value)), _) if self.unknowns(value).contains(&unknown) => {
                Step::Fail(Conflict::Occurs)
            }
            (Some((unknown, value)), _) => {
                self.link(unknown, value);
                Step::Bind { unknown, value }
            }
            (None, Some(parts)) => Step::Split(parts.collect()),
            (None, None) => Step::Fail(Conflict::Clash),
        }
    }

    /// Links the parts that prove equal, so that they are never compared again.
    fn is_same(&self, equation: Equation) -> bool {
        enum Task {
            Compare(Equation),
            Link(Equation),
        }
        let mut tasks = vec![Task::Compare(equation)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Compare(equation) if self.is_linked(equation) => {}
                Task::Compare(equation) => {
                    let Some(parts) = self.split(equation) else { return false };
                    tasks.push(Task::Link(equation));
                    tasks.extend(parts.map(Task::Compare));
                }
                Task::Link(Equation { left, right }) => self.link(left, right),
            }
        }
        true
    }
}
