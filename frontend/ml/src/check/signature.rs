//! What the toplevel and `check` say of a phrase.

use rustc_hash::FxHashMap;

use super::{Checked, Checker};
use crate::typed::{Item, Phrase, Var};
use crate::types::{Decl, Printer};
use kleene_common::Span;

/// A line of a response, and the variable whose value is to follow it.
pub(crate) type Response = (String, Option<Var>);

impl Checker<'_> {
    /// The response to the phrase that was checked last.
    pub(crate) fn respond(&mut self, phrase: &Phrase) -> Checked<Vec<Response>> {
        let responses = phrase.items.iter().map(|item| {
            let shown =
                if let Item::Value(var) | Item::Result(var) = *item { Some(var) } else { None };
            shown.inspect(|var| self.variables[var.0].escaping_uses += 1);
            Ok((self.describe(item, phrase.span, true)?, shown))
        });
        responses.collect()
    }

    /// The declarations and the visible values of a whole program.
    pub(crate) fn signature(&mut self, phrases: &[Phrase]) -> Checked<Vec<String>> {
        let items = || {
            phrases.iter().flat_map(|phrase| phrase.items.iter().map(|item| (item, phrase.span)))
        };
        let mut latest = FxHashMap::default();
        for (item, _) in items() {
            if let Item::Value(var) = *item {
                latest.insert(self.variable(var).name, var);
            }
        }
        let mut lines = Vec::new();
        for (item, span) in items() {
            match *item {
                Item::Result(_) => {}
                Item::Value(var) if latest[self.variable(var).name] != var => {}
                _ => lines.push(self.describe(item, span, false)?),
            }
        }
        Ok(lines)
    }

    fn describe(&mut self, item: &Item, span: Span, numbers_hidden_types: bool) -> Checked<String> {
        Ok(match item {
            Item::Value(var) | Item::Result(var) => {
                let (name, ty) = (self.variable(*var).name, self.variable(*var).ty);
                let printer = Printer::new(&mut self.types, &[ty]);
                let ty = if numbers_hidden_types { printer } else { printer.unnumbered() }
                    .print(ty, span)?;
                match item {
                    Item::Result(_) => format!("- : {ty}"),
                    _ if is_operator(name) => format!("val ( {name} ) : {ty}"),
                    _ => format!("val {name} : {ty}"),
                }
            }
            Item::Types(group) => {
                let mut printer = Printer::new(&mut self.types, &[]);
                let declarations = group.iter().map(|&decl| printer.declaration(decl));
                format!("type {}", Vec::from_iter(declarations).join("\nand "))
            }
            Item::Exception(index) => {
                let constructor = self.types[Decl::EXN].constructors()[*index].clone();
                format!(
                    "exception {}",
                    Printer::new(&mut self.types, &[]).constructor(&constructor)
                )
            }
        })
    }
}

fn is_operator(name: &str) -> bool {
    !name.starts_with(|first: char| first.is_ascii_lowercase() || first == '_')
        || matches!(name, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")
}
