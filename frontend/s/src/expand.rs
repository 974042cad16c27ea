//! Replaces macros by the four basic instructions, always the first macro that remains.

use std::collections::BTreeMap;

use crate::ast::Instr::{self, Clear, Copy, Decrement, Goto, IfNonZero, IfZero, Increment, Keep};
use crate::ast::{Call, File, Label, Line, Variable};
use kleene_common::{Diagnostic, Error, Request};

/// Each level of calls can double a program, so a short file can have a vast expansion.
const MOST_LINES: usize = 4_000_000;

pub(crate) fn show(file: &File, request: Request) -> Result<(), Error> {
    Ok(expand(file)?.iter().try_for_each(|line| writeln!(request.output, "{line}"))?)
}

/// Each line of the result has the place of the main program's line that it came from.
pub(crate) fn expand<'s>(file: &File<'s>) -> Result<Vec<Line<'s>>, Error> {
    let mut fresh = Fresh::after(file);
    let mut pending: Vec<Line> = file.main.lines.iter().rev().cloned().collect();
    let mut expanded = Vec::new();
    while let Some(line) = pending.pop() {
        let span = line.span;
        match fresh.template(&line.instr, file) {
            None => expanded.push(line),
            Some(template) => {
                expanded.extend(line.label.map(|label| Line {
                    label: Some(label),
                    instr: Keep(Variable::Y),
                    span,
                }));
                pending.extend(template.into_iter().rev().map(|(label, instr)| Line {
                    label,
                    instr,
                    span,
                }));
            }
        }
        if expanded.len() + pending.len() > MOST_LINES {
            let message = format!(
                "size limit reached: the expansion has more than {MOST_LINES} instructions"
            );
            return Err(Diagnostic::limit(message).at(span, "while expanding this").into());
        }
    }
    Ok(expanded)
}

type Template<'s> = Vec<(Option<Label>, Instr<'s>)>;

/// The last Z and the last label that are taken.
struct Fresh {
    variable: u64,
    label: u64,
}

impl Fresh {
    fn after(file: &File) -> Fresh {
        let mut label = 0;
        for line in &file.main.lines {
            label = label.max(line.label.map_or(0, |own| own.0));
            line.instr.clone().rename(|_| {}, |target| label = label.max(target.0));
        }
        let variable =
            if let Some(&Variable::Z(index)) = file.main.variables().last() { index } else { 0 };
        Fresh { variable, label }
    }

    fn variable(&mut self) -> Variable {
        self.variable += 1;
        Variable::Z(self.variable)
    }

    fn label(&mut self) -> Label {
        self.label += 1;
        Label(self.label)
    }

    /// None for a basic instruction.
    fn template<'s>(&mut self, instr: &Instr<'s>, file: &File<'s>) -> Option<Template<'s>> {
        Some(match *instr {
            Keep(_) | Increment(_) | Decrement(_) | IfNonZero(..) => return None,
            Goto(target) => {
                let t = self.variable();
                vec![(None, Increment(t)), (None, IfNonZero(t, target))]
            }
            Clear(v) => {
                let p = self.label();
                vec![(Some(p), Decrement(v)), (None, IfNonZero(v, p))]
            }
            IfZero(v, target) => {
                let p = self.label();
                vec![(None, IfNonZero(v, p)), (None, Goto(target)), (Some(p), Keep(Variable::Y))]
            }
            Copy(to, from) => {
                let (t, p, q, r) = (self.variable(), self.label(), self.label(), self.label());
                vec![
                    (None, Clear(to)),
                    (None, IfZero(from, r)),
                    (Some(p), Decrement(from)),
                    (None, Increment(to)),
                    (None, Increment(t)),
                    (None, IfNonZero(from, p)),
                    (Some(q), Decrement(t)),
                    (None, Increment(from)),
                    (None, IfNonZero(t, q)),
                    (Some(r), Keep(Variable::Y)),
                ]
            }
            Instr::Call(result, ref call) => self.call(result, call, file),
        })
    }

    fn call<'s>(&mut self, result: Variable, call: &Call, file: &File<'s>) -> Template<'s> {
        let callee = &file.programs[call.program];
        let variables: BTreeMap<Variable, Variable> =
            callee.variables().into_iter().map(|own| (own, self.variable())).collect();
        let mut labels = BTreeMap::new();
        for label in callee.lines.iter().filter_map(|line| line.label) {
            labels.entry(label).or_insert_with(|| self.label());
        }
        let after = self.label();

        let initialise = variables.iter().map(|(own, &new)| match *own {
            Variable::X(input) if let Some(arg) = call.arg(input) => (None, Copy(new, arg)),
            _ => (None, Clear(new)),
        });
        let body = callee.lines.iter().cloned().map(|Line { label, mut instr, .. }| {
            instr.rename(
                |own| *own = variables[own],
                |target| *target = labels.get(target).copied().unwrap_or(after),
            );
            (label.map(|own| labels[&own]), instr)
        });
        initialise
            .chain(body)
            .chain([(Some(after), Copy(result, variables[&Variable::Y]))])
            .collect()
    }
}
