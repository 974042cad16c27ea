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

pub(crate) static FILES: [&Library; 9] =
    [&VALUES, &PRIMITIVES, &NUMBERS, &LISTS, &PROCEDURES, &DATA, &PRINTER, &ERRORS, &DIAGRAM];

static VALUES: Library = Library::with_sites(Style::Inline, include_str!("values.scm"));
static PRIMITIVES: Library = Library::with_sites(Style::Inline, include_str!("primitives.scm"));
static NUMBERS: Library = Library::with_sites(Style::Function, include_str!("numbers.scm"));
static LISTS: Library = Library::with_sites(Style::Function, include_str!("lists.scm"));
static PROCEDURES: Library = Library::with_sites(Style::Function, include_str!("procedures.scm"));
static DATA: Library = Library::with_sites(Style::Function, include_str!("data.scm"));
static PRINTER: Library = Library::with_sites(Style::Cold, include_str!("printer.scm"));
static ERRORS: Library = Library::with_sites(Style::Cold, include_str!("errors.scm"));
static DIAGRAM: Library = Library::with_sites(Style::Cold, include_str!("diagram.scm"));
