//! The functions' own names, as near as another language allows.

use rustc_hash::FxHashSet;

use crate::ast::Program;

#[rustfmt::skip]
const SIGNS: [(char, &str); 16] = [
    ('+', "plus"), ('-', "minus"), ('∸', "monus"), ('*', "times"), ('·', "times"), ('×', "times"),
    ('/', "slash"), ('%', "percent"), ('^', "power"), ('<', "less"), ('>', "greater"), ('=', "equal"),
    ('~', "tilde"), ('.', "dot"), ('@', "at"), ('?', "query"),
];

/// A name of ASCII letters, digits and `_` for each function. Names that `fold` makes equal are the same
/// name, and `is_reserved` tells which may not be used.
pub(super) fn function_names(
    program: &Program,
    fold: fn(&str) -> String,
    is_reserved: fn(&str) -> bool,
) -> Vec<String> {
    let mut names: Vec<String> =
        program.functions.iter().map(|function| ascii(function.name.text)).collect();
    // Those that can keep their names choose first.
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&index| {
        names[index] != program.functions[index].name.text || is_reserved(&names[index])
    });
    let mut taken = FxHashSet::default();
    for index in order {
        while is_reserved(&names[index]) || !taken.insert(fold(&names[index])) {
            names[index].push('_');
        }
    }
    names
}

fn ascii(name: &str) -> String {
    let spell = |character: char| match SIGNS.iter().find(|(sign, _)| *sign == character) {
        Some((_, word)) => format!("_{word}"),
        None if character.is_ascii_alphanumeric() || character == '_' => character.to_string(),
        None => format!("_u{:x}", u32::from(character)),
    };
    let spelled = String::from_iter(name.chars().map(spell));
    match spelled.trim_start_matches('_') {
        rest if rest.starts_with(|first: char| first.is_ascii_alphabetic()) => rest.to_owned(),
        _ => format!("fn{spelled}"),
    }
}
