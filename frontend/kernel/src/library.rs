//! Files of definitions. A definition is read only when a program reaches it.

use std::borrow::Cow;
use std::sync::OnceLock;

use kleene_common::Source;
use memchr::memmem;
use rustc_hash::FxHashMap;

use crate::ast::{Expr, Kind, Lambda};
use crate::datum::Datum;
use crate::record::{Operation, Record};
use crate::{expand, read};

/// What comes before the libraries of every language.
pub static PRELUDE: Library = Library::new(Style::Function, include_str!("prelude.scm"));

/// How a procedure is compiled. Its file decides, unless it starts with `define-inline`.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Its body is put in the place of each call.
    Inline,
    /// It is called, unless the passes inline it.
    Function,
    /// A function that is not worth optimising.
    Cold,
}

/// A file of definitions, each of which starts at the beginning of a line.
pub struct Library {
    style: Style,
    text: &'static str,
    /// Whether its functions take a [site](crate::Dialect::site) before their arguments.
    pub(crate) takes_sites: bool,
    index: OnceLock<Index>,
}

#[derive(Default)]
struct Index {
    definitions: FxHashMap<Cow<'static, str>, Vec<Definition>>,
    records: Vec<Record>,
}

pub(crate) enum Definition {
    Code(Code),
    /// An operation on the library's record of this index.
    Operation(usize, Operation),
}

/// A definition that is written out.
pub(crate) struct Code {
    /// With any `/2` at its end.
    pub(crate) name: &'static str,
    /// Whether it serves only the number of arguments that ends its name.
    pub(crate) is_special: bool,
    pub(crate) style: Style,
    text: &'static str,
    value: OnceLock<Expr>,
}

impl Library {
    /// The library with this text.
    pub const fn new(style: Style, text: &'static str) -> Library {
        Library { style, text, takes_sites: false, index: OnceLock::new() }
    }

    /// One whose code can blame the program's call, as `%site`.
    pub const fn with_sites(style: Style, text: &'static str) -> Library {
        Library { style, text, takes_sites: true, index: OnceLock::new() }
    }

    pub(crate) fn definitions(&self, name: &str) -> &[Definition] {
        self.index().definitions.get(name).map_or(&[], Vec::as_slice)
    }

    /// The name, if it defines that.
    pub fn own_name(&self, name: &str) -> Option<&str> {
        self.index().definitions.get_key_value(name).map(|(name, _)| &**name)
    }

    /// Every name that it defines, without the `/2` of a special definition.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.index().definitions.keys().map(|name| &**name)
    }

    pub(crate) fn records(&self) -> &[Record] {
        &self.index().records
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let starts = memmem::find_iter(self.text.as_bytes(), "\n(define").map(|at| at + 1);
            let starts: Vec<usize> = starts.chain([self.text.len()]).collect();
            let mut index = Index::default();
            index.definitions.reserve(starts.len());
            for text in starts.windows(2).map(|ends| &self.text[ends[0]..ends[1]]) {
                let mut words = text.split([' ', '(', ')', '\n']).filter(|word| !word.is_empty());
                match (words.next(), words.next().unwrap_or_default()) {
                    (Some("define-record"), _) => index.add_record(text),
                    (Some("define-inline"), name) => index.add_code(name, Style::Inline, text),
                    (_, name) => index.add_code(name, self.style, text),
                }
            }
            index
        })
    }
}

impl Index {
    fn add_code(&mut self, name: &'static str, style: Style, text: &'static str) {
        let special = name.rsplit_once('/').filter(|(_, count)| count.parse::<usize>().is_ok());
        let code =
            Code { name, is_special: special.is_some(), style, text, value: OnceLock::new() };
        self.add(special.map_or(name, |(base, _)| base).into(), Definition::Code(code));
    }

    fn add_record(&mut self, text: &str) {
        let record = parse_form(text, |parts| Record::parse(parts, &self.records));
        for (name, operation) in record.operations() {
            self.add(name.into(), Definition::Operation(self.records.len(), operation));
        }
        self.records.push(record);
    }

    fn add(&mut self, name: Cow<'static, str>, definition: Definition) {
        self.definitions.entry(name).or_insert_with(|| Vec::with_capacity(1)).push(definition);
    }
}

impl Code {
    pub(crate) fn value(&self) -> &Expr {
        self.value.get_or_init(|| parse_form(self.text, expand::definition).value)
    }

    /// The names in the `(%only-with …)` that its body starts with, if it does.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = &str> {
        fn name(expr: &Expr) -> Option<&str> {
            if let Kind::Variable(name) = &expr.kind { Some(name) } else { None }
        }
        let names = match self.lambda().map(|lambda| &lambda.body[0].kind) {
            Some(Kind::Apply(parts)) if name(&parts[0]) == Some("%only-with") => &parts[1..],
            _ => &[],
        };
        names.iter().filter_map(name)
    }

    pub(crate) fn lambda(&self) -> Option<&Lambda> {
        if let Kind::Lambda(lambda) = &self.value().kind { Some(lambda) } else { None }
    }
}

/// What `parse` makes of the parts after the keyword, in a text that is one form.
fn parse_form<T>(text: &str, parse: impl FnOnce(&[Datum]) -> Option<T>) -> T {
    let source = Source::new("library", text);
    let parsed = read::read(&source, source.newest()).ok().and_then(|(data, _)| match &data[..] {
        [only] => parse(only.form()?.1),
        _ => None,
    });
    parsed.unwrap_or_else(|| panic!("a library's definition is malformed:\n{text}"))
}
