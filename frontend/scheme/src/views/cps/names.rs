//! The names that the conversion changes, and those that it makes up.

use rustc_hash::FxHashMap;

use super::facts::{Facts, is_procedure};
use crate::ast::{Program, Rung};
use crate::names::is_predefined;
use crate::parse::is_reserved;
use crate::views::resolve::Meaning;
use crate::walk::{UsedNames, defined_name, descendants, reference};

pub(super) struct Names<'p> {
    used: UsedNames<'p>,
    /// The new names of variables that are not local.
    renamed: FxHashMap<&'p str, String>,
    /// How many of each kind of name the current top-level form has had.
    counts: FxHashMap<&'static str, usize>,
    /// The last parameter of every procedure.
    pub(super) cont: String,
}

impl<'p> Names<'p> {
    /// `rung` is that of the result.
    pub(super) fn new(program: &'p Program, facts: &Facts, rung: Rung) -> Self {
        let used = UsedNames::of(program);
        let procedures = program.forms.iter().filter(|form| is_procedure(form));
        let converted =
            procedures.filter_map(defined_name).chain(facts.primitive_values.iter().copied());
        let mut renamed: FxHashMap<_, _> =
            converted.map(|name| (name, used.fresh(format!("{name}$")))).collect();
        // What is unbound must stay so, though a higher rung has a meaning for it.
        for expr in descendants(&program.forms).filter(|_| rung != program.rung) {
            if let Some(Meaning::Unbound) = facts.resolution.meaning(expr)
                && let Some((name, _)) = reference(expr)
                && (is_predefined(name, rung) || is_reserved(name, rung))
            {
                renamed.insert(name, used.fresh(name));
            }
        }
        Names { cont: used.fresh("cont"), used, renamed, counts: FxHashMap::default() }
    }

    /// What a variable that is not local is called in the result.
    pub(super) fn global<'n>(&'n self, name: &'n str) -> &'n str {
        self.renamed.get(name).map_or(name, String::as_str)
    }

    pub(super) fn fresh(&self, name: &str) -> String {
        self.used.fresh(name)
    }

    /// The next of `res1`, `res2`, …, if the stem is `res`.
    pub(super) fn next(&mut self, stem: &'static str) -> String {
        let count = self.counts.entry(stem).or_default();
        *count += 1;
        self.used.fresh(format!("{stem}{count}"))
    }

    pub(super) fn start_form(&mut self) {
        self.counts.clear();
    }
}
