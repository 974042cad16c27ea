//! Infix and prefix operators, whose first characters fix how tightly they bind.

use super::Parser;
use super::literal::signed;
use crate::ast::{Expr, ExprKind, Path};
use crate::lex::Token;
use kleene_common::tokens::{Name, Parsed};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Or,
    And,
    Comparison,
    Append,
    Cons,
    Sum,
    Product,
    Power,
}

impl Precedence {
    fn of(operator: &str) -> Precedence {
        match operator {
            "||" | "or" => Precedence::Or,
            "&&" | "&" => Precedence::And,
            "::" => Precedence::Cons,
            "lsl" | "lsr" | "asr" => Precedence::Power,
            _ if operator.starts_with("**") => Precedence::Power,
            _ if operator.starts_with(['@', '^']) => Precedence::Append,
            _ if operator.starts_with(['+', '-']) => Precedence::Sum,
            _ if operator.starts_with(['=', '<', '>', '|', '&', '$', '!']) => {
                Precedence::Comparison
            }
            _ => Precedence::Product,
        }
    }

    fn groups_left(self) -> bool {
        matches!(self, Precedence::Comparison | Precedence::Sum | Precedence::Product)
    }
}

impl<'s> Parser<'s> {
    /// Operands between infix operators. The stacks are explicit, so a long chain does not nest.
    pub(super) fn operators(&mut self) -> Parsed<Expr<'s>> {
        let (mut operands, mut operators) = (vec![self.signed()?], Vec::<Name>::new());
        loop {
            let is_infix =
                matches!(self.tokens.peek(), Some(Token::Infix | Token::Equals | Token::Cons));
            let next = is_infix.then(|| Precedence::of(self.tokens.text()));
            while let Some(last) = operators.last().map(|last| Precedence::of(last.text))
                && (Some(last) > next || Some(last) == next && last.groups_left())
            {
                reduce(&mut operands, &mut operators);
            }
            match next {
                None => return Ok(operands.remove(0)),
                Some(Precedence::Cons) => {}
                Some(_) => self.link()?,
            }
            operators.push(self.tokens.advance());
            operands.push(self.signed()?);
        }
    }

    pub(super) fn at_sign(&self) -> bool {
        matches!(self.tokens.text(), "-" | "-." | "+" | "+.")
    }

    fn signed(&mut self) -> Parsed<Expr<'s>> {
        if !self.at_sign() {
            return self.operand();
        }
        let sign = self.tokens.advance();
        let operand = self.nested(Self::signed)?;
        let kind = if let ExprKind::Constant(constant) = &operand.kind
            && let Some(constant) = signed(sign.text, constant)
        {
            ExprKind::Constant(constant)
        } else {
            let name = match sign.text {
                "-" => "~-",
                "-." => "~-.",
                "+" => "~+",
                _ => "~+.",
            };
            ExprKind::operator(Path::implied(name, sign.span), [operand])
        };
        Ok(Expr { kind, span: self.since(sign.span) })
    }
}

/// Applies the last operator to its operands, or a whole run of `::` to theirs.
fn reduce<'s>(operands: &mut Vec<Expr<'s>>, operators: &mut Vec<Name<'s>>) {
    let conses = operators.iter().rev().take_while(|operator| operator.text == "::").count();
    let operator = operators[operators.len() - 1];
    operators.truncate(operators.len() - conses.max(1));
    let mut parts = operands.split_off(operands.len() - conses.max(1) - 1);
    let span = parts[0].span.to(parts[parts.len() - 1].span);
    let kind = if conses > 0 {
        let tail = parts.pop().map(Box::new);
        ExprKind::List(parts, tail)
    } else {
        ExprKind::operator(operator.into(), parts)
    };
    operands.push(Expr { kind, span });
}
