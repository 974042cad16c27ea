//! Lets a view run compiled code: for a function's value, so that a trace does not count by ones
//! where a run would not, or to print the whole view.

use dashu_int::IBig;
use kleene_ir::interp::{self, Halt, Limits};
use kleene_ir::passes::{self, Level, Target};
use kleene_ir::{Atom, Builder, Fact, FuncId, Place, Prim, Program};

use crate::{Diagnostic, Error};

/// Runs a program that prints a view. A failure with no place stands for the step limit.
pub fn trace(program: &Program, output: &mut dyn std::io::Write) -> Result<(), Error> {
    let limits = Limits { memory: usize::MAX, steps: u64::MAX };
    interp::run(program, &[], output, limits).map_err(|halt| match halt {
        Halt::Fault(text, Place::NONE) if text.is_empty() => Error::OutOfSteps,
        Halt::Fault(message, place) if let Some((file, place)) = program.locate(place) => {
            Diagnostic::fault_in(file, place, message).into()
        }
        other => other.into(),
    })
}

/// Functions on natural numbers, numbered from 0.
pub struct Compiled(Program);

impl Compiled {
    /// Makes the builder's main function call one of `functions`, each given with its arity.
    pub fn new(mut ir: Builder, functions: &[(FuncId, usize)]) -> Compiled {
        let chosen = argument(&mut ir, 0);
        ir.switch(chosen, 0..functions.len(), &mut |ir, index| print_call(ir, functions[index], 1));
        let mut program = ir.finish();
        passes::optimise(&mut program, Level::O2, Target::Stack);
        Compiled(program)
    }

    /// The value of one of the functions.
    pub fn call(&self, function: usize, args: &[IBig]) -> Result<IBig, Error> {
        let arguments = [IBig::from(function)].into_iter().chain(args.iter().cloned());
        let arguments: Vec<_> = arguments.map(|value| (String::new(), value)).collect();
        let mut printed = Vec::new();
        match interp::run(
            &self.0,
            &arguments,
            &mut printed,
            Limits { memory: usize::MAX, steps: u64::MAX },
        ) {
            Ok(()) => Ok(String::from_utf8_lossy(&printed)
                .trim_end()
                .parse()
                .expect("one number is printed")),
            Err(halt) => Err(halt.into()),
        }
    }
}

/// Prints the value of a function on the program's arguments from index `first` on.
pub fn print_call(ir: &mut Builder, (function, arity): (FuncId, usize), first: usize) {
    let args: Vec<Atom> = (first..first + arity).map(|index| argument(ir, index)).collect();
    let value = ir.call(function, &args);
    ir.perform(Prim::Print, &[value]);
}

/// One of the program's arguments, which are natural numbers.
pub fn argument(ir: &mut Builder, index: usize) -> Atom {
    let value = ir.prim(Prim::Argument, &[Atom::Int(index as i64)]);
    ir.assume(value, Fact::NonNegative)
}
