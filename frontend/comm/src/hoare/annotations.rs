//! What an annotation says of the current values.

use rustc_hash::FxHashMap;

use super::phrase::{DIVISION, POWER, Phrase};
use super::state::State;
use crate::ast::{Formula, Logic, Term};
use kleene_common::Diagnostic;
use kleene_common::diagnostic::plural;
use kleene_common::tokens::{Name, Parsed};

/// Each function's name for the solver, and its arity.
pub(super) type Functions<'s> = FxHashMap<&'s str, (String, usize)>;

const BUILT_IN: [(&str, usize, &str); 3] = [
    ("min", 2, "(define-fun min_ ((a Int) (b Int)) Int (ite (< a b) a b))\n"),
    ("max", 2, "(define-fun max_ ((a Int) (b Int)) Int (ite (< a b) b a))\n"),
    ("abs", 1, "(define-fun abs_ ((a Int)) Int (ite (< a 0) (- a) a))\n"),
];

pub(super) struct Reader<'a, 's> {
    state: &'a mut State<'s>,
    functions: &'a Functions<'s>,
    /// Present within a definition, which sees no globals.
    recursion: Option<Recursion<'s>>,
}

struct Recursion<'s> {
    name: &'s str,
    /// The conditions that lead to the term being read.
    conditions: Vec<Phrase>,
    calls: Vec<RecursiveCall>,
}

pub(super) struct RecursiveCall {
    pub(super) condition: Phrase,
    pub(super) args: Vec<Phrase>,
}

impl<'a, 's> Reader<'a, 's> {
    pub(super) fn new(state: &'a mut State<'s>, functions: &'a Functions<'s>) -> Self {
        Reader { state, functions, recursion: None }
    }

    /// Reads a term of the definition of `name`, and finds where that calls itself.
    pub(super) fn within(
        mut self,
        name: &'s str,
        term: &Term<'s>,
    ) -> Parsed<(Phrase, Vec<RecursiveCall>)> {
        self.recursion = Some(Recursion { name, conditions: Vec::new(), calls: Vec::new() });
        Ok((self.term(term)?, self.recursion.map_or(Vec::new(), |recursion| recursion.calls)))
    }

    pub(super) fn formula(&mut self, formula: &Formula<'s>) -> Parsed<Phrase> {
        Ok(match formula {
            Formula::Constant(holds) => Phrase::truth(*holds),
            Formula::Compare(first, links) => {
                let (mut left, mut parts) = (self.term(first)?, Vec::new());
                for (relation, term) in links {
                    let right = self.term(term)?;
                    parts.push(
                        std::mem::replace(&mut left, right.clone()).compare(*relation, right),
                    );
                }
                Phrase::join(Logic::And, parts)
            }
            Formula::Not(operand) => self.formula(operand)?.not(),
            Formula::Join(logic, parts) => Phrase::join(
                *logic,
                parts.iter().map(|part| self.formula(part)).collect::<Parsed<_>>()?,
            ),
            Formula::Quantified { universal, names, body } => {
                let (depth, variables) = (self.state.annotated.depth(), bind(self.state, names));
                let body = self.formula(body)?;
                self.state.annotated.leave(depth);
                body.quantified(*universal, &variables)
            }
        })
    }

    pub(super) fn term(&mut self, term: &Term<'s>) -> Parsed<Phrase> {
        Ok(match term {
            Term::Numeral(n) => Phrase::numeral(n),
            Term::Variable(name) => self.variable(*name)?,
            Term::Negate(operand) => self.term(operand)?.negated(),
            Term::Chain(first, links) => {
                if links.iter().any(|(operator, _)| operator.divides()) {
                    self.state.use_helper(DIVISION);
                }
                let first = self.term(first)?;
                let links =
                    links.iter().map(|(operator, operand)| Ok((*operator, self.term(operand)?)));
                first.chain(links.collect::<Parsed<_>>()?)
            }
            Term::Power(parts) => {
                let (power, is_recursive) = self.term(&parts[0])?.power(self.term(&parts[1])?);
                if is_recursive {
                    self.state.use_helper(POWER);
                }
                power
            }
            Term::Call(name, args) => self.call(*name, args)?,
            Term::If(test, branches) => {
                let test = self.formula(test)?;
                let then = self.under(test.clone(), &branches[0])?;
                let otherwise = self.under(test.clone().not(), &branches[1])?;
                test.choose(then, otherwise)
            }
        })
    }

    fn under(&mut self, condition: Phrase, term: &Term<'s>) -> Parsed<Phrase> {
        self.recursion
            .iter_mut()
            .for_each(|recursion| recursion.conditions.push(condition.clone()));
        let term = self.term(term);
        self.recursion.iter_mut().for_each(|recursion| _ = recursion.conditions.pop());
        term
    }

    fn variable(&mut self, Name { text, span }: Name<'s>) -> Parsed<Phrase> {
        let variable = match self.state.annotated.get(text) {
            Some(&variable) => variable,
            None if self.recursion.is_none() => self.state.global(text),
            None => {
                let error = Diagnostic::error(format!("unknown variable `{text}`"));
                return Err(error
                    .at(span, "a function sees only its parameters")
                    .suggest(text, self.state.annotated.names()));
            }
        };
        Ok(self.state.value(variable))
    }

    fn call(&mut self, Name { text, span }: Name<'s>, args: &[Term<'s>]) -> Parsed<Phrase> {
        let unknown =
            |label: String| Diagnostic::error(format!("unknown function `{text}`")).at(span, label);
        let (function, arity) =
            match (self.functions.get(text), BUILT_IN.iter().find(|it| it.0 == text)) {
                (Some(defined), _) => defined.clone(),
                (None, Some(&(_, arity, definition))) => {
                    self.state.use_helper(definition);
                    (format!("{text}_"), arity)
                }
                (None, None) => {
                    let known = self.functions.keys().copied().chain(BUILT_IN.map(|it| it.0));
                    return Err(unknown("no `function` above has this name".to_owned())
                        .suggest(text, known));
                }
            };
        if args.len() != arity {
            return Err(unknown(format!(
                "`{text}` takes {}, not {}",
                plural(arity, "argument"),
                args.len()
            )));
        }
        let args: Vec<Phrase> = args.iter().map(|arg| self.term(arg)).collect::<Parsed<_>>()?;
        if let Some(recursion) = self.recursion.as_mut().filter(|recursion| recursion.name == text)
        {
            let condition = Phrase::all(recursion.conditions.clone());
            recursion.calls.push(RecursiveCall { condition, args: args.clone() });
        }
        Ok(Phrase::call(&function, text, args))
    }
}

/// Brings names into the scope of annotations, each with a new constant.
pub(super) fn bind<'s>(state: &mut State<'s>, names: &[Name<'s>]) -> Vec<Phrase> {
    let constants: Vec<Phrase> = names.iter().map(|name| state.constant(name.text, true)).collect();
    bind_to(state, names, &constants);
    constants
}

pub(super) fn bind_to<'s>(state: &mut State<'s>, names: &[Name<'s>], values: &[Phrase]) {
    for (name, value) in names.iter().zip(values) {
        let variable = state.new_variable(name.text, value.clone());
        state.annotated.bind(name.text, variable);
    }
}
