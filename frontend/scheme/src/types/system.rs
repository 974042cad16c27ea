//! The textbook's system of equations for a program: an unknown for each variable and each other
//! sub-expression, and what each form says about them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Context, untyped};
use super::{Constructor, Types};
use crate::ast::{Binding, Declaration, Expr, Kind, Lambda, Program};
use kleene_common::unify::{Equation, Term};
use kleene_common::{Diagnostic, Span};

pub(super) struct System<'p> {
    pub(super) types: Types,
    /// What the unknowns are the types of, in the order of the text.
    pub(super) subjects: Vec<(Term, Subject<'p>)>,
    /// The name of every unknown.
    pub(super) names: FxHashMap<Term, String>,
    /// Each with the form that it comes from, which for an atom is the form around it.
    pub(super) equations: Vec<(Equation, Span)>,
    /// The unknown and the place of the last top-level form.
    pub(super) last: Option<(Term, Span)>,
}

pub(super) enum Subject<'p> {
    Variable(&'p str),
    Expr(&'p Expr),
}

/// A free variable is no error here, and has one unknown throughout.
pub(super) fn system(program: &Program) -> Result<System<'_>, Diagnostic> {
    let mut builder = Builder {
        context: Context::new(program.rung),
        free: FxHashMap::default(),
        subjects: Vec::new(),
        mentioned: FxHashSet::default(),
        equations: Vec::new(),
        instances: Vec::new(),
        enclosing: None,
    };
    for form in &program.forms {
        if let Kind::Define(binding) = &form.kind {
            builder.bind([&binding.declaration]);
        }
    }
    let mut last = None;
    for (index, form) in program.forms.iter().enumerate() {
        builder.context.form = index;
        last = Some((builder.expr(form)?, form.span));
    }
    let names = builder.names();
    let Builder { context: Context { types, .. }, subjects, equations, .. } = builder;
    let equations = equations.into_iter().flatten().collect();
    Ok(System { types, subjects, names, equations, last })
}

struct Builder<'p> {
    context: Context<'p>,
    free: FxHashMap<&'p str, Term>,
    subjects: Vec<(Term, Subject<'p>)>,
    /// The variables that are among the subjects.
    mentioned: FxHashSet<Term>,
    /// Those of each sub-expression, in the order of the text.
    equations: Vec<Vec<(Equation, Span)>>,
    /// The unknowns in the types of primitives.
    instances: Vec<Term>,
    /// The innermost form that has parts.
    enclosing: Option<Span>,
}

/// The two sides of each equation of one form.
type Sides = Vec<(Term, Term)>;

impl<'p> Builder<'p> {
    fn expr(&mut self, expr: &'p Expr) -> Result<Term, Diagnostic> {
        if let Kind::Variable(name) = &expr.kind
            && !self.context.is_primitive(name)
        {
            return Ok(self.variable(name));
        }
        let whole = self.context.types.unknown();
        self.subjects.push((whole, Subject::Expr(expr)));
        // A form's equations stand before those of its parts, but need the parts' unknowns.
        let (slot, depth) = (self.equations.len(), self.context.variables.depth());
        self.equations.push(Vec::new());
        let outer = self.enclosing;
        let form = outer.filter(|_| expr.parts().is_empty()).unwrap_or(expr.span);
        self.enclosing = Some(form);
        let sides = self.form(expr, whole)?.into_iter();
        self.enclosing = outer;
        self.equations[slot] =
            sides.map(|(left, right)| (Equation { left, right }, form)).collect();
        self.context.variables.leave(depth);
        Ok(whole)
    }

    fn form(&mut self, expr: &'p Expr, whole: Term) -> Result<Sides, Diagnostic> {
        Ok(match &expr.kind {
            Kind::Literal(datum) => vec![(whole, self.context.literal(datum)?)],
            Kind::Quote(_) => return Err(untyped("quote", expr.span)),
            Kind::Variable(name) => vec![(whole, self.primitive(name, expr.span)?)],
            Kind::Library(name) => vec![(whole, self.primitive(name, expr.span)?)],
            Kind::If(parts) => {
                let [test, then, otherwise] = &**parts;
                let (test, then, otherwise) =
                    (self.expr(test)?, self.expr(then)?, self.expr(otherwise)?);
                let boolean = self.context.atom(Constructor::Boolean);
                vec![(test, boolean), (then, otherwise), (whole, then)]
            }
            Kind::Lambda(lambda) => self.lambda(lambda, whole)?,
            Kind::Let(bindings, body) => {
                let mut sides = Vec::new();
                for Binding { declaration, value } in bindings {
                    let variable = self.context.types.unknown();
                    self.mention(&declaration.name, variable);
                    sides.push((variable, self.expr(value)?));
                }
                for (binding, &(variable, _)) in bindings.iter().zip(&sides) {
                    self.context.variables.bind(&binding.declaration.name, variable);
                }
                sides.push((whole, self.body(body)?));
                self.annotated(sides, declarations(bindings))
            }
            Kind::Letrec(bindings, body) => {
                self.bind(declarations(bindings));
                let mut sides: Sides =
                    bindings.iter().map(|each| self.assignment(each)).collect::<Result<_, _>>()?;
                sides.push((whole, self.body(body)?));
                self.annotated(sides, declarations(bindings))
            }
            Kind::Set(binding) | Kind::Define(binding) => {
                let void = self.context.atom(Constructor::Void);
                let sides = vec![self.assignment(binding)?, (whole, void)];
                self.annotated(sides, [&binding.declaration])
            }
            Kind::Apply(parts) => {
                let parts = self.exprs(parts)?;
                vec![(parts[0], self.context.procedure(&parts[1..], whole))]
            }
        })
    }

    fn exprs(&mut self, exprs: &'p [Expr]) -> Result<Vec<Term>, Diagnostic> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn body(&mut self, body: &'p [Expr]) -> Result<Term, Diagnostic> {
        Ok(self.exprs(body)?.pop().expect("a body is never empty"))
    }

    fn lambda(&mut self, lambda: &'p Lambda, whole: Term) -> Result<Sides, Diagnostic> {
        if let Some(rest) = &lambda.rest {
            return Err(untyped("a rest parameter", rest.span));
        }
        self.bind(&lambda.params);
        let params: Vec<Term> =
            lambda.params.iter().map(|each| self.variable(&each.name)).collect();
        let last = self.body(&lambda.body)?;
        let procedure = self.context.procedure(&params, last);
        let mut sides = self.annotated(vec![(whole, procedure)], &lambda.params);
        sides.extend(lambda.result.as_ref().map(|result| (last, self.context.annotation(result))));
        Ok(sides)
    }

    fn assignment(&mut self, binding: &'p Binding) -> Result<(Term, Term), Diagnostic> {
        Ok((self.variable(&binding.declaration.name), self.expr(&binding.value)?))
    }

    /// Adds the annotations of variables that are in scope.
    fn annotated(
        &mut self,
        mut sides: Sides,
        declarations: impl IntoIterator<Item = &'p Declaration>,
    ) -> Sides {
        for Declaration { name, annotation, .. } in declarations {
            if let Some(written) = annotation {
                sides.push((self.variable(name), self.context.annotation(written)));
            }
        }
        sides
    }

    fn primitive(&mut self, name: &str, span: Span) -> Result<Term, Diagnostic> {
        let procedure = self.context.primitive(name, span)?;
        self.instances.extend(self.context.types.unknowns(procedure));
        Ok(procedure)
    }

    fn bind(&mut self, declarations: impl IntoIterator<Item = &'p Declaration>) {
        for declaration in declarations {
            self.context.variables.bind(&declaration.name, self.context.types.unknown());
        }
    }

    fn variable(&mut self, name: &'p str) -> Term {
        let variable = match self.context.variables.get(name) {
            Some(&bound) => bound,
            None => *self.free.entry(name).or_insert_with(|| self.context.types.unknown()),
        };
        self.mention(name, variable);
        variable
    }

    fn mention(&mut self, name: &'p str, variable: Term) {
        if self.mentioned.insert(variable) {
            self.subjects.push((variable, Subject::Variable(name)));
        }
    }

    /// The unknowns of primitives are numbered on from the sub-expressions. A name that is taken
    /// gains `_2`, `_3`, ….
    fn names(&self) -> FxHashMap<Term, String> {
        let (mut numbered, mut variables) = (Vec::new(), Vec::new());
        for (unknown, subject) in &self.subjects {
            match subject {
                Subject::Expr(_) => numbered.push(unknown),
                Subject::Variable(name) => variables.push((*unknown, format!("T_{name}"))),
            }
        }
        let numbered = numbered.into_iter().chain(&self.instances).enumerate();
        let wishes = numbered
            .map(|(number, &unknown)| (unknown, format!("T{number}")))
            .chain(variables)
            .chain(self.context.written_variables().map(|(name, unknown)| (unknown, name.into())));
        // For each name that is taken, the last suffix that was tried on it.
        let mut taken = FxHashMap::<String, usize>::default();
        let grant = |(unknown, wish): (Term, String)| {
            let mut name = wish.clone();
            while taken.contains_key(&name) {
                let suffix = taken.entry(wish.clone()).or_default();
                *suffix += 1;
                name = format!("{wish}_{suffix}");
            }
            taken.insert(name.clone(), 1);
            (unknown, name)
        };
        wishes.map(grant).collect()
    }
}

fn declarations(bindings: &[Binding]) -> impl Iterator<Item = &Declaration> {
    bindings.iter().map(|binding| &binding.declaration)
}
