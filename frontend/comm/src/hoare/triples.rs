//! The obligations of a triple, from a walk forward through the program (Bauer, *Principi programskih
//! jezikov*, chapter 3).

use std::collections::BTreeSet;

use dashu_int::IBig;

use super::annotations::{Functions, Reader, bind_to};
use super::expressions::{Evaluator, Hazard};
use super::functions::define;
use super::phrase::Phrase;
use super::state::{State, Variable};
use crate::Dialect;
use crate::ast::{Assertion, Logic, Variant};
use crate::ast::{Body, Command, Cond, Expr, Loop, Program, Relation};
use crate::check::{assigned, globals};
use kleene_common::Span;
use kleene_common::proof::{Moment, Proof};
use kleene_common::tokens::Parsed;

const POSTCONDITION: [&str; 2] = ["the postcondition holds", "postcondition may not hold"];
const ASSERTION: [&str; 2] = ["the assertion holds", "assertion may not hold"];
const CONVERSE: [&str; 2] = ["the assertion implies the one before it", ASSERTION[1]];
const ON_ENTRY: [&str; 2] = ["the invariant holds on entry", "invariant does not hold on entry"];
const PRESERVED: [&str; 2] = ["the invariant is preserved", "invariant is not preserved"];
const VARIANT: [&str; 2] = ["a variant, since the claim is total", "missing variant"];
const NATURAL: [&str; 2] = ["the variant is not negative", "variant may be negative"];
const DECREASES: [&str; 2] = ["the variant decreases", "variant does not decrease"];
const DIVISOR: [&str; 2] = ["the divisor is not 0", "division by zero"];

pub(crate) fn obligations(program: &Program) -> Parsed<Proof> {
    let (mut state, mut functions) = (State::new(), Functions::default());
    program
        .definitions
        .iter()
        .try_for_each(|definition| define(definition, &mut state, &mut functions))?;
    state.proof.stages.push(Vec::new());
    globals(program).into_iter().for_each(|name| _ = state.global(name));
    let (dialect, is_total) = (program.dialect, program.is_total);
    let mut walker =
        Walker { state, functions, dialect, is_total, changing: Vec::new(), since: Since::Start };
    match &program.body {
        Body::Expression(expr) => _ = walker.expr(expr),
        Body::Commands(commands) => {
            walker.changing = walker.assigned_by(commands);
            walker.sequence(commands, true)?;
        }
    }
    Ok(walker.state.proof)
}

struct Walker<'s> {
    state: State<'s>,
    functions: Functions<'s>,
    dialect: Dialect,
    is_total: bool,
    /// What the innermost loop, or else the program, assigns or has declared so far.
    changing: Vec<Variable>,
    since: Since,
}

/// The latest point at which something was forgotten, from which a counterexample can be followed.
#[derive(Clone, PartialEq)]
enum Since {
    Start,
    Cut(Moment),
    /// It depends on the way taken.
    Unclear,
}

impl<'s> Walker<'s> {
    fn sequence(&mut self, commands: &[Command<'s>], is_program: bool) -> Parsed<()> {
        let depths = (self.state.locals.depth(), self.state.annotated.depth(), self.changing.len());
        let assertion_at = |index: Option<usize>| match commands.get(index?)? {
            Command::Assert { assertion, .. } => Some(assertion),
            _ => None,
        };
        for (index, command) in commands.iter().enumerate() {
            let before = assertion_at(index.checked_sub(1));
            match command {
                Command::Skip => {}
                Command::Print(value) => _ = self.expr(value),
                Command::Assign(name, value) => {
                    let (value, variable) = (self.expr(value), self.state.variable(name.text));
                    self.assign(variable, value);
                }
                Command::New(name, value) => {
                    let value = self.expr(value);
                    let variable = self.state.new_variable(name.text, value.clone());
                    self.state.locals.bind(name.text, variable);
                    self.state.annotated.bind(name.text, variable);
                    self.changing.push(variable);
                    self.assign(variable, value);
                }
                Command::Block(body) => self.sequence(body, false)?,
                Command::If(test, then, otherwise) => self.conditional(test, [then, otherwise])?,
                Command::While(repeat) => {
                    self.repeat(repeat, repeat.invariant.as_ref().or(before))?
                }
                Command::Assert { assertion, .. } if is_program && index == 0 => {
                    self.assume(assertion)?
                }
                Command::Assert { assertion, equivalent } => {
                    if let Some(before) = before.filter(|_| *equivalent) {
                        self.converse(assertion, before)?;
                    }
                    match commands.get(index + 1) {
                        Some(Command::While(repeat)) if repeat.invariant.is_none() => {}
                        None if is_program => self.prove(assertion, POSTCONDITION)?,
                        _ => self.cut(assertion)?,
                    }
                }
            }
        }
        self.state.locals.leave(depths.0);
        self.state.annotated.leave(depths.1);
        self.changing.truncate(depths.2);
        Ok(())
    }

    fn assign(&mut self, variable: Variable, value: Phrase) {
        let constant = self.state.forget(variable);
        self.state.know(constant.compare(Relation::Equal, value));
    }

    /// Afterwards one of the two outcomes holds, each with its own values for the new constants.
    fn conditional(&mut self, test: &Cond<'s>, branches: [&[Command<'s>]; 2]) -> Parsed<()> {
        let (test, start, since) = (self.cond(test), self.state.mark(), self.since.clone());
        let (mut outcomes, mut has_cut) = (Vec::new(), false);
        for (condition, branch) in [test.clone(), test.not()].into_iter().zip(branches) {
            self.state.know(condition);
            self.sequence(branch, false)?;
            has_cut |= std::mem::replace(&mut self.since, since.clone()) != since;
            let facts = self.state.proof.facts_between(start.known, self.state.known);
            let facts: Vec<Phrase> = facts.into_iter().map(Phrase::of_fact).collect();
            outcomes.push((facts, self.state.rewind(start)));
        }
        let changed = outcomes.iter().flat_map(|(_, latest)| latest.keys().copied());
        for variable in BTreeSet::from_iter(changed.filter(|&variable| start.has(variable))) {
            let (before, after) = (self.state.value(variable), self.state.forget(variable));
            for (facts, latest) in &mut outcomes {
                let value = latest.remove(&variable).unwrap_or_else(|| before.clone());
                facts.push(after.clone().compare(Relation::Equal, value));
            }
        }
        let outcomes = outcomes.into_iter().map(|(facts, _)| Phrase::all(facts));
        self.state.know(Phrase::join(Logic::Or, outcomes.collect()));
        if has_cut {
            self.since = Since::Unclear;
        }
        Ok(())
    }

    fn repeat(&mut self, repeat: &Loop<'s>, invariant: Option<&Assertion<'s>>) -> Parsed<()> {
        invariant.into_iter().try_for_each(|invariant| self.prove(invariant, ON_ENTRY))?;
        let assigned = self.assigned_by(&repeat.body);
        let outer = std::mem::replace(&mut self.changing, assigned);
        self.forget_changes();
        invariant.into_iter().try_for_each(|invariant| self.assume(invariant))?;
        self.since = Since::Cut(self.state.moment("at the test of the loop"));
        let (test, at_test, since) =
            (self.cond(&repeat.test), self.state.mark(), self.since.clone());

        self.state.know(test.clone());
        let depth = self.state.annotated.depth();
        let measured =
            repeat.variant.as_ref().map(|variant| self.start_measuring(variant)).transpose()?;
        if self.is_total && measured.is_none() {
            self.require(repeat.span, VARIANT, None);
        }
        self.sequence(&repeat.body, false)?;
        self.state.annotated.leave(depth);
        invariant.into_iter().try_for_each(|invariant| self.prove(invariant, PRESERVED))?;
        if let Some((variant, before)) =
            repeat.variant.as_ref().zip(measured).filter(|_| self.is_total)
        {
            let after = self.reader().term(&variant.measure)?;
            self.require(variant.span, DECREASES, Some(after.compare(Relation::Less, before)));
        }

        self.state.rewind(at_test);
        self.state.know(test.not());
        (self.changing, self.since) = (outer, since);
        Ok(())
    }

    /// Gives the variant's value at the start of the body.
    fn start_measuring(&mut self, Variant { name, measure, span }: &Variant<'s>) -> Parsed<Phrase> {
        let value = self.reader().term(measure)?;
        if self.is_total {
            let zero = Phrase::numeral(&IBig::ZERO);
            self.require(*span, NATURAL, Some(value.clone().compare(Relation::AtLeast, zero)));
        }
        let Some(name) = name else { return Ok(value.total()) };
        let ghost = self.state.constant(name.text, false);
        self.state.know(ghost.clone().compare(Relation::Equal, value.total()));
        bind_to(&mut self.state, &[*name], std::slice::from_ref(&ghost));
        Ok(ghost)
    }

    /// An assertion cuts the proof, so that each step of an outline must follow from the one before.
    fn cut(&mut self, assertion: &Assertion<'s>) -> Parsed<()> {
        self.prove(assertion, ASSERTION)?;
        self.forget_changes();
        self.assume(assertion)?;
        self.since = Since::Cut(self.state.moment("at the assertion before"));
        Ok(())
    }

    fn converse(&mut self, assertion: &Assertion<'s>, before: &Assertion<'s>) -> Parsed<()> {
        let context = (self.state.known.take(), std::mem::replace(&mut self.since, Since::Unclear));
        self.assume(assertion)?;
        let goal = self.reader().formula(&before.formula)?;
        self.require(assertion.span, CONVERSE, Some(goal));
        (self.state.known, self.since) = context;
        Ok(())
    }

    fn forget_changes(&mut self) {
        self.changing.iter().for_each(|&variable| _ = self.state.forget(variable));
    }

    fn assigned_by(&mut self, commands: &[Command<'s>]) -> Vec<Variable> {
        assigned(commands).into_iter().map(|name| self.state.variable(name)).collect()
    }

    fn assume(&mut self, assertion: &Assertion<'s>) -> Parsed<()> {
        self.reader().formula(&assertion.formula).map(|fact| self.state.know(fact))
    }

    fn prove(&mut self, assertion: &Assertion<'s>, kind: [&'static str; 2]) -> Parsed<()> {
        self.reader()
            .formula(&assertion.formula)
            .map(|goal| self.require(assertion.span, kind, Some(goal)))
    }

    fn require(&mut self, place: Span, kind: [&'static str; 2], goal: Option<Phrase>) {
        let here = self.state.moment("here");
        let mut moments = Vec::from_iter(match &self.since {
            Since::Start => Some(self.state.start()),
            Since::Cut(moment) => Some(moment.clone()),
            Since::Unclear => None,
        });
        moments.extend(
            moments.iter().all(|earlier| earlier.variables != here.variables).then_some(here),
        );
        self.state.require(Some(place), kind, Vec::from_iter(goal), moments);
    }

    fn expr(&mut self, expr: &Expr<'s>) -> Phrase {
        self.evaluate(|evaluator| evaluator.expr(expr))
    }

    fn cond(&mut self, cond: &Cond<'s>) -> Phrase {
        self.evaluate(|evaluator| evaluator.cond(cond))
    }

    /// A divisor is taken to be nonzero once that has been asked for, so that no later failure is its echo.
    fn evaluate(&mut self, evaluate: impl FnOnce(&mut Evaluator<'_, 's>) -> Phrase) -> Phrase {
        let mut evaluator = Evaluator::new(&mut self.state, self.dialect);
        let value = evaluate(&mut evaluator);
        for hazard in evaluator.hazards {
            if let Hazard::Divisor { place, is_safe } = hazard {
                self.require(place, DIVISOR, Some(is_safe.clone()));
                self.state.know(is_safe);
            }
        }
        value
    }

    fn reader(&mut self) -> Reader<'_, 's> {
        Reader::new(&mut self.state, &self.functions)
    }
}
