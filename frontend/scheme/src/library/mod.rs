//! The primitives and the library, which are written in the [kernel](kleene_kernel) and compiled with
//! each program. They do all the checking of types, so the lowering knows no primitive by name.
//!
//! They are lowered as Scheme is, so they have its symbols and characters, and a call of an unknown
//! value is checked. Three more names are built in:
//!
//! | name | meaning |
//! |---|---|
//! | `(%spread f list)` | calls a closure that is known to take that many |
//! | `%symbols` | a box that starts with the list of the program's symbols |
//! | `%session` | whether the program is an entry at the prompt |

use kleene_kernel::{Library, Style};

pub(crate) static FILES: [&Library; 20] = [
    &VALUES,
    &PRIMITIVES,
    &ARITHMETIC,
    &FLOATS,
    &LOOPS,
    &NUMBERS,
    &POWERS,
    &NUMERALS,
    &EQUALITY,
    &LISTS,
    &SEARCHING,
    &PROCEDURES,
    &SEVERAL_LISTS,
    &DATA,
    &CHARACTERS,
    &STRINGS,
    &FORMATTING,
    &PRINTER,
    &ERRORS,
    &DIAGRAM,
];

static VALUES: Library = Library::with_sites(Style::Inline, include_str!("values.scm"));
static PRIMITIVES: Library = Library::with_sites(Style::Inline, include_str!("primitives.scm"));
static ARITHMETIC: Library = Library::with_sites(Style::Inline, include_str!("arithmetic.scm"));
static FLOATS: Library = Library::with_sites(Style::Inline, include_str!("floats.scm"));
static LOOPS: Library = Library::with_sites(Style::Inline, include_str!("loops.scm"));
static NUMBERS: Library = Library::with_sites(Style::Function, include_str!("numbers.scm"));
static POWERS: Library = Library::with_sites(Style::Function, include_str!("powers.scm"));
static NUMERALS: Library = Library::with_sites(Style::Function, include_str!("numerals.scm"));
static EQUALITY: Library = Library::with_sites(Style::Function, include_str!("equality.scm"));
static LISTS: Library = Library::with_sites(Style::Function, include_str!("lists.scm"));
static SEARCHING: Library = Library::with_sites(Style::Function, include_str!("searching.scm"));
static PROCEDURES: Library = Library::with_sites(Style::Function, include_str!("procedures.scm"));
static SEVERAL_LISTS: Library =
    Library::with_sites(Style::Function, include_str!("several-lists.scm"));
static DATA: Library = Library::with_sites(Style::Function, include_str!("data.scm"));
static CHARACTERS: Library = Library::with_sites(Style::Function, include_str!("characters.scm"));
static STRINGS: Library = Library::with_sites(Style::Function, include_str!("strings.scm"));
static FORMATTING: Library = Library::with_sites(Style::Function, include_str!("formatting.scm"));
static PRINTER: Library = Library::with_sites(Style::Cold, include_str!("printer.scm"));
static ERRORS: Library = Library::with_sites(Style::Cold, include_str!("errors.scm"));
static DIAGRAM: Library = Library::with_sites(Style::Cold, include_str!("diagram.scm"));
