//! Variables. One that a signature or an alias gives is another name for the variable that has the value.

use std::rc::Rc;

use super::Checker;
use super::library::Unread;
use super::scope::Meaning;
use crate::library::Module;
use crate::primitive::Primitive;
use crate::typed::{Expr, PrimitiveUse, Var};
use crate::types::{Renaming, Type};
use kleene_common::Span;
use kleene_common::tokens::Name;

pub(crate) struct Variable<'s> {
    pub(crate) name: &'s str,
    pub(crate) ty: Type,
    /// Whether `ty` is a scheme, of which each use takes a copy.
    pub(super) is_scheme: bool,
    /// The number of its uses other than as the reference of `!`, `:=`, `incr` or `decr`.
    pub(super) escaping_uses: usize,
    pub(super) source: Source,
    /// The module of the library that has named it, if any.
    pub(super) owner: Option<&'static Module>,
    /// What has to be done before its type is known.
    pub(super) pending: Option<Pending<'s>>,
}

/// Where the value of a variable comes from.
#[derive(Clone)]
pub(super) enum Source {
    /// A pattern binds it.
    Own,
    /// It takes so many operands.
    Primitive(Primitive, usize),
    Same(Var),
}

pub(super) enum Pending<'s> {
    Unread(Rc<Unread<'s>>),
    /// It has the type of this variable, in terms of other declarations.
    Renamed(Var, Rc<Renaming>),
}

impl<'s> Checker<'s> {
    pub(crate) fn variable(&self, var: Var) -> &Variable<'s> {
        &self.variables[var.0]
    }

    /// Whether the reference in a variable is only ever read and written through that variable.
    pub(crate) fn is_private_reference(&self, var: Var) -> bool {
        self.variable(var).escaping_uses == 0
    }

    /// Says that code which the checker has not seen may use a variable in any way.
    pub(crate) fn expose(&mut self, var: Var) {
        self.variables[var.0].escaping_uses += 1;
    }

    pub(super) fn new_variable(&mut self, name: &'s str, ty: Type) -> Var {
        let (source, owner, pending) = (Source::Own, self.context.library, None);
        self.variables.push(Variable {
            name,
            ty,
            is_scheme: false,
            escaping_uses: 0,
            source,
            owner,
            pending,
        });
        Var(self.variables.len() - 1)
    }

    /// A variable whose type is worked out when it is first asked for.
    pub(super) fn pending_variable(&mut self, name: &'s str, pending: Pending<'s>) -> Var {
        let no_type = self.types.unknown();
        let var = self.new_variable(name, no_type);
        self.variables[var.0].pending = Some(pending);
        var
    }

    /// A variable that the program has no name for, and a use of it.
    pub(super) fn temporary(&mut self, name: &'s str, ty: Type) -> (Var, Expr) {
        let var = self.new_variable(name, ty);
        self.expose(var);
        (var, Expr::Variable(var))
    }

    pub(super) fn bind(&mut self, var: Var) {
        self.add(
            Name { text: self.variable(var).name, span: Span::default() },
            Meaning::Value(var),
        );
    }

    pub(super) fn generalise(&mut self, var: Var) {
        self.variables[var.0].is_scheme = self.types.generalise(self.variable(var).ty);
    }

    pub(crate) fn scheme_of(&mut self, var: Var) -> Type {
        match self.variables[var.0].pending.take() {
            None => {}
            Some(Pending::Unread(definition)) => self.read(&definition),
            Some(Pending::Renamed(original, renaming)) => {
                let scheme = self.scheme_of(original);
                self.variables[var.0].ty = self.types.renamed(scheme, &renaming);
                self.variables[var.0].is_scheme = true;
            }
        }
        self.variable(var).ty
    }

    /// The variable that really has the value.
    pub(super) fn original(&mut self, mut var: Var) -> Var {
        loop {
            self.scheme_of(var);
            let Source::Same(other) = self.variable(var).source else { return var };
            var = other;
        }
    }

    /// A use of a variable at `span`, and its type there.
    pub(super) fn usage(&mut self, var: Var, span: Span) -> (Expr, Type) {
        let mut ty = self.scheme_of(var);
        if self.variable(var).is_scheme {
            ty = self.types.instantiate(ty, span);
        }
        let original = self.original(var);
        self.expose(original);
        match self.variable(original).source.clone() {
            Source::Primitive(primitive, arity) => {
                (Expr::Primitive(PrimitiveUse { primitive, arity, ty, span }.into()), ty)
            }
            _ => (Expr::Variable(original), ty),
        }
    }

    /// After `let compare = Int.compare` no code is needed, and each use can be expanded in place. Tells whether
    /// `value` is such a name, which `var` then stands for.
    pub(super) fn alias(&mut self, var: Var, value: &Expr) -> bool {
        self.variables[var.0].source = match value {
            Expr::Variable(other) => Source::Same(*other),
            Expr::Primitive(used)
                if used.arity > 0 && !matches!(used.primitive, Primitive::And | Primitive::Or) =>
            {
                Source::Primitive(used.primitive.clone(), used.arity)
            }
            _ => return false,
        };
        true
    }
}
