//! The variables that a generated expression may use.

use super::types::Type;

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) of: Type,
}

#[derive(Default)]
pub(super) struct Scope {
    /// Outermost first.
    pub(super) variables: Vec<Variable>,
    /// This many of the outermost are out of reach if they hold procedures.
    pub(super) data_only: usize,
}

impl Scope {
    pub(super) fn bind(&mut self, name: &str, of: &Type) {
        self.variables.push(Variable { name: name.to_owned(), of: of.clone() });
    }

    pub(super) fn visible(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().enumerate().filter_map(|(index, variable)| {
            let is_shadowed =
                self.variables[index + 1..].iter().any(|inner| inner.name == variable.name);
            let is_withheld = index < self.data_only && variable.of.holds_procedure();
            (!is_shadowed && !is_withheld).then_some(variable)
        })
    }
}
