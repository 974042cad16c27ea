//! `let` and `let rec`, in the program and in the library.

use kleene_ir::terms::{Local, Statement, Term};
use kleene_ir::{Op, Prim, Token};

use super::data::part;
use super::{Binding, Lowering};
use crate::library::{Module, SHOW};
use crate::typed::{Expr, Pattern, Recursion, Step, Var};
use crate::types::{Decl, Layout};
use kleene_kernel::code::int;

impl Lowering<'_> {
    /// `is_phrase` tells a step of the program's top level.
    pub(super) fn step(&mut self, step: &Step, is_phrase: bool, statements: &mut Vec<Statement>) {
        match step {
            Step::Do(expr) => statements.push(Statement::Do(self.right_side(expr, is_phrase))),
            Step::Let(pattern, value, span) => match (pattern.as_variable(), value) {
                (Some(var), _) => self.define(var, value, is_phrase, statements),
                _ => {
                    let value = self.right_side(value, is_phrase);
                    let subject = self.name(value, statements);
                    if self.is_irrefutable(pattern) {
                        return self.destructure(subject, pattern, statements);
                    }
                    let (variables, values) =
                        (pattern.variables(), self.extract(subject, pattern, *span));
                    let values = self.reported(values, is_phrase);
                    let values = self.name(values, statements);
                    for (index, var) in variables.into_iter().enumerate() {
                        statements.push(Statement::Let(
                            self.bind(var),
                            part(Term::Local(values), Layout::Block(0), int(index as i64)),
                        ));
                    }
                }
            },
            Step::Rec(bindings) => self.recursive(bindings, is_phrase, statements),
            Step::Instance(number) => {
                for definition in self.checker.instance(*number) {
                    self.library_definition(definition.0, &definition.1, statements);
                }
            }
        }
    }

    fn library_definition(
        &mut self,
        module: &'static Module,
        steps: &[Step],
        statements: &mut Vec<Statement>,
    ) {
        let outer = self.module.replace(module);
        steps.iter().for_each(|step| self.step(step, false, statements));
        self.module = outer;
    }

    fn define(&mut self, var: Var, value: &Expr, is_phrase: bool, statements: &mut Vec<Statement>) {
        let local = self.bind(var);
        statements.push(match value {
            Expr::Function(function) => {
                self.bindings.insert(var, Binding::Function(local, self.arity(function)));
                Statement::Functions(vec![self.function(local, function, is_phrase.then_some(var))])
            }
            Expr::Construct { is_mutable: true, parts, .. }
                if parts.len() == 1
                    && self.module.is_none()
                    && self.checker.is_private_reference(var) =>
            {
                self.bindings.insert(var, Binding::Contents(local));
                let first = self.right_side(&parts[0], is_phrase);
                Statement::Let(local, self.as_contents(var, first))
            }
            _ => Statement::Let(local, self.right_side(value, is_phrase)),
        });
    }

    /// `value`, for a private reference. Once a loop is told that all it can hold are floats, it keeps them unboxed.
    pub(super) fn as_contents(&mut self, reference: Var, value: Term) -> Term {
        let ty = self.checker.variable(reference).ty;
        let types = &mut self.checker.types;
        let ty = types.unsealed(ty);
        let is_float = types
            .arguments(ty)
            .first()
            .copied()
            .is_some_and(|held| types.real_decl(held) == Some(Decl::FLOAT));
        let is_plain = matches!(value, Term::Constant(_));
        if is_float && !is_plain { Term::op(Prim::AsFloat, [value]) } else { value }
    }

    /// Data is made empty first, and filled in from its right side once all the names exist.
    fn recursive(
        &mut self,
        bindings: &[(Var, Recursion, Expr)],
        is_phrase: bool,
        statements: &mut Vec<Statement>,
    ) {
        let (mut known, mut functions, mut unfilled) = (Vec::new(), Vec::new(), Vec::new());
        for &(var, recursion, ref value) in bindings {
            let local = self.bind(var);
            match (recursion, value) {
                (Recursion::Function, Expr::Function(function)) => {
                    self.bindings.insert(var, Binding::Function(local, self.arity(function)));
                    known.push((var, local, function));
                }
                (Recursion::Data(layout, size), _) => {
                    let layout = self.checker.types.settled(layout);
                    let hole = if layout == Layout::FLOATS {
                        self.ir.constants().float(0.0)
                    } else {
                        Token::Unset.into()
                    };
                    let empty = self.construct(layout, true, vec![hole.into(); size]);
                    statements.push(Statement::Let(local, empty));
                    unfilled.push((local, Some((layout, size)), value));
                }
                (Recursion::LateFunction, _) => {
                    let (cell, argument) =
                        (self.name(Term::op(Op::Make(0), [int(0)]), statements), self.local(""));
                    let body = self.apply(
                        part(Term::Local(cell), Layout::Block(0), int(0)),
                        vec![Term::Local(argument)],
                    );
                    functions.push(self.lambda(local, vec![argument], body));
                    unfilled.push((cell, None, value));
                }
                _ => self.define(var, value, is_phrase, statements),
            }
        }
        functions.extend(
            known
                .into_iter()
                .map(|(var, local, it)| self.function(local, it, is_phrase.then_some(var))),
        );
        statements.push(Statement::Functions(functions));
        for (empty, data, value) in unfilled {
            let (empty, value) = (Term::Local(empty), self.right_side(value, is_phrase));
            let value = self.once(value, statements);
            let Some((layout, size)) = data else {
                statements.push(Statement::Do(Term::op(Prim::SetField, [empty, int(0), value])));
                continue;
            };
            for index in (0..size as i64).map(int) {
                let part = part(value.clone(), layout, index.clone());
                statements.push(Statement::Do(self.write(empty.clone(), layout, index, part)));
            }
        }
    }

    fn right_side(&mut self, expr: &Expr, is_phrase: bool) -> Term {
        let value = self.expr(expr);
        self.reported(value, is_phrase && !expr.is_evaluated())
    }

    /// At the top level, an exception ends the run.
    fn reported(&mut self, value: Term, is_phrase: bool) -> Term {
        if !is_phrase || matches!(value, Term::Constant(_)) {
            return value;
        }
        let exception = self.local("exception");
        let operands = vec![self.exception_shape().into(), Term::Local(exception)];
        let reporter = if self.has_plain_exceptions() { "uncaught_plain" } else { "uncaught" };
        let report =
            Term::Fail(Box::new(self.support(&SHOW, reporter, operands)), Default::default());
        let report = report.after(Vec::from_iter(self.last_action()));
        Term::Try(Box::new(value), exception, Box::new(report.seldom()))
    }

    pub(super) fn is_irrefutable(&self, pattern: &Pattern) -> bool {
        pattern.has_only(&|head| head.is_certain(&self.checker.types))
    }

    pub(super) fn bind(&mut self, var: Var) -> Local {
        let local = self.local(self.checker.variable(var).name);
        self.bindings.insert(var, Binding::Value(local));
        local
    }

    /// A definition of the library is lowered, and a value of an earlier entry fetched, when it is first needed.
    pub(super) fn binding(&mut self, var: Var) -> Binding {
        if self.earlier.remove(&var) {
            let value = Term::op(Op::GetGlobal(self.kept(var)), []);
            let local = self.bind(var);
            self.library.push(Statement::Let(local, value));
        } else if !self.bindings.contains_key(&var) {
            let (definition, mut statements) = (self.checker.definition(var), Vec::new());
            self.library_definition(definition.0, &definition.1, &mut statements);
            if self.files.own().is_session() {
                self.keep_state(definition.0, var, &mut statements);
            }
            self.library.extend(statements);
        }
        self.bindings[&var]
    }
}
