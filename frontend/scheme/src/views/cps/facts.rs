//! What the conversion must know beforehand: which expressions are serious, and which variables
//! can be read late without anyone telling.

use std::collections::BTreeSet;
use std::{ptr, slice};

use rustc_hash::{FxHashMap, FxHashSet};

use super::library;
use crate::ast::{Declaration, Expr, Kind, Program};
use crate::views::resolve::{Meaning, Resolution};
use crate::walk::{defined_name, descendants, reference};
use kleene_common::Diagnostic;
use kleene_common::tokens::Parsed;

/// What follows a call nests within it in the result, and those levels cost stack.
const MOST_CALLS: usize = 200_000;

pub(super) struct Facts<'p> {
    pub(super) resolution: Resolution<'p>,
    /// The primitives that are used other than by calling them.
    pub(super) primitive_values: BTreeSet<&'static str>,
    serious: FxHashSet<*const Expr>,
    assigned_locals: FxHashSet<*const Declaration>,
    assigned_globals: FxHashSet<&'p str>,
    /// The top-level forms that define each global.
    definitions: FxHashMap<&'p str, Vec<usize>>,
    /// For each top-level form, the first one during which its calls may be made, if there is any.
    first_runs: Vec<Option<usize>>,
}

impl<'p> Facts<'p> {
    /// Refuses a program that cannot be converted.
    pub(super) fn of(program: &'p Program) -> Parsed<Self> {
        let mut facts = Facts {
            resolution: Resolution::of(program),
            primitive_values: BTreeSet::new(),
            serious: FxHashSet::default(),
            assigned_locals: FxHashSet::default(),
            assigned_globals: FxHashSet::default(),
            definitions: FxHashMap::default(),
            first_runs: Vec::new(),
        };
        for (index, form) in program.forms.iter().enumerate() {
            let before = facts.serious.len();
            facts.visit(form, false)?;
            if facts.serious.len() - before > MOST_CALLS {
                let message =
                    format!("nesting limit reached: more than {MOST_CALLS} continuations");
                return Err(Diagnostic::limit(message).at(form.span, ""));
            }
            if let Some(name) = defined_name(form) {
                facts.definitions.entry(name).or_default().push(index);
            }
        }
        facts.first_runs = facts.find_first_runs(&program.forms);
        Ok(facts)
    }

    pub(super) fn is_serious(&self, expr: &Expr) -> bool {
        self.serious.contains(&ptr::from_ref(expr))
    }

    pub(super) fn has_calls(&self) -> bool {
        !self.serious.is_empty()
    }

    /// Whether `expr`, within the top-level form of this index, cannot fail, has no effect, and
    /// gives the same whenever it is evaluated. The variables of a `letrec` count as assigned already.
    pub(super) fn is_stable(&self, expr: &Expr, form: usize) -> bool {
        match (&expr.kind, self.resolution.meaning(expr)) {
            (Kind::Variable(_), Some(Meaning::Local(address))) => {
                !self.assigned_locals.contains(&ptr::from_ref(address.declaration))
            }
            (Kind::Variable(name), Some(Meaning::Global | Meaning::Unbound)) => {
                let defined = self.definitions.get(name.as_str()).map_or(usize::MAX, |all| all[0]);
                !self.assigned_globals.contains(name.as_str())
                    && self.first_runs[form].is_none_or(|first_run| defined < first_run)
            }
            (Kind::Literal(_) | Kind::Quote(_) | Kind::Lambda(_), _) => true,
            _ => self.resolution.primitive(expr).is_some(),
        }
    }

    /// Says whether `expr` is serious.
    fn visit(&mut self, expr: &'p Expr, is_operator: bool) -> Parsed<bool> {
        if let Some(name) = self.resolution.primitive(expr) {
            library::check_supported(name, expr.span)?;
            if !is_operator && !library::is_constant(name) {
                self.primitive_values.insert(name);
            }
        }
        if let Kind::Set(binding) = &expr.kind {
            match self.resolution.meaning(expr) {
                Some(Meaning::Local(address)) => self.assigned_locals.insert(address.declaration),
                Some(Meaning::Primitive(name)) => {
                    let message =
                        format!("`set!` of the primitive `{name}` is not supported by cps");
                    return Err(Diagnostic::error(message).at(expr.span, ""));
                }
                _ => self.assigned_globals.insert(&binding.declaration.name),
            };
        }
        let mut is_serious = self.resolution.is_call(expr);
        for (index, part) in expr.parts().into_iter().enumerate() {
            is_serious |= self.visit(part, index == 0 && matches!(expr.kind, Kind::Apply(_)))?;
        }
        is_serious &= !matches!(expr.kind, Kind::Lambda(_));
        if is_serious {
            self.serious.insert(expr);
        }
        Ok(is_serious)
    }

    /// A procedure runs only after its definition, and once some running code has named it.
    fn find_first_runs(&self, forms: &'p [Expr]) -> Vec<Option<usize>> {
        let mut first_runs = vec![None; forms.len()];
        let mut named = FxHashSet::default();
        for start in (0..forms.len()).filter(|&index| !is_procedure(&forms[index])) {
            let mut reached = vec![start];
            while let Some(index) = reached.pop() {
                first_runs[index] = Some(start.max(index + usize::from(index != start)));
                let globals = descendants(slice::from_ref(&forms[index]))
                    .filter(|expr| matches!(self.resolution.meaning(expr), Some(Meaning::Global)))
                    .filter_map(reference);
                for (name, _) in globals.filter(|&(name, _)| named.insert(name)) {
                    let definitions = self.definitions[name].iter();
                    reached.extend(definitions.filter(|&&index| is_procedure(&forms[index])));
                }
            }
        }
        first_runs
    }
}

/// Whether a top-level form is a `lambda`, or defines a name by one.
pub(super) fn is_procedure(form: &Expr) -> bool {
    let value = if let Kind::Define(binding) = &form.kind { &binding.value } else { form };
    matches!(value.kind, Kind::Lambda(_))
}
