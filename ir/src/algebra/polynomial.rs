//! Polynomials with integer coefficients.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::IBig;
use smallvec::SmallVec;

use crate::Var;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Symbol {
    Var(Var),
    /// The amount, never negative, by which an assumed inequality holds.
    Slack(usize),
}

/// A product of symbols, sorted.
pub(crate) type Monomial = SmallVec<[Symbol; 2]>;

/// No coefficient is 0, so equal polynomials are equal as data.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Polynomial(BTreeMap<Monomial, IBig>);

impl Polynomial {
    pub(crate) fn constant(n: impl Into<IBig>) -> Polynomial {
        Polynomial::from_iter([(Monomial::new(), n.into())])
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = (&Monomial, &IBig)> {
        self.0.iter()
    }

    pub(crate) fn as_constant(&self) -> Option<IBig> {
        self.0.keys().all(Monomial::is_empty).then(|| self.0.values().sum())
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.0.keys().flatten().copied()
    }

    /// The variables that it mentions, perhaps several times each.
    pub(crate) fn vars(&self) -> impl Iterator<Item = Var> {
        self.symbols()
            .filter_map(|symbol| if let Symbol::Var(var) = symbol { Some(var) } else { None })
    }

    /// The coefficient of `symbol`, if its only term is a constant times it.
    pub(crate) fn coefficient(&self, symbol: Symbol) -> Option<&IBig> {
        let is_alone = self.symbols().filter(|&other| other == symbol).count() == 1;
        self.0.get(&[symbol][..]).filter(|_| is_alone)
    }

    /// Puts in a polynomial for each symbol that `value` has one for, all at once.
    pub(crate) fn substitute<'a>(
        &self,
        value: impl Fn(Symbol) -> Option<&'a Polynomial>,
    ) -> Polynomial {
        let term = |(monomial, coefficient): (&Monomial, &IBig)| {
            let kept = monomial.iter().copied().filter(|&symbol| value(symbol).is_none()).collect();
            let factors = monomial.iter().filter_map(|&symbol| value(symbol));
            factors
                .fold(Polynomial::from_iter([(kept, coefficient.clone())]), |product, factor| {
                    &product * factor
                })
                .0
        };
        self.terms().flat_map(term).collect()
    }
}

impl From<Symbol> for Polynomial {
    fn from(symbol: Symbol) -> Polynomial {
        Polynomial::from_iter([(Monomial::from_slice(&[symbol]), IBig::ONE)])
    }
}

impl From<Var> for Polynomial {
    fn from(var: Var) -> Polynomial {
        Symbol::Var(var).into()
    }
}

impl FromIterator<(Monomial, IBig)> for Polynomial {
    fn from_iter<Terms: IntoIterator<Item = (Monomial, IBig)>>(terms: Terms) -> Polynomial {
        let mut sum = BTreeMap::<Monomial, IBig>::new();
        for (monomial, coefficient) in terms {
            *sum.entry(monomial).or_default() += coefficient;
        }
        sum.retain(|_, coefficient| !coefficient.is_zero());
        Polynomial(sum)
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: &Polynomial) -> Polynomial {
        self.terms()
            .chain(other.terms())
            .map(|(monomial, n)| (monomial.clone(), n.clone()))
            .collect()
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        self.terms().map(|(monomial, n)| (monomial.clone(), -n)).collect()
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: &Polynomial) -> Polynomial {
        self + &-other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: &Polynomial) -> Polynomial {
        let pairs = self.terms().flat_map(|left| other.terms().map(move |right| (left, right)));
        let product = |((a, m), (b, n)): ((&Monomial, &IBig), (&Monomial, &IBig))| {
            let mut monomial: Monomial = a.iter().chain(b).copied().collect();
            monomial.sort_unstable();
            (monomial, m * n)
        };
        pairs.map(product).collect()
    }
}
