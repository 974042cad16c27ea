//! The library, which is written in ML.
//!
//! Only as much of it is parsed as a program reaches, and its layout is what makes that possible. A `let` or an
//! `external` of a structure starts a line, and runs up to the next line that is indented no further, unless that
//! starts with `and`. It binds plain names.

pub(crate) struct Module {
    pub(crate) name: &'static str,
    /// Whether a program may name it.
    pub(crate) is_public: bool,
    /// Whether its functions are not worth optimising.
    pub(crate) is_cold: bool,
    pub(crate) text: &'static str,
}

impl Module {
    const fn public_from(name: &'static str, text: &'static str) -> Module {
        Module { name, is_public: true, is_cold: false, text }
    }

    const fn hidden_from(name: &'static str, text: &'static str) -> Module {
        Module { name, is_public: false, is_cold: false, text }
    }

    /// Its names as OCaml 4.13 lists them, each with what follows its `=` if it is an `external` there.
    pub(crate) fn listed(&self) -> impl Iterator<Item = (&'static str, Option<&'static str>)> {
        let words = words_for(self.name, include_str!("listed.txt"));
        words.map(|word| {
            word.split_once('=').map_or((word, None), |(name, rest)| (name, Some(rest)))
        })
    }

    /// `Pervasives` is the old name of `Stdlib`.
    pub(crate) fn named(name: &str) -> Option<&'static Module> {
        let name = if name == "Pervasives" { STDLIB.name } else { name };
        Module::all().find(|module| module.name == name)
    }

    pub(crate) fn all() -> impl Iterator<Item = &'static Module> {
        [&PREDEFINED, &STDLIB, &LAZY, &MACHINE, &NUMERALS, &FORMATTING, &SHOW]
            .into_iter()
            .chain(OTHERS)
    }

    pub(crate) fn public() -> impl Iterator<Item = &'static Module> {
        Module::all().filter(|module| module.is_public)
    }
}

// Compiled code itself needs these.
pub(crate) static PREDEFINED: Module = Module::hidden_from("", include_str!("predefined.ml"));
pub(crate) static STDLIB: Module = Module::public_from("Stdlib", include_str!("stdlib.ml"));
pub(crate) static LAZY: Module = Module::public_from("Lazy", include_str!("lazy.ml"));
pub(crate) static MACHINE: Module = Module::hidden_from("Machine", include_str!("machine.ml"));
pub(crate) static NUMERALS: Module = Module::hidden_from("Numerals", include_str!("numerals.ml"));
pub(crate) static FORMATTING: Module =
    Module::hidden_from("Formatting", include_str!("formatting.ml"));
pub(crate) static SHOW: Module =
    Module { is_cold: true, ..Module::hidden_from("Show", include_str!("show.ml")) };

static OTHERS: &[Module] = &[
    Module::public_from("Array", include_str!("array.ml")),
    Module::public_from("ArrayLabels", include_str!("array_labels.ml")),
    Module::public_from("Bool", include_str!("bool.ml")),
    Module::public_from("Buffer", include_str!("buffer.ml")),
    Module::public_from("Bytes", include_str!("bytes.ml")),
    Module::public_from("BytesLabels", include_str!("bytes_labels.ml")),
    Module::hidden_from("Channel", include_str!("channel.ml")),
    Module::public_from("Char", include_str!("char.ml")),
    Module::public_from("Either", include_str!("either.ml")),
    Module::public_from("Filename", include_str!("filename.ml")),
    Module::public_from("Float", include_str!("float.ml")),
    Module::public_from("Format", include_str!("format.ml")),
    Module::public_from("Fun", include_str!("fun.ml")),
    Module::public_from("Gc", include_str!("gc.ml")),
    Module::hidden_from("Hash", include_str!("hash.ml")),
    Module::public_from("Hashtbl", include_str!("hashtbl.ml")),
    Module::public_from("In_channel", include_str!("in_channel.ml")),
    Module::public_from("Int", include_str!("int.ml")),
    Module::public_from("Int32", include_str!("int32.ml")),
    Module::public_from("Int64", include_str!("int64.ml")),
    Module::public_from("List", include_str!("list.ml")),
    Module::public_from("ListLabels", include_str!("list_labels.ml")),
    Module::public_from("Map", include_str!("map.ml")),
    Module::hidden_from("Math", include_str!("math.ml")),
    Module::hidden_from("Merge_sort", include_str!("merge_sort.ml")),
    Module::public_from("MoreLabels", include_str!("more_labels.ml")),
    Module::public_from("Option", include_str!("option.ml")),
    Module::hidden_from("Ordered_tree", include_str!("ordered_tree.ml")),
    Module::public_from("Out_channel", include_str!("out_channel.ml")),
    Module::hidden_from("Pretty", include_str!("pretty.ml")),
    Module::public_from("Printexc", include_str!("printexc.ml")),
    Module::public_from("Printf", include_str!("printf.ml")),
    Module::public_from("Queue", include_str!("queue.ml")),
    Module::public_from("Random", include_str!("random.ml")),
    Module::public_from("Result", include_str!("result.ml")),
    Module::public_from("Scanf", include_str!("scanf.ml")),
    Module::hidden_from("Scanner", include_str!("scanner.ml")),
    Module::public_from("Seq", include_str!("seq.ml")),
    Module::public_from("Set", include_str!("set.ml")),
    Module::hidden_from("Sized_numerals", include_str!("sized_numerals.ml")),
    Module::public_from("Stack", include_str!("stack.ml")),
    Module::public_from("StdLabels", include_str!("std_labels.ml")),
    Module::public_from("String", include_str!("string.ml")),
    Module::public_from("StringLabels", include_str!("string_labels.ml")),
    Module::public_from("Sys", include_str!("sys.ml")),
    Module::hidden_from("Tree", include_str!("tree.ml")),
    Module::public_from("Unit", include_str!("unit.ml")),
];

/// Whether OCaml's library has this value or module within `module`, and ours has not.
pub(crate) fn is_left_out(module: &str, name: &str) -> bool {
    words_for(module, include_str!("left-out.txt")).any(|word| word == name)
}

/// The words on the lines of a table that start with the name of this module.
fn words_for(module: &str, table: &'static str) -> impl Iterator<Item = &'static str> {
    let lines = table.lines().filter_map(move |line| line.strip_prefix(module)?.strip_prefix(": "));
    lines.flat_map(|names| names.split(' '))
}

/// The end of the definition whose keyword is at `start`.
pub(crate) fn definition_end(text: &str, start: usize) -> usize {
    let margin = start - text[..start].rfind('\n').map_or(0, |at| at + 1);
    let mut end = start;
    for line in text[start..].split_inclusive('\n') {
        let words = line.trim_start_matches(' ');
        let is_outer = line.len() - words.len() <= margin && words != "\n";
        if end > start && is_outer && !words.starts_with("and ") {
            break;
        }
        end += line.len();
    }
    end
}

/// The names that a definition binds. Each `and` of its own follows an empty line.
pub(crate) fn defined_names(definition: &str) -> impl Iterator<Item = &str> {
    let is_binding =
        |(index, part): &(usize, &str)| *index == 0 || part.trim_start().starts_with("and ");
    // Most have no `and`, which is quicker to find than an empty line.
    let most_parts = if definition.contains("and ") { usize::MAX } else { 1 };
    let bindings = definition.splitn(most_parts, "\n\n").enumerate().filter(is_binding);
    bindings.filter_map(|(_, part)| {
        part.split_whitespace().skip(1).find(|word| !matches!(*word, "rec" | "("))
    })
}
