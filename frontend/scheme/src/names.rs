//! The names that a program can use without binding them.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::ast::{Flavour, Rung};

/// The rungs' own names. Every dialect has them, and the views know what they do.
const NAMES: [(Rung, &str); 3] = [
    (Rung::L1, "+ - * / < > = not"),
    (
        Rung::L3,
        "cons car cdr list pair? list? empty? eq? equal? number? boolean? symbol? string? string=? \
         and or display newline",
    ),
    (
        Rung::Scheme,
        "true false empty null pi \
         <= >= zero? positive? negative? even? odd? integer? real? exact? inexact? add1 sub1 abs min max \
         quotient remainder modulo gcd lcm expt sqr sqrt exp log sin cos tan atan floor ceiling round \
         truncate exact->inexact inexact->exact number->string string->number \
         null? cons? caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr cadddr cddddr \
         first second third fourth rest last length append reverse list-ref list-tail take drop member \
         memq memv assoc assq assv remove remove-duplicates flatten range make-list build-list \
         apply map for-each filter foldl foldr andmap ormap append-map count findf sort identity compose \
         procedure? string-length string-ref substring string-append string<? string>? string->list \
         list->string string->symbol symbol->string symbol=? string-join string-upcase string-downcase \
         char? char=? char<? char>? char->integer integer->char char-alphabetic? char-numeric? \
         char-whitespace? char-upcase char-downcase vector? vector make-vector vector-length vector-ref \
         vector-set! vector-fill! vector->list list->vector box? box unbox set-box! \
         eqv? void void? displayln write format printf error check-equal? check-true check-false",
    ),
];

/// The primitives, library procedures and constants of a rung.
pub(crate) fn predefined(rung: Rung) -> impl Iterator<Item = &'static str> {
    NAMES
        .into_iter()
        .filter(move |(lowest, _)| *lowest <= rung)
        .flat_map(|(_, names)| names.split(' '))
}

/// The lowest rung that has `name`, if any does.
pub(crate) fn lowest_rung(name: &str) -> Option<Rung> {
    NAMES
        .into_iter()
        .find(|(_, names)| names.split(' ').any(|known| known == name))
        .map(|(rung, _)| rung)
}

pub(crate) fn is_predefined(name: &str, rung: Rung) -> bool {
    lowest_rung(name).is_some_and(|lowest| lowest <= rung)
}

/// The message for a variable that nothing binds.
pub(crate) fn unbound(name: &str) -> String {
    let name = kleene_kernel::ast::written_name(name);
    if is_left_out(name) {
        return format!("`{name}` is not supported");
    }
    let needs = lowest_rung(name).map(|rung| format!(" (needs {rung})")).unwrap_or_default();
    format!("unbound variable: {name}{needs}")
}

/// Whether Racket or R7RS has this name, and we have not.
pub(crate) fn is_left_out(name: &str) -> bool {
    let tables =
        [include_str!("library/left-out.txt"), include_str!("library/syntax/left-out.txt")];
    tables.into_iter().flat_map(words).any(|word| word == name)
}

fn words(table: &'static str) -> impl Iterator<Item = &'static str> {
    table
        .lines()
        .filter(|line| !line.starts_with("# ") && *line != "#")
        .flat_map(str::split_whitespace)
}

/// A part of `library/names.txt`, and the part of that name in `library/syntax/names.txt`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Section(usize);

impl Section {
    const HEADINGS: [&str; 7] =
        ["[all]", "[standard]", "[racket]", "[textbook]", "[scheme]", "[sicp]", "[eopl]"];
    const ALL: Section = Section(0);
    const STANDARD: Section = Section(1);
    const RACKET: Section = Section(2);
    const TEXTBOOK: Section = Section(3);
    const SCHEME: Section = Section(4);
    pub(crate) const SICP: Section = Section(5);
    const EOPL: Section = Section(6);

    /// What the library calls a name of this section.
    pub(crate) fn get(self, public: &str) -> Option<&'static str> {
        self.table().get(public).copied()
    }

    /// Each name, and what the library calls it.
    pub(crate) fn entries(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.table().iter().map(|(&public, &own)| (public, own))
    }

    fn table(self) -> &'static FxHashMap<&'static str, &'static str> {
        static TABLES: OnceLock<[FxHashMap<&str, &str>; Section::HEADINGS.len()]> = OnceLock::new();
        &TABLES.get_or_init(|| {
            let (mut tables, mut current) = (<[FxHashMap<_, _>; _]>::default(), Section::ALL.0);
            tables[current].extend(predefined(Rung::Scheme).map(|name| (name, name)));
            for word in
                [include_str!("library/names.txt"), include_str!("library/syntax/names.txt")]
                    .into_iter()
                    .flat_map(words)
            {
                match Section::HEADINGS.iter().position(|heading| *heading == word) {
                    Some(next) => current = next,
                    None => tables[current].extend([entry(word)]),
                }
            }
            tables
        })[self.0]
    }
}

/// `public=own`, or a name that is both. Either may have a `=` of its own, which then comes last or before a sign.
fn entry(word: &str) -> (&str, &str) {
    let is_separator = |&(at, _): &(usize, &str)| {
        at > 0 && word[at + 1..].starts_with(|next| !"?=>/".contains(next))
    };
    word.match_indices('=')
        .find(is_separator)
        .map_or((word, word), |(at, _)| (&word[..at], &word[at + 1..]))
}

impl Flavour {
    /// The names that a program starts with. An earlier section hides a later one.
    pub(crate) fn sections(self) -> &'static [Section] {
        match self {
            Flavour::Scheme => &[
                Section::SCHEME,
                Section::RACKET,
                Section::STANDARD,
                Section::TEXTBOOK,
                Section::ALL,
            ],
            Flavour::R7rs => &[Section::STANDARD, Section::TEXTBOOK, Section::ALL],
            Flavour::Racket => &[Section::RACKET, Section::ALL],
            Flavour::Sicp => &[Section::SICP, Section::STANDARD, Section::ALL],
            Flavour::Eopl => &[Section::EOPL, Section::STANDARD, Section::ALL],
        }
    }

    pub(crate) fn names(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.sections().iter().flat_map(|section| section.entries())
    }
}

/// The names that `require` or `import` gets from a library of the real system. The parts of `(a b)` are `a/b` here.
pub(crate) fn library_module(name: &str) -> Option<&'static [Section]> {
    let flavour = match name.split('/').next()? {
        "racket" | "rackunit" => Flavour::Racket,
        "scheme" | "rnrs" | "srfi" | "r5rs" => Flavour::R7rs,
        "sicp" => Flavour::Sicp,
        "planet" if name.contains("sicp") => Flavour::Sicp,
        "eopl" | "lib" if name.contains("eopl") => Flavour::Eopl,
        _ => return None,
    };
    Some(flavour.sections())
}

/// What a program calls a definition of the library, if it can name that.
pub(crate) fn public_name(own: &'static str, flavour: Flavour) -> Option<&'static str> {
    if lowest_rung(own).is_some() {
        return Some(own);
    }
    let names = flavour.names().filter(|entry| entry.1 == own).map(|entry| entry.0);
    names.min_by_key(|&public| (public != own, public.len(), public))
}
