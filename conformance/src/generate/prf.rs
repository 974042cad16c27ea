//! Recursive functions on small numbers, rich in the steps that become arithmetic.

use super::Sample;
use crate::choices::Choices;

const PRELUDE: &str = "\
add(x, 0) := x
add(x, Sc(y)) := Sc(add(x, y))
pd(0) := 0
pd(Sc(y)) := y
sub(x, 0) := x
sub(x, Sc(y)) := pd(sub(x, y))
[x * 0] := 0
[x * Sc(y)] := add([x * y], x)
";

pub(super) fn prf(choices: &mut Choices) -> Sample {
    let functions = [("add", 2), ("sub", 2), ("pd", 1), ("Sc", 1), ("I_2", 2), ("Z", 1)];
    let functions = functions.map(|(name, arity)| (name.to_owned(), arity)).to_vec();
    let mut writer = Writer { choices, functions, variables: Vec::new() };
    let mut text = PRELUDE.to_owned();
    loop {
        text += &writer.definition();
        while writer.choices.more(1) {
            let (name, args) = writer.latest_on_numbers();
            text += &format!("{name}({})\n", args.join(", "));
        }
        if !writer.choices.more(2) {
            break;
        }
    }
    let (name, args) = writer.latest_on_numbers();
    Sample { text, arguments: [vec![name], args].concat() }
}

struct Writer<'a> {
    choices: &'a mut Choices,
    functions: Vec<(String, usize)>,
    variables: Vec<String>,
}

impl Writer<'_> {
    fn definition(&mut self) -> String {
        let name = format!("f{}", self.functions.len());
        self.variables = (0..self.choices.below(3)).map(|index| format!("x{index}")).collect();
        let left = |variables: &[String], last: &str| {
            format!("{name}({})", [variables, &[last.to_owned()]].concat().join(", "))
        };
        let fixed = self.variables.clone();
        let text = if self.choices.more(3) {
            let base = self.expr(1);
            let step = self.step(&left(&fixed, "y"));
            format!("{} := {base}\n{} := {step}\n", left(&fixed, "0"), left(&fixed, "Sc(y)"))
        } else {
            self.variables.push("y".to_owned());
            format!("{} := {}\n", left(&fixed, "y"), self.expr(3))
        };
        self.functions.push((name, fixed.len() + 1));
        text
    }

    /// Mostly one of the three shapes that close, and now and then a near miss.
    fn step(&mut self, previous: &str) -> String {
        let shape = self.choices.below(6);
        if shape >= 4 || self.choices.one_in(6) {
            self.variables.push("y".to_owned());
        }
        if shape == 5 {
            self.variables.push(previous.to_owned());
        }
        let other = self.expr(2);
        match shape {
            0 => format!("add({previous}, {other})"),
            1 => format!("Sc(add({other}, {previous}))"),
            2 => format!("sub({previous}, {other})"),
            3 => format!("if[{}: pd(sub({previous}, {other})), {previous}]", self.expr(0)),
            _ => other,
        }
    }

    fn expr(&mut self, depth: usize) -> String {
        let kind = self.choices.below(if depth == 0 { 3 } else { 14 });
        let mut part = || self.expr(depth - 1);
        match kind {
            3 => format!("[{} * {}]", part(), part()),
            4 => format!("!({})", part()),
            5 => format!("(({}) && ({}))", part(), part()),
            6 => format!("(({}) || ({}))", part(), part()),
            7 => format!("if[{}: {}, {}]", part(), part(), part()),
            8 | 9 => self.search(depth),
            10.. => {
                let (name, arity) = self.choices.pick(&self.functions);
                format!(
                    "{name}({})",
                    (0..arity).map(|_| self.expr(depth - 1)).collect::<Vec<_>>().join(", ")
                )
            }
            1 | 2 if !self.variables.is_empty() => self.choices.pick(&self.variables),
            _ => self.choices.below(5).to_string(),
        }
    }

    fn search(&mut self, depth: usize) -> String {
        let (variable, limit) = (format!("i{depth}"), self.expr(0));
        self.variables.push(variable.clone());
        let body = self.expr(depth - 1);
        self.variables.pop();
        match self.choices.pick(&[("mu", "<"), ("mu", "<="), ("#", "<"), ("#", "<="), ("mu", "")]) {
            (_, "") => format!("((mu {variable}) ({body}) || sub([{variable} * 2], {limit}))"),
            (sign, relation) => format!("(({sign} {variable} {relation} {limit}) {body})"),
        }
    }

    fn latest_on_numbers(&mut self) -> (String, Vec<String>) {
        let (name, arity) = self.functions[self.functions.len() - 1].clone();
        (name, (0..arity).map(|_| self.choices.below(7).to_string()).collect())
    }
}
