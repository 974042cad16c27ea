//! Terms of the λ-calculus, with few names so that they clash, and redexes that copy and drop.

use super::Sample;
use crate::choices::Choices;

const DEEPEST: usize = 5;

pub(super) fn plam(choices: &mut Choices) -> Sample {
    let mut terms = Terms {
        binders: &["x", "y", "z", "x'", "f"],
        // A binder around a name captures the free variables of its definition.
        atoms: ["a", "x", "0", "2", "3", "1b", "[]", "[a, f]"].map(String::from).into(),
        bound: Vec::new(),
    };
    let mut text = String::new();
    while choices.more(3) {
        let (name, term) = (format!("D{}", choices.below(4)), terms.term(choices, DEEPEST - 2));
        text += &format!("{name} = {term}\n");
        terms.atoms.extend([name.clone(), name]);
    }
    text += &format!("{}\n", terms.application(choices, DEEPEST));
    Sample { text, arguments: Vec::new() }
}

pub(super) fn lambda(choices: &mut Choices) -> Sample {
    let atoms = vec!["c".to_owned()];
    let mut terms = Terms { binders: &["x", "y", "x0", "c", "d1"], atoms, bound: Vec::new() };
    let mut text = ":constant c\n".to_owned();
    while choices.more(3) {
        let name = format!("d{}", terms.atoms.len());
        text += &format!("{name} := {} ;\n", terms.term(choices, DEEPEST - 2));
        terms.atoms.push(name);
    }
    let term = terms.application(choices, DEEPEST);
    for switch in [":shallow", ":deep", ":eager", ":shallow"] {
        text += &format!("{switch} {term} ;\n");
    }
    Sample { text, arguments: Vec::new() }
}

struct Terms {
    binders: &'static [&'static str],
    atoms: Vec<String>,
    bound: Vec<&'static str>,
}

impl Terms {
    fn term(&mut self, choices: &mut Choices, depth: usize) -> String {
        match if depth == 0 { 0 } else { choices.below(5) } {
            0 if self.bound.is_empty() || choices.one_in(4) => choices.pick(&self.atoms),
            0 => choices.pick(&self.bound).to_owned(),
            1 | 2 => self.abstraction(choices, depth),
            _ => format!("({})", self.application(choices, depth)),
        }
    }

    fn abstraction(&mut self, choices: &mut Choices, depth: usize) -> String {
        let binders: Vec<_> = (0..=choices.below(4)).map(|_| choices.pick(self.binders)).collect();
        self.bound.extend(&binders);
        let body = self.term(choices, depth - 1);
        self.bound.truncate(self.bound.len() - binders.len());
        format!("(λ{}. {body})", binders.join(" "))
    }

    fn application(&mut self, choices: &mut Choices, depth: usize) -> String {
        let head =
            if choices.one_in(2) { self.term(choices, 0) } else { self.term(choices, depth - 1) };
        (0..=choices.below(4)).fold(head, |function, _| {
            format!("{function} {}", self.term(choices, depth.saturating_sub(2)))
        })
    }
}
