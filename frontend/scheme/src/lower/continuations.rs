//! Full continuations, for a program that reaches them.
//!
//! What is left to do after a call goes on a stack of closures in the heap, and the call becomes a tail call:
//!
//! ```text
//! let x = f(a); rest        push(λx. rest); f(a)
//! ```
//!
//! Each form of the top level runs under a loop that pops a closure whenever a function returns. So a continuation
//! is just that stack, no procedure changes its arity, and a function that can reach no unknown procedure stays as it
//! is. `library/common/continuations.scm` has the loop.

use kleene_ir::Token;
use kleene_ir::terms::{Local, Locals, Statement, Term};
use kleene_kernel::code::{function, int};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Lowering, function_of};

/// The library's functions that the converted program calls.
#[derive(Clone, Copy)]
pub(super) struct Support {
    push_frame: Local,
    push_handler: Local,
    drive: Local,
}

pub(super) fn prepare(lowering: &mut Lowering) -> Option<Support> {
    lowering.dialect.control.captures.then(|| {
        let [push_frame, push_handler, drive] =
            ["push-frame!", "push-handler!", "drive"].map(|name| function_of(lowering, name, 1));
        Support { push_frame, push_handler, drive }
    })
}

/// Assumes that no term is a join, as none of the kernel's is.
pub(super) fn convert(
    mut statements: Vec<Statement>,
    support: Support,
    locals: &mut Locals,
) -> Vec<Statement> {
    let mut converter =
        Converter { capturing: capturing_functions(&mut statements), support, locals };
    let mut converted = Vec::new();
    for mut statement in statements {
        if !converter.statement(&mut statement) {
            converted.push(statement);
            continue;
        }
        // Going back into a definition assigns its variable again.
        let body = match statement {
            Statement::Let(variable, value) => {
                converted.push(Statement::Let(variable, Token::Unset.into()));
                let result = converter.local();
                converter.then(value, result, Term::Assign(variable, Term::Local(result).into()))
            }
            Statement::Do(body) => body,
            Statement::Functions(_) => unreachable!("defining functions calls none"),
        };
        let ignored = converter.local();
        converted.push(Statement::Do(converter.pass(support.drive, ignored, body)));
    }
    converted
}

/// Those that may call an unknown procedure, at any remove.
fn capturing_functions(statements: &mut [Statement]) -> FxHashSet<Local> {
    #[derive(Default)]
    struct Calls {
        callers: FxHashMap<Local, Vec<Local>>,
        of_unknown: Vec<Local>,
    }
    fn visit_all(statements: &mut [Statement], within: Option<Local>, calls: &mut Calls) {
        for statement in statements {
            match statement {
                Statement::Let(_, term) | Statement::Do(term) => visit(term, within, calls),
                Statement::Functions(all) => {
                    all.iter_mut().for_each(|it| visit(&mut it.body, Some(it.local), calls))
                }
            }
        }
    }
    fn visit(term: &mut Term, within: Option<Local>, calls: &mut Calls) {
        match term {
            Term::Block(statements, last) => {
                visit_all(statements, within, calls);
                return visit(last, within, calls);
            }
            Term::Call(callee, _) => calls.callers.entry(*callee).or_default().extend(within),
            Term::Apply(_) => calls.of_unknown.extend(within),
            _ => {}
        }
        term.parts_mut().into_iter().for_each(|part| visit(part, within, calls));
    }
    let (mut calls, mut capturing) = (Calls::default(), FxHashSet::default());
    visit_all(statements, None, &mut calls);
    while let Some(function) = calls.of_unknown.pop() {
        if capturing.insert(function) {
            calls.of_unknown.extend(calls.callers.remove(&function).unwrap_or_default());
        }
    }
    capturing
}

struct Converter<'l> {
    capturing: FxHashSet<Local>,
    support: Support,
    locals: &'l mut Locals,
}

/// Each of these tells whether the code may capture a continuation. It must then stand in tail position.
impl Converter<'_> {
    fn statement(&mut self, statement: &mut Statement) -> bool {
        match statement {
            Statement::Let(_, term) | Statement::Do(term) => self.term(term),
            Statement::Functions(all) => {
                let drive = self.support.drive;
                all.iter_mut()
                    .filter(|it| it.local != drive)
                    .for_each(|it| _ = self.term(&mut it.body));
                false
            }
        }
    }

    fn term(&mut self, term: &mut Term) -> bool {
        match term {
            Term::Constant(_) | Term::Local(_) => false,
            Term::Seldom(inner) => self.term(inner),
            Term::Known(_, inner) => {
                let captures = self.term(inner);
                if captures {
                    *term = take(inner);
                }
                captures
            }
            Term::Block(statements, last) => {
                let statements = std::mem::take(statements);
                let captures;
                (*term, captures) = self.block(statements, take(last));
                captures
            }
            Term::If(parts) => {
                let branches = self.term(&mut parts[1]) | self.term(&mut parts[2]);
                self.operands(term, 1) || branches
            }
            Term::Try(body, thrown, handler) => {
                let captures = self.term(body) | self.term(handler);
                if captures {
                    let push = self.pass(self.support.push_handler, *thrown, take(handler));
                    *term = take(body).after(vec![Statement::Do(push)]);
                }
                captures
            }
            Term::Call(callee, _) => {
                self.capturing.contains(callee) | self.operands(term, usize::MAX)
            }
            Term::Apply(_) => self.operands(term, usize::MAX) | true,
            Term::Op(..) | Term::Assign(..) | Term::Fail(..) | Term::Raise(_) => {
                self.operands(term, usize::MAX)
            }
            Term::Join(_) | Term::Jump(..) => unreachable!("the kernel makes no joins"),
        }
    }

    fn block(&mut self, statements: Vec<Statement>, mut rest: Term) -> (Term, bool) {
        let (mut captures, mut plain) = (self.term(&mut rest), Vec::new());
        for mut statement in statements.into_iter().rev() {
            if !self.statement(&mut statement) {
                plain.push(statement);
                continue;
            }
            let (variable, first) = match statement {
                Statement::Let(variable, first) => (variable, first),
                Statement::Do(first) => (self.local(), first),
                Statement::Functions(_) => unreachable!("defining functions calls none"),
            };
            rest = self.then(first, variable, rest.after(plain.drain(..).rev().collect()));
            captures = true;
        }
        (rest.after(plain.into_iter().rev().collect()), captures)
    }

    /// Evaluates the first `count` parts of a term before it, as far as the last that may capture.
    fn operands(&mut self, term: &mut Term, count: usize) -> bool {
        let mut earlier = Vec::new();
        for part in term.parts_mut().into_iter().take(count).collect::<Vec<_>>().into_iter().rev() {
            let captures = self.term(part);
            if captures || !earlier.is_empty() && !matches!(part, Term::Constant(_)) {
                let variable = self.local();
                earlier.push((variable, std::mem::replace(part, Term::Local(variable)), captures));
            }
        }
        let captures = !earlier.is_empty();
        for (variable, value, captures) in earlier {
            *term = match captures {
                true => self.then(value, variable, take(term)),
                false => take(term).after(vec![Statement::Let(variable, value)]),
            };
        }
        captures
    }

    /// `first`, which may capture, and then `rest` with its value in `variable`.
    fn then(&mut self, first: Term, variable: Local, rest: Term) -> Term {
        first.after(vec![Statement::Do(self.pass(self.support.push_frame, variable, rest))])
    }

    /// Calls a function of the library on `λparameter. body`.
    fn pass(&mut self, callee: Local, parameter: Local, body: Term) -> Term {
        let frame = self.locals.push("frame".to_owned());
        Term::Call(callee, vec![int(0), function(frame, vec![parameter], body).into()])
    }

    fn local(&mut self) -> Local {
        self.locals.push(String::new())
    }
}

fn take(term: &mut Term) -> Term {
    std::mem::replace(term, int(0))
}
