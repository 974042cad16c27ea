//! The conversion of expressions. It names the result of each serious one in the order of
//! evaluation, as for A-normal form, and leaves simple ones where they are.

use std::{ptr, slice};

use rustc_hash::FxHashMap;

use super::block::{self, Step};
use super::facts::Facts;
use super::names::Names;
use super::{letrec, library};
use crate::ast::{Binding, Declaration, Expr, Kind, Lambda, Program, Rung};
use crate::views::build;
use crate::views::resolve::Meaning;

pub(super) struct Converter<'p> {
    program: &'p Program,
    pub(super) facts: &'p Facts<'p>,
    pub(super) names: Names<'p>,
    /// The rung of the result.
    rung: Rung,
    /// The index of the top-level form that is being converted.
    form: usize,
    pub(super) early: letrec::EarlyVariables,
    /// The variables that may not have their value yet, each with the flag that tells.
    pub(super) unready: FxHashMap<*const Declaration, String>,
}

/// Where a value goes. Each is small, and so may be used twice.
#[derive(Clone, Copy)]
enum Continuation<'n> {
    TopLevel,
    Named(&'n str),
}

/// A simple expression of the result.
pub(super) struct Simple {
    pub(super) code: Expr,
    /// Whether it can be evaluated later than it should be, or not at all.
    is_stable: bool,
}

impl<'p> Converter<'p> {
    pub(super) fn new(
        program: &'p Program,
        facts: &'p Facts,
        names: Names<'p>,
        rung: Rung,
    ) -> Self {
        let early = letrec::early_variables(program, facts);
        Converter { program, facts, names, rung, form: 0, early, unready: FxHashMap::default() }
    }

    pub(super) fn form(&mut self, index: usize, form: &Expr) -> Expr {
        self.form = index;
        self.names.start_form();
        let Kind::Define(binding) = &form.kind else {
            return self.branch(form, Continuation::TopLevel);
        };
        let value = self.branch(&binding.value, Continuation::TopLevel);
        build::define(self.names.global(&binding.declaration.name), value)
    }

    fn branch(&mut self, expr: &Expr, cont: Continuation) -> Expr {
        block::enclose(self.body(slice::from_ref(expr), cont), self.rung)
    }

    fn body(&mut self, body: &[Expr], cont: Continuation) -> Vec<Expr> {
        let mut steps = Vec::new();
        let last = self.all_but_last(body, &mut steps);
        let last = self.tail(last, cont, &mut steps);
        block::nest(steps, last, self.rung)
    }

    fn all_but_last<'e>(&mut self, body: &'e [Expr], steps: &mut Vec<Step>) -> &'e Expr {
        let (last, others) = body.split_last().expect("a body has an expression");
        for expr in others {
            let Simple { code, is_stable } = self.head(expr, steps);
            if !is_stable || !self.facts.is_serious(expr) {
                steps.push(Step::Effect(code));
            }
        }
        last
    }

    /// The code that, after the steps, gives the value of `expr` to `cont`.
    fn tail(&mut self, expr: &Expr, cont: Continuation, steps: &mut Vec<Step>) -> Expr {
        let body = match &expr.kind {
            _ if !self.facts.is_serious(expr) => return cont.receive(self.simple(expr)),
            Kind::Apply(parts) if self.facts.resolution.is_call(expr) => {
                let parts = codes(self.in_order(parts.iter().collect(), steps));
                return build::expr(Kind::Apply(parts.chain([cont.procedure()]).collect()));
            }
            Kind::If(parts) => {
                let test = self.head(&parts[0], steps).code;
                return self.choice(test, parts, cont);
            }
            Kind::Let(bindings, body) => {
                self.bind(bindings, steps);
                body
            }
            Kind::Letrec(bindings, body) => {
                self.letrec(bindings, steps);
                body
            }
            _ => return cont.receive(self.head(expr, steps).code),
        };
        let last = self.all_but_last(body, steps);
        self.tail(last, cont, steps)
    }

    fn choice(&mut self, test: Expr, [_, then, otherwise]: &[Expr; 3], cont: Continuation) -> Expr {
        build::conditional(test, self.branch(then, cont), self.branch(otherwise, cont))
    }

    fn bind(&mut self, bindings: &[Binding], steps: &mut Vec<Step>) {
        let values = self.in_order(bindings.iter().map(|binding| &binding.value).collect(), steps);
        let rebind = |(old, new): (&Binding, _)| build::binding(&old.declaration.name, new);
        if !bindings.is_empty() {
            steps.push(Step::Let(bindings.iter().zip(codes(values)).map(rebind).collect()));
        }
    }

    /// What, after the steps, has the value of `expr`.
    pub(super) fn head(&mut self, expr: &Expr, steps: &mut Vec<Step>) -> Simple {
        let facts = self.facts;
        let code = match &expr.kind {
            _ if !facts.is_serious(expr) => {
                let is_stable = facts.is_stable(expr, self.form) && self.flag(expr).is_none();
                return Simple { code: self.simple(expr), is_stable };
            }
            Kind::Apply(parts) if let Some(name) = facts.resolution.primitive(&parts[0]) => {
                self.primitive_call(name, parts, steps)
            }
            Kind::Apply(parts) => {
                let parts = codes(self.in_order(parts.iter().collect(), steps)).collect();
                return self.result(steps, |result| Step::Call { parts, result });
            }
            Kind::Set(binding) => {
                let value = self.head(&binding.value, steps).code;
                build::assign(self.name(expr, &binding.declaration.name), value)
            }
            Kind::If(parts) => {
                let test = self.head(&parts[0], steps).code;
                if parts[1..].iter().any(|branch| facts.is_serious(branch)) {
                    return self.join(steps, |this, cont| this.choice(test, parts, cont));
                }
                build::conditional(test, self.simple(&parts[1]), self.simple(&parts[2]))
            }
            Kind::Let(bindings, body) if bindings.is_empty() => {
                let last = self.all_but_last(body, steps);
                return self.head(last, steps);
            }
            // What follows a binding form must stay out of the scope of its variables.
            _ => return self.join(steps, |this, cont| this.branch(expr, cont)),
        };
        Simple { code, is_stable: false }
    }

    /// Gives the rest of the block a name, which `convert` can use.
    fn join(
        &mut self,
        steps: &mut Vec<Step>,
        convert: impl FnOnce(&mut Self, Continuation) -> Expr,
    ) -> Simple {
        let cont = self.names.next("cont");
        let body = Box::new(convert(self, Continuation::Named(&cont)));
        self.result(steps, |result| Step::Join { cont, result, body })
    }

    fn result(&mut self, steps: &mut Vec<Step>, step: impl FnOnce(String) -> Step) -> Simple {
        let result = self.names.next("res");
        let code = build::variable(&result);
        steps.push(step(result));
        Simple { code, is_stable: true }
    }

    /// Evaluates from left to right. In `(cons (car xs) (f xs))` the call would overtake the `car`,
    /// so that is given a name first.
    fn in_order(&mut self, exprs: Vec<&Expr>, steps: &mut Vec<Step>) -> Vec<Simple> {
        let overtaken = exprs.iter().rposition(|expr| self.facts.is_serious(expr)).unwrap_or(0);
        let mut values = Vec::new();
        for (index, expr) in exprs.into_iter().enumerate() {
            let (mut value, mut bindings) = (self.head(expr, steps), Vec::new());
            if index < overtaken {
                self.stabilise(&mut value, &mut bindings);
            }
            steps.extend((!bindings.is_empty()).then_some(Step::Let(bindings)));
            values.push(value);
        }
        values
    }

    /// Leaves a variable in the place of a value that is not stable.
    fn stabilise(&mut self, value: &mut Simple, bindings: &mut Vec<Binding>) {
        if !value.is_stable {
            let name = self.names.next("val");
            let stable = Simple { code: build::variable(&name), is_stable: true };
            bindings.push(build::binding(&name, std::mem::replace(value, stable).code));
        }
    }

    fn simple(&mut self, expr: &Expr) -> Expr {
        match &expr.kind {
            Kind::Variable(name) if let Some(flag) = self.flag(expr) => {
                letrec::checked_read(name, flag)
            }
            Kind::Variable(name) => build::variable(self.name(expr, name)),
            Kind::Set(binding) => {
                let value = self.simple(&binding.value);
                build::assign(self.name(expr, &binding.declaration.name), value)
            }
            Kind::Lambda(lambda) => self.lambda(lambda),
            Kind::Apply(parts) if let Some(name) = self.facts.resolution.primitive(&parts[0]) => {
                self.primitive_call(name, parts, &mut Vec::new())
            }
            _ => build::map_parts(expr, &mut |part| self.simple(part)),
        }
    }

    fn lambda(&mut self, Lambda { params, rest, body, .. }: &Lambda) -> Expr {
        let cont = self.names.cont.clone();
        let body = self.body(body, Continuation::Named(&cont));
        let params = params.iter().map(|param| param.name.as_str()).collect();
        library::procedure(params, rest.as_ref().map(|rest| rest.name.as_str()), body, &self.names)
    }

    fn primitive_call(&mut self, name: &str, parts: &[Expr], steps: &mut Vec<Step>) -> Expr {
        let mut operands = self.in_order(parts[1..].iter().collect(), steps);
        let mut bindings = Vec::new();
        if library::is_connective(name) {
            if self.rung == Rung::Scheme {
                return library::connective(name, build::library_call("list", codes(operands)));
            }
            // A bare file does not say its rung, and on the top one these would skip operands.
            if !self.program.is_wrapped && operands.iter().skip(1).any(|value| !value.is_stable) {
                operands.iter_mut().for_each(|value| self.stabilise(value, &mut bindings));
            }
        }
        let call = build::call(parts[0].clone(), codes(operands));
        if bindings.is_empty() { call } else { build::bind(bindings, vec![call]) }
    }

    /// What the variable that `reference` reads or assigns is called in the result.
    fn name<'n>(&'n self, reference: &Expr, name: &'n str) -> &'n str {
        match self.facts.resolution.meaning(reference) {
            Some(Meaning::Local(_)) => name,
            _ => self.names.global(name),
        }
    }

    /// The flag of the variable that `reference` means, if that may not have its value yet.
    fn flag(&self, reference: &Expr) -> Option<&str> {
        let Meaning::Local(address) = self.facts.resolution.meaning(reference)? else {
            return None;
        };
        self.unready.get(&ptr::from_ref(address.declaration)).map(String::as_str)
    }
}

impl Continuation<'_> {
    fn receive(self, value: Expr) -> Expr {
        match self {
            Continuation::TopLevel => value,
            Continuation::Named(name) => build::call(build::variable(name), [value]),
        }
    }

    fn procedure(self) -> Expr {
        match self {
            Continuation::TopLevel => build::lambda(["x"], None, vec![build::variable("x")]),
            Continuation::Named(name) => build::variable(name),
        }
    }
}

fn codes(values: Vec<Simple>) -> impl Iterator<Item = Expr> {
    values.into_iter().map(|value| value.code)
}
