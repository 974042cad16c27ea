//! A computation as a list of snapshots. A macro, a call too, is one step.

use std::collections::BTreeMap;

use dashu_int::IBig;

use crate::ast::{File, Instr, Start, Variable};
use crate::lower;
use kleene_common::{Error, Request};

pub(crate) fn trace(file: &File, request: Request) -> Result<(), Error> {
    let mut state: BTreeMap<Variable, IBig> =
        file.main.variables().into_iter().map(|v| (v, IBig::ZERO)).collect();
    match &file.start {
        Start::Arguments => state.extend(
            (1..).map(Variable::X).zip(request.arguments.iter().map(|(_, value)| value.clone())),
        ),
        Start::Call(inputs) => state.extend((1..).map(Variable::X).zip(inputs.iter().cloned())),
        Start::Session { variables, given } => {
            for variable in variables {
                let kept = request.arguments.iter().find(|(name, _)| *name == variable.to_string());
                let value = given.get(variable).or(kept.map(|(_, value)| value));
                state.insert(*variable, value.cloned().unwrap_or_default());
            }
        }
    }
    let (lines, targets, subprograms) =
        (&file.main.lines, file.main.targets(), lower::subprograms(file));

    let (mut next, mut steps) = (0, 0..request.max_steps);
    loop {
        let values: Vec<String> =
            state.iter().map(|(variable, value)| format!("{variable} = {value}")).collect();
        request
            .output
            .write_all(format!("({}, {{{}}})\n", next + 1, values.join(", ")).as_bytes())?;
        let Some(line) = lines.get(next) else { return Ok(()) };
        steps.next().ok_or(Error::OutOfSteps)?;
        next += 1;
        let (variable, value) = match &line.instr {
            Instr::Keep(_) => continue,
            Instr::IfNonZero(variable, _) if state[variable].is_zero() => continue,
            Instr::IfZero(variable, _) if !state[variable].is_zero() => continue,
            Instr::IfNonZero(_, label) | Instr::IfZero(_, label) | Instr::Goto(label) => {
                next = targets.get(label).copied().unwrap_or(lines.len());
                continue;
            }
            Instr::Increment(variable) => (variable, &state[variable] + 1),
            Instr::Decrement(variable) => (variable, IBig::ZERO.max(&state[variable] - 1)),
            Instr::Clear(variable) => (variable, IBig::ZERO),
            Instr::Copy(to, from) => (to, state[from].clone()),
            Instr::Call(to, call) => {
                let inputs = file.programs[call.program].inputs().into_iter();
                let args = inputs
                    .map(|input| call.arg(input).map_or(IBig::ZERO, |arg| state[&arg].clone()));
                (to, subprograms.call(call.program, &args.collect::<Vec<_>>())?)
            }
        };
        state.insert(*variable, value);
    }
}
