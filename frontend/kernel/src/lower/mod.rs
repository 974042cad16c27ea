//! Translates the kernel's forms to the IR's [terms](kleene_ir::terms), with the part of the
//! libraries that they reach.
//!
//! An expression is translated either for its value or as a test, which gives 1 or 0 and makes no
//! boolean.

mod bindings;
mod calls;
mod intrinsics;
mod linking;
mod top_level;

use kleene_common::scopes::Scopes;
use kleene_common::source::Files;
use kleene_common::{Error, Source, Span};
use kleene_ir::terms::{Local, Locals, Statement, Term};
use kleene_ir::{Atom, Builder, Inputs, Place, Program, Token};
use rustc_hash::FxHashSet;

use crate::ast::{Expr, Kind};
use crate::code::{self, is};
use crate::{Dialect, Library, forms};
use bindings::Variable;
use linking::Linker;
pub use linking::Procedure;

/// What an expression is translated for.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    /// Its value.
    Value,
    /// 0 if its value is `#f`, and else 1.
    Test,
}

/// A program under construction.
pub struct Lowering<'a, D> {
    /// Holds its constants and globals.
    pub ir: Builder,
    /// Its text.
    pub source: &'a Source,
    /// Its further source files, if it may have any.
    pub files: Option<&'a Files<'a>>,
    /// What its language adds to the kernel.
    pub dialect: D,
    /// Whether its own code passes operands, and the right sides of `let`, unevaluated.
    pub is_normal_order: bool,
    locals: Locals,
    /// The names that the program's own code assigns.
    assigned: FxHashSet<&'a str>,
    variables: Vec<Variable>,
    /// Indices into `variables`.
    scopes: Scopes<'a, usize>,
    /// Within a library, the program's call that led there. The program's own code has none.
    site: Option<Term>,
    /// The first top-level form during which the current code could run.
    now: usize,
    linker: Linker,
}

impl<'a, D: Dialect<'a>> Lowering<'a, D> {
    /// An empty program. Of two definitions of a name, the one in the later library holds.
    pub fn in_dialect(dialect: D, source: &'a Source, libraries: &[&'static Library]) -> Self {
        Lowering {
            ir: Builder::new(source.name(), Inputs::Nothing),
            source,
            files: None,
            dialect,
            is_normal_order: false,
            locals: Locals::new(),
            assigned: FxHashSet::default(),
            variables: Vec::new(),
            scopes: Scopes::new(),
            site: None,
            now: 0,
            linker: Linker::new(libraries),
        }
    }

    /// The program that runs `main`, with the definitions that it reaches.
    pub fn finish(self, main: Vec<Statement>) -> Result<Program, Error> {
        self.finish_with(main, |statements, _| statements)
    }

    /// The same, where `rewrite` may first change all the statements, those of the libraries too.
    pub fn finish_with(
        mut self,
        main: Vec<Statement>,
        rewrite: impl FnOnce(Vec<Statement>, &mut Locals) -> Vec<Statement>,
    ) -> Result<Program, Error> {
        self.link();
        self.define_unneeded();
        let mut statements = self.linker.into_statements();
        statements.extend(main);
        let statements = rewrite(statements, &mut self.locals);
        code::program(self.ir, &self.locals, &statements)
    }

    /// Translates an expression for its value.
    pub fn value(&mut self, expr: &'a Expr) -> Term {
        self.expr(expr, Need::Value)
    }

    fn expr(&mut self, expr: &'a Expr, need: Need) -> Term {
        let value = match &expr.kind {
            Kind::Literal(datum) | Kind::Quote(datum) => D::datum(self, datum),
            Kind::Variable(name) => self.variable(name, expr.span),
            Kind::Library(name) => self.library_value(name),
            Kind::Lambda(lambda) => self.procedure(lambda, None),
            Kind::Set(binding) => self.assign(binding),
            Kind::Define(_) => unreachable!("definitions are at the top level"),
            Kind::If(parts) => {
                let [test, then, otherwise] = &**parts;
                // A library asks about its dialect, and must not bring in what it then does not need.
                return match self.expr(test, Need::Test) {
                    test if let Some(holds) = constant(&test).filter(|_| self.is_in_library()) => {
                        self.expr(if holds == Atom::Int(0) { otherwise } else { then }, need)
                    }
                    test => test.choose(self.expr(then, need), self.expr(otherwise, need)),
                };
            }
            Kind::Let(bindings, body) => {
                return match forms::as_disjunction(bindings, body).filter(|_| need == Need::Test) {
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

    fn body(&mut self, body: &'a [Expr], need: Need) -> Term {
        let (last, others) = body.split_last().expect("a body has an expression");
        let statements = others.iter().map(|expr| Statement::Do(self.value(expr))).collect();
        self.expr(last, need).after(statements)
    }

    /// Whether the code that is being translated is a library's, and not the program's own.
    pub fn is_in_library(&self) -> bool {
        self.site.is_some()
    }

    /// Whether the current code sees what the libraries define as `name`.
    fn sees_library(&self, name: &str) -> bool {
        self.is_in_library() || self.dialect.offers(name)
    }

    /// Ends the run with an error at `span`.
    pub fn fail(&mut self, message: String, span: Span) -> Term {
        Term::Fail(Box::new(self.ir.text(message).into()), self.place(span))
    }

    /// Where `span` starts.
    pub fn place(&self, span: Span) -> Place {
        self.files.map_or_else(|| self.source.place(span), |files| files.place(span))
    }

    /// A new variable.
    pub fn local(&mut self, name: &str) -> Local {
        self.locals.push(name.to_owned())
    }

    /// A term that can be repeated: `value` itself if it is a constant, or else a new variable.
    pub fn once(&mut self, value: Term, statements: &mut Vec<Statement>) -> Term {
        code::once(&mut self.locals, value, statements)
    }
}

impl Need {
    fn of_value(self, value: Term) -> Term {
        match (self, value) {
            (Need::Value, value) | (_, value @ Term::Fail(..)) => value,
            (Need::Test, Term::Constant(constant)) => (constant != Token::False.into()).into(),
            (Need::Test, value) => code::not(is(value, Token::False)),
        }
    }

    fn of_test(self, test: Term) -> Term {
        if self == Need::Test { test } else { test.choose(Token::True.into(), Token::False.into()) }
    }
}

/// The constant that `term` is, if all else that it does is to give names to values.
fn constant(term: &Term) -> Option<Atom> {
    let only_names =
        |it: &Statement| matches!(it, Statement::Let(_, Term::Local(_) | Term::Constant(_)));
    match term {
        Term::Constant(value) => Some(*value),
        Term::Block(statements, last) if statements.iter().all(only_names) => constant(last),
        _ => None,
    }
}

/// Whether evaluating `expr` reads no variable and runs no code.
fn is_inert(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Literal(_) | Kind::Lambda(_) | Kind::Quote(_))
}
