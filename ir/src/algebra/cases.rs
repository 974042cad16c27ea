//! A value that is a different polynomial in different cases.
//!
//! Every operation drops the cases that cannot arise, and merges two when one's polynomial is right
//! for the other too: "0 if n is 0, else n · x" is just `n · x`. It gives `None` if it is too hard.

use std::rc::Rc;

use super::{Condition, Knowledge, Polynomial, Symbol};
use crate::Var;

const MOST_CASES: usize = 32;

#[derive(Clone, Debug)]
pub(crate) enum Cases {
    Value(Polynomial),
    If(Rc<(Condition, Cases, Cases)>),
}

/// Works out one case, from what is known in it.
type Then<'a> = &'a dyn Fn(&Knowledge) -> Option<Cases>;

impl Cases {
    pub(crate) fn constant(n: i64) -> Cases {
        Cases::Value(Polynomial::constant(n))
    }

    /// `yes` where `condition` holds, and `no` elsewhere.
    pub(crate) fn test(
        condition: &Condition,
        known: &Knowledge,
        yes: Then,
        no: Then,
    ) -> Option<Cases> {
        known.spend(condition.polynomial())?;
        let condition = &match condition {
            Condition::NonZero(value) => known.nonzero(value),
            positive => positive.clone(),
        };
        match (known.assuming(condition, true), known.assuming(condition, false)) {
            (Some(if_so), Some(if_not)) => {
                let (yes, no) = (yes(&if_so)?, no(&if_not)?);
                if yes.equals(&no, &if_not) {
                    Some(yes)
                } else if yes.equals(&no, &if_so) {
                    Some(no)
                } else {
                    Some(Cases::If(Rc::new((condition.clone(), yes, no))))
                        .filter(|both| both.count() <= MOST_CASES)
                }
            }
            (Some(if_so), None) => yes(&if_so),
            (None, if_not) => no(if_not.as_ref().unwrap_or(known)),
        }
    }

    /// 1 where `condition` holds, and 0 elsewhere.
    pub(crate) fn truth(condition: &Condition, known: &Knowledge) -> Option<Cases> {
        Cases::test(condition, known, &|_| Some(Cases::constant(1)), &|_| Some(Cases::constant(0)))
    }

    /// `yes` where this value is not 0, and `no` where it is.
    pub(crate) fn select(&self, yes: &Cases, no: &Cases, known: &Knowledge) -> Option<Cases> {
        self.and_then(known, &|value, known| {
            Cases::test(
                &Condition::NonZero(value.clone()),
                known,
                &|known| yes.given(known),
                &|known| no.given(known),
            )
        })
    }

    /// `value`, or 0 if that is negative.
    pub(crate) fn at_least_zero(value: &Polynomial, known: &Knowledge) -> Option<Cases> {
        let positive = Condition::Positive(value.clone());
        Cases::test(&positive, known, &|_| Some(Cases::Value(value.clone())), &|_| {
            Some(Cases::constant(0))
        })
    }

    /// Replaces the polynomial of each case by what `next` makes of it.
    pub(crate) fn and_then(
        &self,
        known: &Knowledge,
        next: &dyn Fn(&Polynomial, &Knowledge) -> Option<Cases>,
    ) -> Option<Cases> {
        match self {
            Cases::Value(value) => known.spend(value).and_then(|()| next(value, known)),
            Cases::If(split) => {
                let (condition, yes, no) = &**split;
                Cases::test(condition, known, &|known| yes.and_then(known, next), &|known| {
                    no.and_then(known, next)
                })
            }
        }
    }

    /// The same for each pair of cases of two values.
    pub(crate) fn combine(
        &self,
        other: &Cases,
        known: &Knowledge,
        next: &dyn Fn(&Polynomial, &Polynomial, &Knowledge) -> Option<Cases>,
    ) -> Option<Cases> {
        self.and_then(known, &|a, known| other.and_then(known, &|b, known| next(a, b, known)))
    }

    pub(crate) fn minus(&self, other: &Cases, known: &Knowledge) -> Option<Cases> {
        self.combine(other, known, &|a, b, _| Some(Cases::Value(a - b)))
    }

    /// This value, simplified by what is known.
    pub(crate) fn given(&self, known: &Knowledge) -> Option<Cases> {
        self.and_then(known, &|value, _| Some(Cases::Value(value.clone())))
    }

    /// This value, with others put in for some variables, all at once.
    pub(crate) fn substitute(&self, values: &[(Var, Cases)], known: &Knowledge) -> Option<Cases> {
        match self {
            Cases::Value(value) => {
                expand(value, values, &[], known, &|value, _| Some(Cases::Value(value.clone())))
            }
            Cases::If(split) => {
                let (condition, yes, no) = &**split;
                expand(condition.polynomial(), values, &[], known, &|tested, known| {
                    let condition = match condition {
                        Condition::Positive(_) => Condition::Positive(tested.clone()),
                        Condition::NonZero(_) => Condition::NonZero(tested.clone()),
                    };
                    Cases::test(
                        &condition,
                        known,
                        &|known| yes.substitute(values, known),
                        &|known| no.substitute(values, known),
                    )
                })
            }
        }
    }

    /// Whether `holds` is true of every case that can arise.
    pub(crate) fn all(
        &self,
        known: &Knowledge,
        holds: &dyn Fn(&Polynomial, &Knowledge) -> bool,
    ) -> bool {
        match self {
            Cases::Value(value) => known.spend(value).is_some() && holds(value, known),
            Cases::If(split) => {
                let (condition, yes, no) = &**split;
                let side = |cases: &Cases, outcome| {
                    known.assuming(condition, outcome).is_none_or(|known| cases.all(&known, holds))
                };
                known.spend(condition.polynomial()).is_some() && side(yes, true) && side(no, false)
            }
        }
    }

    pub(crate) fn equals(&self, other: &Cases, known: &Knowledge) -> bool {
        self.all(known, &|a, known| other.all(known, &|b, known| a == b || known.is_zero(&(a - b))))
    }

    /// The conditions that it tests, outermost first.
    pub(crate) fn conditions(&self) -> Vec<&Condition> {
        match self {
            Cases::Value(_) => Vec::new(),
            Cases::If(split) => {
                [vec![&split.0], split.1.conditions(), split.2.conditions()].concat()
            }
        }
    }

    /// The variables that it mentions, perhaps several times each.
    pub(crate) fn vars(&self) -> Vec<Var> {
        match self {
            Cases::Value(value) => value.vars().collect(),
            Cases::If(split) => {
                split.0.polynomial().vars().chain(split.1.vars()).chain(split.2.vars()).collect()
            }
        }
    }

    fn count(&self) -> usize {
        match self {
            Cases::Value(_) => 1,
            Cases::If(split) => split.1.count() + split.2.count(),
        }
    }
}

impl From<Var> for Cases {
    fn from(var: Var) -> Cases {
        Cases::Value(var.into())
    }
}

/// Chooses a case of each of `values` that `polynomial` mentions, and gives `next` the result.
fn expand(
    polynomial: &Polynomial,
    values: &[(Var, Cases)],
    chosen: &[(Symbol, Polynomial)],
    known: &Knowledge,
    next: &dyn Fn(&Polynomial, &Knowledge) -> Option<Cases>,
) -> Option<Cases> {
    match values {
        [] => {
            let value = |symbol| {
                chosen.iter().find(|(replaced, _)| *replaced == symbol).map(|(_, value)| value)
            };
            next(&polynomial.substitute(value), known)
        }
        [(var, _), rest @ ..] if polynomial.vars().all(|other| other != *var) => {
            expand(polynomial, rest, chosen, known, next)
        }
        [(var, cases), rest @ ..] => cases.and_then(known, &|value, known| {
            expand(
                polynomial,
                rest,
                &[chosen, &[(Symbol::Var(*var), value.clone())]].concat(),
                known,
                next,
            )
        }),
    }
}
