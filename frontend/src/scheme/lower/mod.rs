//! Translates a program to the IR's [terms](kleene_ir::terms), with the part of the library that it
//! reaches.
//!
//! Types are checked by the library's own code, so this knows no primitive by name. An expression
//! is translated either for its value or as a test, which gives 1 or 0 and makes no boolean.

mod bindings;
mod calls;
mod constants;
mod linking;
mod session;
mod support;

use kleene_ir::terms::{Local, Locals, Statement, Term};
use kleene_ir::{Atom, Builder, Inputs, Prim, Token};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Binding, Expr, Kind, Program, Rung};
use super::walk::descendants;
use super::{NORMAL_ORDER, names};
use crate::code;
use crate::scopes::Scopes;
use crate::{Error, Options, Source, Span};
use bindings::Variable;
use linking::Linker;
pub(crate) use support::Support;

pub(super) fn lower(
    program: &Program,
    source: &Source,
    options: &Options,
    is_traced: bool,
) -> Result<kleene_ir::Program, Error> {
    let mut lowering = Lowering::new(source, program.rung);
    lowering.is_normal_order = options.has(NORMAL_ORDER);
    lowering.assigned = assigned_names(program);
    let main = if source.is_session() {
        lowering.entry(program, is_traced)
    } else {
        lowering.top_level(program)
    };
    lowering.finish(main)
}

/// What an expression is translated for.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    Value,
    Test,
}

struct Lowering<'a> {
    ir: Builder,
    locals: Locals,
    source: &'a Source,
    rung: Rung,
    is_normal_order: bool,
    /// The names that some `set!` has as its target.
    assigned: FxHashSet<&'a str>,
    variables: Vec<Variable>,
    /// Indices into `variables`.
    scopes: Scopes<'a, usize>,
    /// Within the library, the program's call that led there. The program's own code has none.
    site: Option<Term>,
    /// The first top-level form during which the current code could run.
    now: usize,
    symbols: FxHashMap<String, Atom>,
    /// In a session of Scheme, all the names that it defines.
    session_names: Option<FxHashSet<&'a str>>,
    linker: Linker,
}

impl<'a> Lowering<'a> {
    fn new(source: &'a Source, rung: Rung) -> Self {
        Lowering {
            ir: Builder::new(source.name(), Inputs::Nothing),
            locals: Locals::new(),
            source,
            rung,
            is_normal_order: false,
            assigned: FxHashSet::default(),
            variables: Vec::new(),
            scopes: Scopes::new(),
            site: None,
            now: 0,
            symbols: FxHashMap::default(),
            session_names: None,
            linker: Linker::default(),
        }
    }

    fn finish(mut self, main: Vec<Statement>) -> Result<kleene_ir::Program, Error> {
        let mut statements = self.link();
        statements.extend(main);
        code::program(self.ir, &self.locals, &statements)
    }

    fn expr(&mut self, expr: &'a Expr, need: Need) -> Term {
        let value = match &expr.kind {
            Kind::Literal(datum) | Kind::Quote(datum) => self.quoted(datum),
            Kind::Variable(name) => self.variable(name, expr.span),
            Kind::Library(name) => self.library_value(name),
            Kind::Lambda(lambda) => self.procedure(lambda, None),
            Kind::Set(binding) => self.assign(binding),
            Kind::Define(_) => unreachable!("the parser keeps definitions at the top level"),
            Kind::If(parts) => {
                let [test, then, otherwise] = &**parts;
                return self
                    .expr(test, Need::Test)
                    .choose(self.expr(then, need), self.expr(otherwise, need));
            }
            Kind::Let(bindings, body) => {
                return match disjunction(bindings, body).filter(|_| need == Need::Test) {
                    Some([first, rest]) => {
                        self.expr(first, need).choose(true.into(), self.expr(rest, need))
                    }
                    None => self.bind(bindings, body, need),
                };
            }
            Kind::Letrec(bindings, body) => {
                return self.bind_recursively(bindings, |this| this.body(body, need));
            }
            Kind::Apply(parts) => return self.apply(&parts[0], &parts[1..], expr.span, need),
        };
        need.of_value(value)
    }

    fn value(&mut self, expr: &'a Expr) -> Term {
        self.expr(expr, Need::Value)
    }

    fn body(&mut self, body: &'a [Expr], need: Need) -> Term {
        let (last, others) = body.split_last().expect("a body has an expression");
        let statements = others.iter().map(|expr| Statement::Do(self.value(expr))).collect();
        self.expr(last, need).after(statements)
    }

    /// What a name means where the program does not bind it.
    fn free_variable(&mut self, name: &str, span: Span) -> Term {
        if let Some(global) = self.session_global(name) {
            self.read_global(global, name, span)
        } else if self.is_predefined(name) {
            self.library_value(name)
        } else {
            self.fail(names::unbound(name), span)
        }
    }

    fn is_predefined(&self, name: &str) -> bool {
        let is_taken_over = || self.session_names.as_ref().is_some_and(|it| it.contains(name));
        self.site.is_some() || names::is_predefined(name, self.rung) && !is_taken_over()
    }

    fn fail(&mut self, message: String, span: Span) -> Term {
        Term::Fail(Box::new(self.ir.text(message).into()), self.source.place(span))
    }

    fn local(&mut self, name: &str) -> Local {
        self.locals.push(name.to_owned())
    }

    fn once(&mut self, value: Term, statements: &mut Vec<Statement>) -> Term {
        code::once(&mut self.locals, value, statements)
    }
}

impl Need {
    fn of_value(self, value: Term) -> Term {
        match (self, value) {
            (Need::Value, value) | (_, value @ Term::Fail(..)) => value,
            (Need::Test, Term::Constant(constant)) => (constant != Token::False.into()).into(),
            (Need::Test, value) => is(value, Token::False).choose(false.into(), true.into()),
        }
    }

    fn of_test(self, test: Term) -> Term {
        if self == Need::Test { test } else { test.choose(Token::True.into(), Token::False.into()) }
    }
}

fn is(value: Term, token: Token) -> Term {
    Term::op(Prim::Same, [value, token.into()])
}

/// The two sides of what `or` expands to: `(let ((t first)) (if t t rest))`.
fn disjunction<'a>(bindings: &'a [Binding], body: &'a [Expr]) -> Option<[&'a Expr; 2]> {
    let ([Binding { declaration, value }], [Expr { kind: Kind::If(parts), .. }]) = (bindings, body)
    else {
        return None;
    };
    let is_bound =
        |part: &Expr| matches!(&part.kind, Kind::Variable(name) if *name == declaration.name);
    (declaration.is_hidden && is_bound(&parts[0]) && is_bound(&parts[1]))
        .then_some([value, &parts[2]])
}

fn assigned_names(program: &Program) -> FxHashSet<&str> {
    let assignments = descendants(&program.forms);
    assignments
        .filter_map(|expr| {
            if let Kind::Set(binding) = &expr.kind {
                Some(&*binding.declaration.name)
            } else {
                None
            }
        })
        .collect()
}

/// Whether evaluating `expr` reads no variable and runs no code.
fn is_inert(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Literal(_) | Kind::Lambda(_) | Kind::Quote(_))
}
