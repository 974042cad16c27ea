//! The values of expressions and conditions, for the views. Compiled programs never come here.

use std::collections::BTreeMap;
use std::fmt;

use dashu_int::IBig;

use crate::Dialect;
use crate::ast::{Cond, Expr, Link, Operator, Relation};
use kleene_common::tokens::Name;
use kleene_common::{Error, Request, Source};

/// The message for reading a global that has no value.
pub(crate) fn unset(name: &str) -> String {
    format!("unset variable `{name}`")
}

pub(crate) struct Environment<'s> {
    source: &'s Source,
    dialect: Dialect,
    globals: BTreeMap<&'s str, IBig>,
    /// The variables of the enclosing `new`s, outermost first. They never show.
    pub(crate) locals: Vec<(&'s str, IBig)>,
}

impl<'s> Environment<'s> {
    pub(crate) fn new<'r: 's>(request: &Request<'r>, dialect: Dialect) -> Environment<'s> {
        let globals = request.arguments.iter().map(|(name, value)| (name.as_str(), value.clone()));
        Environment {
            source: request.source,
            dialect,
            globals: globals.collect(),
            locals: Vec::new(),
        }
    }

    pub(crate) fn assign(&mut self, name: &'s str, value: IBig) {
        match self.locals.iter_mut().rev().find(|(local, _)| *local == name) {
            Some((_, local)) => *local = value,
            None => drop(self.globals.insert(name, value)),
        }
    }

    pub(crate) fn lookup(&self, name: Name) -> Result<IBig, Error> {
        let local = self.locals.iter().rev().find(|(local, _)| *local == name.text);
        let value = local.map(|(_, value)| value).or(self.globals.get(name.text));
        value.cloned().ok_or_else(|| Error::Fault(unset(name.text), self.source.place(name.span)))
    }

    pub(crate) fn value(&self, expr: &Expr) -> Result<IBig, Error> {
        match expr {
            Expr::Numeral(n) => Ok(n.clone()),
            Expr::Variable(name) => self.lookup(*name),
            Expr::Negate(operand) => Ok(-self.value(operand)?),
            Expr::Chain(first, links) => {
                links.iter().try_fold(self.value(first)?, |left, link| self.apply(&left, link))
            }
        }
    }

    /// The value of `left` followed by `link`.
    pub(crate) fn apply(&self, left: &IBig, link: &Link) -> Result<IBig, Error> {
        let right = self.value(&link.operand)?;
        if link.operator.divides() && right.is_zero() {
            return Err(Error::Fault("division by zero".to_owned(), self.source.place(link.span)));
        }
        Ok(match link.operator {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide => left / right,
            Operator::Remainder => left % right,
        })
    }

    pub(crate) fn holds(&self, cond: &Cond) -> Result<bool, Error> {
        Ok(match cond {
            Cond::Constant(holds) => *holds,
            Cond::Not(operand) => !self.holds(operand)?,
            Cond::Compare(left, relation, right) => {
                let order = self.value(left)?.cmp(&self.value(right)?);
                match relation {
                    Relation::Equal => order.is_eq(),
                    Relation::Unequal => order.is_ne(),
                    Relation::Less => order.is_lt(),
                    Relation::AtMost => order.is_le(),
                    Relation::Greater => order.is_gt(),
                    Relation::AtLeast => order.is_ge(),
                }
            }
            Cond::Join(connective, parts) => {
                let mut settled = false;
                for part in parts {
                    if !settled || self.dialect == Dialect::Comm {
                        settled |= self.holds(part)? == connective.deciding();
                    }
                }
                settled == connective.deciding()
            }
        })
    }
}

impl fmt::Display for Environment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let bindings: Vec<String> =
            self.globals.iter().map(|(name, value)| format!("{name} ↦ {value}")).collect();
        write!(f, "[{}]", bindings.join(", "))
    }
}
