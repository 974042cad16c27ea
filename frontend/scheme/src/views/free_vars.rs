//! The free variables of each form, in the order of the text.

use rustc_hash::FxHashSet;

use super::resolve::{Meaning, Resolution};
use crate::ast::Program;
use crate::walk::{defined_name, descendants, reference, units};
use kleene_common::{Error, Request};

pub(crate) fn free_vars(program: &Program, request: Request) -> Result<(), Error> {
    let resolution = Resolution::of(program);
    for forms in units(program) {
        let mut references: Vec<_> = descendants(forms)
            .filter(|expr| {
                matches!(resolution.meaning(expr), Some(Meaning::Global | Meaning::Unbound))
            })
            .filter_map(reference)
            .collect();
        // An expansion may have moved things, as a named `let` does its right sides.
        references.sort_by_key(|(_, span)| span.range().start);
        let mut settled: FxHashSet<&str> = forms.iter().filter_map(defined_name).collect();
        let names = references.into_iter().map(|(name, _)| name);
        let free: Vec<&str> = names.filter(|name| settled.insert(name)).collect();
        writeln!(request.output, "({})", free.join(" "))?;
    }
    Ok(())
}
