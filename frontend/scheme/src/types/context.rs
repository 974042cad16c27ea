//! The types that take no inference: those of constants, primitives, annotations and variables.

use rustc_hash::FxHashMap;

use super::{Constructor, Types};
use crate::annotation::Type;
use crate::ast::Rung;
use crate::names;
use kleene_common::scopes::Scopes;
use kleene_common::unify::Term;
use kleene_common::{Diagnostic, Span};
use kleene_kernel::datum::{Data, Datum};

pub(super) struct Context<'p> {
    rung: Rung,
    pub(super) types: Types,
    pub(super) variables: Scopes<'p, Term>,
    /// The index of the top-level form at hand, which is the scope of a written type variable.
    pub(super) form: usize,
    written: FxHashMap<(usize, &'p str), Term>,
}

impl<'p> Context<'p> {
    pub(super) fn new(rung: Rung) -> Self {
        let (types, variables, written) = (Types::new(), Scopes::new(), FxHashMap::default());
        Context { rung, types, variables, form: 0, written }
    }

    pub(super) fn atom(&mut self, constructor: Constructor) -> Term {
        self.types.construct(constructor, [])
    }

    pub(super) fn procedure(&mut self, params: &[Term], result: Term) -> Term {
        self.types.construct(Constructor::Procedure, params.iter().copied().chain([result]))
    }

    pub(super) fn literal(&mut self, datum: &Datum) -> Result<Term, Diagnostic> {
        Ok(self.atom(match datum.kind {
            Data::Integer(_) | Data::Float(_) | Data::Ratio(..) => Constructor::Number,
            Data::Boolean(_) => Constructor::Boolean,
            Data::Text(_) => Constructor::String,
            _ => return Err(untyped("this literal", datum.span)),
        }))
    }

    /// Whether `name` means a primitive here.
    pub(super) fn is_primitive(&self, name: &str) -> bool {
        self.variables.get(name).is_none() && names::is_predefined(name, self.rung)
    }

    /// The type of one use of a primitive, with unknowns of its own.
    pub(super) fn primitive(&mut self, name: &str, span: Span) -> Result<Term, Diagnostic> {
        use Constructor::{Boolean, Number, String, Void};
        const ANY: Option<Constructor> = None;
        let (params, result): (&[Option<Constructor>], _) = match name {
            "+" | "-" | "*" | "/" => (&[Some(Number); 2], Number),
            "<" | ">" | "=" => (&[Some(Number); 2], Boolean),
            "and" | "or" => (&[Some(Boolean); 2], Boolean),
            "not" => (&[Some(Boolean)], Boolean),
            "string=?" => (&[Some(String); 2], Boolean),
            "eq?" | "equal?" => (&[ANY; 2], Boolean),
            "pair?" | "list?" | "empty?" | "number?" | "boolean?" | "symbol?" | "string?" => {
                (&[ANY], Boolean)
            }
            "display" => (&[ANY], Void),
            // The top rung's `when` and its like expand to a call of `void`.
            "newline" | "void" => (&[], Void),
            _ => return Err(untyped(name, span)),
        };
        let instantiate = |param: &Option<Constructor>| match *param {
            Some(constructor) => self.atom(constructor),
            ANY => self.types.unknown(),
        };
        let params: Vec<Term> = params.iter().map(instantiate).collect();
        let result = self.atom(result);
        Ok(self.procedure(&params, result))
    }

    pub(super) fn annotation(&mut self, annotation: &'p Datum) -> Term {
        self.written_type(Type::of(annotation))
    }

    fn written_type(&mut self, written: Type<'p>) -> Term {
        match written {
            Type::Number => self.atom(Constructor::Number),
            Type::Boolean => self.atom(Constructor::Boolean),
            Type::String => self.atom(Constructor::String),
            Type::Void => self.atom(Constructor::Void),
            Type::Variable(name) => {
                *self.written.entry((self.form, name)).or_insert_with(|| self.types.unknown())
            }
            Type::Procedure(params, result) => {
                let params: Vec<Term> =
                    params.into_iter().map(|param| self.written_type(param)).collect();
                let result = self.written_type(*result);
                self.procedure(&params, result)
            }
        }
    }

    /// The type variables of the annotations so far, form by form.
    pub(super) fn written_variables(&self) -> impl Iterator<Item = (&'p str, Term)> {
        let mut written: Vec<_> = self.written.iter().collect();
        written.sort_by_key(|(key, _)| **key);
        written.into_iter().map(|(&(_, name), &unknown)| (name, unknown))
    }
}

pub(super) fn untyped(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} has no type"))
        .at(span, "")
        .hint("only numbers, booleans, strings, void and procedures on them have types")
}
