//! Infers the type of a program, for `check` and `run --typed`.
//!
//! What a form demands of a part comes after all that the part demands within itself, and a
//! variable has its written type from the start. The first demand to fail is the one to blame.

use super::context::{Context, untyped};
use super::{Constructor, Types, notation};
use crate::ast::{Binding, Expr, Kind, Lambda, Program};
use crate::unbound;
use kleene_common::diagnostic::{Errors, plural};
use kleene_common::unify::{Equation, Term};
use kleene_common::{Diagnostic, Error, Span};
use kleene_kernel::datum::Datum;

/// The type of the last form, if there is one.
pub(crate) fn infer(program: &Program) -> Result<Option<Inferred>, Error> {
    let mut inference = Inference {
        context: Context::new(program.rung),
        demands: Vec::new(),
        errors: unbound::find(program),
    };
    let last = inference.program(program);
    let Inference { context: Context { mut types, .. }, demands, mut errors } = inference;
    let equations: Vec<Equation> = demands.iter().map(|demand| demand.equation).collect();
    if let Err((index, conflict)) = types.unify(&equations) {
        let Demand { equation: Equation { left, right }, form, part, role } = demands[index];
        let mut notation = notation::renumbered();
        let [found, wanted] = [left, right].map(|side| types.quote(side, &mut notation));
        errors.report(|| {
            notation::conflict(conflict, &found, &wanted)
                .at(form, role.describe(&wanted))
                .at(part, format!("this is {found}"))
        });
    }
    errors.finish()?;
    Ok(last.map(|(term, span)| Inferred { types, term, span }))
}

/// The type of a form. It may be too long to print, which does a run no harm.
pub(crate) struct Inferred {
    types: Types,
    term: Term,
    span: Span,
}

impl Inferred {
    pub(crate) fn print(&self) -> Result<String, Diagnostic> {
        self.types.print(self.term, notation::renumbered()).map_err(|long| long.at(self.span))
    }
}

/// A form wants a part of it to have some type.
struct Demand<'p> {
    /// The type that the part has, and the type that is wanted.
    equation: Equation,
    form: Span,
    part: Span,
    role: Role<'p>,
}

/// What a part is to its form.
#[derive(Clone, Copy)]
enum Role<'p> {
    Test,
    Else,
    Operator { operands: usize },
    Operand { position: usize },
    Result,
    ValueOf(&'p str),
}

impl Role<'_> {
    fn describe(self, wanted: &str) -> String {
        match self {
            Role::Test => format!("the test must be {wanted}"),
            Role::Else => format!("the branches must agree, and the first is {wanted}"),
            Role::Operator { operands } => {
                format!("this call needs a procedure of {}", plural(operands, "parameter"))
            }
            Role::Operand { position } => format!("operand {position} must be {wanted}"),
            Role::Result => format!("the result must be {wanted}"),
            Role::ValueOf(name) => format!("the value of `{name}` must be {wanted}"),
        }
    }
}

struct Inference<'p> {
    context: Context<'p>,
    demands: Vec<Demand<'p>>,
    errors: Errors,
}

impl<'p> Inference<'p> {
    fn program(&mut self, program: &'p Program) -> Option<(Term, Span)> {
        for (index, form) in program.forms.iter().enumerate() {
            self.context.form = index;
            if let Kind::Define(binding) = &form.kind
                && self.context.variables.get(&binding.declaration.name).is_none()
            {
                self.declare(binding);
            }
        }
        let mut last = None;
        for (index, form) in program.forms.iter().enumerate() {
            self.context.form = index;
            last = Some((self.expr(form), form.span));
        }
        last
    }

    fn expr(&mut self, expr: &'p Expr) -> Term {
        let (span, depth) = (expr.span, self.context.variables.depth());
        let found = match &expr.kind {
            Kind::Literal(datum) => self.context.literal(datum),
            Kind::Quote(_) => Err(untyped("quote", span)),
            Kind::Library(name) => self.context.primitive(name, span),
            Kind::Variable(name) if self.context.is_primitive(name) => {
                self.context.primitive(name, span)
            }
            Kind::Variable(name) => Ok(self.variable(name)),
            Kind::If(parts) => Ok(self.conditional(parts, span)),
            Kind::Lambda(lambda) => Ok(self.lambda(lambda, span)),
            Kind::Let(bindings, body) => {
                let values: Vec<Term> =
                    bindings.iter().map(|each| self.value(each, span)).collect();
                for (binding, value) in bindings.iter().zip(values) {
                    self.context.variables.bind(&binding.declaration.name, value);
                }
                Ok(self.body(body))
            }
            Kind::Letrec(bindings, body) => {
                bindings.iter().for_each(|binding| self.declare(binding));
                bindings.iter().for_each(|binding| self.assign(binding, span));
                Ok(self.body(body))
            }
            Kind::Set(binding) | Kind::Define(binding) => {
                self.assign(binding, span);
                Ok(self.context.atom(Constructor::Void))
            }
            Kind::Apply(parts) => Ok(self.call(&parts[0], &parts[1..], span)),
        };
        self.context.variables.leave(depth);
        // An unknown suits any use, so the error has no echoes.
        found.unwrap_or_else(|error| {
            self.errors.report(|| error);
            self.context.types.unknown()
        })
    }

    fn body(&mut self, body: &'p [Expr]) -> Term {
        body.iter().fold(None, |_, expr| Some(self.expr(expr))).expect("a body is never empty")
    }

    /// An unbound one has been reported already.
    fn variable(&mut self, name: &str) -> Term {
        self.context.variables.get(name).copied().unwrap_or_else(|| self.context.types.unknown())
    }

    fn conditional(&mut self, [test, then, otherwise]: &'p [Expr; 3], span: Span) -> Term {
        let (found, boolean) = (self.expr(test), self.context.atom(Constructor::Boolean));
        self.demand(span, Role::Test, test, found, boolean);
        let (first, second) = (self.expr(then), self.expr(otherwise));
        self.demand(span, Role::Else, otherwise, second, first);
        first
    }

    fn lambda(&mut self, lambda: &'p Lambda, span: Span) -> Term {
        let (params, result) = self.signature(lambda);
        for (param, &term) in lambda.params.iter().zip(&params) {
            self.context.variables.bind(&param.name, term);
        }
        let found = self.body(&lambda.body);
        self.demand(span, Role::Result, &lambda.body[lambda.body.len() - 1], found, result);
        self.context.procedure(&params, result)
    }

    /// The operands are matched one by one, so that an error can name the wrong one.
    fn call(&mut self, operator: &'p Expr, operands: &'p [Expr], span: Span) -> Term {
        let params: Vec<Term> = operands.iter().map(|_| self.context.types.unknown()).collect();
        let result = self.context.types.unknown();
        let (found, wanted) = (self.expr(operator), self.context.procedure(&params, result));
        self.demand(span, Role::Operator { operands: operands.len() }, operator, found, wanted);
        for (index, (operand, param)) in operands.iter().zip(params).enumerate() {
            let found = self.expr(operand);
            self.demand(span, Role::Operand { position: index + 1 }, operand, found, param);
        }
        result
    }

    /// Binds a variable that may be used before its value is seen, to all that is written about it.
    fn declare(&mut self, Binding { declaration, value }: &'p Binding) {
        let term = match (&declaration.annotation, &value.kind) {
            (None, Kind::Lambda(lambda)) => {
                let (params, result) = self.signature(lambda);
                self.context.procedure(&params, result)
            }
            (annotation, _) => self.written(annotation),
        };
        self.context.variables.bind(&declaration.name, term);
    }

    fn assign(&mut self, binding: &'p Binding, form: Span) {
        let name = &binding.declaration.name;
        let (found, wanted) = (self.value(binding, form), self.variable(name));
        self.demand(form, Role::ValueOf(name), &binding.value, found, wanted);
    }

    /// The type of a right side, held to the annotation on its left.
    fn value(&mut self, Binding { declaration, value }: &'p Binding, form: Span) -> Term {
        let (found, wanted) = (self.expr(value), self.written(&declaration.annotation));
        self.demand(form, Role::ValueOf(&declaration.name), value, found, wanted);
        found
    }

    fn signature(&mut self, lambda: &'p Lambda) -> (Vec<Term>, Term) {
        let params = lambda.params.iter().map(|param| self.written(&param.annotation)).collect();
        (params, self.written(&lambda.result))
    }

    fn written(&mut self, annotation: &'p Option<Datum>) -> Term {
        match annotation {
            Some(written) => self.context.annotation(written),
            None => self.context.types.unknown(),
        }
    }

    fn demand(&mut self, form: Span, role: Role<'p>, part: &Expr, found: Term, wanted: Term) {
        let equation = Equation { left: found, right: wanted };
        self.demands.push(Demand { equation, form, part: part.span, role });
    }
}
