//! Finds what each variable reference means, so that no view need follow scopes itself.

use std::ptr;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Declaration, Expr, Kind, Program};
use crate::names;
use crate::walk::{declarations, defined_name, reference};
use kleene_common::scopes::Scopes;

pub(super) struct Resolution<'p> {
    locals: FxHashMap<*const Expr, Address<'p>>,
    globals: FxHashSet<&'p str>,
    predefined: FxHashSet<&'static str>,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning<'p> {
    Local(Address<'p>),
    Global,
    /// A library name too.
    Primitive(&'static str),
    Unbound,
}

#[derive(Clone, Copy)]
pub(super) struct Address<'p> {
    pub(super) declaration: &'p Declaration,
    /// How many binding forms lie between the reference and the one that binds it.
    pub(super) depth: usize,
    pub(super) position: usize,
}

impl<'p> Resolution<'p> {
    pub(super) fn of(program: &'p Program) -> Self {
        let mut resolution = Resolution {
            locals: FxHashMap::default(),
            globals: program.forms.iter().filter_map(defined_name).collect(),
            predefined: names::predefined(program.rung).collect(),
        };
        program.forms.iter().for_each(|form| resolution.visit(form, 0, &mut Scopes::new()));
        resolution
    }

    /// What `expr`, a part of the program, refers to, if it is a variable or a `set!`.
    pub(super) fn meaning(&self, expr: &Expr) -> Option<Meaning<'p>> {
        if let Kind::Library(name) = expr.kind {
            return Some(Meaning::Primitive(name));
        }
        let (name, _) = reference(expr)?;
        Some(match self.locals.get(&ptr::from_ref(expr)) {
            Some(&address) => Meaning::Local(address),
            None if self.globals.contains(name) => Meaning::Global,
            None => self.predefined.get(name).copied().map_or(Meaning::Unbound, Meaning::Primitive),
        })
    }

    /// The primitive that `expr` names.
    pub(super) fn primitive(&self, expr: &Expr) -> Option<&'static str> {
        match (&expr.kind, self.meaning(expr)?) {
            (Kind::Variable(_) | Kind::Library(_), Meaning::Primitive(name)) => Some(name),
            _ => None,
        }
    }

    /// Whether `expr` is a call of anything but a primitive.
    pub(super) fn is_call(&self, expr: &Expr) -> bool {
        matches!(&expr.kind, Kind::Apply(parts) if self.primitive(&parts[0]).is_none())
    }

    /// `level` counts the binding forms around `expr`. In `scopes`, a depth is such a level.
    fn visit(&mut self, expr: &'p Expr, level: usize, scopes: &mut Scopes<'p, Address<'p>>) {
        if let Some(&binder) = reference(expr).and_then(|(name, _)| scopes.get(name)) {
            self.locals.insert(expr, Address { depth: level - binder.depth, ..binder });
        }
        let parts = expr.parts();
        let (outside, inside) = parts.split_at(match &expr.kind {
            Kind::Lambda(_) | Kind::Letrec(..) => 0,
            Kind::Let(bindings, _) => bindings.len(),
            _ => parts.len(),
        });
        outside.iter().for_each(|part| self.visit(part, level, scopes));
        if !inside.is_empty() {
            let outer = scopes.depth();
            for (position, declaration) in declarations(expr).into_iter().enumerate() {
                scopes.bind(&declaration.name, Address { declaration, depth: level + 1, position });
            }
            inside.iter().for_each(|part| self.visit(part, level + 1, scopes));
            scopes.leave(outer);
        }
    }
}
