//! Systems of constraints on a few small domains, with their solutions by brute force.

use std::fmt;

use crate::choices::Choices;
use crate::generate::Sample;

const VARIABLES: [&str; 3] = ["X", "Y", "Z"];

/// A query of CLP(FD).
pub struct Puzzle {
    domains: [(i64, i64); 3],
    constraints: Vec<Node>,
    /// The position among the constraints at which the domains are given.
    domains_at: usize,
    options: &'static str,
}

/// An expression, or a constraint, whose value is 1 if it holds.
enum Node {
    Integer(i64),
    Variable(usize),
    Function(&'static str, Vec<Node>),
    Relation(&'static str, Box<[Node; 2]>),
    Connective(&'static str, Box<[Node; 2]>),
    Different(&'static str),
    /// `element(X, Items, Y)`.
    Element(Vec<i64>),
}

pub(in crate::generate) fn constraints(choices: &mut Choices) -> Sample {
    Sample { text: Puzzle::draw(choices).to_string(), arguments: Vec::new() }
}

impl Puzzle {
    /// The one of a seed.
    pub fn sample(seed: u64) -> Puzzle {
        Puzzle::draw(&mut Choices::random(seed))
    }

    /// What its query prints.
    pub fn solutions(&self) -> String {
        let [xs, ys, zs] = self.domains.map(|(low, high)| low..=high);
        let mut found = Vec::new();
        for x in xs {
            for y in ys.clone() {
                let holds =
                    |&z: &i64| self.constraints.iter().all(|it| it.value([x, y, z]) == Some(1));
                found.extend(zs.clone().filter(holds).map(|z| format!("[{x},{y},{z}]")));
            }
        }
        format!("Solutions = [{}]\n", found.join(","))
    }

    fn draw(choices: &mut Choices) -> Puzzle {
        let domains = [(); 3].map(|()| {
            let low = choices.below(6) as i64 - 4;
            (low, low + choices.below(8) as i64)
        });
        let constraints = Vec::from_iter((0..=choices.below(3)).map(|_| match choices.below(10) {
            0 => Node::Different(choices.pick(&["all_different", "all_distinct"])),
            1 => Node::Element((0..=choices.below(4)).map(|_| choices.below(4) as i64).collect()),
            _ => Node::constraint(choices, 2),
        }));
        let domains_at = choices.pick(&[0, 0, constraints.len()]);
        let options = choices.pick(&["", "ff", "ffc, down", "bisect", "min, enum", "max(_X + _Y)"]);
        Puzzle { domains, constraints, domains_at, options }
    }
}

impl Node {
    fn constraint(choices: &mut Choices, depth: usize) -> Node {
        if depth > 0 && choices.one_in(3) {
            let sides = [(); 2].map(|()| Node::constraint(choices, depth - 1));
            return Node::Connective(
                choices.pick(&["#\\/", "#/\\", "#==>", "#<==>", "#\\"]),
                sides.into(),
            );
        }
        let sides = [2, 1].map(|depth| Node::expression(choices, depth));
        Node::Relation(choices.pick(&["#=", "#\\=", "#<", "#>", "#=<", "#>="]), sides.into())
    }

    fn expression(choices: &mut Choices, depth: usize) -> Node {
        let (name, arity) = match choices.below(if depth == 0 { 3 } else { 7 }) {
            0 => return Node::Integer(choices.below(7) as i64 - 2),
            1 | 2 => return Node::Variable(choices.below(3)),
            3 => (choices.pick(&["abs", "-"]), 1),
            4 => (choices.pick(&["//", "div", "mod", "rem", "min", "max"]), 2),
            _ => (choices.pick(&["+", "-", "*"]), 2),
        };
        Node::Function(name, (0..arity).map(|_| Node::expression(choices, depth - 1)).collect())
    }

    /// An expression has none if it divides by 0, and a relation on that does not hold.
    fn value(&self, values: [i64; 3]) -> Option<i64> {
        let [x, y, z] = values;
        Some(match self {
            Node::Integer(n) => *n,
            Node::Variable(index) => values[*index],
            Node::Function(name, operands) => {
                let operands: Option<Vec<i64>> =
                    operands.iter().map(|it| it.value(values)).collect();
                apply(name, &operands?)?
            }
            Node::Relation(name, sides) | Node::Connective(name, sides) => {
                let both = sides[0].value(values).zip(sides[1].value(values));
                both.is_some_and(|(a, b)| relates(name, a, b)).into()
            }
            Node::Different(_) => (x != y && y != z && x != z).into(),
            Node::Element(items) => (1..).zip(items).any(|(at, &item)| (at, item) == (x, y)).into(),
        })
    }
}

fn apply(name: &str, operands: &[i64]) -> Option<i64> {
    let floored = |a: i64, b: i64| Some((a.checked_rem(b)? + b) % b);
    match (name, operands) {
        ("abs", &[a]) => Some(a.abs()),
        ("-", &[a]) => Some(-a),
        ("+", &[a, b]) => Some(a + b),
        ("-", &[a, b]) => Some(a - b),
        ("*", &[a, b]) => Some(a * b),
        ("min", &[a, b]) => Some(a.min(b)),
        ("max", &[a, b]) => Some(a.max(b)),
        ("//", &[a, b]) => a.checked_div(b),
        ("rem", &[a, b]) => a.checked_rem(b),
        ("mod", &[a, b]) => floored(a, b),
        ("div", &[a, b]) => Some((a - floored(a, b)?) / b),
        _ => unreachable!("no other function is drawn"),
    }
}

fn relates(name: &str, a: i64, b: i64) -> bool {
    match name {
        "#=" | "#<==>" => a == b,
        "#\\=" | "#\\" => a != b,
        "#<" => a < b,
        "#>" => a > b,
        "#=<" | "#==>" => a <= b,
        "#>=" => a >= b,
        "#\\/" => a + b > 0,
        "#/\\" => a * b > 0,
        _ => unreachable!("no other relation is drawn"),
    }
}

impl fmt::Display for Puzzle {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut goals = Vec::from_iter(self.constraints.iter().map(Node::to_string));
        let domains = VARIABLES
            .iter()
            .zip(self.domains)
            .map(|(name, (low, high))| format!("_{name} in {low}.. {high}"));
        goals.splice(self.domains_at..self.domains_at, domains);
        goals.push(format!("labeling([{}], [_X, _Y, _Z])", self.options));
        writeln!(f, ":- use_module(library(clpfd)).")?;
        writeln!(
            f,
            "?- findall([_X, _Y, _Z], ({}), _All), msort(_All, Solutions).",
            goals.join(", ")
        )
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Node::Integer(n) => write!(f, "({n})"),
            Node::Variable(index) => write!(f, "_{}", VARIABLES[*index]),
            Node::Function(name, operands) => {
                write!(
                    f,
                    "{name}({})",
                    Vec::from_iter(operands.iter().map(Node::to_string)).join(", ")
                )
            }
            Node::Relation(name, sides) | Node::Connective(name, sides) => {
                write!(f, "({} {name} {})", sides[0], sides[1])
            }
            Node::Different(name) => write!(f, "{name}([_X, _Y, _Z])"),
            Node::Element(items) => write!(f, "element(_X, {items:?}, _Y)"),
        }
    }
}
