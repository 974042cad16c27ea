//! The values of a program's own expressions and conditions, and where working them out can fail.

use super::phrase::{DIVISION, Phrase};
use super::state::{State, Variable};
use crate::Dialect;
use crate::ast::Logic;
use crate::ast::{Cond, Connective, Expr, Link};
use kleene_common::Span;

pub(super) enum Hazard {
    /// `is_safe` says that the division is not reached, or its divisor is not 0.
    Divisor {
        place: Span,
        is_safe: Phrase,
    },
    Read {
        variable: Variable,
        is_reached: Phrase,
    },
}

pub(super) struct Evaluator<'a, 's> {
    state: &'a mut State<'s>,
    dialect: Dialect,
    /// What must hold for short-circuiting to come this far.
    conditions: Vec<Phrase>,
    /// In the order in which a run meets them.
    pub(super) hazards: Vec<Hazard>,
}

impl<'a, 's> Evaluator<'a, 's> {
    pub(super) fn new(state: &'a mut State<'s>, dialect: Dialect) -> Self {
        Evaluator { state, dialect, conditions: Vec::new(), hazards: Vec::new() }
    }

    pub(super) fn expr(&mut self, expr: &Expr<'s>) -> Phrase {
        match expr {
            Expr::Numeral(n) => Phrase::numeral(n),
            Expr::Variable(name) => {
                let variable = self.state.variable(name.text);
                self.hazards.push(Hazard::Read {
                    variable,
                    is_reached: Phrase::all(self.conditions.clone()),
                });
                self.state.value(variable)
            }
            Expr::Negate(operand) => self.expr(operand).negated(),
            Expr::Chain(first, links) => {
                let first = self.expr(first);
                first
                    .chain(links.iter().map(|link| (link.operator, self.operand(link))).collect())
                    .total()
            }
        }
    }

    fn operand(&mut self, link: &Link<'s>) -> Phrase {
        let operand = self.expr(&link.operand);
        if link.operator.divides() {
            self.state.use_helper(DIVISION);
            self.hazards.extend(operand.nonzero().map(|nonzero| {
                let is_safe = match &self.conditions[..] {
                    [] => nonzero,
                    conditions => Phrase::all(conditions.to_vec()).implies(nonzero),
                };
                Hazard::Divisor { place: link.span, is_safe }
            }));
        }
        operand
    }

    pub(super) fn cond(&mut self, cond: &Cond<'s>) -> Phrase {
        match cond {
            Cond::Constant(holds) => Phrase::truth(*holds),
            Cond::Compare(left, relation, right) => {
                self.expr(left).compare(*relation, self.expr(right))
            }
            Cond::Not(operand) => self.cond(operand).not(),
            Cond::Join(connective, parts) => {
                let (depth, is_or, mut values) =
                    (self.conditions.len(), *connective == Connective::Or, Vec::new());
                for part in parts {
                    let value = values.push_mut(self.cond(part)).clone();
                    if self.dialect == Dialect::Imp {
                        self.conditions.push(if is_or { value.not() } else { value });
                    }
                }
                self.conditions.truncate(depth);
                Phrase::join(if is_or { Logic::Or } else { Logic::And }, values)
            }
        }
    }
}
