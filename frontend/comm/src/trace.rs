//! The small-step semantics: one configuration a line.

use std::fmt::Display;

use dashu_int::IBig;

use crate::ast::{Body, Command, Expr, Program};
use crate::eval::Environment;
use crate::print::{Flat, Piece, flatten};
use kleene_common::{Error, Request};

pub(crate) fn trace(program: &Program, request: Request) -> Result<(), Error> {
    let environment = Environment::new(&request, program.dialect);
    match &program.body {
        Body::Expression(expr) => {
            show_steps(Reduction { environment, expr: expr.clone() }, request)
        }
        Body::Commands(commands) => {
            let mut pieces = Vec::new();
            flatten(commands, &mut pieces);
            show_steps(Execution { environment, pieces }, request)
        }
    }
}

trait Configuration: Display {
    fn is_final(&self) -> bool;

    /// Takes one step, and gives the number that it prints, if any.
    fn step(&mut self) -> Result<Option<IBig>, Error>;
}

/// A line gets its arrow only once the step from it has been taken.
fn show_steps(mut configuration: impl Configuration, request: Request) -> Result<(), Error> {
    let mut steps = 0..request.max_steps;
    while !configuration.is_final() {
        let line = configuration.to_string();
        let text = match steps.next().ok_or(Error::OutOfSteps).and_then(|_| configuration.step()) {
            Ok(None) => format!("{line} ↦\n"),
            Ok(Some(printed)) => format!("{line} ↦\noutput {printed}\n"),
            Err(error) => {
                writeln!(request.output, "{line}")?;
                return Err(error);
            }
        };
        request.output.write_all(text.as_bytes())?;
    }
    Ok(writeln!(request.output, "{configuration}")?)
}

/// A bare expression, which steps at its leftmost innermost place.
struct Reduction<'s> {
    environment: Environment<'s>,
    expr: Expr<'s>,
}

impl Configuration for Reduction<'_> {
    fn is_final(&self) -> bool {
        matches!(self.expr, Expr::Numeral(_))
    }

    fn step(&mut self) -> Result<Option<IBig>, Error> {
        reduce(&mut self.expr, &self.environment).map(|()| None)
    }
}

fn reduce(expr: &mut Expr, environment: &Environment) -> Result<(), Error> {
    let is_numeral = |expr: &Expr| matches!(expr, Expr::Numeral(_));
    match expr {
        Expr::Negate(first) | Expr::Chain(first, _) if !is_numeral(first) => {
            reduce(first, environment)?
        }
        Expr::Chain(_, links) if !is_numeral(&links[0].operand) => {
            reduce(&mut links[0].operand, environment)?
        }
        Expr::Chain(first, links) if links.len() > 1 => {
            **first =
                Expr::Numeral(environment.apply(&environment.value(first)?, &links.remove(0))?);
        }
        _ => *expr = Expr::Numeral(environment.value(expr)?),
    }
    Ok(())
}

impl Display for Reduction<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.expr.fmt(f)
    }
}

/// An environment, and the command that remains.
struct Execution<'s> {
    environment: Environment<'s>,
    pieces: Vec<Piece<'s>>,
}

impl Configuration for Execution<'_> {
    fn is_final(&self) -> bool {
        matches!(self.pieces[..], [Piece::Command(Command::Skip)])
    }

    /// Goes in through the leading `new`s, steps the first command, and comes out again.
    fn step(&mut self) -> Result<Option<IBig>, Error> {
        let mut at = 0;
        while let Piece::Open(name, expr, value) = &self.pieces[at] {
            let value = value.clone().map_or_else(|| self.environment.value(expr), Ok)?;
            self.environment.locals.push((name, value));
            at += 1;
        }
        let printed = self.step_command(at)?;
        for (piece, (_, current)) in self.pieces.iter_mut().zip(self.environment.locals.drain(..)) {
            if let Piece::Open(_, _, value) = piece {
                *value = Some(current);
            }
        }
        Ok(printed)
    }
}

impl Execution<'_> {
    fn step_command(&mut self, at: usize) -> Result<Option<IBig>, Error> {
        let skip = Piece::Command(&Command::Skip);
        let (mut replaced, mut next, mut printed) = (at..at + 1, Vec::new(), None);
        match self.pieces[at] {
            Piece::Command(Command::Assign(name, expr)) => {
                self.environment.assign(name.text, self.environment.value(expr)?);
                next.push(skip);
            }
            Piece::Command(Command::Print(expr)) => {
                printed = Some(self.environment.value(expr)?);
                next.push(skip);
            }
            Piece::Command(Command::If(test, then, otherwise)) => {
                flatten(if self.environment.holds(test)? { then } else { otherwise }, &mut next);
            }
            Piece::Command(command @ Command::While(repeat)) => {
                if self.environment.holds(&repeat.test)? {
                    flatten(&repeat.body, &mut next);
                    next.push(Piece::Command(command));
                } else {
                    next.push(skip);
                }
            }
            // What is left is `skip`: either all the body of a `new`, or followed by a `;`.
            _ if matches!(self.pieces[at + 1], Piece::Close) => {
                replaced = at - 1..at + 2;
                next.push(skip);
            }
            _ => {}
        }
        self.pieces.splice(replaced, next);
        Ok(printed)
    }
}

impl Display for Execution<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "( {}, {} )", self.environment, Flat(&self.pieces))
    }
}
