//! Types and declarations in OCaml's notation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Constructor, Decl, Definition, Field, Former, GENERIC, Home, Shape, Type, Types, WEAK,
};
use crate::ast::Label;
use kleene_common::{Diagnostic, Span};

/// A type is printed as a tree, which can be exponentially larger than its graph.
const MOST_NODES: usize = 500_000;
/// In a message, nobody reads further than this.
const MOST_NODES_QUOTED: usize = 200;

/// Where a type stands, from the place that needs the fewest parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Alone,
    RightOfArrow,
    LeftOfArrow,
    Factor,
}

/// The part of a signature that has been printed so far, which decides what a type's name means.
#[derive(Default)]
pub(crate) struct Surroundings {
    /// The modules that are being printed. Their types need no prefix.
    pub(crate) inside: Vec<Home>,
    /// The types that are in scope, oldest first.
    pub(crate) declared: Vec<Decl>,
    /// Whether the program's earlier phrases may have hidden a type too.
    pub(crate) follows_phrases: bool,
}

/// Prints types whose unknowns share their names.
pub(crate) struct Printer<'t, 's> {
    types: &'t mut Types<'s>,
    surroundings: &'t Surroundings,
    names: FxHashMap<Type, String>,
    /// The names that annotations gave.
    reserved: FxHashSet<&'s str>,
    letters_used: usize,
    /// The types that a later one of their name hides. OCaml calls them `t/2`, `t/3`, ….
    hidden: Vec<Decl>,
    /// The rows that are printed once, with `as 'a`, and from then on as `'a`.
    repeated: FxHashSet<Type>,
    /// The erased types whose meanings are being written, each with the row that it is. That may lead back to it.
    expanding: Vec<(Type, Type)>,
    nodes_left: usize,
}

static TOP_LEVEL: Surroundings =
    Surroundings { inside: Vec::new(), declared: Vec::new(), follows_phrases: true };

impl<'t, 's> Printer<'t, 's> {
    /// A printer for these types and their parts.
    pub(crate) fn new(types: &'t mut Types<'s>, subjects: &[Type]) -> Self {
        Printer::among(types, subjects, &TOP_LEVEL)
    }

    pub(crate) fn among(
        types: &'t mut Types<'s>,
        subjects: &[Type],
        surroundings: &'t Surroundings,
    ) -> Self {
        let (names, reserved, hidden, repeated, expanding) = Default::default();
        let nodes_left = MOST_NODES;
        let mut printer = Printer {
            types,
            surroundings,
            names,
            reserved,
            letters_used: 0,
            hidden,
            repeated,
            expanding,
            nodes_left,
        };
        let mut has_rows = false;
        for part in printer.types.parts_of_all(subjects.iter().rev().copied().collect()) {
            match printer.types.node(part).shape {
                Shape::Unknown { name, .. } => printer.reserved.extend(name),
                Shape::Formed { former: Former::Named(decl), .. }
                    if printer.is_hidden(decl) && !printer.hidden.contains(&decl) =>
                {
                    printer.hidden.push(decl)
                }
                Shape::Formed { former, .. } => has_rows |= matches!(former, Former::Row(_)),
            }
        }
        let mut visits = FxHashMap::default();
        for &subject in subjects.iter().filter(|_| has_rows) {
            printer.find_repeated(subject, &mut visits, &mut FxHashSet::default());
        }
        printer
    }

    fn is_hidden(&self, decl: Decl) -> bool {
        let (own, Surroundings { inside, declared, follows_phrases }) =
            (&self.types[decl], self.surroundings);
        let latest = declared.iter().rfind(|&&other| self.types[other].name == own.name);
        !self.is_erased(decl)
            && self.types.prefix(own.home, inside).is_empty()
            && latest.map_or(*follows_phrases && own.is_hidden, |&latest| latest != decl)
    }

    fn is_erased(&self, decl: Decl) -> bool {
        self.types[decl].is_erased || self.types.is_erased(self.types[decl].home)
    }

    /// An exact row needs a name only if it contains itself. Nothing needs to be walked more than twice.
    fn find_repeated(
        &mut self,
        ty: Type,
        visits: &mut FxHashMap<Type, u8>,
        path: &mut FxHashSet<Type>,
    ) {
        let ty = self.types.root(ty);
        let count = visits.entry(ty).or_default();
        *count = count.saturating_add(1);
        let is_row = matches!(self.types.former(ty), Some(Former::Row(_)));
        if is_row && (path.contains(&ty) || *count > 1 && self.types.row_level(ty).is_some()) {
            self.repeated.insert(ty);
        } else if *count <= 2 {
            path.insert(ty);
            for part in self.types.arguments(ty).to_vec() {
                self.find_repeated(part, visits, path);
            }
            path.remove(&ty);
        }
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

    /// A printer for the types within a declaration.
    pub(crate) fn for_declaration(
        types: &'t mut Types<'s>,
        decl: Decl,
        surroundings: &'t Surroundings,
    ) -> Self {
        let mut declaration = types[decl].clone();
        let mut members = Vec::from_iter(declaration.members_mut().into_iter().map(|ty| *ty));
        members.extend(declaration.equal_to);
        let printer = Printer::among(types, &members, surroundings);
        // There a name means the earlier type, whose number is not shown.
        if declaration.keyword == "type nonrec" {
            Printer { hidden: Vec::new(), ..printer }
        } else {
            printer
        }
    }

    /// What follows `type` or `and`.
    pub(crate) fn declaration(&mut self, decl: Decl) -> String {
        let it = self.types[decl].clone();
        let definition = match &it.definition {
            Definition::Abstract => None,
            _ if it.is_secret || !self.types.has_nameable_members(decl) => None,
            Definition::Variant(all) if all.is_empty() => Some("|".to_owned()),
            Definition::Variant(all) => {
                Some(Vec::from_iter(all.iter().map(|each| self.constructor(each))).join(" | "))
            }
            Definition::Record(fields) => Some(self.fields(fields, &it.params)),
        };
        let equation = self.types.nameable_equation(decl);
        let equal_to = equation.map(|(body, _)| self.text(&[body], "", Position::Alone));
        let mut sides = Vec::from_iter(equal_to.into_iter().chain(definition));
        if (it.is_private || equation.is_some_and(|(_, is_private)| is_private))
            && let Some(last) = sides.last_mut()
        {
            last.insert_str(0, "private ");
        }
        let params = it.params.iter().zip(it.signs).map(|(&param, sign)| {
            let variance = if sides.is_empty() { sign } else { "" };
            format!("{variance}{}", self.text(&[param], "", Position::Alone))
        });
        let head = match &Vec::from_iter(params)[..] {
            [] => it.name.to_owned(),
            [only] => format!("{only} {}", it.name),
            several => format!("({}) {}", several.join(", "), it.name),
        };
        sides.insert(0, head);
        sides.join(" = ")
    }

    pub(crate) fn constructor(&mut self, constructor: &Constructor) -> String {
        let name = if constructor.name == "::" { "(::)" } else { constructor.name };
        match self.types.inline_record(constructor) {
            Some(record) => {
                let record = self.types[record].clone();
                format!("{name} of {}", self.fields(record.fields(), &record.params))
            }
            None if constructor.arguments.is_empty() => name.to_owned(),
            None => {
                format!("{name} of {}", self.text(&constructor.arguments, " * ", Position::Factor))
            }
        }
    }

    fn fields(&mut self, fields: &[Field], params: &[Type]) -> String {
        let fields = fields.iter().map(|field| {
            let mutable = if field.is_mutable { "mutable " } else { "" };
            let mut own = self.types.parts(field.ty);
            own.retain(|part| {
                self.types.level_of(*part) == Some(GENERIC) && !params.contains(part)
            });
            let quantifier =
                self.text(&own, " ", Position::Alone) + if own.is_empty() { "" } else { ". " };
            format!(
                "{mutable}{} : {quantifier}{}; ",
                field.name,
                self.text(&[field.ty], "", Position::Alone)
            )
        });
        format!("{{ {}}}", fields.collect::<String>())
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
        let outer = self.expanding.len();
        let ty = self.unerased(ty);
        self.write_root(ty, position, text);
        self.expanding.truncate(outer);
    }

    fn write_root(&mut self, ty: Type, position: Position, text: &mut String) {
        let Some(former) = self.types.former(ty) else { return text.push_str(&self.unknown(ty)) };
        let arguments = self.types.arguments(ty).to_vec();
        let is_bracketed = match former {
            Former::Row(_) if self.names.contains_key(&ty) => {
                return text.push_str(&self.letter(ty));
            }
            Former::Row(_) => position > Position::Alone && self.repeated.contains(&ty),
            Former::Arrow(_) => position > Position::RightOfArrow,
            Former::Tuple => position == Position::Factor,
            Former::Named(_) => arguments.len() > 1,
        };
        text.extend(is_bracketed.then_some('('));
        match former {
            Former::Arrow(label) => {
                self.write_arrow(label.map(|it| self.types.spelling(it)), &arguments, text)
            }
            Former::Row(_) => self.write_row(ty, text),
            Former::Named(_) if is_bracketed => {
                self.write_all(&arguments, ", ", Position::Alone, text)
            }
            _ => self.write_all(&arguments, " * ", Position::Factor, text),
        }
        text.extend(is_bracketed.then_some(')'));
        if let Former::Named(decl) = former {
            text.extend((!arguments.is_empty()).then_some(' '));
            text.push_str(&self.name(decl));
        }
    }

    /// Follows the abbreviations whose names cannot be shown.
    fn unerased(&mut self, mut ty: Type) -> Type {
        while let Some(Former::Named(decl)) = self.types.former(ty)
            && (self.is_erased(decl) || self.has_nameless_phantom(ty))
        {
            if let Some(row) = self.row_in_progress(ty) {
                return row;
            }
            let Some(meaning) = self.types.unfold(ty) else { break };
            if matches!(self.types.former(meaning), Some(Former::Row(_))) {
                self.expanding.push((ty, meaning));
                if self.leads_back(decl) {
                    self.repeated.insert(self.types.root(meaning));
                }
            }
            ty = meaning;
        }
        self.types.root(ty)
    }

    fn has_nameless_phantom(&mut self, ty: Type) -> bool {
        let ignored = self.types.ignored_arguments(ty);
        ignored.into_iter().any(|argument| self.types.nameless_part(argument).is_some())
    }

    /// If `ty` is met again within the row that it stands for, that row. On other arguments it is left as it is,
    /// since unfolding it might never end.
    fn row_in_progress(&self, ty: Type) -> Option<Type> {
        let types = &*self.types;
        let &(outer, row) = self.expanding.iter().rfind(|&&(outer, row)| {
            types.former(outer) == types.former(ty) && self.repeated.contains(&types.root(row))
        })?;
        let mut arguments = types.arguments(ty).iter().zip(types.arguments(outer));
        let is_same = arguments.all(|(&one, &other)| types.root(one) == types.root(other));
        Some(types.root(if is_same { row } else { ty }))
    }

    /// Whether an erased abbreviation contains itself, with no named type on the way.
    fn leads_back(&mut self, decl: Decl) -> bool {
        let (mut pending, mut seen) = (vec![decl], FxHashSet::default());
        while let Some(next) = pending.pop() {
            let whole = self.types.on_params(next, next);
            let Some(meaning) = self.types.unfold(whole) else { continue };
            for part in self.types.parts(meaning) {
                if let Some(Former::Named(inner)) = self.types.former(part)
                    && self.is_erased(inner)
                    && seen.insert(inner)
                {
                    pending.push(inner);
                }
            }
        }
        seen.contains(&decl)
    }

    fn write_arrow(&mut self, label: Label<&str>, parts: &[Type], text: &mut String) {
        let mut parameter = parts[0];
        if label.is_optional() {
            let option = self.types.expand(parameter);
            parameter = self.types.arguments(option).first().copied().unwrap_or(parameter);
            text.push('?');
        }
        text.extend(label.name().into_iter().flat_map(|name| [name, ":"]));
        self.write_all(&[parameter], "", Position::LeftOfArrow, text);
        text.push_str(" -> ");
        self.write_all(&parts[1..], "", Position::RightOfArrow, text);
    }

    fn write_row(&mut self, ty: Type, text: &mut String) {
        let row = self.types.row(ty).expect("it is a row");
        let alias = self.repeated.contains(&ty).then(|| self.letter(ty));
        text.extend((self.types.row_level(ty) == Some(WEAK)).then_some('_'));
        text.push_str(if row.is_exact() {
            "["
        } else if row.is_closed {
            "[<"
        } else {
            "[>"
        });
        match row.named_after {
            Some(decl) => text.extend([" ", &self.name(decl)]),
            None => {
                for (index, tag) in row.tags.iter().enumerate() {
                    text.extend([if index == 0 { " `" } else { " | `" }, tag.name]);
                    text.extend(tag.argument.map(|_| " of "));
                    self.write_all(tag.argument.as_slice(), "", Position::Alone, text);
                }
            }
        }
        if row.is_closed && !row.is_exact() {
            for (index, tag) in row.tags.iter().filter(|tag| tag.is_required).enumerate() {
                text.extend([if index == 0 { " > `" } else { " `" }, tag.name]);
            }
        }
        text.push_str(" ]");
        text.extend(alias.map(|alias| format!(" as {alias}")));
    }

    fn name(&self, decl: Decl) -> String {
        let (name, home) = (self.types[decl].name, self.types[decl].home);
        let prefix = self.types.prefix(home, &self.surroundings.inside);
        let is_numbered =
            |other: Decl| self.types[other].name == name && self.types[other].home != Home::STDLIB;
        let namesakes = || self.hidden.iter().copied().filter(|&other| is_numbered(other));
        if home == Home::STDLIB && self.hidden.contains(&decl) {
            format!("Stdlib.{name}")
        } else if prefix.is_empty() && namesakes().next().is_some() {
            format!(
                "{name}/{}",
                namesakes().position(|other| other == decl).map_or(1, |index| index + 2)
            )
        } else {
            prefix + name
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
            _ => self.letter(root),
        }
    }

    fn letter(&mut self, root: Type) -> String {
        while !self.names.contains_key(&root) {
            let (round, letter) = (self.letters_used / 26, self.letters_used % 26);
            let letter = char::from(b'a' + letter as u8);
            let name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
            self.letters_used += 1;
            if !self.reserved.contains(name.as_str()) {
                self.names.insert(root, name);
            }
        }
        format!("'{}", self.names[&root])
    }
}
