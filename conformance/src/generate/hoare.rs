//! Hoare triples over x, y and z, of which some hold.
//!
//! The first line is the precondition and the last the postcondition. Both are also conditions of the
//! language, so a run can test them.

use super::Sample;
use crate::choices::Choices;

const NAMES: [&str; 3] = ["x", "y", "z"];

pub(super) fn hoare(choices: &mut Choices) -> Sample {
    let brackets = choices.pick(&[["{", "}"], ["[", "]"]]);
    let mut writer = Writer { has_loops: choices.one_in(2), choices, brackets };
    let bounds: Vec<String> =
        (0..writer.choices.below(4)).map(|index| writer.bounds(NAMES[index])).collect();
    let before = writer.assertion(&[bounds, vec!["true".to_owned()]].concat().join(" and "));
    let (body, claim) = (writer.sequence(2), writer.weak());
    let text = format!("{before}\n{body}\n{}\n", writer.assertion(&claim));
    Sample { text, arguments: NAMES.map(|name| format!("{name}={}", choices.below(4))).to_vec() }
}

struct Writer<'a> {
    choices: &'a mut Choices,
    brackets: [&'static str; 2],
    has_loops: bool,
}

impl Writer<'_> {
    fn sequence(&mut self, depth: usize) -> String {
        let mut commands = vec![self.command(depth)];
        while self.choices.one_in(2) {
            let claim =
                if self.has_loops && self.choices.one_in(5) { self.weak() } else { String::new() };
            let cut = if claim.is_empty() { claim } else { self.assertion(&claim) };
            commands.push(format!("{cut} {}", self.command(depth)));
        }
        commands.join(" ;\n")
    }

    fn command(&mut self, depth: usize) -> String {
        let name = self.choices.pick(&NAMES);
        match self.choices.below(if depth == 0 { 4 } else { 10 }) {
            3 => format!("print {}", self.expr(1, true)),
            4 | 5 => {
                let test = self.cond(true);
                format!(
                    "if {test} then {} else {} end",
                    self.sequence(depth - 1),
                    self.sequence(depth - 1)
                )
            }
            6 => format!("(new {name} := {} in {})", self.expr(1, true), self.sequence(depth - 1)),
            7.. if self.has_loops => {
                let (limit, invariant) = (self.expr(0, false), self.weak());
                let variant =
                    self.choices.pick(&[format!("{limit} - {name}"), format!("9 - {name}")]);
                let (body, step) = (self.sequence(depth - 1), self.choices.pick(&[1, 1, 2, 0]));
                format!(
                    "while {name} < {limit} invariant {invariant} variant {variant} do\n{body} ;\n{name} := {name} + {step} done"
                )
            }
            _ => format!("{name} := {}", self.expr(2, true)),
        }
    }

    fn assertion(&self, formula: &str) -> String {
        format!("{} {formula} {}", self.brackets[0], self.brackets[1])
    }

    fn bounds(&mut self, name: &str) -> String {
        let low = self.choices.below(4) as i32 - 2;
        format!("{low} <= {name} and {name} <= {}", low + self.choices.below(3) as i32)
    }

    /// A formula that has a fair chance to hold.
    fn weak(&mut self) -> String {
        match self.choices.below(4) {
            0 => "true".to_owned(),
            1 => format!("{} >= -{}", self.choices.pick(&NAMES), self.choices.below(4)),
            _ => format!("{} or {}", self.cond(false), self.cond(false)),
        }
    }

    fn cond(&mut self, may_fail: bool) -> String {
        let compare = |this: &mut Self| {
            let relation = this.choices.pick(&["<", "<=", "=", "<>", ">", ">="]);
            format!("{} {relation} {}", this.expr(1, may_fail), this.expr(0, may_fail))
        };
        match self.choices.below(6) {
            3 => format!("not {}", compare(self)),
            4 => format!("({} and {})", compare(self), compare(self)),
            5 => format!("({} or {})", compare(self), compare(self)),
            _ => compare(self),
        }
    }

    fn expr(&mut self, depth: usize, may_fail: bool) -> String {
        let kind = self.choices.below(if depth == 0 { 3 } else { 9 });
        let operator = self.choices.pick(if kind < 6 { &["+", "-"][..] } else { &["*", "/", "%"] });
        match kind {
            0 => (self.choices.below(7) as i32 - 2).to_string(),
            1 | 2 => self.choices.pick(&NAMES).to_owned(),
            6.. if kind < 8 || !may_fail => {
                format!(
                    "({} {operator} {})",
                    self.expr(depth - 1, may_fail),
                    self.choices.pick(&[2, 3, -2])
                )
            }
            _ => format!(
                "({} {operator} {})",
                self.expr(depth - 1, may_fail),
                self.expr(depth - 1, may_fail)
            ),
        }
    }
}
