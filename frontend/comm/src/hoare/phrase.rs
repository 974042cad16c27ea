//! Terms and formulas, written at once in SMT-LIB and in the notation of annotations.

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use crate::ast::Logic;
use crate::ast::{Operator, Relation};
use kleene_common::proof::Claim;

/// SMT-LIB's own division is Euclidean, and the solvers' own `^` makes them give up.
pub(super) const DIVISION: &str = "\
(define-fun div_ ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))
(define-fun mod_ ((a Int) (b Int)) Int (ite (>= a 0) (mod a b) (- (mod (- a) b))))
";
pub(super) const POWER: &str =
    "(define-fun-rec pow_ ((a Int) (n Int)) Int (ite (<= n 0) 1 (* a (pow_ a (- n 1)))))\n";
/// A literal exponent up to this becomes a product.
const LARGEST_PRODUCT: usize = 16;

/// How tightly a phrase holds together, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Quantifier,
    Iff,
    Implies,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Whole,
}

#[derive(Clone)]
pub(super) struct Phrase {
    pub(super) smt: String,
    shown: String,
    binding: Binding,
    /// What must hold for a term to be defined. A formula always is.
    needs: Vec<Phrase>,
}

impl Phrase {
    fn new(smt: String, shown: String, binding: Binding) -> Phrase {
        Phrase { smt, shown, binding, needs: Vec::new() }
    }

    pub(super) fn constant(smt: impl ToString, shown: impl ToString) -> Phrase {
        Phrase::new(smt.to_string(), shown.to_string(), Binding::Whole)
    }

    pub(super) fn of_fact(Claim { smt, shown, is_loose }: &Claim) -> Phrase {
        Phrase::new(
            smt.clone(),
            shown.clone(),
            if *is_loose { Binding::Quantifier } else { Binding::And },
        )
    }

    pub(super) fn truth(holds: bool) -> Phrase {
        Phrase::constant(holds, holds)
    }

    pub(super) fn numeral(n: &IBig) -> Phrase {
        let size = Phrase::constant(n.unsigned_abs(), n.unsigned_abs());
        if *n < IBig::ZERO { size.negated() } else { size }
    }

    pub(super) fn negated(self) -> Phrase {
        let (smt, shown) =
            (format!("(- {})", self.smt), format!("-{}", self.tighter_than(Binding::Sign)));
        Phrase { needs: self.needs, ..Phrase::new(smt, shown, Binding::Sign) }
    }

    /// Operations of one precedence, grouped to the left.
    pub(super) fn chain(self, links: Vec<(Operator, Phrase)>) -> Phrase {
        let binding = if links[0].0.is_additive() { Binding::Sum } else { Binding::Product };
        let opening = |(operator, _): &(Operator, Phrase)| match operator {
            Operator::Divide => "(div_ ".to_owned(),
            Operator::Remainder => "(mod_ ".to_owned(),
            _ => format!("({} ", operator.symbol()),
        };
        let smt = String::from_iter(links.iter().rev().map(opening)) + &self.smt;
        let shown =
            if self.binding == binding { self.shown.clone() } else { self.tighter_than(binding) };
        let mut whole = Phrase { smt, shown, binding, needs: self.needs };
        for (operator, mut operand) in links {
            whole.smt += &format!(" {})", operand.smt);
            whole.shown += &format!(" {} {}", operator.symbol(), operand.tighter_than(binding));
            whole.needs.append(&mut operand.needs);
            whole.needs.extend(operator.divides().then(|| operand.nonzero()).flatten());
        }
        whole
    }

    /// The formula that this term is not 0, unless it is such a numeral.
    pub(super) fn nonzero(&self) -> Option<Phrase> {
        let is_plain = self.shown.parse::<IBig>().is_ok_and(|n| !n.is_zero());
        (!is_plain)
            .then(|| self.clone().total().compare(Relation::Unequal, Phrase::numeral(&IBig::ZERO)))
    }

    /// Tells too whether it needs [`POWER`].
    pub(super) fn power(self, exponent: Phrase) -> (Phrase, bool) {
        let shown = format!(
            "{} ^ {}",
            self.tighter_than(Binding::Power),
            exponent.tighter_than(Binding::Product)
        );
        let factors =
            exponent.smt.parse().ok().filter(|&factors: &usize| factors <= LARGEST_PRODUCT);
        let smt = match factors {
            Some(factors) => {
                format!("(let ((base_ {})) (* 1 1{}))", self.smt, " base_".repeat(factors))
            }
            None => format!("(pow_ {} {})", self.smt, exponent.smt),
        };
        let is_natural =
            exponent.clone().total().compare(Relation::AtLeast, Phrase::numeral(&IBig::ZERO));
        let needs =
            [self.needs, exponent.needs, Vec::from_iter(factors.is_none().then_some(is_natural))];
        (Phrase { smt, shown, binding: Binding::Power, needs: needs.concat() }, factors.is_none())
    }

    pub(super) fn call(function: &str, name: &str, args: Vec<Phrase>) -> Phrase {
        let smt = String::from_iter(args.iter().map(|arg| format!(" {}", arg.smt)));
        let shown = args.iter().map(|arg| &*arg.shown).collect::<Vec<_>>().join(", ");
        let needs = args.into_iter().flat_map(|arg| arg.needs).collect();
        Phrase {
            needs,
            ..Phrase::constant(format!("({function}{smt})"), format!("{name}({shown})"))
        }
    }

    /// The term that this formula chooses, which needs only the branch that it takes.
    pub(super) fn choose(self, then: Phrase, otherwise: Phrase) -> Phrase {
        let mut whole = Phrase::constant(
            format!("(ite {} {} {})", self.smt, then.smt, otherwise.smt),
            format!("if {} then {} else {} end", self.shown, then.shown, otherwise.shown),
        );
        for (condition, branch) in [(self.clone(), then), (self.not(), otherwise)] {
            whole.needs.extend(
                (!branch.needs.is_empty()).then(|| condition.implies(Phrase::all(branch.needs))),
            );
        }
        whole
    }

    /// The formula that this term is defined, unless it always is.
    pub(super) fn defined(&self) -> Option<Phrase> {
        (!self.needs.is_empty()).then(|| Phrase::all(self.needs.clone()))
    }

    /// The term with some value of the solver's choosing where it is undefined.
    pub(super) fn total(self) -> Phrase {
        Phrase { needs: Vec::new(), ..self }
    }

    /// False if a side is undefined.
    pub(super) fn compare(self, relation: Relation, other: Phrase) -> Phrase {
        let (operator, sign) = match relation {
            Relation::Unequal => ("distinct", "≠"),
            Relation::AtMost => ("<=", "≤"),
            Relation::AtLeast => (">=", "≥"),
            _ => (relation.symbol(), relation.symbol()),
        };
        let (smt, shown) = (
            format!("({operator} {} {})", self.smt, other.smt),
            format!("{} {sign} {}", self.shown, other.shown),
        );
        let needs = String::from_iter(
            self.needs.iter().chain(&other.needs).map(|need| format!("{} ", need.smt)),
        );
        Phrase::new(
            if needs.is_empty() { smt } else { format!("(and {needs}{smt})") },
            shown,
            Binding::Comparison,
        )
    }

    pub(super) fn not(self) -> Phrase {
        Phrase::constant(
            format!("(not {})", self.smt),
            format!("¬{}", self.tighter_than(Binding::Power)),
        )
    }

    pub(super) fn implies(self, other: Phrase) -> Phrase {
        Phrase::join(Logic::Implies, vec![self, other])
    }

    pub(super) fn all(parts: Vec<Phrase>) -> Phrase {
        if parts.is_empty() { Phrase::truth(true) } else { Phrase::join(Logic::And, parts) }
    }

    /// Joins one or more formulas.
    pub(super) fn join(logic: Logic, mut parts: Vec<Phrase>) -> Phrase {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let (operator, sign, binding) = match logic {
            Logic::And => ("and", " ∧ ", Binding::And),
            Logic::Or => ("or", " ∨ ", Binding::Or),
            Logic::Implies => ("=>", " ⇒ ", Binding::Implies),
            Logic::Iff => ("=", " ⇔ ", Binding::Iff),
        };
        let smt = match logic {
            // The solver would read three formulas under `=` as all equal.
            Logic::Iff => {
                let later = parts[1..].iter().map(|part| format!(" {})", part.smt));
                "(= ".repeat(parts.len() - 1) + &parts[0].smt + &String::from_iter(later)
            }
            _ => format!(
                "({operator}{})",
                String::from_iter(parts.iter().map(|part| format!(" {}", part.smt)))
            ),
        };
        let regroups = |part: &Phrase| part.binding == binding && binding >= Binding::Or;
        let shown = parts.iter().map(|part| {
            if regroups(part) { part.shown.clone() } else { part.tighter_than(binding) }
        });
        Phrase::new(smt, shown.collect::<Vec<_>>().join(sign), binding)
    }

    pub(super) fn quantified(self, universal: bool, variables: &[Phrase]) -> Phrase {
        let (word, sign) = if universal { ("forall", "∀") } else { ("exists", "∃") };
        let names =
            String::from_iter(variables.iter().map(|variable| format!(" {}", variable.shown)));
        let smt = format!("({word} ({}) {})", Phrase::sorted(variables), self.smt);
        Phrase::new(smt, format!("{sign}{names}. {}", self.shown), Binding::Quantifier)
    }

    /// Constants as the solver's list of parameters.
    pub(super) fn sorted(variables: &[Phrase]) -> String {
        variables
            .iter()
            .map(|variable| format!("({} Int)", variable.smt))
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn tighter_than(&self, binding: Binding) -> String {
        if self.binding > binding { self.shown.clone() } else { format!("({})", self.shown) }
    }
}

impl From<Phrase> for Claim {
    fn from(Phrase { smt, shown, binding, .. }: Phrase) -> Claim {
        Claim { smt, shown, is_loose: binding < Binding::And }
    }
}
