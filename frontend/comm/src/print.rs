//! Writes programs back from their trees, with only the parentheses that precedence needs.

use std::fmt::{Display, Formatter, Result};

use dashu_int::IBig;

use crate::ast::{Command, Cond, Connective, Expr, Link};

/// One element of a sequence written out flat, as it is printed and as it is stepped.
pub(crate) enum Piece<'s> {
    /// Any command but a `new`, a block or an assertion.
    Command(&'s Command<'s>),
    /// `new x := e in`, whose body runs to the matching [`Piece::Close`]. Once a step has been
    /// taken in that body, the variable's current value stands for `e`.
    Open(&'s str, &'s Expr<'s>, Option<IBig>),
    Close,
}

/// Lays out `commands` with no blocks and no assertions.
pub(crate) fn flatten<'s>(commands: &'s [Command<'s>], pieces: &mut Vec<Piece<'s>>) {
    let mut scopes = 0;
    for command in commands {
        match command {
            Command::Assert { .. } => {}
            Command::Block(body) => flatten(body, pieces),
            Command::New(name, value) => {
                pieces.push(Piece::Open(name.text, value, None));
                scopes += 1;
            }
            _ => pieces.push(Piece::Command(command)),
        }
    }
    pieces.extend((0..scopes).map(|_| Piece::Close));
}

/// A flat sequence, to print.
pub(crate) struct Flat<'a, 's>(pub(crate) &'a [Piece<'s>]);

impl Display for Flat<'_, '_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let Flat(pieces) = *self;
        let is_followed =
            |index: usize| !matches!(pieces.get(index + 1), None | Some(Piece::Close));
        // A `new` needs parentheses when a `;` follows its body.
        let mut enclosed = vec![false; pieces.len()];
        let mut open = Vec::new();
        for (index, piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Open(..) => open.push(index),
                Piece::Close => enclosed[open.pop().expect("scopes match")] = is_followed(index),
                Piece::Command(_) => {}
            }
        }
        for (index, piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Open(name, expr, value) => {
                    let value: &dyn Display = value.as_ref().map_or(*expr, |value| value);
                    write!(
                        f,
                        "{}new {name} := {value} in ",
                        if enclosed[index] { "(" } else { "" }
                    )?;
                }
                Piece::Close if is_followed(index) => f.write_str(") ; ")?,
                Piece::Close => {}
                Piece::Command(command) if is_followed(index) => write!(f, "{command} ; ")?,
                Piece::Command(command) => command.fmt(f)?,
            }
        }
        Ok(())
    }
}

struct Sequence<'s>(&'s [Command<'s>]);

impl Display for Sequence<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let mut pieces = Vec::new();
        flatten(self.0, &mut pieces);
        Flat(&pieces).fmt(f)
    }
}

impl Display for Command<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Command::Skip => f.write_str("skip"),
            Command::Assign(name, value) => write!(f, "{} := {value}", name.text),
            Command::Print(value) => write!(f, "print {value}"),
            Command::If(test, then, otherwise) => {
                write!(f, "if {test} then {} else {} end", Sequence(then), Sequence(otherwise))
            }
            Command::While(repeat) => {
                write!(f, "while {} do {} done", repeat.test, Sequence(&repeat.body))
            }
            Command::New(..) | Command::Block(_) | Command::Assert { .. } => {
                Sequence(std::slice::from_ref(self)).fmt(f)
            }
        }
    }
}

impl Display for Cond<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let tightness = |cond: &Cond| match cond {
            Cond::Join(Connective::Or, _) => 0,
            Cond::Join(Connective::And, _) => 1,
            _ => 2,
        };
        match self {
            Cond::Constant(holds) => holds.fmt(f),
            Cond::Compare(left, relation, right) => {
                write!(f, "{left} {} {right}", relation.symbol())
            }
            Cond::Not(operand) => {
                f.write_str("not ")?;
                enclose(f, operand, tightness(operand) < tightness(self))
            }
            Cond::Join(connective, parts) => {
                enclose(f, &parts[0], tightness(&parts[0]) < tightness(self))?;
                parts[1..].iter().try_for_each(|part| {
                    write!(f, " {} ", connective.word())?;
                    enclose(f, part, tightness(part) <= tightness(self))
                })
            }
        }
    }
}

impl Display for Expr<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Expr::Numeral(n) => n.fmt(f),
            Expr::Variable(name) => f.write_str(name.text),
            Expr::Negate(operand) => {
                f.write_str("-")?;
                enclose(f, operand, !matches!(**operand, Expr::Variable(_)))
            }
            Expr::Chain(first, links) => Chain(first, links).fmt(f),
        }
    }
}

/// An operand and one or more links, to print. It may be only the start of an [`Expr::Chain`].
pub(crate) struct Chain<'a, 's>(pub(crate) &'a Expr<'s>, pub(crate) &'a [Link<'s>]);

impl Display for Chain<'_, '_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let Chain(first, links) = *self;
        let of_chain = |links: &[Link]| u8::from(!links[0].operator.is_additive());
        let tightness = |expr: &Expr| match expr {
            Expr::Chain(_, links) => of_chain(links),
            _ => 2,
        };
        enclose(f, first, tightness(first) < of_chain(links))?;
        links.iter().try_for_each(|link| {
            write!(f, " {} ", link.operator.symbol())?;
            enclose(f, &link.operand, tightness(&link.operand) <= of_chain(links))
        })
    }
}

fn enclose(f: &mut Formatter, phrase: &dyn Display, needed: bool) -> Result {
    if needed { write!(f, "({phrase})") } else { phrase.fmt(f) }
}
