//! Whether two programs without loops do the same.
//!
//! Each is run on unknown values. Both branches of an `if` are taken, and a command has its effect only
//! if its branch is the real one and nothing has failed. Output is compared by its length and by the
//! number at one unknown position.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;

use super::expressions::{Evaluator, Hazard};
use super::phrase::Phrase;
use super::state::{State, Variable};
use crate::Dialect;
use crate::ast::Logic;
use crate::ast::{Body, Command, Expr, Operator, Program, Relation};
use crate::check::globals;
use kleene_common::proof::Proof;
use kleene_common::{Diagnostic, Error, Source, Span};

const SAME: [&str; 2] = ["the programs do the same", "the programs can differ"];

/// The values of [`Run::error`].
const NO_ERROR: u8 = 0;
const DIVISION_BY_ZERO: u8 = 1;
const UNSET_VARIABLE: u8 = 2;

/// With `unset_too`, a start may also leave globals unset.
pub(crate) fn equivalence(
    programs: [(&Program, &Source); 2],
    unset_too: bool,
) -> Result<Proof, Error> {
    let mut state = State::new();
    let names: BTreeSet<&str> = programs.iter().flat_map(|(program, _)| globals(program)).collect();
    // A global has a second variable, which is 1 once it is set and 0 before.
    let flags: BTreeMap<Variable, Variable> =
        names.iter().map(|name| (state.global(name), flag(&mut state, unset_too))).collect();
    let mut start = state.start();
    for (observed, &flag) in start.variables.iter_mut().zip(flags.values()).filter(|_| unset_too) {
        observed.is_set = Some(state.value(flag).smt);
    }
    let position = state.constant("position", true);
    let [error, length, sample] =
        ["error", "length", "sample"].map(|name| state.new_variable(name, number(0)));

    let mut ends = Vec::new();
    for (program, source) in programs {
        let mark = state.mark();
        let (dialect, position) = (program.dialect, position.clone());
        let mut run =
            Run { state: &mut state, dialect, flags: &flags, error, length, sample, position };
        match &program.body {
            Body::Expression(expr) => run.print(expr, &Phrase::truth(true)),
            Body::Commands(commands) => run
                .sequence(commands, &Phrase::truth(true))
                .map_err(|span| refusal(span, source))?,
        }
        let environment = flags.iter().flat_map(|(&global, &flag)| {
            [state.value(flag), is(state.value(flag), 1).choose(state.value(global), number(0))]
        });
        let fails = is(state.value(error), NO_ERROR).not();
        let environment = environment.map(|value| fails.clone().choose(number(0), value));
        ends.push(Vec::from_iter(
            [error, length, sample].map(|it| state.value(it)).into_iter().chain(environment),
        ));
        let known = state.known;
        state.rewind(mark);
        state.known = known;
    }
    let same =
        ends[0].iter().zip(&ends[1]).map(|(a, b)| a.clone().compare(Relation::Equal, b.clone()));
    state.proof.stages.push(Vec::new());
    state.require(None, SAME, vec![Phrase::all(same.collect())], vec![start]);
    Ok(state.proof)
}

fn flag(state: &mut State, is_unknown: bool) -> Variable {
    let variable = state.new_variable("set", number(1));
    if is_unknown {
        let value = state.forget(variable);
        state.know(Phrase::join(Logic::Or, vec![is(value.clone(), 0), is(value, 1)]));
    }
    variable
}

fn refusal(span: Span, source: &Source) -> Diagnostic {
    Diagnostic::error("a program with a loop cannot be compared")
        .at(span, "equivalence is undecidable with loops")
        .hint("to prove what a loop does, give it an invariant and use `kleene verify` on its own")
        .within(source)
}

struct Run<'a, 's> {
    state: &'a mut State<'s>,
    dialect: Dialect,
    flags: &'a BTreeMap<Variable, Variable>,
    /// The first error.
    error: Variable,
    /// How many numbers have been printed, and the one at `position`.
    length: Variable,
    sample: Variable,
    position: Phrase,
}

impl<'s> Run<'_, 's> {
    /// Fails at a loop.
    fn sequence(&mut self, commands: &[Command<'s>], is_taken: &Phrase) -> Result<(), Span> {
        let depth = self.state.locals.depth();
        for command in commands {
            match command {
                Command::Skip | Command::Assert { .. } => {}
                Command::Print(value) => self.print(value, is_taken),
                Command::Assign(name, value) => {
                    let value = self.evaluate(is_taken, |evaluator| evaluator.expr(value));
                    let variable = self.state.variable(name.text);
                    self.update(variable, is_taken.clone(), value);
                    self.flags
                        .get(&variable)
                        .into_iter()
                        .for_each(|&flag| self.update(flag, is_taken.clone(), number(1)));
                }
                Command::New(name, value) => {
                    let value = self.evaluate(is_taken, |evaluator| evaluator.expr(value));
                    let variable = self.state.new_variable(name.text, number(0));
                    self.update(variable, is_taken.clone(), value);
                    self.state.locals.bind(name.text, variable);
                }
                Command::Block(body) => self.sequence(body, is_taken)?,
                Command::If(test, then, otherwise) => {
                    let test = self.evaluate(is_taken, |evaluator| evaluator.cond(test));
                    for (condition, branch) in [(test.clone(), then), (test.not(), otherwise)] {
                        let taken = self.state.new_variable("taken", number(0));
                        self.update(
                            taken,
                            Phrase::all(vec![is_taken.clone(), condition]),
                            number(1),
                        );
                        self.sequence(branch, &is(self.state.value(taken), 1))?;
                    }
                }
                Command::While(repeat) => return Err(repeat.span),
            }
        }
        self.state.locals.leave(depth);
        Ok(())
    }

    fn print(&mut self, value: &Expr<'s>, is_taken: &Phrase) {
        let (value, length) = (
            self.evaluate(is_taken, |evaluator| evaluator.expr(value)),
            self.state.value(self.length),
        );
        let prints =
            Phrase::all(vec![is_taken.clone(), is(self.state.value(self.error), NO_ERROR)]);
        let is_sampled = length.clone().compare(Relation::Equal, self.position.clone());
        self.update(self.sample, Phrase::all(vec![prints.clone(), is_sampled]), value);
        self.update(self.length, prints, length.chain(vec![(Operator::Add, number(1))]));
    }

    fn evaluate(
        &mut self,
        is_taken: &Phrase,
        evaluate: impl FnOnce(&mut Evaluator<'_, 's>) -> Phrase,
    ) -> Phrase {
        let mut evaluator = Evaluator::new(self.state, self.dialect);
        let value = evaluate(&mut evaluator);
        for hazard in evaluator.hazards {
            let (happens, error) = match hazard {
                Hazard::Divisor { is_safe, .. } => (is_safe.not(), DIVISION_BY_ZERO),
                Hazard::Read { variable, is_reached }
                    if let Some(&flag) = self.flags.get(&variable) =>
                {
                    (Phrase::all(vec![is_reached, is(self.state.value(flag), 0)]), UNSET_VARIABLE)
                }
                Hazard::Read { .. } => continue,
            };
            let is_first = is(self.state.value(self.error), NO_ERROR);
            self.update(
                self.error,
                Phrase::all(vec![is_taken.clone(), is_first, happens]),
                number(error),
            );
        }
        value
    }

    fn update(&mut self, variable: Variable, condition: Phrase, value: Phrase) {
        let value = condition.choose(value, self.state.value(variable));
        let constant = self.state.forget(variable);
        self.state.know(constant.compare(Relation::Equal, value));
    }
}

fn number(n: u8) -> Phrase {
    Phrase::numeral(&IBig::from(n))
}

fn is(term: Phrase, n: u8) -> Phrase {
    term.compare(Relation::Equal, number(n))
}
