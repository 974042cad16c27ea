//! The substitution model: shows the whole expression after each step of its evaluation.

mod arithmetic;
mod machine;
mod primitives;
mod show;
mod substitute;
mod term;
mod translate;
mod value;

use crate::NORMAL_ORDER;
use crate::ast::{Program, Rung};
use crate::walk::defined_name;
use kleene_common::{Diagnostic, Error, Request, Span};
use machine::{Globals, Machine, Progress};
use term::{MOST_LEVELS, TooDeep};
use translate::Translator;

/// Definitions print no steps. So that a step limit ends one that loops, each may take this many
/// steps more than the limit.
const SILENT_STEPS: u64 = 10_000_000;

pub(crate) fn trace(program: &Program, mut request: Request) -> Result<(), Error> {
    if program.rung > Rung::L3 {
        let rung = program.rung;
        return Err(Error::Usage(format!("trace is for L1 to L3, and this program is in {rung}")));
    }
    let translator = Translator::new(program);
    let mut globals = Globals::default();
    let (mut steps_left, mut separator) = (request.max_steps, "");
    for form in &program.forms {
        let outcome = translator.term(form).and_then(|term| {
            let machine = Machine::new(term, &globals, request.options.has(NORMAL_ORDER));
            if let Some(name) = defined_name(form) {
                let value = evaluate(machine, request.max_steps.saturating_add(SILENT_STEPS))?;
                globals.insert(name.into(), value);
                return Ok(());
            }
            write!(request.output, "{}", std::mem::replace(&mut separator, "\n"))?;
            show_steps(machine, &mut steps_left, &mut request)
        });
        outcome.map_err(|stop| match stop {
            Stop::Fault(message, span) => Error::Fault(message, request.source.place(span)),
            Stop::TooDeep => {
                let message = format!("nesting limit reached: more than {MOST_LEVELS} levels");
                Diagnostic::limit(message).at(form.span, "this grows too deep").into()
            }
            Stop::Other(error) => error,
        })?;
    }
    Ok(())
}

fn evaluate(mut machine: Machine, most_steps: u64) -> Result<value::Value, Stop> {
    for _ in 0..most_steps {
        if let Progress::Finished(value) = machine.step()? {
            return Ok(value);
        }
    }
    Err(Stop::Other(Error::OutOfSteps))
}

fn show_steps(
    mut machine: Machine,
    steps_left: &mut u64,
    request: &mut Request,
) -> Result<(), Stop> {
    writeln!(request.output, "{}", machine.whole_term()?)?;
    while let Progress::Stepped = machine.step()? {
        *steps_left = steps_left.checked_sub(1).ok_or(Stop::Other(Error::OutOfSteps))?;
        writeln!(request.output, "=> {}", machine.whole_term()?)?;
    }
    Ok(())
}

/// Why a form has no value.
enum Stop {
    Fault(String, Span),
    TooDeep,
    Other(Error),
}

impl From<TooDeep> for Stop {
    fn from(_: TooDeep) -> Stop {
        Stop::TooDeep
    }
}

impl From<std::io::Error> for Stop {
    fn from(error: std::io::Error) -> Stop {
        Stop::Other(error.into())
    }
}
