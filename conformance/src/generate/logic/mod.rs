//! Logic programs that end: a predicate calls earlier ones, and recursion is on proper lists.
//!
//! The last argument of a predicate with rules is an integer, so arithmetic meets no error.

mod constraints;
mod effects;

pub use constraints::Puzzle;
pub(super) use constraints::constraints;

use super::Sample;
use crate::choices::Choices;

const CONSTANTS: &[&str] = &["a", "b", "1", "[]", "2", "\"a\"", "100000000000000000000"];
const VARIABLES: &[&str] = &["X", "Y", "Z", "W", "_"];
const COMPARISONS: &[&str] = &["<", ">", "=<", ">=", "=:=", "=\\="];
const TYPE_TESTS: &[&str] = &["var", "nonvar", "atom", "integer", "atomic", "compound"];
const KNOTTED: &[&str] = &["A", "B", "C", "D", "E", "F"];

/// `look` puts a term through the occurs check, and `cycles` tries each variable in each term.
const OCCURS_CHECKS: &str = "\
same(T, T).
look(T) :- same(g(_), g(T)).
cycles(Ts, Bits) :-
    findall(Bit, (member(V, Ts), var(V), member(T, Ts), (V = [T] -> Bit = 1 ; Bit = 0)), Bits).
";

pub(super) fn logic(choices: &mut Choices) -> Sample {
    program(choices, false)
}

/// The same with the database, exceptions, floats, `dif/2` and tables.
pub(super) fn prolog(choices: &mut Choices) -> Sample {
    program(choices, true)
}

fn program(choices: &mut Choices, has_effects: bool) -> Sample {
    let mut writer = Writer { choices, has_effects, defined: 0, numbers: Vec::new() };
    let mut text = writer.facts();
    for _ in 0..=writer.choices.below(3) {
        text += &writer.predicate();
    }
    text += &writer.recursion();
    for _ in 0..3 + writer.choices.below(3) {
        text += &writer.query();
    }
    if has_effects {
        text += &writer.effectful_queries();
    } else if writer.choices.one_in(3) {
        text += OCCURS_CHECKS;
        text += &writer.knot();
    }
    Sample { text, arguments: Vec::new() }
}

struct Writer<'a> {
    choices: &'a mut Choices,
    has_effects: bool,
    /// How many of `p0`, `p1`, … may be called.
    defined: usize,
    /// The variables that hold integers here.
    numbers: Vec<&'static str>,
}

impl Writer<'_> {
    fn facts(&mut self) -> String {
        let count = self.choices.pick(&[1, 3, 6, 10, 13]);
        (0..count)
            .map(|_| {
                let leaves = if self.choices.one_in(12) { VARIABLES } else { CONSTANTS };
                format!("fact({}, {}).\n", self.shape(1, leaves), self.shape(1, leaves))
            })
            .collect()
    }

    fn predicate(&mut self) -> String {
        let count = self.choices.pick(&[1, 2, 2, 3, 5, 7]);
        let clauses = (0..count).map(|_| self.clause()).collect();
        self.defined += 1;
        clauses
    }

    fn clause(&mut self) -> String {
        let (first, second) = (self.term(), self.term());
        let head = format!("p{}({first}, {second}", self.defined);
        self.numbers.clear();
        if self.choices.one_in(4) {
            return format!("{head}, {}).\n", self.choices.pick(&["_", "0", "1"]));
        }
        self.numbers.push("N");
        let mut goals = Vec::new();
        if self.choices.one_in(5) {
            let (test, variable) = (self.choices.pick(TYPE_TESTS), self.choices.pick(VARIABLES));
            goals.push(format!("{test}({variable})"));
        }
        if self.choices.one_in(2) {
            goals.push(self.comparison());
        }
        if self.choices.one_in(4) {
            goals.push("!".to_owned());
        }
        if self.choices.one_in(4) {
            goals.push(format!("M is {}", self.expression()));
            self.numbers.push("M");
        }
        goals.extend((0..=self.choices.below(2)).map(|_| self.goal(2)));
        format!("{head}, N) :- {}.\n", goals.join(", "))
    }

    fn recursion(&mut self) -> String {
        self.numbers.clear();
        let (result, goal) = (self.term(), self.goal(1));
        format!(
            "walk([], []).\nwalk([X|T], [{result}|R]) :- ({goal}), !, walk(T, R).\n\
             walk([_|T], R) :- walk(T, R).\n"
        )
    }

    fn query(&mut self) -> String {
        let goal = match self.choices.below(7) {
            0 | 1 => format!("p{}(X, {}, {})", self.defined - 1, self.term(), self.number()),
            2 => format!("walk({}, L)", self.list(CONSTANTS)),
            3 => self.call(),
            4 => format!("E = {}, V is E * max(E, 2)", self.expression()),
            _ => format!("{}, {}", self.goal(2), self.goal(2)),
        };
        match self.has_effects {
            true => format!("?- catch(({goal}), ball(Ball), true).\n"),
            false => format!("?- {goal}.\n"),
        }
    }

    /// Binds variables to terms that hold each other, with checks and backtracking in between, and
    /// then asks which further bindings would make a cycle.
    fn knot(&mut self) -> String {
        let steps: Vec<_> = (0..2 + self.choices.below(4)).map(|_| self.tie(2)).collect();
        format!("?- _Ts = [{}], {}, cycles(_Ts, Bits).\n", KNOTTED.join(", "), steps.join(", "))
    }

    fn tie(&mut self, depth: usize) -> String {
        let (inner, variable) = (depth.saturating_sub(1), self.choices.pick(KNOTTED));
        match self.choices.below(if depth == 0 { 4 } else { 10 }) {
            0..=2 => {
                let leaves = ["a", self.choices.pick(KNOTTED), self.choices.pick(KNOTTED)];
                let leaves = &leaves[..self.choices.pick(&[2, 1, 2, 3])];
                let (item, tail) = (self.shape(2, leaves), self.shape(1, leaves));
                format!("({variable} = [{item}|{tail}] -> true ; true)")
            }
            3 => "look(_Ts)".to_owned(),
            4 => format!("({}, look({variable}), {})", self.tie(inner), self.tie(inner)),
            5 => format!("({}, look(_Ts) ; {})", self.tie(inner), self.tie(0)),
            6 => format!("({}, {}, look(_Ts), fail ; true)", self.tie(inner), self.tie(inner)),
            7 => format!("({}, look(_Ts) -> {})", self.tie(inner), self.tie(inner)),
            8 => format!("(copy_term({}, {variable}) -> true ; true)", self.choices.pick(KNOTTED)),
            _ => format!("({variable} =.. [f, {}] -> true ; true)", self.shape(1, KNOTTED)),
        }
    }

    /// A goal that takes terms apart, builds or sorts them, and meets no error.
    fn inspection(&mut self) -> String {
        let (term, other) = (self.term(), self.term());
        let variable = self.choices.pick(&VARIABLES[..4]);
        match self.choices.below(13) {
            0 => format!("(nonvar({variable}), functor({variable}, {term}, {other}))"),
            1 => format!("functor({term}, f, {})", self.choices.below(5)),
            2 => {
                format!("arg({}, f({term}, {variable}), {other})", self.choices.below(4))
            }
            3 => format!("(var({variable}), arg({variable}, [{term}|a], {other}))"),
            4 => format!("{term} =.. [f|{}]", self.list(VARIABLES)),
            5 => format!("(nonvar({variable}), {variable} =.. [{term}|_])"),
            6 => format!("copy_term({term}, {other})"),
            7 => format!("ground({term})"),
            8 => {
                let [left, right] = [(); 2].map(|()| self.shape(2, CONSTANTS));
                format!("(var({variable}), compare({variable}, {left}, {right}))")
            }
            9..=11 => self.whole_list(variable, &other),
            _ => {
                let pairs: Vec<_> = (0..self.choices.below(7))
                    .map(|_| format!("{}-{}", self.shape(1, CONSTANTS), self.choices.below(2)))
                    .collect();
                let sort = self.choices.pick(&["msort", "sort", "keysort"]);
                format!("{sort}([{}], {variable})", pairs.join(", "))
            }
        }
    }

    /// The library has a quick way through a ground list, and gives it up at any other item.
    fn whole_list(&mut self, variable: &str, other: &str) -> String {
        let leaves = self.choices.pick(&[CONSTANTS, VARIABLES]);
        let list = self.list(leaves);
        match self.choices.below(3) {
            0 => format!("append({list}, {other}, {variable})"),
            1 => format!("reverse({list}, {variable})"),
            _ => format!("(var({variable}), length({list}, {variable}))"),
        }
    }

    fn goal(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        if self.has_effects && self.choices.one_in(3) {
            return self.effect(depth);
        }
        match self.choices.below(if depth == 0 { 11 } else { 18 }) {
            0 | 1 => format!("{} = {}", self.choices.pick(VARIABLES), self.term()),
            2..=4 => self.call(),
            5 => "!".to_owned(),
            6 => format!("member({}, {})", self.term(), self.list(VARIABLES)),
            7 => {
                let relation = self.choices.pick(&["\\=", "==", "\\==", "="]);
                format!("{} {relation} {}", self.term(), self.term())
            }
            8 => match self.choices.below(3) {
                0 => format!("{}({})", self.choices.pick(TYPE_TESTS), self.term()),
                1 => format!("{} is {}", self.choices.pick(VARIABLES), self.expression()),
                _ => self.comparison(),
            },
            9 | 10 => self.inspection(),
            11 => format!("({}, {})", self.goal(inner), self.goal(inner)),
            12 => format!("({} ; {})", self.goal(inner), self.goal(inner)),
            13 => format!("({} -> {} ; {})", self.goal(inner), self.goal(inner), self.goal(inner)),
            14 => format!("({} -> {})", self.goal(inner), self.goal(inner)),
            15 => format!("\\+ ({})", self.goal(inner)),
            16 => {
                let result = self.choices.pick(VARIABLES);
                format!("findall({}, ({}), {result})", self.term(), self.goal(inner))
            }
            _ => format!("call(({}, {}))", self.goal(inner), self.goal(inner)),
        }
    }

    fn call(&mut self) -> String {
        let (first, second) = (self.term(), self.term());
        let (name, rest) = match self.choices.below(self.defined + 1) {
            0 => ("fact".to_owned(), second),
            index => (format!("p{}", index - 1), format!("{second}, {}", self.number())),
        };
        match self.choices.below(6) {
            4 => format!("call({name}({first}), {rest})"),
            5 => format!("call({name}, {first}, {rest})"),
            _ => format!("{name}({first}, {rest})"),
        }
    }

    fn comparison(&mut self) -> String {
        format!("{} {} {}", self.number(), self.choices.pick(COMPARISONS), self.number())
    }

    fn expression(&mut self) -> String {
        let operation = self.choices.pick(&["+ 1", "- 2", "* 3", "// 2", "mod 2", "rem -2"]);
        format!("{} {operation}", self.number())
    }

    fn number(&mut self) -> &'static str {
        if self.numbers.is_empty() || self.choices.one_in(2) {
            self.choices.pick(&["0", "1", "2", "-3"])
        } else {
            self.choices.pick(&self.numbers)
        }
    }

    fn term(&mut self) -> String {
        match self.choices.below(6) {
            0..=2 => self.choices.pick(VARIABLES).to_owned(),
            3 => self.shape(1, CONSTANTS),
            _ => self.shape(2, &["X", "Y", "Z", "_", "a", "1"]),
        }
    }

    fn shape(&mut self, depth: usize, leaves: &[&str]) -> String {
        match if depth == 0 { 0 } else { self.choices.below(6) } {
            0..=2 => self.choices.pick(leaves).to_owned(),
            3 => format!("f({})", self.shape(depth - 1, leaves)),
            4 => format!("f({}, {})", self.shape(depth - 1, leaves), self.shape(0, leaves)),
            _ => format!("[{}|{}]", self.shape(0, leaves), self.shape(depth - 1, leaves)),
        }
    }

    fn list(&mut self, leaves: &[&str]) -> String {
        let items: Vec<_> = (0..self.choices.below(4)).map(|_| self.shape(1, leaves)).collect();
        format!("[{}]", items.join(", "))
    }
}
