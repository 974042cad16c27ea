//! At the prompt, a recursion is one entry, and a name may be defined anew.

use crate::ast::{Kind, Line};
use crate::{parse, read};
use kleene_common::Source;
use kleene_common::prompt::{Ending, Prompt, names};

pub(crate) const PROMPT: Prompt = Prompt {
    help: &[
        ("f(x) := Sc(x)", "defines a function"),
        ("f(x, 0) := x", "starts a recursion, whose step comes next"),
        ("f(3)", "prints a value"),
    ],
    ending,
    names: |source, _| {
        Ok(names(read(source)?.functions.iter().map(|function| function.name.text), "Sc mu if"))
    },
    ..Prompt::PLAIN
};

/// A base waits for its step.
fn ending(lines: &Source) -> Ending {
    let mut waiting = Vec::new();
    for line in parse::parse(lines).unwrap_or_default() {
        let Line::Equation { left, .. } = line else { continue };
        match waiting.iter().position(|&name| name == left.name.text) {
            Some(index) => _ = waiting.swap_remove(index),
            None if matches!(left.args.last().map(|last| &last.kind), Some(Kind::Number(_))) => {
                waiting.push(left.name.text);
            }
            None => {}
        }
    }
    Ending::open_if(!waiting.is_empty())
}
