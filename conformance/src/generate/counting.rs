//! While-programs that are counting loops or nearly so, on integers of either sign.

use super::Sample;
use crate::choices::Choices;

const NAMES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

pub(super) fn counting(choices: &mut Choices) -> Sample {
    let mut text = String::new();
    let mut arguments = Vec::new();
    for name in NAMES {
        let value = choices.below(17) as i32 - 5;
        arguments.push(format!("{name}={value}"));
        // Reading each once settles that it is set, and knowing some values tests the folding.
        text += &if choices.one_in(4) {
            format!("{name} := {value} ;\n")
        } else {
            format!("print {name} ;\n")
        };
    }
    Sample { text: text + &repeat(choices, 0), arguments }
}

fn repeat(choices: &mut Choices, depth: usize) -> String {
    let (counter, bound) = (NAMES[depth], operand(choices));
    let (sign, relation) =
        choices.pick(&[("+", "<"), ("-", ">"), ("+", "<="), ("-", ">="), ("+", "<>"), ("-", "<>")]);
    let stride = if choices.one_in(3) { operand(choices) } else { "1".to_owned() };
    let also = if choices.one_in(4) {
        format!(" {} {}", choices.pick(&["and", "and", "or"]), comparison(choices))
    } else {
        String::new()
    };
    let start = if depth > 0 && choices.more(3) {
        format!("{counter} := {} ; ", operand(choices))
    } else {
        String::new()
    };
    let mut body = vec![format!("{counter} := {counter} {sign} {stride}")];
    while choices.more(2) {
        let at = choices.below(body.len() + 1);
        body.insert(at, command(choices, depth));
    }
    format!("{start}while {counter} {relation} {bound}{also} do\n{}\ndone", body.join(" ;\n"))
}

fn command(choices: &mut Choices, depth: usize) -> String {
    let (x, y) = (choices.pick(&NAMES[2..]), operand(choices));
    match choices.below(if depth < 2 { 11 } else { 8 }) {
        0 | 1 => format!("{x} := {x} {} {y}", choices.pick(&["+", "-"])),
        2 => format!("{x} := {y}"),
        3 => format!("{x} := {} {} {y}", operand(choices), choices.pick(&["+", "*", "/", "%"])),
        4 => format!("{x} := {x} + {} {} {y}", operand(choices), choices.pick(&["*", "/"])),
        5 => format!("if {x} > 0 then {x} := {x} - 1 end"),
        6 => format!("{x} := {x} - {y} ; if {x} < 0 then {x} := 0 end"),
        7 => format!(
            "if {} then {} else {} end",
            comparison(choices),
            command(choices, 2),
            command(choices, 2)
        ),
        _ => repeat(choices, depth + 1),
    }
}

fn comparison(choices: &mut Choices) -> String {
    format!("{} {} {}", operand(choices), choices.pick(&["<", "<=", "=", "<>"]), operand(choices))
}

fn operand(choices: &mut Choices) -> String {
    if choices.more(2) { choices.pick(&NAMES).to_owned() } else { choices.below(6).to_string() }
}
