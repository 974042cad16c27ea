//! Proof obligations over the integers, as queries for an SMT solver, and what its answers come to.

use std::io::{self, Write};

use dashu_int::IBig;

use crate::{Diagnostic, Source, Span};

/// Nobody reads further than this.
const MOST_FINDINGS: usize = 20;

/// Decides a query in SMT-LIB that ends in `(check-sat)`. With a model, it is to give the values of the
/// named constants.
pub type Solver<'a> = &'a dyn Fn(&str, &[&str]) -> Answer;

/// What a [`Solver`] says.
pub enum Answer {
    /// The assertions cannot all hold.
    Unsatisfiable,
    /// They can, with these values if those could be had.
    Satisfiable(Option<Vec<IBig>>),
    /// Anything else, with the reason.
    Unknown(String),
}

/// What a proof comes to. A later one outweighs an earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Every obligation is proved.
    Proved,
    /// None is refuted, but the solver could not decide one.
    Unknown,
    /// One is refuted.
    Refuted,
}

/// Variables and their values, in byte order of the names.
pub type Environment = Vec<(String, IBig)>;

/// An obligation that is not proved.
pub struct Finding {
    /// Whether it is refuted or left open.
    pub verdict: Verdict,
    /// Its place, its formula and any counterexample.
    pub diagnostic: Diagnostic,
    /// The counterexample's values at the start of the program, if it reaches back that far.
    pub start: Option<Environment>,
}

/// The obligations of one claim.
#[derive(Default)]
pub struct Proof {
    /// Commands of SMT-LIB that declare and define names.
    pub declarations: Vec<String>,
    /// Each fact, with the one that was known before it.
    pub facts: Vec<(Claim, Known)>,
    /// A stage relies on those before it.
    pub stages: Vec<Vec<Obligation>>,
}

/// The newest of some [facts](Proof::facts), which stands for those before it too.
pub type Known = Option<usize>;

/// A formula, for the solver and for people.
#[derive(Clone)]
pub struct Claim {
    /// In SMT-LIB.
    pub smt: String,
    /// In the notation of assertions.
    pub shown: String,
    /// Whether it needs parentheses within a conjunction.
    pub is_loose: bool,
}

/// One thing to prove.
pub struct Obligation {
    /// The part of the program that it is about.
    pub place: Option<Span>,
    /// What is to be proved.
    pub kind: &'static str,
    /// What is said if it cannot be proved.
    pub failure: &'static str,
    /// How many of the declarations it sees.
    pub declared: usize,
    /// Any declaration that is its alone.
    pub own_declaration: String,
    /// What it may assume.
    pub known: Known,
    /// One of these must follow. With none, it fails outright.
    pub goals: Vec<Claim>,
    /// The parts of a counterexample.
    pub moments: Vec<Moment>,
}

/// The variables at one point of a program.
#[derive(Clone, PartialEq)]
pub struct Moment {
    /// The point, in words.
    pub when: &'static str,
    /// What is shown of it.
    pub variables: Vec<Observed>,
}

impl Moment {
    /// The [`when`](Self::when) of the first moment.
    pub const START: &str = "at the start";
}

/// A variable that a counterexample shows.
#[derive(Clone, PartialEq)]
pub struct Observed {
    /// As the program writes it.
    pub name: String,
    /// The solver's constant for its value.
    pub value: String,
    /// If it may be unset: the constant that is then 0.
    pub is_set: Option<String>,
}

impl Proof {
    /// Puts each obligation to `solver`, up to the first stage that fails.
    pub fn check(&self, solver: Solver) -> (Verdict, Vec<Finding>) {
        let (mut verdict, mut findings) = (Verdict::Proved, Vec::new());
        for stage in &self.stages {
            for finding in stage.iter().filter_map(|obligation| self.attempt(obligation, solver)) {
                verdict = verdict.max(finding.verdict);
                findings.push(finding);
                if verdict == Verdict::Refuted && findings.len() >= MOST_FINDINGS {
                    break;
                }
            }
            if verdict != Verdict::Proved {
                break;
            }
        }
        (verdict, findings)
    }

    fn attempt(&self, obligation: &Obligation, solver: Solver) -> Option<Finding> {
        let observed = obligation.moments.iter().flat_map(|moment| &moment.variables);
        let constants = observed.flat_map(|it| [&it.value].into_iter().chain(&it.is_set));
        let constants: Vec<&str> = constants.map(String::as_str).collect();
        let (mut refutation, mut doubt) = (None, None);
        for goal in &obligation.goals {
            match solver(&self.query(obligation, goal), &constants) {
                Answer::Unsatisfiable => return None,
                Answer::Satisfiable(values) => _ = refutation.get_or_insert((goal, values)),
                Answer::Unknown(why) => _ = doubt.get_or_insert((goal, why)),
            }
        }
        let report = |label: String| match obligation.place {
            Some(span) => Diagnostic::error(obligation.failure).at(span, label),
            None => Diagnostic::error(obligation.failure),
        };
        if let Some((goal, why)) = doubt {
            let diagnostic = report(format!("could not prove {}", goal.shown)).note(why);
            return Some(Finding { verdict: Verdict::Unknown, diagnostic, start: None });
        }
        let Some((goal, values)) = refutation else {
            let diagnostic = report(format!("this needs {}", obligation.kind));
            return Some(Finding { verdict: Verdict::Refuted, diagnostic, start: None });
        };
        let (mut diagnostic, mut start) = (report(format!("{} can be false", goal.shown)), None);
        if let Some(values) = values.filter(|values| values.len() == constants.len()) {
            let values = &mut values.into_iter();
            for Moment { when, variables } in &obligation.moments {
                let environment = environment(variables, values);
                diagnostic =
                    diagnostic.note(format!("counterexample, {when}: {}", show(&environment)));
                start = start.or((*when == Moment::START).then_some(environment));
            }
        }
        Some(Finding { verdict: Verdict::Refuted, diagnostic, start })
    }

    fn query(&self, obligation: &Obligation, goal: &Claim) -> String {
        let mut query =
            self.declarations[..obligation.declared].concat() + &obligation.own_declaration;
        query.extend(
            self.facts_of(obligation.known).iter().map(|fact| format!("(assert {})\n", fact.smt)),
        );
        query + &format!("(assert (not {}))\n(check-sat)\n", goal.smt)
    }

    /// The facts up to `newest`, oldest first.
    pub fn facts_of(&self, newest: Known) -> Vec<&Claim> {
        self.facts_between(None, newest)
    }

    /// Those of them that came after `older`.
    pub fn facts_between(&self, older: Known, newest: Known) -> Vec<&Claim> {
        let indices = std::iter::successors(newest, |&index| self.facts[index].1);
        let mut facts: Vec<&Claim> = indices
            .take_while(|&index| Some(index) != older)
            .map(|index| &self.facts[index].0)
            .collect();
        facts.reverse();
        facts
    }

    /// Adds a fact to those that are known.
    pub fn learn(&mut self, known: Known, fact: Claim) -> Known {
        self.facts.push((fact, known));
        Some(self.facts.len() - 1)
    }

    /// The view behind `explain vc`.
    pub fn list(&self, source: &Source, output: &mut dyn Write) -> io::Result<()> {
        for (index, obligation) in self.stages.iter().flatten().enumerate() {
            writeln!(
                output,
                "{}{}",
                if index > 0 { "\n" } else { "" },
                obligation.heading(source)
            )?;
            self.facts_of(obligation.known)
                .iter()
                .try_for_each(|fact| writeln!(output, "    {}", fact.shown))?;
            for (index, goal) in obligation.goals.iter().enumerate() {
                writeln!(output, "  {}⊢ {}", if index > 0 { "or " } else { "" }, goal.shown)?;
            }
        }
        Ok(())
    }

    /// The view behind `explain smt`: one script, in which each query starts afresh.
    pub fn script(&self, source: &Source, output: &mut dyn Write) -> io::Result<()> {
        for obligation in self.stages.iter().flatten() {
            let heading = obligation.heading(source).replace(char::is_control, " ");
            match obligation.goals.len() {
                0 => writeln!(output, "; {heading}: {}\n", obligation.failure)?,
                1 => writeln!(output, "; {heading}")?,
                count => writeln!(
                    output,
                    "; {heading}: one of these {count} queries must be unsatisfiable"
                )?,
            }
            for goal in &obligation.goals {
                writeln!(output, "{}(reset)\n", self.query(obligation, goal))?;
            }
        }
        Ok(())
    }
}

impl Obligation {
    fn heading(&self, source: &Source) -> String {
        let place = source.place(self.place.unwrap_or_default());
        format!("{}:{}:{}: {}", source.name(), place.line, place.column, self.kind)
    }
}

fn environment(variables: &[Observed], values: &mut impl Iterator<Item = IBig>) -> Environment {
    let mut binding = |variable: &Observed| {
        let value = values.next()?;
        let is_set = variable.is_set.is_none() || !values.next()?.is_zero();
        is_set.then(|| (variable.name.clone(), value))
    };
    variables.iter().filter_map(&mut binding).collect()
}

/// An environment as a run prints it.
pub fn show(environment: &Environment) -> String {
    let bindings: Vec<String> =
        environment.iter().map(|(name, value)| format!("{name} ↦ {value}")).collect();
    format!("[{}]", bindings.join(", "))
}
