//! Translates the typed tree to the IR's terms, with the part of the library that it reaches.
//!
//! A truth value is 1 or 0, as the IR's tests are. Operands are evaluated from right to left.

mod bindings;
mod calls;
mod data;
mod matching;
mod primitives;
mod session;
mod shapes;

use std::collections::BTreeMap;

use kleene_ir::terms::{Join, Local, Locals, Statement, Term};
use kleene_ir::{Atom, Builder, Global, Inputs, Op, Prim, Program};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::Constant;
use crate::check::{Checker, Response, Scope};
use crate::library::{MACHINE, Module, PREDEFINED, SHOW};
use crate::typed::{Expr, Phrase, Var};
use crate::types::{Decl, Layout};
use kleene_common::source::Files;
use kleene_common::{Error, Span};
use kleene_kernel::code::{self, int};

pub(crate) fn lower<'s>(
    checker: Checker<'s>,
    phrases: &[(Phrase, Vec<Response>)],
    files: &'s Files<'s>,
    traced_calls: Option<u64>,
) -> Result<Program, Error> {
    let (source, mut locals) = (files.own(), Locals::new());
    let [declarations, calls_left] =
        ["declarations", "calls_left"].map(|name| locals.push(name.to_owned()));
    let mut ir = Builder::new(source.name(), Inputs::Words);
    files.declare(&mut ir);
    let new_global = if source.is_session() { Builder::shared_global } else { Builder::new_global };
    let raised_at = new_global(&mut ir, "raised_at");
    let mut lowering = Lowering {
        ir,
        locals,
        checker,
        files,
        module: None,
        bindings: FxHashMap::default(),
        earlier: FxHashSet::default(),
        library: Vec::new(),
        appliers: BTreeMap::new(),
        // A later entry may pass any function to this one's code.
        widest: if source.is_session() { calls::WIDEST } else { 1 },
        described: Vec::new(),
        scope: None,
        are_exceptions_plain: None,
        raised_at,
        declarations,
        calls_left: traced_calls.map(|_| calls_left),
    };
    let mut main = Vec::from_iter(
        traced_calls.map(|most| Statement::Let(calls_left, int(most.min(1 << 60) as i64))),
    );
    for (phrase, responses) in phrases {
        if source.is_past(phrase.span) {
            lowering.recall(phrase, &mut main);
            continue;
        } else if source.is_session() {
            lowering.enter(phrase, &mut main);
        } else {
            phrase.steps.iter().for_each(|step| lowering.step(step, true, &mut main));
        }
        lowering.scope = Some(phrase.scope);
        main.extend(responses.iter().map(|response| Statement::Do(lowering.respond(response))));
        lowering.scope = None;
    }
    if !source.is_session() {
        main.extend(lowering.last_action());
    }
    let mut statements = vec![lowering.define_appliers()];
    lowering.define_descriptions(&mut statements);
    statements.extend(lowering.library.into_iter().chain(main));
    code::program(lowering.ir, &lowering.locals, &statements)
}

#[derive(Clone, Copy)]
enum Binding {
    Value(Local),
    /// A known function of this many parameters.
    Function(Local, usize),
    /// A reference that nothing else can reach, and so is just a variable.
    Contents(Local),
}

struct Lowering<'s> {
    ir: Builder,
    locals: Locals,
    checker: Checker<'s>,
    files: &'s Files<'s>,
    /// The module of the library whose code this is, if any.
    module: Option<&'static Module>,
    bindings: FxHashMap<Var, Binding>,
    /// The values of a session's earlier entries that have not been needed yet.
    earlier: FxHashSet<Var>,
    /// The library's definitions, each after those that it needs.
    library: Vec<Statement>,
    /// For each number of arguments, what applies a closure that takes another number.
    appliers: BTreeMap<usize, Local>,
    /// The most parameters of any function.
    widest: usize,
    /// The declarations that printing needs, in the order of its table.
    described: Vec<(Decl, Option<Scope>)>,
    /// The scope in which values are being shown. It decides which constructors need the name of their module.
    scope: Option<Scope>,
    /// Found when it is first asked for.
    are_exceptions_plain: Option<bool>,
    raised_at: Global,
    declarations: Local,
    /// Present in a trace.
    calls_left: Option<Local>,
}

impl Lowering<'_> {
    fn expr(&mut self, expr: &Expr) -> Term {
        let mut statements = Vec::new();
        let last = match expr {
            Expr::Constant(constant) => self.constant(constant).into(),
            Expr::Variable(_) | Expr::Primitive(_) => self.call(expr, &[]),
            Expr::Apply(function, arguments) => self.call(function, arguments),
            Expr::Function(function) => {
                let local = self.local("fun");
                self.function(local, function, None).into()
            }
            Expr::Construct { layout, is_mutable, parts } => {
                let parts = self.operands(parts, &mut statements);
                self.construct(*layout, *is_mutable, parts)
            }
            Expr::List(items, tail) => {
                let tail = self.operand(tail, &mut statements);
                items.iter().rev().fold(tail, |tail, item| {
                    let item = self.operand(item, &mut statements);
                    let cell = self.construct(Layout::Pair, false, vec![item, tail]);
                    self.once(cell, &mut statements)
                })
            }
            Expr::Field(record, layout, index, ty) => {
                let record = self.expr(record);
                self.read(record, *layout, int(*index as i64), *ty)
            }
            Expr::SetField(parts, layout, index) => {
                let parts = self.operands(&parts[..], &mut statements);
                self.write(parts[0].clone(), *layout, int(*index as i64), parts[1].clone())
            }
            Expr::Match(matching) => self.matching(matching),
            Expr::Try(body, cases) => {
                let body = self.expr(body);
                self.guarded(body, cases)
            }
            Expr::If(parts) => Term::If(Box::new(parts.each_ref().map(|part| self.expr(part)))),
            Expr::Block(steps, last) => {
                steps.iter().for_each(|step| self.step(step, false, &mut statements));
                self.expr(last)
            }
            Expr::For { counter, is_upward, parts } => self.for_loop(*counter, *is_upward, parts),
            Expr::While(parts) => {
                let (label, [test, body]) =
                    (self.local("while"), parts.each_ref().map(|part| self.expr(part)));
                let again = || Term::Jump(label, Vec::new());
                code::join(
                    label,
                    again(),
                    test.choose(again().after(vec![Statement::Do(body)]), int(0)),
                )
            }
            Expr::Lazy(inner) if inner.is_evaluated() => {
                Term::op(Op::Make(0), [int(0), self.expr(inner)])
            }
            Expr::Lazy(inner) => {
                let (local, unit, body) = (self.local("lazy"), self.local(""), self.expr(inner));
                Term::op(Op::Make(0), [int(1), self.lambda(local, vec![unit], body).into()])
            }
            Expr::Assert(test, span) => {
                self.expr(test).choose(int(0), self.failure("Assert_failure", *span))
            }
        };
        last.after(statements)
    }

    /// The counter is compared before it moves, so the last value may be `max_int`.
    fn for_loop(&mut self, counter: Var, is_upward: bool, [first, last, body]: &[Expr; 3]) -> Term {
        let mut statements = Vec::new();
        let [first, last] = [first, last].map(|bound| self.operand(bound, &mut statements));
        let (label, local) = (self.local("for"), self.bind(counter));
        let next =
            Term::op(Prim::WrapAdd, [Term::Local(local), int(if is_upward { 1 } else { -1 })]);
        let again = Term::op(Prim::Same, [Term::Local(local), last.clone()])
            .choose(int(0), Term::Jump(label, vec![next]));
        let body = again.after(vec![Statement::Do(self.expr(body))]);
        let is_empty = Term::op(
            Prim::SmallLt,
            if is_upward { [last, first.clone()] } else { [first.clone(), last] },
        );
        let entry = is_empty.choose(int(0), Term::Jump(label, vec![first]));
        Term::Join(Box::new(Join { label, params: vec![local], entry, body })).after(statements)
    }

    fn respond(&mut self, (heading, shown): &Response) -> Term {
        let Some((value, ty)) = shown else {
            return Term::op(
                Prim::WriteBytes,
                [self.string(format!("{heading}\n").as_bytes()).into()],
            );
        };
        let operands =
            vec![self.string(heading.as_bytes()).into(), self.shape(*ty).into(), self.expr(value)];
        self.support(
            &SHOW,
            if self.files.own().is_session() { "respond_briefly" } else { "respond" },
            operands,
        )
    }

    /// What `at_exit` has asked for, if the program so far can have called that. A session goes on after an entry,
    /// so there it is only the flushing of formatters.
    fn last_action(&mut self) -> Option<Statement> {
        if self.files.own().is_session() {
            self.checker.support_in_use(&MACHINE, "phrase_action")?;
            return Some(Statement::Do(self.support(&MACHINE, "finish_phrase", vec![int(0)])));
        }
        self.checker
            .support_in_use(&MACHINE, "last_action")
            .filter(|var| self.bindings.contains_key(var))?;
        Some(Statement::Do(self.support(&MACHINE, "finish", vec![int(0)])))
    }

    /// Raises `Match_failure` or `Assert_failure`.
    fn failure(&mut self, name: &'static str, span: Span) -> Term {
        let (file, place) = match self.module {
            None => self.files.locate(span),
            Some(_) => (self.files.own().name(), Default::default()),
        };
        let file = self.string(file.as_bytes()).into();
        let parts = vec![file, int(place.line.into()), int(i64::from(place.column) - 1)];
        let location = self.construct(Layout::Block(0), false, parts);
        self.raise_predefined(name, vec![location], span)
    }

    fn raise_predefined(&mut self, name: &'static str, arguments: Vec<Term>, span: Span) -> Term {
        let layout = self.checker.support_layout(&PREDEFINED, name);
        let exception = self.construct(layout, false, arguments);
        self.raise(exception, span)
    }

    fn raise(&mut self, exception: Term, span: Span) -> Term {
        let place = if self.module.is_none() { self.files.place(span).packed() } else { 0 };
        let note = Statement::Do(Term::op(Op::SetGlobal(self.raised_at), [int(place)]));
        Term::Raise(Box::new(exception)).after(vec![note]).seldom()
    }

    fn constant(&mut self, constant: &Constant) -> Atom {
        match constant {
            Constant::Int(n) => Atom::Int(*n),
            Constant::Int32(_) | Constant::Int64(_) => {
                unreachable!("the checker makes data of these")
            }
            Constant::Char(byte) => Atom::Int((*byte).into()),
            Constant::Float(x) => self.ir.constants().float(*x),
            Constant::String(bytes) => self.string(bytes),
        }
    }

    fn string(&mut self, bytes: &[u8]) -> Atom {
        self.ir.text(String::from_iter(bytes.iter().map(|&byte| char::from(byte))))
    }

    fn operands(&mut self, exprs: &[Expr], statements: &mut Vec<Statement>) -> Vec<Term> {
        let mut values: Vec<Term> =
            exprs.iter().rev().map(|expr| self.operand(expr, statements)).collect();
        values.reverse();
        values
    }

    fn operand(&mut self, expr: &Expr, statements: &mut Vec<Statement>) -> Term {
        let value = self.expr(expr);
        self.once(value, statements)
    }

    fn once(&mut self, value: Term, statements: &mut Vec<Statement>) -> Term {
        code::once(&mut self.locals, value, statements)
    }

    fn name(&mut self, value: Term, statements: &mut Vec<Statement>) -> Local {
        let local = self.local("");
        statements.push(Statement::Let(local, value));
        local
    }

    fn local(&mut self, name: &str) -> Local {
        self.locals.push(name.to_owned())
    }
}
