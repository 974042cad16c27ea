//! Finds the names that no `new` binds. In `imp` they are the globals; in `comm` they are errors.

use std::collections::BTreeSet;

use crate::Dialect;
use crate::ast::{Body, Command, Cond, Expr, Program};
use kleene_common::diagnostic::Errors;
use kleene_common::scopes::Scopes;
use kleene_common::tokens::Name;
use kleene_common::{Diagnostic, Error};

/// `earlier` are the variables of a session's earlier entries.
pub(crate) fn check<'s>(program: &Program<'s>, earlier: BTreeSet<&'s str>) -> Result<(), Error> {
    let mut errors = Errors::default();
    let mut reported = earlier;
    if program.dialect == Dialect::Comm {
        for_each_free(program, |Name { text, span }, scopes| {
            if reported.insert(text) {
                errors.report(|| {
                    Diagnostic::error(format!("unknown variable `{text}`"))
                        .at(span, format!("no `new {text} := … in` encloses this"))
                        .suggest(text, scopes.names())
                });
            }
        });
    }
    errors.finish()
}

/// The globals that a program mentions, in byte order.
pub(crate) fn globals<'s>(program: &Program<'s>) -> BTreeSet<&'s str> {
    let mut names = BTreeSet::new();
    for_each_free(program, |name, _| {
        names.insert(name.text);
    });
    names
}

/// The names from outside that `commands` assign to, in byte order.
pub(crate) fn assigned<'s>(commands: &[Command<'s>]) -> BTreeSet<&'s str> {
    let mut names = BTreeSet::new();
    let found = |name: Name<'s>, _: &Scopes<'s, ()>| _ = names.insert(name.text);
    Walker { scopes: Scopes::new(), found, sees_reads: false }.sequence(commands);
    names
}

fn for_each_free<'s>(program: &Program<'s>, found: impl FnMut(Name<'s>, &Scopes<'s, ()>)) {
    let mut walker = Walker { scopes: Scopes::new(), found, sees_reads: true };
    match &program.body {
        Body::Commands(commands) => walker.sequence(commands),
        Body::Expression(expr) => walker.expr(expr),
    }
}

struct Walker<'s, F> {
    scopes: Scopes<'s, ()>,
    found: F,
    sees_reads: bool,
}

impl<'s, F: FnMut(Name<'s>, &Scopes<'s, ()>)> Walker<'s, F> {
    fn sequence(&mut self, commands: &[Command<'s>]) {
        let depth = self.scopes.depth();
        for command in commands {
            match command {
                Command::Skip | Command::Assert { .. } => {}
                Command::Assign(name, value) => {
                    self.name(*name);
                    self.expr(value);
                }
                Command::Print(value) => self.expr(value),
                Command::New(name, value) => {
                    self.expr(value);
                    self.scopes.bind(name.text, ());
                }
                Command::Block(body) => self.sequence(body),
                Command::If(test, then, otherwise) => {
                    self.cond(test);
                    self.sequence(then);
                    self.sequence(otherwise);
                }
                Command::While(repeat) => {
                    self.cond(&repeat.test);
                    self.sequence(&repeat.body);
                }
            }
        }
        self.scopes.leave(depth);
    }

    fn cond(&mut self, cond: &Cond<'s>) {
        match cond {
            Cond::Constant(_) => {}
            Cond::Compare(left, _, right) => [left, right].into_iter().for_each(|e| self.expr(e)),
            Cond::Not(operand) => self.cond(operand),
            Cond::Join(_, parts) => parts.iter().for_each(|part| self.cond(part)),
        }
    }

    fn expr(&mut self, expr: &Expr<'s>) {
        match expr {
            _ if !self.sees_reads => {}
            Expr::Numeral(_) => {}
            Expr::Variable(name) => self.name(*name),
            Expr::Negate(operand) => self.expr(operand),
            Expr::Chain(first, links) => {
                self.expr(first);
                links.iter().for_each(|link| self.expr(&link.operand));
            }
        }
    }

    fn name(&mut self, name: Name<'s>) {
        if self.scopes.get(name.text).is_none() {
            (self.found)(name, &self.scopes);
        }
    }
}
