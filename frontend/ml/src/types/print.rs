//! Types and declarations in OCaml's notation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Constructor, Decl, Definition, Former, Shape, Type, Types, WEAK};
use kleene_common::{Diagnostic, Span};

/// A type is printed as a tree, which can be exponentially larger than its graph.
const MOST_NODES: usize = 500_000;
/// In a message, nobody reads further than this.
const MOST_NODES_QUOTED: usize = 200;

/// Where a type stands, from the place that needs the fewest parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Alone,
    LeftOfArrow,
    Factor,
}

/// Prints types whose unknowns share their names.
pub(crate) struct Printer<'t, 's> {
    types: &'t mut Types<'s>,
    names: FxHashMap<Type, String>,
    /// The names that annotations gave.
    reserved: FxHashSet<&'s str>,
    letters_used: usize,
    /// The types that a later one of their name hides. OCaml calls them `t/2`, `t/3`, ….
    hidden: Vec<Decl>,
    nodes_left: usize,
}

impl<'t, 's> Printer<'t, 's> {
    /// A printer for these types and their parts.
    pub(crate) fn new(types: &'t mut Types<'s>, subjects: &[Type]) -> Self {
        let (mut reserved, mut hidden) = (FxHashSet::default(), Vec::new());
        for part in types.parts_of_all(subjects.iter().rev().copied().collect()) {
            match types.node(part).shape {
                Shape::Unknown { name, .. } => reserved.extend(name),
                Shape::Formed { former: Former::Named(decl), .. }
                    if types[decl].is_hidden && !hidden.contains(&decl) =>
                {
                    hidden.push(decl)
                }
                Shape::Formed { .. } => {}
            }
        }
        let names = FxHashMap::default();
        Printer { types, names, reserved, letters_used: 0, hidden, nodes_left: usize::MAX }
    }

    /// Gives hidden types their plain names, as suits a list of all that was ever declared.
    pub(crate) fn unnumbered(self) -> Self {
        Printer { hidden: Vec::new(), ..self }
    }

    /// The whole type of what is at `span`.
    pub(crate) fn print(&mut self, ty: Type, span: Span) -> Result<String, Diagnostic> {
        self.nodes_left = MOST_NODES;
        let text = self.text(&[ty], "", Position::Alone);
        let message = || format!("size limit reached: a type has more than {MOST_NODES} parts");
        if self.nodes_left > 0 { Ok(text) } else { Err(Diagnostic::limit(message()).at(span, "")) }
    }

    /// As much of a type as suits a message.
    pub(crate) fn quote(&mut self, ty: Type) -> String {
        self.nodes_left = MOST_NODES_QUOTED;
        self.text(&[ty], "", Position::Alone)
    }

    /// What follows `type` or `and`.
    pub(crate) fn declaration(&mut self, decl: Decl) -> String {
        let params = self.types[decl].params.clone();
        let whole = self.types.form(Former::Named(decl), &params, Span::default());
        let head = self.text(&[whole], "", Position::Alone);
        let body = match &self.types[decl].definition {
            Definition::Abstract => return head,
            &Definition::Abbreviation(body) => self.text(&[body], "", Position::Alone),
            Definition::Variant(constructors) => {
                let constructors = constructors.clone();
                Vec::from_iter(constructors.iter().map(|each| self.constructor(each))).join(" | ")
            }
            Definition::Record(fields) => {
                let fields = fields.clone().into_iter().map(|field| {
                    let mutable = if field.is_mutable { "mutable " } else { "" };
                    let ty = self.text(&[field.ty], "", Position::Alone);
                    format!("{mutable}{} : {ty}; ", field.name)
                });
                format!("{{ {}}}", fields.collect::<String>())
            }
        };
        format!("{head} = {body}")
    }

    pub(crate) fn constructor(
        &mut self,
        Constructor { name, arguments, .. }: &Constructor,
    ) -> String {
        match arguments.is_empty() {
            true => name.clone(),
            false => format!("{name} of {}", self.text(arguments, " * ", Position::Factor)),
        }
    }

    fn text(&mut self, types: &[Type], separator: &str, position: Position) -> String {
        let mut text = String::new();
        self.write_all(types, separator, position, &mut text);
        text
    }

    fn write_all(
        &mut self,
        types: &[Type],
        separator: &str,
        position: Position,
        text: &mut String,
    ) {
        for (index, &ty) in types.iter().enumerate() {
            text.push_str(if index == 0 { "" } else { separator });
            if self.nodes_left == 0 {
                return text.push('…');
            }
            self.nodes_left -= 1;
            self.write(ty, position, text);
        }
    }

    fn write(&mut self, ty: Type, position: Position, text: &mut String) {
        let Some(former) = self.types.former(ty) else {
            return text.push_str(&self.unknown(self.types.root(ty)));
        };
        let arguments = self.types.arguments(ty).to_vec();
        let is_bracketed = match former {
            Former::Arrow => position > Position::Alone,
            Former::Tuple => position == Position::Factor,
            Former::Named(_) => arguments.len() > 1,
        };
        text.extend(is_bracketed.then_some('('));
        match former {
            Former::Arrow => {
                self.write_all(&arguments[..1], "", Position::LeftOfArrow, text);
                text.push_str(" -> ");
                self.write_all(&arguments[1..], "", Position::Alone, text);
            }
            Former::Named(_) if is_bracketed => {
                self.write_all(&arguments, ", ", Position::Alone, text)
            }
            _ => self.write_all(&arguments, " * ", Position::Factor, text),
        }
        text.extend(is_bracketed.then_some(')'));
        if let Former::Named(decl) = former {
            text.extend((!arguments.is_empty()).then_some(' '));
            self.write_name(decl, text);
        }
    }

    fn write_name(&self, decl: Decl, text: &mut String) {
        let name = &self.types[decl].name;
        text.push_str(name);
        let namesakes = || self.hidden.iter().filter(|&&other| self.types[other].name == *name);
        if namesakes().next().is_some() {
            let number = namesakes().position(|&other| other == decl).map_or(1, |index| index + 2);
            text.push_str(&format!("/{number}"));
        }
    }

    fn unknown(&mut self, root: Type) -> String {
        match self.types.node(root).shape {
            Shape::Unknown { name: Some("_"), .. } => "_".to_owned(),
            Shape::Unknown { level: WEAK, name: Some(name) } => format!("'_{name}"),
            Shape::Unknown { name: Some(name), .. } => format!("'{name}"),
            Shape::Unknown { level: WEAK, .. } => {
                let Types { weak_numbers, weak_count, .. } = self.types;
                let number = weak_numbers.entry(root).or_insert_with(|| {
                    *weak_count += 1;
                    *weak_count
                });
                format!("'_weak{number}")
            }
            _ => {
                while !self.names.contains_key(&root) {
                    let (round, letter) = (self.letters_used / 26, self.letters_used % 26);
                    let letter = char::from(b'a' + letter as u8);
                    let name =
                        if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
                    self.letters_used += 1;
                    if !self.reserved.contains(name.as_str()) {
                        self.names.insert(root, name);
                    }
                }
                format!("'{}", self.names[&root])
            }
        }
    }
}
