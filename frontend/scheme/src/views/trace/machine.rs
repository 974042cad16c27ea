//! Takes the steps of one top-level form.
//!
//! The term is kept as the part that is being evaluated and the frames around it, so that a step
//! need not search for its place from the top.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Stop;
use super::primitives;
use super::show::AsResult;
use super::substitute::substitute;
use super::term::{Name, Shape, Term, TooDeep};
use super::value::{Procedure, Value};
use crate::names::unbound;
use crate::views::primitives::{Arity, arity};
use kleene_common::Span;

pub(super) type Globals = FxHashMap<Name, Value>;

pub(super) struct Machine<'g> {
    focus: Term,
    /// Outermost first.
    frames: Vec<Frame>,
    globals: &'g Globals,
    is_normal_order: bool,
    renamings: usize,
}

/// A term that waits for the value of one of its parts.
struct Frame {
    term: Term,
    /// The values of the parts before that one. A `begin` keeps none.
    values: Vec<Term>,
    /// The index of the part after that one.
    next: usize,
}

pub(super) enum Progress {
    Stepped,
    Finished(Value),
}

impl<'g> Machine<'g> {
    pub(super) fn new(term: Term, globals: &'g Globals, is_normal_order: bool) -> Self {
        Machine { focus: term, frames: Vec::new(), globals, is_normal_order, renamings: 0 }
    }

    pub(super) fn whole_term(&self) -> Result<Term, TooDeep> {
        self.frames.iter().rev().try_fold(
            self.focus.clone(),
            |inner, Frame { term, values, next }| {
                term.with_parts([values, &[inner][..], &term.parts[*next..]].concat())
            },
        )
    }

    /// Moves the focus, which does not show, until it has changed the term once.
    pub(super) fn step(&mut self) -> Result<Progress, Stop> {
        loop {
            let term = self.focus.clone();
            let fault = |message| Stop::Fault(message, term.span);
            let frame = match &term.shape {
                Shape::Value(value) | Shape::Quotation(value) => {
                    let Some(mut frame) = self.frames.pop() else {
                        return Ok(Progress::Finished(value.clone()));
                    };
                    frame.values.push(term);
                    frame
                }
                Shape::Global(name) => {
                    let early = || fault(format!("{} used before its definition", name.text));
                    let value = self.globals.get(&name.text).ok_or_else(early)?.clone();
                    let Value::Procedure(procedure, _) = value else {
                        self.focus = Term::of_value(term.span, value)?;
                        return Ok(Progress::Stepped);
                    };
                    self.focus =
                        Term::of_value(term.span, Value::Procedure(procedure, Some(name.clone())))?;
                    continue;
                }
                Shape::Lambda(..) => {
                    let closure = Procedure::Closure(Rc::new(term.clone()));
                    self.focus = Term::of_value(term.span, Value::Procedure(closure, None))?;
                    continue;
                }
                Shape::Unbound(name) => return Err(fault(unbound(&name.text))),
                Shape::Local(..) => {
                    unreachable!("substitution replaces a variable before it is reached")
                }
                Shape::If | Shape::Let(_) | Shape::Begin | Shape::Apply => {
                    Frame { term, values: Vec::new(), next: 0 }
                }
            };
            if frame.values.len() == self.strict_parts(&frame) {
                self.focus = self.reduce(frame)?;
                return Ok(Progress::Stepped);
            }
            self.focus = self.enter(frame);
        }
    }

    /// How many of its parts a term evaluates before it takes its own step.
    fn strict_parts(&self, Frame { term, values, .. }: &Frame) -> usize {
        let has_primitive = matches!(
            values.first().and_then(Term::value),
            Some(Value::Procedure(Procedure::Primitive(_), _))
        );
        match &term.shape {
            Shape::Let(_) if self.is_normal_order => 0,
            Shape::Let(names) => names.len(),
            Shape::Apply if !self.is_normal_order || has_primitive => term.parts.len(),
            _ => 1,
        }
    }

    /// Leaves `frame` waiting for its next part, and gives that part.
    fn enter(&mut self, frame: Frame) -> Term {
        let part = frame.term.parts[frame.next].clone();
        self.frames.push(Frame { next: frame.next + 1, ..frame });
        part
    }

    /// Takes the step of a term that has the values that it needs, and gives the new focus.
    fn reduce(&mut self, Frame { term, mut values, next }: Frame) -> Result<Term, Stop> {
        let rest = &term.parts[next..];
        match &term.shape {
            Shape::If => Ok(rest[usize::from(value_of(&values[0]).is_false())].clone()),
            Shape::Begin if rest.len() == 1 => Ok(rest[0].clone()),
            Shape::Begin => Ok(self.enter(Frame { term, values: Vec::new(), next })),
            Shape::Let(names) => {
                let (unevaluated, body) = rest.split_at(names.len() - next);
                values.extend_from_slice(unevaluated);
                self.instantiate(body, names, values, term.span)
            }
            _ => {
                let operator = values.remove(0);
                values.extend_from_slice(rest);
                self.apply(value_of(&operator), values, term.span)
            }
        }
    }

    fn apply(&mut self, operator: &Value, args: Vec<Term>, span: Span) -> Result<Term, Stop> {
        let (shown, count) = (AsResult(operator), args.len());
        let check_count = |arity: Arity| {
            let message = || {
                let name = procedure_name(operator).unwrap_or("the procedure");
                format!("wrong number of arguments: {name} takes {arity}, and is given {count}")
            };
            if arity.allows(count) { Ok(()) } else { Err(Stop::Fault(message(), span)) }
        };
        match operator {
            Value::Procedure(Procedure::Primitive(name), _) => {
                check_count(arity(&name.text))?;
                let args: Vec<&Value> = args.iter().map(value_of).collect();
                Ok(Term::of_value(span, primitives::apply(&name.text, &args, span)?)?)
            }
            Value::Procedure(Procedure::Closure(lambda), _) => {
                let (params, _) = lambda.shape.binders().expect("a closure is a lambda");
                check_count(Arity::Exactly(params.len()))?;
                self.instantiate(&lambda.parts, params, args, span)
            }
            _ => Err(Stop::Fault(format!("not a procedure: {shown}"), span)),
        }
    }

    fn instantiate(
        &mut self,
        body: &[Term],
        names: &[Name],
        args: Vec<Term>,
        span: Span,
    ) -> Result<Term, Stop> {
        let mut body = substitute(body, names, args, &mut self.renamings)?;
        Ok(if body.len() == 1 { body.remove(0) } else { Term::new(span, Shape::Begin, body)? })
    }
}

fn procedure_name(value: &Value) -> Option<&str> {
    match value {
        Value::Procedure(Procedure::Primitive(name), _) => Some(&name.text),
        Value::Procedure(Procedure::Closure(lambda), _)
            if let Shape::Lambda(_, name) = &lambda.shape =>
        {
            name.as_deref()
        }
        _ => None,
    }
}

fn value_of(evaluated: &Term) -> &Value {
    evaluated.value().expect("a frame keeps only values")
}
