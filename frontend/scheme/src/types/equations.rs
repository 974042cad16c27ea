//! `explain equations`: the unknowns, their equations, the solution step by step, and the type.

use std::io::Write;

use super::system::{Subject, System, system};
use super::{Constructor, notation};
use crate::ast::Program;
use crate::views::{Printer, Style};
use kleene_common::unify::{Equation, Piece, Shape, Step, Term};
use kleene_common::{Diagnostic, Error, Request, Span};

pub(crate) fn equations(program: &Program, request: Request) -> Result<(), Error> {
    let (mut system, output) = (system(program)?, request.output);
    let Some((last, form)) = system.last else {
        return Ok(());
    };
    let printer = Printer::new(program, Style::Plain);
    for (unknown, subject) in &system.subjects {
        let name = &system.names[unknown];
        match subject {
            Subject::Variable(variable) => writeln!(output, "{name}: {variable}")?,
            Subject::Expr(expr) => writeln!(output, "{name}: {}", printer.code(expr))?,
        }
    }
    writeln!(output)?;
    for index in 0..system.equations.len() {
        writeln!(output, "{}", system.numbered(index)?)?;
    }
    writeln!(output)?;
    system.solve(output)?;
    let printed = system.types.print(last, notation::renumbered());
    Ok(writeln!(output, "\ntype: {}", printed.map_err(|long| long.at(form))?)?)
}

impl System<'_> {
    fn solve(&mut self, output: &mut dyn Write) -> Result<(), Error> {
        let mut number = 0;
        while let Some(&(equation, form)) = self.equations.get(number) {
            number += 1;
            let outcome = match self.types.step(equation) {
                Step::Same => "holds".to_owned(),
                Step::Bind { unknown, value } => {
                    format!("{} := {}", self.names[&unknown], self.print(value, form)?)
                }
                Step::Split(parts) => {
                    let first = self.equations.len();
                    self.equations.extend(parts.into_iter().map(|part| (part, form)));
                    let parts = (first..self.equations.len()).map(|index| self.numbered(index));
                    format!("split {}", parts.collect::<Result<Vec<_>, _>>()?.join("; "))
                }
                Step::Fail(conflict) => {
                    writeln!(output, "{number}: fails: {}", self.equation(equation, form)?)?;
                    let [left, right] = [equation.left, equation.right]
                        .map(|side| self.types.quote(side, self.notation()));
                    let error = notation::conflict(conflict, &left, &right);
                    return Err(error
                        .at(form, format!("equation {number} comes from here"))
                        .into());
                }
            };
            writeln!(output, "{number}: {outcome}")?;
        }
        Ok(())
    }

    fn numbered(&self, index: usize) -> Result<String, Diagnostic> {
        let (equation, form) = self.equations[index];
        Ok(format!("{}. {}", index + 1, self.equation(equation, form)?))
    }

    fn equation(
        &self,
        Equation { left, right }: Equation,
        form: Span,
    ) -> Result<String, Diagnostic> {
        Ok(format!("{} = {}", self.print(left, form)?, self.print(right, form)?))
    }

    fn print(&self, term: Term, form: Span) -> Result<String, Diagnostic> {
        self.types.print(term, self.notation()).map_err(|long| long.at(form))
    }

    fn notation(&self) -> impl FnMut(Shape<Constructor>) -> Vec<Piece> {
        notation::named(|unknown| self.names[&unknown].clone())
    }
}
