//! Substitution, which renames a parameter only where it would capture a name.
//!
//! Evaluation never goes under a binder, so no local variable is free in what is substituted. The
//! names at risk are those of globals and primitives.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::term::{Name, Shape, Summary, Term, TooDeep};

/// What stands between a renamed parameter and its number.
pub(super) const RENAMED: &str = "__";

/// `body`, with each of `values` for its name. `renamings` counts those of the top-level form.
pub(super) fn substitute(
    body: &[Term],
    names: &[Name],
    values: Vec<Term>,
    renamings: &mut usize,
) -> Result<Vec<Term>, TooDeep> {
    let incoming = values.iter().fold(Summary::default(), |all, value| all.with(&value.summary));
    let replacements = names.iter().cloned().zip(values).collect();
    Substitution { replacements, incoming, crossed: 0, renamings }.terms(body)
}

struct Substitution<'r> {
    replacements: FxHashMap<Name, Term>,
    /// The summary of all the values.
    incoming: Summary,
    /// The binding forms entered since the last whose variables are replaced. A term that reaches
    /// no further than these has nothing to replace.
    crossed: usize,
    renamings: &'r mut usize,
}

impl Substitution<'_> {
    fn terms(&mut self, terms: &[Term]) -> Result<Vec<Term>, TooDeep> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn term(&mut self, term: &Term) -> Result<Term, TooDeep> {
        match &term.shape {
            _ if term.reach <= self.crossed => Ok(term.clone()),
            Shape::Local(name, depth) => match self.replacements.get(name) {
                Some(renamed) if let Shape::Local(name, _) = &renamed.shape => {
                    Term::new(term.span, Shape::Local(name.clone(), *depth), Vec::new())
                }
                replacement => Ok(replacement.unwrap_or(term).clone()),
            },
            shape if let Some((names, scope)) = shape.binders() => {
                self.binding_form(term, names, scope)
            }
            _ => term.with_parts(self.terms(&term.parts)?),
        }
    }

    fn binding_form(&mut self, term: &Term, names: &[Name], scope: usize) -> Result<Term, TooDeep> {
        let (outside, body) = term.parts.split_at(scope);
        let mut parts = self.terms(outside)?;
        let hidden: Vec<_> =
            names.iter().filter_map(|name| self.replacements.remove_entry(name)).collect();
        let new_names = self.rename_capturing(term, names, body)?;
        let crossed = self.crossed;
        self.crossed = if *new_names == *names { crossed + 1 } else { 0 };
        parts.extend(self.terms(body)?);
        self.crossed = crossed;
        for name in names {
            self.replacements.remove(name);
        }
        self.replacements.extend(hidden);
        let shape = match &term.shape {
            Shape::Lambda(_, name) => Shape::Lambda(new_names, name.clone()),
            _ => Shape::Let(new_names),
        };
        Term::new(term.span, shape, parts)
    }

    /// The names that the binding form `term` must now have. Adds a replacement for each that changes.
    fn rename_capturing(
        &mut self,
        term: &Term,
        names: &[Name],
        body: &[Term],
    ) -> Result<Rc<[Name]>, TooDeep> {
        if !names.iter().any(|name| self.incoming.mentions(name)) {
            return Ok(names.into());
        }
        let mut locals = Locals::default();
        locals.visit_scope(names, body);
        let arriving = locals.free.iter().filter_map(|name| self.replacements.get(*name));
        let arriving = arriving.fold(Summary::default(), |all, value| all.with(&value.summary));
        let mut new_names = names.to_vec();
        for name in new_names.iter_mut().filter(|name| arriving.mentions(name)) {
            let fresh = self.fresh(name, |fresh| {
                locals.binders.contains_key(fresh)
                    || locals.free.contains(fresh)
                    || arriving.mentions(fresh)
                    || term.summary.mentions(fresh)
            });
            let variable = Term::new(term.span, Shape::Local(fresh.clone(), 0), Vec::new())?;
            self.replacements.insert(std::mem::replace(name, fresh), variable);
        }
        Ok(new_names.into())
    }

    fn fresh(&mut self, name: &str, is_taken: impl Fn(&str) -> bool) -> Name {
        loop {
            *self.renamings += 1;
            let fresh = format!("{name}{RENAMED}{}", self.renamings);
            if !is_taken(&fresh) {
                return fresh.into();
            }
        }
    }
}

/// The local variables of some terms.
#[derive(Default)]
struct Locals<'t> {
    free: FxHashSet<&'t str>,
    /// Each name that is bound anywhere, and how many of its binders enclose the current term.
    binders: FxHashMap<&'t str, usize>,
}

impl<'t> Locals<'t> {
    fn visit(&mut self, term: &'t Term) {
        if term.reach == 0 {
            return;
        }
        if let Shape::Local(name, _) = &term.shape
            && self.binders.get(&**name).is_none_or(|&count| count == 0)
        {
            self.free.insert(name);
        }
        let parts = &term.parts;
        let (names, scope) = term.shape.binders().unwrap_or((&[], parts.len()));
        parts[..scope].iter().for_each(|part| self.visit(part));
        self.visit_scope(names, &parts[scope..]);
    }

    fn visit_scope(&mut self, names: &'t [Name], body: &'t [Term]) {
        names.iter().for_each(|name| *self.binders.entry(name).or_default() += 1);
        body.iter().for_each(|part| self.visit(part));
        names.iter().for_each(|name| *self.binders.entry(name).or_default() -= 1);
    }
}
