//! What the toplevel and `check` say of a phrase.

use super::scope::{Description, Entry, Meaning, ModuleId, Space};
use super::{Checked, Checker};
use crate::typed::{Expr, Item, Phrase, Var};
use crate::types::{Constructor, Decl, Printer, Surroundings, Type};
use kleene_common::Span;

/// A signature longer than this gets a line for each of its entries.
const LONGEST_LINE: usize = 72;

/// A line of a response, and the value that is to follow it.
pub(crate) type Response = (String, Option<(Expr, Type)>);

impl<'s> Checker<'s> {
    /// The response to the phrase that was checked last.
    pub(crate) fn respond(&mut self, phrase: &Phrase) -> Checked<Vec<Response>> {
        let (mut around, mut responses) = (self.surroundings(), Vec::new());
        for item in &phrase.items {
            let (line, shown) = match *item {
                Item::Result(var) => {
                    (Some(format!("- : {}", self.type_text(var, phrase.span, &around)?)), Some(var))
                }
                Item::Entry(position) => {
                    let entry = self[ModuleId::TOP].entries[position];
                    let shown =
                        if let Meaning::Value(var) = entry.meaning { Some(var) } else { None };
                    (self.describe(entry, phrase.span, &mut around)?, shown)
                }
            };
            let shown = shown.map(|var| (self.usage(var, phrase.span).0, self.scheme_of(var)));
            responses.extend(line.map(|line| (line, shown)));
        }
        Ok(responses)
    }

    /// The declarations and the visible values of the whole program. `span` is blamed if that is too much.
    pub(crate) fn interface(&mut self, span: Span) -> Checked<Vec<String>> {
        let top = &self[ModuleId::TOP];
        let is_listed = |&(position, entry): &(usize, &Entry<'s>)| {
            entry.meaning.space() != Space::Value
                || top.position(Space::Value, entry.name.text) == Some(position)
        };
        let entries = Vec::from_iter(
            top.entries.iter().enumerate().filter(is_listed).map(|(_, entry)| *entry),
        );
        self.describe_all(entries, span, &mut Surroundings::default())
    }

    /// How a message sees the types of the program.
    pub(super) fn surroundings(&self) -> Surroundings {
        let inside = self.types.enclosing(self.home()).collect();
        Surroundings { inside, declared: Vec::new(), follows_phrases: true }
    }

    fn describe_all(
        &mut self,
        entries: Vec<Entry<'s>>,
        span: Span,
        around: &mut Surroundings,
    ) -> Checked<Vec<String>> {
        let lines = entries.into_iter().map(|entry| self.describe(entry, span, around));
        lines.filter_map(Result::transpose).collect()
    }

    fn describe(
        &mut self,
        entry: Entry<'s>,
        span: Span,
        around: &mut Surroundings,
    ) -> Checked<Option<String>> {
        let name = entry.name.text;
        Ok(Some(match entry.meaning {
            Meaning::Value(var) => return self.describe_value(name, var, span, around),
            Meaning::Type(decl) => self.describe_type(decl, around),
            Meaning::Constructor(Decl::EXN, index) => {
                let constructor =
                    Constructor { name, ..self.types[Decl::EXN].constructors()[index].clone() };
                let mut printer = Printer::among(&mut self.types, &constructor.arguments, around);
                format!("exception {}", printer.constructor(&constructor))
            }
            Meaning::Module(module) => match self[module].description {
                Some(Description::Alias(home)) => {
                    format!("module {name} = {}", self.types.path(home, &around.inside))
                }
                _ => joined(&format!("module {name} :"), &self.module_text(module, span, around)?),
            },
            Meaning::Signature(signature) => {
                let home = self.types.new_home(name, self.signatures[signature.0].home);
                let module = self.expand_signature(signature, home)?;
                joined(&format!("module type {name} ="), &self.module_text(module, span, around)?)
            }
            Meaning::Constructor(..)
            | Meaning::Field(..)
            | Meaning::Opened(_)
            | Meaning::Removed => return Ok(None),
        }))
    }

    /// A function that the library has from a later OCaml is not listed.
    fn describe_value(
        &mut self,
        name: &str,
        var: Var,
        span: Span,
        around: &Surroundings,
    ) -> Checked<Option<String>> {
        let listed =
            Vec::from_iter(self.variable(var).owner.into_iter().flat_map(|module| module.listed()));
        let found = listed.iter().find(|(known, _)| *known == name);
        if found.is_none() && !listed.is_empty() {
            return Ok(None);
        }
        let name = if is_operator(name) { format!("( {name} )") } else { name.to_owned() };
        let typed = format!("{name} : {}", self.type_text(var, span, around)?);
        Ok(Some(match found.and_then(|(_, primitives)| *primitives) {
            None => format!("val {typed}"),
            Some(primitives) => {
                let attribute = if primitives.ends_with('!') { " [@@noalloc]" } else { "" };
                format!(
                    "external {typed} = \"{}\"{attribute}",
                    primitives.trim_end_matches('!').replace(',', "\" \"")
                )
            }
        }))
    }

    fn describe_type(&mut self, decl: Decl, around: &mut Surroundings) -> String {
        around.declared.push(decl);
        let text = Printer::for_declaration(&mut self.types, decl, around).declaration(decl);
        format!("{} {text}", self.types[decl].keyword)
    }

    fn type_text(&mut self, var: Var, span: Span, around: &Surroundings) -> Checked<String> {
        let ty = self.scheme_of(var);
        Printer::among(&mut self.types, &[ty], around).print(ty, span)
    }

    fn module_text(
        &mut self,
        module: ModuleId,
        span: Span,
        around: &mut Surroundings,
    ) -> Checked<String> {
        if let Some(Description::Signature(signature)) = self[module].description {
            let signature = &self.signatures[signature.0];
            return Ok(self.types.prefix(signature.home, &around.inside) + signature.name);
        } else if self[module].functor.is_some() {
            return self.functor_text(module, span, around);
        }
        let declared = around.declared.len();
        around.inside.push(self[module].home);
        let lines = self.describe_all(self[module].exports(), span, around)?;
        around.inside.pop();
        around.declared.truncate(declared);
        let flat = [&["sig".to_owned()], &lines[..], &["end".to_owned()]].concat().join(" ");
        let is_short = flat.len() <= LONGEST_LINE && !flat.contains('\n');
        Ok(if is_short { flat } else { format!("sig\n{}\nend", indented(&lines.join("\n"))) })
    }

    fn functor_text(
        &mut self,
        module: ModuleId,
        span: Span,
        around: &mut Surroundings,
    ) -> Checked<String> {
        let (parameter, result) = self.generic_application(module)?;
        let written = self[module].functor.as_ref().and_then(|it| it.written.parameter.as_ref());
        let name = written.map_or("", |(name, _)| name.text);
        let parameter = parameter.map(|it| self.module_text(it, span, around)).transpose()?;
        let result = self.module_text(result, span, around)?;
        let head = match parameter {
            Some(signature) if name == "_" => {
                return Ok(joined(&format!("{signature} ->"), &result));
            }
            Some(signature) => format!("functor ({name} : {signature})"),
            None => "functor ()".to_owned(),
        };
        Ok(match result.strip_prefix("functor ") {
            Some(further) => format!("{head} {further}"),
            None => joined(&format!("{head} ->"), &result),
        })
    }
}

/// On one line, if they fit.
fn joined(head: &str, body: &str) -> String {
    match head.len() + body.len() <= LONGEST_LINE && !body.contains('\n') {
        true => format!("{head} {body}"),
        false => format!("{head}\n{}", indented(body)),
    }
}

fn indented(lines: &str) -> String {
    format!("  {}", lines.replace('\n', "\n  "))
}

fn is_operator(name: &str) -> bool {
    !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_'".contains(&byte))
        || matches!(name, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")
}
