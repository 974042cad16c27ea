//! Kleene's theorem that every partial recursive function is λ-definable on Church's numerals.
//!
//! As in Barendregt's *The Lambda Calculus*, §8.4, a function first makes sure that each argument is a
//! numeral. So a term is either a numeral or unsolvable, even where an undefined value goes unused.

use std::collections::BTreeSet;

use super::names::function_names;
use super::quoted;
use crate::ast::{Callee, Definition, Expr, Kind, Program, Search};
use kleene_common::Source;
use kleene_common::tokens::Name;

/// No definition here may be a numeral, or results would print as its name.
const PRELUDE: &str = r"-- If n a b is b if the numeral n is 0, and a otherwise. Once n b is b, once n is a numeral.
If = \n a b. n (\u. a) b
Once = \n b. If n b b
Z = \n. Once n 0
Sc = \n. Once n (\f x. f (n f x))
Not = \a. If a 0 1
And = \a b. If a (If b 1 0) 0
Or = \a b. If a a b
-- Primitive recursion takes n steps from the pair of 0 and g. Each turns i and v into Sc i and h i v.
Pair = \a b s. s a b
Rec = \g h n. n (\p. p (\i v. Once v (Pair (Sc i) (h i v)))) (Pair 0 g) (\i v. v)
-- A search for r tries y, and else goes on with k: for ever, or at most b times.
Try = \r k y. If (r y) y (k (Sc y))
Y = \f. (\x. f (x x)) (\x. f (x x))
Mu = \r. Y (Try r) 0
MuBelow = \b r. b (Try r) (\y. y) 0
CountBelow = \b r. Rec 0 (\y c. If (r y) (Sc c) c) b
";

pub(crate) fn to_plam(program: &Program, source: &Source) -> String {
    let functions = function_names(program, str::to_owned, is_reserved);
    let mut writer = Writer { functions, variables: Vec::new(), projections: BTreeSet::new() };
    let mut text = String::new();
    for (index, function) in program.functions.iter().enumerate() {
        let term = writer.function(&function.definition);
        text +=
            &format!("\n{}{} = {term}\n", quoted(function, source, "--"), writer.functions[index]);
    }
    text += if program.shown.is_empty() { "" } else { "\n" };
    text.extend(program.shown.iter().map(|expr| writer.term(expr) + "\n"));
    let projections = writer.projections.iter().map(|&(arity, index)| {
        let variables: Vec<String> =
            (0..arity).map(|index| format!("x{}", "'".repeat(index))).collect();
        format!("{} = {}\n", projection(arity, index), strict(&variables, variables[index].clone()))
    });
    PRELUDE.to_owned() + &String::from_iter(projections) + &text
}

/// A single small letter is a variable.
fn is_reserved(name: &str) -> bool {
    name.len() == 1 && name.starts_with(char::is_lowercase)
        || name.starts_with(Callee::PROJECTION_PREFIX) && name.ends_with(char::is_numeric)
        || PRELUDE.lines().any(|line| line.split(' ').next() == Some(name))
}

fn projection(arity: usize, index: usize) -> String {
    format!("{}{}_{arity}", Callee::PROJECTION_PREFIX, index + 1)
}

/// The function of `variables` that gives `body` once they are all numerals.
fn strict(variables: &[String], body: String) -> String {
    let guarded = variables
        .iter()
        .rev()
        .fold(body, |body, variable| format!("Once {variable} {}", operand(body)));
    format!("\\{}. {guarded}", variables.join(" "))
}

fn operand(term: String) -> String {
    if term.contains(' ') { format!("({term})") } else { term }
}

struct Writer {
    functions: Vec<String>,
    /// The name of the variable of each level.
    variables: Vec<String>,
    /// The arity and the index of each projection that is used.
    projections: BTreeSet<(usize, usize)>,
}

impl Writer {
    fn function(&mut self, definition: &Definition) -> String {
        let (Definition::Direct(last) | Definition::Recursive { step: last, .. }) = definition;
        last.params.iter().for_each(|param| _ = self.bind(param.text));
        let params = self.variables.clone();
        let body = match definition {
            Definition::Direct(only) => self.term(&only.body),
            Definition::Recursive { base, step } => {
                let count = self.variables.pop().expect("a recursion has a last parameter");
                let base = operand(self.term(&base.body));
                self.variables.push(count.clone());
                let previous = self.bind("v");
                format!("Rec {base} (\\{count} {previous}. {}) {count}", self.term(&step.body))
            }
        };
        self.variables.clear();
        strict(&params, body)
    }

    /// A variable is one small letter, with primes to tell it from the others in scope.
    fn bind(&mut self, name: &str) -> String {
        let first = name.chars().next().filter(char::is_ascii_alphabetic);
        let mut variable = first.unwrap_or('x').to_ascii_lowercase().to_string();
        while self.variables.contains(&variable) {
            variable.push('\'');
        }
        self.variables.push_mut(variable).clone()
    }

    fn term(&mut self, expr: &Expr) -> String {
        if let Some(level) = expr.level() {
            return self.variables[level].clone();
        }
        let parts = |this: &mut Self| -> Vec<String> {
            expr.parts().into_iter().map(|part| this.term(part)).collect()
        };
        match &expr.kind {
            Kind::Number(n) => n.to_string(),
            Kind::Call(call) => {
                let function = match call.callee {
                    Callee::Defined(index) => self.functions[index].clone(),
                    Callee::Projection(index) => {
                        self.projections.insert((call.args.len(), index));
                        projection(call.args.len(), index)
                    }
                    _ => call.name.text.to_owned(),
                };
                apply(&function, parts(self))
            }
            Kind::Not(_) => apply("Not", parts(self)),
            Kind::And(_) => nest("And", parts(self), 1),
            Kind::Or(_) => nest("Or", parts(self), 1),
            Kind::If(_) => nest("If", parts(self), 2),
            Kind::Search(search) => self.search(search),
            Kind::Variable(..) => unreachable!("a variable has a level"),
        }
    }

    fn search(
        &mut self,
        Search { counts, variable: Name { text, .. }, bound, body }: &Search,
    ) -> String {
        let limit = bound.as_ref().map(|bound| {
            let limit = self.term(&bound.limit);
            if bound.inclusive { apply("Sc", vec![limit]) } else { limit }
        });
        let test = format!("\\{}. {}", self.bind(text), self.term(body));
        self.variables.pop();
        match limit {
            Some(limit) => apply(if *counts { "CountBelow" } else { "MuBelow" }, vec![limit, test]),
            None => apply("Mu", vec![test]),
        }
    }
}

fn apply(function: &str, arguments: Vec<String>) -> String {
    function.to_owned()
        + &String::from_iter(
            arguments.into_iter().map(|argument| format!(" {}", operand(argument))),
        )
}

/// Groups `parts` to the right, giving `function` this many of them and then the rest.
fn nest(function: &str, mut parts: Vec<String>, group: usize) -> String {
    let last = parts.pop().expect("there is a last part");
    parts.chunks(group).rev().fold(last, |rest, first| apply(function, [first, &[rest]].concat()))
}
