//! The library, which is written in ML. A definition starts at the left margin, binds one name, and
//! sees the earlier ones of its module.

use std::sync::OnceLock;

pub(crate) struct Module {
    pub(crate) name: &'static str,
    /// Whether a program may name it.
    pub(crate) is_public: bool,
    /// Whether its functions are not worth optimising.
    pub(crate) is_cold: bool,
    text: &'static str,
    /// The text of each phrase, with the name of its value if it is no declaration.
    phrases: OnceLock<Vec<(Option<&'static str>, &'static str)>>,
}

macro_rules! modules {
    ($($constant:ident = $name:literal, $file:literal, $is_public:literal, $is_cold:literal;)*) => {
        $(pub(crate) static $constant: Module = Module {
            name: $name,
            is_public: $is_public,
            is_cold: $is_cold,
            text: include_str!($file),
            phrases: OnceLock::new(),
        };)*
        static ALL: &[&Module] = &[$(&$constant),*];
    };
}

modules! {
    PREDEFINED = "", "predefined.ml", false, false;
    STDLIB = "Stdlib", "stdlib.ml", true, false;
    LIST = "List", "list.ml", true, false;
    ARRAY = "Array", "array.ml", true, false;
    STRING = "String", "string.ml", true, false;
    CHAR = "Char", "char.ml", true, false;
    LAZY = "Lazy", "lazy.ml", true, false;
    PRINTF = "Printf", "printf.ml", true, false;
    MACHINE = "Machine", "machine.ml", false, false;
    NUMERALS = "Numerals", "numerals.ml", false, false;
    SHOW = "Show", "show.ml", false, true;
}

impl Module {
    pub(crate) fn named(name: &str) -> Option<&'static Module> {
        Module::all().find(|module| module.name == name)
    }

    pub(crate) fn all() -> impl Iterator<Item = &'static Module> {
        ALL.iter().copied()
    }

    pub(crate) fn public() -> impl Iterator<Item = &'static Module> {
        Module::all().filter(|module| module.is_public)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'static str> {
        self.phrases().iter().filter_map(|phrase| phrase.0)
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        self.phrases().iter().position(|phrase| phrase.0 == Some(name))
    }

    pub(crate) fn definition(&self, position: usize) -> &'static str {
        self.phrases()[position].1
    }

    pub(crate) fn declarations(&self) -> impl Iterator<Item = &'static str> {
        self.phrases().iter().filter(|phrase| phrase.0.is_none()).map(|phrase| phrase.1)
    }

    fn phrases(&self) -> &[(Option<&'static str>, &'static str)] {
        self.phrases.get_or_init(|| {
            let text = self.text;
            let is_start = |&at: &usize| {
                ["let ", "external ", "type ", "exception "]
                    .iter()
                    .any(|word| text[at..].starts_with(word))
            };
            let lines = text.match_indices('\n').map(|(at, _)| at + 1);
            let starts: Vec<usize> = lines.filter(is_start).chain([text.len()]).collect();
            let phrase = |ends: &[usize]| {
                let mut words = text[ends[0]..].split_whitespace();
                let is_value = matches!(words.next(), Some("let" | "external"));
                (
                    words.find(|word| !matches!(*word, "rec" | "(")).filter(|_| is_value),
                    &text[ends[0]..ends[1]],
                )
            };
            starts.windows(2).map(phrase).collect()
        })
    }
}
