//! Turns the forms of a program in L1 to L3 into terms.

use rustc_hash::FxHashSet;

use super::Stop;
use super::arithmetic::Number;
use super::primitives::division_by_zero;
use super::substitute::RENAMED;
use super::term::{FreeName, Name, Shape, Summary, Term};
use super::value::{Procedure, Value};
use crate::ast::{Binding, Expr, Kind, Program};
use crate::views::resolve::{Meaning, Resolution};
use crate::walk::{declarations, descendants};
use kleene_kernel::datum::{Data, Datum};

pub(super) struct Translator<'p> {
    resolution: Resolution<'p>,
    /// The names of the local variables, anywhere in the program.
    parameters: FxHashSet<&'p str>,
}

impl<'p> Translator<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        let binders =
            descendants(&program.forms).filter(|expr| !matches!(expr.kind, Kind::Define(_)));
        let parameters = binders.flat_map(declarations).map(|bound| bound.name.as_str()).collect();
        Translator { resolution: Resolution::of(program), parameters }
    }

    /// The term of a definition is that of its right side.
    pub(super) fn term(&self, expr: &Expr) -> Result<Term, Stop> {
        self.named_term(expr, None)
    }

    /// `name` is the variable whose right side `expr` is.
    fn named_term(&self, expr: &Expr, name: Option<&str>) -> Result<Term, Stop> {
        let names =
            || declarations(expr).into_iter().map(|bound| Name::from(&*bound.name)).collect();
        let mut parts = Vec::new();
        let shape = match &expr.kind {
            Kind::Literal(datum) => Shape::Value(value(datum)?),
            Kind::Quote(datum) => Shape::Quotation(value(datum)?),
            Kind::Variable(name) => self.variable(expr, name),
            Kind::Library(name) => self.variable(expr, name),
            Kind::If(_) => Shape::If,
            Kind::Apply(_) => Shape::Apply,
            Kind::Lambda(_) => Shape::Lambda(names(), name.map(Name::from)),
            Kind::Let(bindings, _) => {
                parts = bindings
                    .iter()
                    .map(|binding| self.right_side(binding))
                    .collect::<Result<_, _>>()?;
                Shape::Let(names())
            }
            Kind::Define(binding) => return self.right_side(binding),
            Kind::Letrec(..) | Kind::Set(_) => unreachable!("the parser refuses these below L4"),
        };
        for part in &expr.parts()[parts.len()..] {
            parts.push(self.term(part)?);
        }
        Ok(Term::new(expr.span, shape, parts)?)
    }

    fn right_side(&self, binding: &Binding) -> Result<Term, Stop> {
        self.named_term(&binding.value, Some(&binding.declaration.name))
    }

    fn variable(&self, expr: &Expr, name: &str) -> Shape {
        let free = || {
            let can_be_captured = self.parameters.contains(name) || name.contains(RENAMED);
            let summary = if can_be_captured { Summary::naming(name) } else { Summary::default() };
            FreeName { text: name.into(), summary }
        };
        match self.resolution.meaning(expr).expect("a variable has a meaning") {
            Meaning::Local(address) => Shape::Local(name.into(), address.depth),
            Meaning::Global => Shape::Global(free()),
            Meaning::Primitive(_) => {
                Shape::Value(Value::Procedure(Procedure::Primitive(free()), None))
            }
            Meaning::Unbound => Shape::Unbound(free()),
        }
    }
}

fn value(datum: &Datum) -> Result<Value, Stop> {
    Ok(match &datum.kind {
        Data::Integer(n) => Value::Number(Number::Integer(n.clone())),
        Data::Float(x) => Value::Number(Number::Double(*x)),
        Data::Ratio(above, below) => {
            let ratio = Number::Integer(above.clone()).over(&Number::Integer(below.clone()));
            Value::Number(ratio.ok_or_else(|| division_by_zero(datum.span))?)
        }
        Data::Boolean(truth) => Value::Boolean(*truth),
        Data::Text(text) => Value::Text(text.as_str().into()),
        Data::Symbol(name) => Value::Symbol(name.as_str().into()),
        Data::List(items, tail) => {
            let items = items.iter().map(value).collect::<Result<_, _>>()?;
            Value::list(items, tail.as_deref().map_or(Ok(Value::Empty), value)?)?
        }
        Data::Character(_) | Data::Vector(_) | Data::Keyword(_) | Data::Made(..) => {
            unreachable!("the parser refuses these below the top rung")
        }
    })
}
