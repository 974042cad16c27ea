//! S programs: nests of counting loops in the styles that people write, with some stray jumps.

use super::Sample;
use crate::choices::Choices;

const VARIABLES: [&str; 6] = ["Y", "X1", "X2", "Z1", "X3", "Z2"];

pub(super) fn s(choices: &mut Choices) -> Sample {
    let mut writer = Writer { choices, programs: 0, labels: 0, counters: Vec::new() };
    let mut text = String::new();
    while writer.choices.one_in(3) {
        let body = writer.program();
        text += &format!("program p{}\n{body}end\n", writer.programs);
        writer.programs += 1;
    }
    text += &writer.program();
    Sample { text, arguments: (0..3).map(|_| writer.choices.below(6).to_string()).collect() }
}

struct Writer<'a> {
    choices: &'a mut Choices,
    programs: usize,
    labels: usize,
    /// What the enclosing loops count down, and their bodies mostly leave alone.
    counters: Vec<&'static str>,
}

impl Writer<'_> {
    /// Ends by mixing the other variables into Y, so that a mistake in any of them shows.
    fn program(&mut self) -> String {
        let mut text = self.block(0);
        for (weight, variable) in VARIABLES.into_iter().enumerate().skip(1) {
            if self.choices.more(2) {
                text += &self.repeat(variable, &"Y <- Y + 1\n".repeat(weight));
            }
        }
        text
    }

    fn block(&mut self, depth: usize) -> String {
        let mut text = self.statement(depth);
        while self.choices.more(2) {
            text += &self.statement(depth);
        }
        text
    }

    fn statement(&mut self, depth: usize) -> String {
        let (v, w) = (self.variable(), self.choices.pick(&VARIABLES));
        match self.choices.below(if depth < 3 { 14 } else { 8 }) {
            0..=2 => format!("{v} <- {v} + 1\n"),
            3 => format!("{v} <- {v} - 1\n"),
            4 => format!("{v} <- {w}\n"),
            5 if self.programs > 0 => {
                format!(
                    "{v} <- p{}({w}, {})\n",
                    self.choices.below(self.programs),
                    self.choices.pick(&VARIABLES)
                )
            }
            5 => format!("{v} <- 0\n"),
            6 if self.choices.one_in(3) => {
                format!("IF {w} != 0 GOTO A{}\n", self.choices.below(self.labels + 4) + 1)
            }
            6 | 7 => {
                // Moves a variable away and back, adding it to another on the way.
                let away = self.repeat(w, &format!("{v} <- {v} + 1\nZ9 <- Z9 + 1\n"));
                away + &self.repeat("Z9", &format!("{w} <- {w} + 1\n"))
            }
            8 => {
                let after = self.label();
                let relation = self.choices.pick(&["=", "!="]);
                format!(
                    "IF {w} {relation} 0 GOTO {after}\n{}[{after}] Y <- Y\n",
                    self.block(depth + 1)
                )
            }
            _ => {
                self.counters.push(v);
                let body = self.block(depth + 1);
                self.counters.pop();
                self.repeat(v, &body)
            }
        }
    }

    /// Runs `body` while counting `v` down.
    fn repeat(&mut self, v: &str, body: &str) -> String {
        let (top, after) = (self.label(), self.label());
        let turn = format!("{v} <- {v} - 1\n{body}");
        let text = match self.choices.below(4) {
            0 => format!("[{top}] IF {v} = 0 GOTO {after}\n{turn}GOTO {top}\n"),
            1 => format!("[{top}] {turn}IF {v} != 0 GOTO {top}\n"),
            2 => format!("IF {v} = 0 GOTO {after}\n[{top}] {turn}IF {v} != 0 GOTO {top}\n"),
            _ => return format!("GOTO {after}\n[{top}] {turn}[{after}] IF {v} != 0 GOTO {top}\n"),
        };
        text + &format!("[{after}] Y <- Y\n")
    }

    fn variable(&mut self) -> &'static str {
        let mut free = VARIABLES.to_vec();
        if self.choices.more(20) {
            free.retain(|variable| !self.counters.contains(variable));
        }
        self.choices.pick(&free)
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("A{}", self.labels)
    }
}
