//! What follows from some assumed conditions.
//!
//! The one way to see that a polynomial is not negative is that none of its terms is. Assumptions
//! are turned into substitutions that make this enough: from `x - y ≥ 0`, `x` becomes `y + t` for a
//! new `t ≥ 0`. An assumption that cannot be solved for a symbol is kept as a bound.

use std::cell::Cell;

use dashu_int::IBig;

use super::{Polynomial, Symbol};
use crate::Var;

/// A polynomial with more symbols than this, counted in every term, is not worked with.
const LARGEST_POLYNOMIAL: usize = 40;
const HIGHEST_DEGREE: usize = 5;

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Positive(Polynomial),
    NonZero(Polynomial),
}

impl Condition {
    pub(crate) fn polynomial(&self) -> &Polynomial {
        let (Condition::Positive(polynomial) | Condition::NonZero(polynomial)) = self;
        polynomial
    }
}

/// What holds with no assumptions, and how much work is still allowed.
pub(crate) struct Ground<'a> {
    pub(crate) is_nonnegative: &'a dyn Fn(Var) -> bool,
    pub(crate) fuel: Cell<u32>,
}

#[derive(Clone)]
pub(crate) struct Knowledge<'a> {
    ground: &'a Ground<'a>,
    /// To be applied in order.
    substitutions: Vec<(Symbol, Polynomial)>,
    /// These are not negative, and these are not 0. Both have the substitutions applied.
    bounds: Vec<Polynomial>,
    nonzero: Vec<Polynomial>,
}

impl<'a> Knowledge<'a> {
    pub(crate) fn new(ground: &'a Ground<'a>) -> Knowledge<'a> {
        Knowledge { ground, substitutions: Vec::new(), bounds: Vec::new(), nonzero: Vec::new() }
    }

    /// Pays for one step of work on `polynomial`, if that can be afforded.
    pub(crate) fn spend(&self, polynomial: &Polynomial) -> Option<()> {
        self.ground.fuel.set(self.ground.fuel.get().checked_sub(1)?);
        is_modest(polynomial).then_some(())
    }

    pub(crate) fn is_zero(&self, polynomial: &Polynomial) -> bool {
        self.normalise(polynomial).is_some_and(|normal| normal.is_zero())
    }

    pub(crate) fn is_nonnegative(&self, polynomial: &Polynomial) -> bool {
        self.normalise(polynomial).is_some_and(|normal| self.shows(&normal))
    }

    /// Whether a variable is not negative even without the assumptions.
    pub(crate) fn is_nonnegative_anyway(&self, var: Var) -> bool {
        (self.ground.is_nonnegative)(var)
    }

    pub(crate) fn is_positive(&self, polynomial: &Polynomial) -> bool {
        self.is_nonnegative(&less_one(polynomial))
    }

    /// The condition that a polynomial is not 0, as an inequality where its sign is known.
    pub(crate) fn nonzero(&self, polynomial: &Polynomial) -> Condition {
        [polynomial.clone(), -polynomial]
            .into_iter()
            .find(|signed| self.is_nonnegative(signed))
            .map_or_else(|| Condition::NonZero(polynomial.clone()), Condition::Positive)
    }

    /// What is known once `condition` is found to hold or not. None if that cannot be.
    pub(crate) fn assuming(&self, condition: &Condition, holds: bool) -> Option<Knowledge<'a>> {
        let mut more = self.clone();
        match (condition, holds) {
            (Condition::Positive(polynomial), true) => more.assume(&less_one(polynomial))?,
            (Condition::Positive(polynomial), false) => more.assume(&-polynomial)?,
            (Condition::NonZero(polynomial), true) => match self.nonzero(polynomial) {
                Condition::Positive(signed) => more.assume(&less_one(&signed))?,
                Condition::NonZero(_) => more.nonzero.extend(self.normalise(polynomial)),
            },
            (Condition::NonZero(polynomial), false) => {
                more.assume(polynomial)?;
                more.assume(&-polynomial)?;
            }
        }
        (!more.nonzero.iter().any(Polynomial::is_zero)).then_some(more)
    }

    /// Assumes that `polynomial` is not negative. Forgetting an assumption is always sound.
    fn assume(&mut self, polynomial: &Polynomial) -> Option<()> {
        let Some(bound) = self.normalise(polynomial).filter(|bound| !self.shows(bound)) else {
            return Some(());
        };
        if self.shows(&less_one(&-&bound)) {
            return None;
        }
        let solvable = |&symbol: &Symbol| match bound.coefficient(symbol).map(i8::try_from) {
            Some(Ok(1)) => true,
            Some(Ok(-1)) => !self.has_sign(symbol),
            _ => false,
        };
        let solved = bound.symbols().find(solvable);
        match solved {
            Some(symbol) => {
                // With `bound = c * symbol + rest` and `c * c = 1`, the symbol is `c * (slack - rest)`.
                let sign = Polynomial::constant(bound.coefficient(symbol)?.clone());
                let slack = Polynomial::from(Symbol::Slack(self.substitutions.len()));
                self.bounds.extend(self.has_sign(symbol).then(|| symbol.into()));
                self.substitute(symbol, &Polynomial::from(symbol) + &(&sign * &(&slack - &bound)));
            }
            None => self.bounds.push(bound),
        }
        self.settle_bounds()
    }

    /// A bound whose terms are all at most 0 makes each of them 0.
    fn settle_bounds(&mut self) -> Option<()> {
        while let Some(index) = self.bounds.iter().position(|bound| self.is_evident(&-bound)) {
            for (monomial, _) in self.bounds.swap_remove(index).terms() {
                match monomial[..] {
                    [] => return None,
                    [symbol] => self.substitute(symbol, Polynomial::default()),
                    _ => {}
                }
            }
        }
        Some(())
    }

    fn substitute(&mut self, symbol: Symbol, value: Polynomial) {
        for known in [&mut self.bounds, &mut self.nonzero] {
            known.iter_mut().for_each(|each| {
                *each = each.substitute(|other| (other == symbol).then_some(&value))
            });
            known.retain(is_modest);
        }
        self.substitutions.push((symbol, value));
    }

    fn normalise(&self, polynomial: &Polynomial) -> Option<Polynomial> {
        self.substitutions.iter().try_fold(polynomial.clone(), |so_far, (symbol, value)| {
            if so_far.symbols().all(|other| other != *symbol) {
                return Some(so_far);
            }
            is_modest(&so_far)
                .then(|| so_far.substitute(|other| (other == *symbol).then_some(value)))
                .filter(is_modest)
        })
    }

    fn shows(&self, normal: &Polynomial) -> bool {
        self.is_evident(normal)
            || self.bounds.iter().any(|bound| self.is_evident(&(normal - bound)))
    }

    fn is_evident(&self, normal: &Polynomial) -> bool {
        normal.terms().all(|(_, coefficient)| *coefficient > IBig::ZERO)
            && normal.symbols().all(|symbol| self.has_sign(symbol))
    }

    fn has_sign(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Var(var) => (self.ground.is_nonnegative)(var),
            Symbol::Slack(_) => true,
        }
    }
}

fn less_one(polynomial: &Polynomial) -> Polynomial {
    polynomial - &Polynomial::constant(1)
}

fn is_modest(polynomial: &Polynomial) -> bool {
    polynomial.symbols().count() <= LARGEST_POLYNOMIAL
        && polynomial.terms().all(|(monomial, n)| {
            monomial.len() <= HIGHEST_DEGREE && n.as_sign_words().1.len() <= 64
        })
}

#[cfg(test)]
mod tests {
    use cranelift_entity::EntityRef;

    use super::*;

    /// Assumes what is true at some point, and checks that all that follows is true there too.
    #[test]
    fn what_is_proved_is_true() {
        let mut random = fastrand::Rng::with_seed(7);
        let ground = Ground { is_nonnegative: &|var| var.index() < 2, fuel: Cell::new(0) };
        let mut proved = 0;
        for _ in 0..20_000 {
            let point =
                [random.i32(0..3), random.i32(0..3), random.i32(-2..3)].map(Polynomial::constant);
            let mut draw = || {
                let term = |_| {
                    let symbols = (0..[0, 1, 1, 1, 2][random.usize(..5)])
                        .map(|_| Symbol::Var(Var::new(random.usize(..3))));
                    let mut monomial: Vec<Symbol> = symbols.collect();
                    monomial.sort();
                    (monomial.into(), IBig::from(random.i32(-2..3)))
                };
                let polynomial: Polynomial = (0..3).map(term).collect();
                let value = polynomial.substitute(|symbol| match symbol {
                    Symbol::Var(var) => Some(&point[var.index()]),
                    Symbol::Slack(_) => None,
                });
                (polynomial, value.as_constant().unwrap())
            };
            let mut known = Knowledge::new(&ground);
            for turn in 0..4 {
                let (polynomial, value) = draw();
                known = match turn {
                    1 => known.assuming(&Condition::NonZero(polynomial), !value.is_zero()),
                    _ => known.assuming(&Condition::Positive(polynomial), value > IBig::ZERO),
                }
                .expect("the truth is not contradictory");
            }
            let (claim, value) = draw();
            assert!(!known.is_nonnegative(&claim) || value >= IBig::ZERO);
            assert!(!known.is_zero(&claim) || value.is_zero());
            proved += usize::from(known.is_nonnegative(&claim));
        }
        assert!(proved > 3000, "only {proved} claims were proved");
    }
}
