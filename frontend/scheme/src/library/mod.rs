//! The primitives and the library, which are written in the [kernel](kleene_kernel) and compiled with
//! each program. They do all the checking of types, so the lowering knows no primitive by name.
//!
//! | directory | for |
//! |---|---|
//! | `.` | every rung |
//! | `common/` | the top rung, in every dialect |
//! | `standard/` | the dialects whose numbers, equality and printing are the standards' |
//! | `racket/` | Racket alone |
//! | `syntax/` | the macros, which the [expander](crate::expand) reads |
//!
//! A later file's definition hides an earlier one's. The files are lowered as Scheme is, so they have its symbols and
//! characters, and a call of an unknown value is checked. More names are built in:
//!
//! | name | meaning |
//! |---|---|
//! | `(%spread f list)` | calls a closure that is known to take that many |
//! | `%symbols` | a box that starts with the list of the program's symbols |
//! | `%session` | whether the program is an entry at the prompt |
//! | `%racket`, `%sicp`, `%eopl` | whether it is in that dialect |
//! | `%widens` | whether it may put a character beyond Latin-1 into a string that has none |
//! | `(%throw x)` | abandons the computation, as far as the nearest of the next two |
//! | `(%try e handler)` | `e`, or else the handler's result for what that throws |
//! | `(%catch e handler)` | the same, and makes all the program's run-time errors throw |
//! | `(%capture e)` | `e`, and makes the program keep its continuation in the heap |

use std::sync::OnceLock;

use kleene_kernel::{Library, PRELUDE, Style};
use rustc_hash::FxHashMap;

use crate::ast::{Flavour, Rung};

macro_rules! libraries {
    ($($name:ident in $directory:literal { $($style:ident: $($file:literal)+;)* })*) => {
        $(static $name: [Library; [$($($file),+),*].len()] =
            [$($(Library::with_sites(Style::$style, include_str!(concat!($directory, $file, ".scm")))),+),*];)*
    };
}

libraries! {
    RUNGS in "" {
        Inline: "values" "primitives" "arithmetic" "floats" "loops";
        Function: "numbers" "powers" "numerals" "equality" "lists" "searching" "procedures"
            "several-lists" "data" "characters" "strings" "formatting";
        Cold: "printer" "errors" "diagram";
    }
    COMMON in "common/" {
        Inline: "values" "dialects" "primitives";
        Function: "bits" "bytevectors" "characters" "cycles" "equality" "files" "formatting"
            "functions" "hashes" "hashing" "input" "lists" "numbers" "number-syntax" "numerals"
            "output" "ports" "reader" "searching" "sets" "strings" "substrings" "tables" "vectors"
            "world";
        Function: "arguments" "continuations" "contracts" "handlers" "literals" "promises"
            "sequences" "structures" "regexp-syntax" "regexps";
        Cold: "expressions" "printer";
        Cold: "conditions" "testing" "tracing" "scanners" "parsers";
    }
    STANDARD in "standard/" {
        Inline: "primitives";
        Function: "equality" "lists" "numbers" "powers";
        Cold: "printer";
    }
    RACKET in "racket/" {
        Function: "lists";
        Cold: "printer";
    }
}

const SYNTAX: [&str; 10] = [
    include_str!("syntax/conditionals.scm"),
    include_str!("syntax/bindings.scm"),
    include_str!("syntax/control.scm"),
    include_str!("syntax/structures.scm"),
    include_str!("syntax/match.scm"),
    include_str!("syntax/for.scm"),
    include_str!("syntax/contracts.scm"),
    include_str!("syntax/testing.scm"),
    include_str!("syntax/datatypes.scm"),
    include_str!("syntax/grammars.scm"),
];

pub(crate) fn files(rung: Rung, flavour: Flavour) -> Vec<&'static Library> {
    let layers = match flavour {
        _ if rung < Rung::Scheme => 1,
        Flavour::Scheme => 2,
        Flavour::R7rs | Flavour::Sicp | Flavour::Eopl => 3,
        Flavour::Racket => 4,
    };
    [&RUNGS[..], &COMMON, &STANDARD, &RACKET].into_iter().take(layers).flatten().collect()
}

/// The library's own copy of a name that it defines.
pub(crate) fn own_name(name: &str, flavour: Flavour) -> Option<&'static str> {
    files(Rung::Scheme, flavour).into_iter().chain([&PRELUDE]).find_map(|file| file.own_name(name))
}

/// The name and the text of a definition in `syntax/`. Each starts at the beginning of a line.
pub(crate) fn syntax_definition(name: &str) -> Option<(&'static str, &'static str)> {
    static INDEX: OnceLock<FxHashMap<&str, &str>> = OnceLock::new();
    let index = INDEX.get_or_init(|| {
        let definitions = SYNTAX.into_iter().flat_map(|text| {
            let starts =
                Vec::from_iter(text.match_indices("\n(").map(|(at, _)| at + 1).chain([text.len()]));
            (1..starts.len()).map(move |next| &text[starts[next - 1]..starts[next]])
        });
        definitions.filter_map(|text| Some((text.split_whitespace().nth(1)?, text))).collect()
    });
    index.get_key_value(name).map(|(&name, &text)| (name, text))
}
