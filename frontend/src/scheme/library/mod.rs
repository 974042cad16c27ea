//! The primitives and the library, which are written in Scheme and compiled with each program.
//!
//! A definition is parsed only when a program reaches it. One named `f/2` serves the calls of `f`
//! that have two arguments. A name that starts with `%` is built into the lowering:
//!
//! | name | meaning |
//! |---|---|
//! | `(%car x)`, … | the IR's primitive of that name, with no checks; a test gives a boolean |
//! | `(%make tag x …)` | a new block; `%vector`, `%symbol` and so on are the [tags](Tag) |
//! | `(%apply f x …)`, `(%spread f list)` | calls a closure that is known to take that many |
//! | `(%fail text)`, `(%raise x)` | ends the run; raises an exception |
//! | `(%seldom e)`, `(%small e)` | `e`, which seldom runs; `e`, which gives a small integer |
//! | `%site` | the program's own call that led here: a block of its place and the name called |
//! | `%symbols` | a box that starts with the list of the program's symbols |
//! | `%session` | whether the program is an entry at the prompt |
//! | `%void` | the value of that name |

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::ast::{Expr, Kind, Rung};
use super::parse::parse;
use crate::Source;

/// How a definition is compiled. Its file decides, unless it starts with `define-inline`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// Its body is put in the place of each call.
    Inline,
    Function,
    /// A function that is not worth optimising.
    Cold,
}

const INLINE: &str = "define-inline";

static FILES: [Library; 8] = [
    Library::new(Style::Inline, include_str!("primitives.scm")),
    Library::new(Style::Function, include_str!("numbers.scm")),
    Library::new(Style::Function, include_str!("lists.scm")),
    Library::new(Style::Function, include_str!("procedures.scm")),
    Library::new(Style::Function, include_str!("data.scm")),
    Library::new(Style::Cold, include_str!("printer.scm")),
    Library::new(Style::Cold, include_str!("errors.scm")),
    Library::new(Style::Cold, include_str!("diagram.scm")),
];

/// The tags of the blocks that stand for Scheme's values. A string is a text, and a procedure of
/// fixed arity a closure.
#[derive(Clone, Copy)]
pub(super) enum Tag {
    Vector,
    /// A vector written in the program, which cannot be changed.
    Literal,
    /// Holds a text.
    Symbol,
    /// Holds a code.
    Character,
    Box,
    /// A procedure with a rest parameter: a closure of a site and a list, and a name or `#f`.
    Variadic,
    /// The same for a library procedure.
    Library,
    /// Holds a text. A closure that has a name holds this first.
    Name,
    Site,
}

impl Tag {
    pub(super) fn named(name: &str) -> Option<Tag> {
        use Tag::*;
        let names =
            ["vector", "literal", "symbol", "character", "box", "variadic", "library", "name"];
        let tags = [Vector, Literal, Symbol, Character, Box, Variadic, Library, Name];
        names.into_iter().zip(tags).find(|&(known, _)| known == name).map(|(_, tag)| tag)
    }
}

pub(super) struct Definition {
    /// With any `/2` at its end.
    pub(super) name: &'static str,
    pub(super) style: Style,
    text: &'static str,
    value: OnceLock<Expr>,
}

/// The definitions of each name, with the number of arguments that each is for if it is special.
type Index = FxHashMap<&'static str, Vec<(Option<usize>, Definition)>>;

/// A file of definitions.
pub(crate) struct Library {
    style: Style,
    text: &'static str,
    index: OnceLock<Index>,
}

impl Library {
    pub(crate) const fn new(style: Style, text: &'static str) -> Library {
        Library { style, text, index: OnceLock::new() }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let starts = self.text.match_indices("\n(define").map(|(start, _)| start + 1);
            let starts: Vec<usize> = starts.chain([self.text.len()]).collect();
            let mut index = Index::default();
            for text in starts.windows(2).map(|ends| &self.text[ends[0]..ends[1]]) {
                let mut words = text.split([' ', '(', ')', '\n']).filter(|word| !word.is_empty());
                let style = if words.next() == Some(INLINE) { Style::Inline } else { self.style };
                let name = words.next().unwrap_or_default();
                let special = name
                    .rsplit_once('/')
                    .and_then(|(base, count)| Some((base, count.parse().ok()?)));
                let definition = Definition { name, style, text, value: OnceLock::new() };
                let entry = index.entry(special.map_or(name, |(base, _)| base)).or_default();
                entry.push((special.map(|(_, count)| count), definition));
            }
            index
        })
    }

    pub(super) fn definition(&self, name: &str) -> Option<&Definition> {
        Some(&self.index().get(name)?[0].1)
    }
}

/// Scheme's own definitions of `name`, the special ones first.
pub(super) fn definitions(name: &str) -> Vec<&'static Definition> {
    let mut all: Vec<_> =
        FILES.iter().filter_map(|file| file.index().get(name)).flatten().collect();
    all.sort_by_key(|(count, _)| count.is_none());
    all.into_iter().map(|(_, definition)| definition).collect()
}

impl Definition {
    pub(super) fn value(&self) -> &Expr {
        self.value.get_or_init(|| {
            let parsed = parse(
                &Source::new(self.name, &self.text.replacen(INLINE, "define", 1)),
                Rung::Scheme,
            )
            .map(|mut program| program.forms.pop());
            match parsed {
                Ok(Some(Expr { kind: Kind::Define(binding), .. })) => binding.value,
                _ => panic!("the library's definition of {} does not parse", self.name),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{FILES, Library, definitions};
    use crate::Source;
    use crate::scheme::ast::{Kind, Rung};
    use crate::scheme::names::predefined;
    use crate::scheme::parse::parse;

    #[test]
    fn every_predefined_name_has_a_definition() {
        let defined_as = |name| match name {
            "and" => "strict-and",
            "or" => "strict-or",
            other => other,
        };
        let missing: Vec<&str> = predefined(Rung::Scheme)
            .filter(|&name| definitions(defined_as(name)).is_empty())
            .collect();
        assert_eq!(missing, [""; 0]);
    }

    #[test]
    fn every_definition_parses_and_takes_what_its_name_says() {
        for (count, definition) in FILES.iter().flat_map(|file| file.index().values().flatten()) {
            let takes = match &definition.value().kind {
                Kind::Lambda(lambda) if lambda.rest.is_none() => Some(lambda.params.len()),
                _ => None,
            };
            assert!(count.is_none() || *count == takes, "{} takes {takes:?}", definition.name);
        }
    }

    #[test]
    fn the_index_holds_every_form() {
        for file @ Library { text, .. } in &FILES {
            let forms = parse(&Source::new("library", text), Rung::Scheme).unwrap().forms;
            assert_eq!(forms.len(), file.index().values().flatten().count());
        }
    }
}
