//! Shows the equations behind each call that an expression line itself makes.
//!
//! The calls within those equations are not shown, and their values come from compiled code.

use std::io::Write;

use dashu_int::IBig;

use crate::ast::{Callee, Definition, Equation, Expr, Function, Kind, Program, Search};
use crate::lower;
use crate::print::{Applied, With};
use kleene_common::compiled::Compiled;
use kleene_common::{Error, Request};

pub(crate) fn trace(program: &Program, request: Request) -> Result<(), Error> {
    let Request { output, max_steps, arguments, .. } = request;
    let mut tracer = Tracer {
        program,
        compiled: lower::functions(program),
        output,
        steps_left: max_steps,
        is_shown: true,
    };
    for expr in &program.shown {
        let value = tracer.value(expr, &mut Vec::new())?;
        writeln!(tracer.output, "{value}")?;
        tracer.steps_left = max_steps;
    }
    let numbers: Vec<IBig> = arguments.iter().map(|(_, value)| value.clone()).collect();
    if let [entry, args @ ..] = &numbers[..] {
        let index = |n: &IBig| usize::try_from(n).expect("the signature gave a position");
        let value = match lower::entries(program)[index(entry) - 1].1 {
            Callee::Projection(_) => args[index(&args[0])].clone(),
            callee => tracer.call(callee, args.to_vec(), &[])?,
        };
        writeln!(tracer.output, "{value}")?;
    }
    Ok(())
}

struct Tracer<'a> {
    program: &'a Program<'a>,
    compiled: Compiled,
    output: &'a mut dyn Write,
    steps_left: u64,
    /// Whether the expression being evaluated is a line of the program.
    is_shown: bool,
}

impl Tracer<'_> {
    fn value(&mut self, expr: &Expr, levels: &mut Vec<IBig>) -> Result<IBig, Error> {
        Ok(match &expr.kind {
            Kind::Number(n) => n.clone(),
            Kind::Variable(_, level) => levels[*level].clone(),
            Kind::Call(call) => {
                let args = expr
                    .parts()
                    .into_iter()
                    .map(|arg| self.value(arg, levels))
                    .collect::<Result<_, _>>()?;
                self.call(call.callee, args, levels)?
            }
            Kind::Not(operand) => self.value(operand, levels)?.is_zero().into(),
            Kind::And(parts) => self.first(parts.iter(), false, levels)?.is_none().into(),
            Kind::Or(parts) => {
                self.first(parts.iter(), true, levels)?.map_or(IBig::ZERO, |(_, value)| value)
            }
            Kind::If(parts) => {
                let conditions = parts.as_chunks().0.iter().map(|[condition, _]| condition);
                let chosen = self
                    .first(conditions, true, levels)?
                    .map_or(parts.len() - 1, |(case, _)| 2 * case + 1);
                self.value(&parts[chosen], levels)?
            }
            Kind::Search(search) => self.search(search, levels)?,
        })
    }

    /// The index and the value of the first of `parts` that has this truth value.
    fn first<'e>(
        &mut self,
        parts: impl Iterator<Item = &'e Expr<'e>>,
        truth: bool,
        levels: &mut Vec<IBig>,
    ) -> Result<Option<(usize, IBig)>, Error> {
        for (index, part) in parts.enumerate() {
            let value = self.value(part, levels)?;
            if value.is_zero() != truth {
                return Ok(Some((index, value)));
            }
        }
        Ok(None)
    }

    fn search(&mut self, search: &Search, levels: &mut Vec<IBig>) -> Result<IBig, Error> {
        let end = match &search.bound {
            Some(bound) => Some(self.value(&bound.limit, levels)? + u8::from(bound.inclusive)),
            None => None,
        };
        let (mut candidate, mut count) = (IBig::ZERO, IBig::ZERO);
        while end.as_ref() != Some(&candidate) {
            levels.push(candidate.clone());
            let holds = !self.value(&search.body, levels)?.is_zero();
            levels.pop();
            if holds && !search.counts {
                break;
            }
            (candidate, count) = (candidate + 1, count + u8::from(holds));
        }
        Ok(if search.counts { count } else { candidate })
    }

    fn call(
        &mut self,
        callee: Callee,
        mut args: Vec<IBig>,
        levels: &[IBig],
    ) -> Result<IBig, Error> {
        Ok(match callee {
            Callee::Zero => IBig::ZERO,
            Callee::Successor => &args[0] + 1,
            Callee::Projection(index) => args.swap_remove(index),
            Callee::Previous(level) => levels[level].clone(),
            Callee::Defined(index) if self.is_shown => {
                self.is_shown = false;
                let value = self.equations(&self.program.functions[index], args)?;
                self.is_shown = true;
                value
            }
            Callee::Defined(index) => self.compiled.call(index, &args)?,
        })
    }

    fn equations(&mut self, function: &Function, args: Vec<IBig>) -> Result<IBig, Error> {
        let (base, step) = match &function.definition {
            Definition::Direct(only) => return self.equation(function, only, &args, args.clone()),
            Definition::Recursive { base, step } => (base, step),
        };
        let (count, fixed) = args.split_last().expect("a function has a parameter");
        let with = |more: &[IBig]| [fixed, more].concat();
        let mut value = self.equation(function, base, &with(&[IBig::ZERO]), with(&[]))?;
        let mut counter = IBig::ZERO;
        while counter < *count {
            value = self.equation(
                function,
                step,
                &with(&[&counter + 1]),
                with(&[counter.clone(), value]),
            )?;
            counter += 1;
        }
        Ok(value)
    }

    /// In a step, `levels` has the previous value after the parameters.
    fn equation(
        &mut self,
        function: &Function,
        equation: &Equation,
        args: &[IBig],
        mut levels: Vec<IBig>,
    ) -> Result<IBig, Error> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Error::OutOfSteps)?;
        let value = self.value(&equation.body, &mut levels)?;
        let mut forms = vec![
            Applied(function.name, args).to_string(),
            With(&equation.body, &levels[..equation.params.len()]).to_string(),
            With(&equation.body, &levels).to_string(),
            value.to_string(),
        ];
        forms.dedup();
        self.output.write_all((forms.join(" = ") + "\n").as_bytes())?;
        Ok(value)
    }
}
