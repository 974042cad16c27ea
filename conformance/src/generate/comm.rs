//! While-programs whose numbers lie where representations change, and whose loops mostly end.

use super::Sample;
use crate::choices::Choices;

const NAMES: [&str; 4] = ["a", "b", "c", "d"];
const DEEPEST_COMMAND: usize = 3;

pub(super) fn comm(choices: &mut Choices) -> Sample {
    let mut writer = Writer { choices, assignable: Vec::new(), counters: Vec::new() };
    let mut text = String::new();
    for name in NAMES {
        text += &format!("new {name} := {} in\n", writer.opaque_numeral());
        writer.assignable.push(name);
        if !writer.choices.more(4) {
            break;
        }
    }
    text += &writer.sequence(0);
    text.extend(writer.assignable.iter().map(|name| format!(" ;\nprint {name}")));
    Sample { text, arguments: Vec::new() }
}

pub(super) fn imp(choices: &mut Choices) -> Sample {
    let mut writer = Writer { choices, assignable: NAMES.to_vec(), counters: Vec::new() };
    let mut arguments = Vec::new();
    for name in NAMES.into_iter().chain(["B", "c0", "z"]) {
        if writer.choices.more(if NAMES.contains(&name) { 12 } else { 1 }) {
            arguments.push(format!("{name}={}", writer.numeral()));
        }
    }
    let text = if writer.choices.one_in(10) { writer.expr(4) } else { writer.sequence(0) };
    Sample { text, arguments }
}

struct Writer<'a> {
    choices: &'a mut Choices,
    assignable: Vec<&'static str>,
    /// The variables of the enclosing counted loops, which their bodies only read.
    counters: Vec<String>,
}

impl Writer<'_> {
    fn sequence(&mut self, depth: usize) -> String {
        let mut commands = vec![self.command(depth)];
        while self.choices.more(if depth == 0 { 4 } else { 1 }) {
            commands.push(self.command(depth));
        }
        commands.join(" ;\n")
    }

    fn command(&mut self, depth: usize) -> String {
        let name = self.choices.pick(&self.assignable);
        match self.choices.below(if depth < DEEPEST_COMMAND { 12 } else { 6 }) {
            0 => format!("print {}", self.expr(2)),
            1 | 2 => format!("{name} := {}", self.expr(2)),
            3 | 4 => {
                format!("{name} := {name} {} {}", self.choices.pick(&["+", "-", "*"]), self.expr(0))
            }
            5 => format!("if {name} > 0 then {name} := {name} - 1 end"),
            6 => format!("if {} then {} end", self.cond(2), self.sequence(depth + 1)),
            7 => format!(
                "if {} then {} else {} end",
                self.cond(2),
                self.sequence(depth + 1),
                self.sequence(depth + 1)
            ),
            8 => format!("(new {name} := {} in {})", self.expr(2), self.sequence(depth + 1)),
            _ => self.repeat(depth),
        }
    }

    /// A loop that counts a few steps up or down, from anywhere.
    fn repeat(&mut self, depth: usize) -> String {
        let (counter, bound) = (format!("i{depth}"), format!("n{depth}"));
        let (sign, relations) =
            self.choices.pick(&[("+", ["<", "<=", "<>"]), ("-", [">", ">=", "<>"])]);
        let relation = self.choices.pick(&relations);
        let stride = if relation == "<>" { 1 } else { self.choices.pick(&[1, 1, 2, 3]) };
        let start = self.expr(0);
        let length = if self.choices.one_in(2) {
            format!("{} % 9", self.expr(0))
        } else {
            self.choices.below(9).to_string()
        };
        self.counters.push(counter.clone());
        let also =
            if self.choices.one_in(5) { format!(" and ({})", self.cond(1)) } else { String::new() };
        let body = self.sequence(depth + 1);
        self.counters.pop();
        format!(
            "(new {counter} := {start} in new {bound} := {counter} {sign} {length} in\n\
             while {counter} {relation} {bound}{also} do\n{body} ;\n{counter} := {counter} {sign} {stride} done)"
        )
    }

    fn cond(&mut self, depth: usize) -> String {
        match self.choices.below(if depth == 0 { 6 } else { 10 }) {
            0..=4 => {
                let relation = self.choices.pick(&["=", "<", "<>", "<=", ">", ">="]);
                format!("{} {relation} {}", self.expr(1), self.expr(1))
            }
            5 => self.choices.pick(&["true", "false"]).to_owned(),
            6 => format!("not ({})", self.cond(depth - 1)),
            _ => format!(
                "({}) {} ({})",
                self.cond(depth - 1),
                self.choices.pick(&["and", "or"]),
                self.cond(depth - 1)
            ),
        }
    }

    fn expr(&mut self, depth: usize) -> String {
        match self.choices.below(if depth == 0 { 4 } else { 10 }) {
            0 => self.numeral(),
            1 if !self.counters.is_empty() => self.choices.pick(&self.counters),
            1..=3 => self.choices.pick(&self.assignable).to_owned(),
            4 => format!("-({})", self.expr(depth - 1)),
            5 => {
                let divisor = self.choices.pick(&[
                    "2",
                    "-1",
                    "-2",
                    "3",
                    "8",
                    "-7",
                    "65536",
                    "2305843009213693952",
                ]);
                format!("({} {} {divisor})", self.expr(depth - 1), self.choices.pick(&["/", "%"]))
            }
            _ => {
                let operator = self.choices.pick(&["+", "-", "*", "+", "-", "*", "/", "%"]);
                format!("({} {operator} {})", self.expr(depth - 1), self.expr(depth - 1))
            }
        }
    }

    /// A numeral, sometimes put where constant folding cannot see it: past its limit on size.
    fn opaque_numeral(&mut self) -> String {
        let numeral = self.numeral();
        if self.choices.one_in(2) {
            format!("{numeral} + 1 / 1{}", "0".repeat(1300))
        } else {
            numeral
        }
    }

    fn numeral(&mut self) -> String {
        let magnitude: i128 = match self.choices.pick(&[0, 0, 0, 0, 30, 31, 32, 61, 62, 62, 63, 64])
        {
            0 => self.choices.below(12) as i128,
            bits => (1 << bits) + self.choices.pick(&[0, -1, 1, -2, 2, -5]),
        };
        (if self.choices.one_in(3) { -magnitude } else { magnitude }).to_string()
    }
}
