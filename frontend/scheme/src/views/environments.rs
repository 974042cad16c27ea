//! The environment diagram of a run.
//!
//! The program is rewritten to note each frame and closure as it makes them, and is then compiled
//! and run like any other. `library/diagram.scm` keeps the notes and draws them.

use std::io;

use kleene_ir::Place;
use kleene_ir::interp::{self, Halt, Limits};
use rustc_hash::FxHashSet;

use super::build::{bind, binding, define, lambda, library_call, map_parts, text, variable};
use super::print::{Printer, Style};
use crate::NORMAL_ORDER;
use crate::ast::{Binding, Declaration, Expr, Kind, Lambda, Program};
use crate::lower::lower;
use kleene_common::source::Files;
use kleene_common::{Diagnostic, Error, Request};

pub(crate) fn environments(program: &Program, request: Request) -> Result<(), Error> {
    if request.options.has(NORMAL_ORDER) {
        return Err(Error::Usage("environments are drawn only in applicative order".to_owned()));
    }
    super::subject::check_classic(program, "a diagram")?;
    let files = Files::new(request.source, request.options, crate::lex::mend);
    let compiled = lower(&instrument(program), &files, request.options, false)?;
    let limits = Limits { memory: usize::MAX, steps: u64::MAX };
    // The drawing comes back as a failure with no place, which the program's own errors all have.
    match interp::run(&compiled, &[], &mut io::sink(), limits) {
        Err(Halt::Fault(drawing, Place::NONE)) if drawing.is_empty() => {
            Err(Diagnostic::limit("size limit reached: the diagram has over 1000 nodes").into())
        }
        Err(Halt::Fault(drawing, Place::NONE)) => Ok(write!(request.output, "{drawing}")?),
        other => Ok(other?),
    }
}

fn instrument(program: &Program) -> Program {
    let rewriter = Rewriter { printer: Printer::new(program, Style::Plain) };
    let mut seen = FxHashSet::default();
    let globals = program.forms.iter().filter_map(|form| match &form.kind {
        Kind::Define(binding) if seen.insert(&binding.declaration.name) => {
            Some(&binding.declaration)
        }
        _ => None,
    });
    let mut forms = vec![define(&frame_name(0), library_call("global-frame", [reader(globals)]))];
    forms.extend(program.forms.iter().map(|form| rewriter.expr(form, 0)));
    forms.push(library_call("draw", [variable(&frame_name(0))]));
    Program { is_wrapped: true, ..program.with_forms(forms) }
}

struct Rewriter<'p> {
    printer: Printer<'p>,
}

impl Rewriter<'_> {
    /// `depth` counts the frames around `expr`.
    fn expr(&self, expr: &Expr, depth: usize) -> Expr {
        let bindings = |bindings: &[Binding], depth| {
            bindings.iter().map(|binding| self.binding(binding, depth)).collect::<Vec<_>>()
        };
        let kind = match &expr.kind {
            Kind::Lambda(lambda) => return self.closure(expr, lambda, None, depth),
            Kind::Define(binding) => Kind::Define(Box::new(self.binding(binding, depth))),
            Kind::Set(assignment) => Kind::Set(Box::new(Binding {
                declaration: assignment.declaration.clone(),
                value: self.expr(&assignment.value, depth),
            })),
            Kind::Let(own, body) => {
                let frame = new_frame(own.iter().map(|binding| &binding.declaration), depth);
                Kind::Let(bindings(own, depth), vec![bind(vec![frame], self.body(body, depth))])
            }
            Kind::Letrec(own, body) => {
                let mut all = vec![new_frame(own.iter().map(|it| &it.declaration), depth)];
                all.extend(bindings(own, depth + 1));
                Kind::Letrec(all, self.body(body, depth))
            }
            _ => map_parts(expr, &mut |part| self.expr(part, depth)).kind,
        };
        Expr { span: expr.span, kind }
    }

    fn body(&self, body: &[Expr], outer_depth: usize) -> Vec<Expr> {
        body.iter().map(|expr| self.expr(expr, outer_depth + 1)).collect()
    }

    fn binding(&self, Binding { declaration, value }: &Binding, depth: usize) -> Binding {
        let value = match &value.kind {
            Kind::Lambda(lambda) => self.closure(value, lambda, Some(declaration), depth),
            _ => self.expr(value, depth),
        };
        Binding { declaration: declaration.clone(), value }
    }

    /// The new `lambda` is bound to `name` again, so that it prints as the old one would.
    fn closure(
        &self,
        whole: &Expr,
        old: &Lambda,
        name: Option<&Declaration>,
        depth: usize,
    ) -> Expr {
        let frame = new_frame(old.params.iter().chain(&old.rest), depth);
        let body = vec![bind(vec![frame], self.body(&old.body, depth))];
        let new = Lambda {
            params: old.params.clone(),
            rest: old.rest.clone(),
            result: None,
            origin: None,
            body,
        };
        let mut value = Expr { span: whole.span, kind: Kind::Lambda(Box::new(new)) };
        if let Some(name) = name {
            let named = Binding { declaration: name.clone(), value };
            value = bind(vec![named], vec![variable(&name.name)]);
        }
        let code = text(self.printer.code(whole).to_string());
        library_call("note-closure", [variable(&frame_name(depth)), value, code])
    }
}

/// No program can write a name with a space.
fn frame_name(depth: usize) -> String {
    format!("frame {depth}")
}

fn new_frame<'d>(variables: impl Iterator<Item = &'d Declaration>, outer_depth: usize) -> Binding {
    let note = library_call("note-frame", [variable(&frame_name(outer_depth)), reader(variables)]);
    binding(&frame_name(outer_depth + 1), note)
}

/// A procedure that gives the variables' names and values as they are when it is called.
fn reader<'d>(variables: impl Iterator<Item = &'d Declaration>) -> Expr {
    let entry = |it: &Declaration| library_call("cons", [text(&it.name), variable(&it.name)]);
    lambda([], None, vec![library_call("list", variables.map(entry))])
}
