//! The goals that change the database, throw and catch, compute with floats, or wait.
//!
//! Nothing is asserted that could call itself, and each query catches what is thrown. Constraints and
//! tables have queries of their own, which show neither pending goals nor the order of a table.

use super::{CONSTANTS, VARIABLES, Writer};

const FLOATS: &[&str] = &["0.5", "-2.25", "1.0e20", "3.0e-30", "0.1", "7", "-3", "1.0e300", "0"];
const NODES: &[&str] = &["a", "b", "c", "d", "f(a)"];

/// Goals assert only while there is room, or the clauses could double with each.
const DATABASE: &str = "\
:- dynamic kept/2.
has_room :- findall(x, clause(kept(_, _), _), All), length(All, Count), Count < 40.
";

/// Ways to write that a path is an edge, or two paths.
const RECURSIONS: &[&str] = &[
    "path(X, Y), edge(Y, Z)",
    "edge(X, Y), path(Y, Z)",
    "path(X, Y), path(Y, Z)",
    "( edge(X, Y) ; onward(X, Y) ), onward(Y, Z)",
];

impl Writer<'_> {
    pub(super) fn effect(&mut self, depth: usize) -> String {
        let (inner, variable) = (depth.saturating_sub(1), self.choices.pick(VARIABLES));
        match self.choices.below(if depth == 0 { 7 } else { 13 }) {
            0..=3 => format!("(has_room, limit(3, {}))", self.update()),
            4 => format!("limit(3, kept({}, {}))", self.term(), self.term()),
            5 => format!("throw(ball({}))", self.term()),
            6 => self.calculation(variable),
            7 | 8 => {
                // SWI-Prolog tries a catcher before it undoes the goal's bindings, so they share no variable.
                let (goal, catcher) = (self.goal(inner), self.shape(1, &["_", "_", "a", "1"]));
                format!("catch(({goal}), ball({catcher}), ({}))", self.goal(inner))
            }
            9 => format!("({} *-> {} ; {})", self.goal(inner), self.goal(inner), self.goal(inner)),
            10 => format!("forall(({}), ({}))", self.goal(inner), self.goal(inner)),
            11 => format!("{}(({}))", self.choices.pick(&["once", "ignore"]), self.goal(inner)),
            _ => format!(
                "(limit(2, retract(kept({}, {variable}))), {})",
                self.term(),
                self.goal(inner)
            ),
        }
    }

    pub(super) fn effectful_queries(&mut self) -> String {
        let mut text = String::from(DATABASE);
        // An argument is indexed only once there are many clauses.
        for _ in 0..self.choices.pick(&[0, 3, 12, 25]) {
            let leaves = if self.choices.one_in(10) { VARIABLES } else { CONSTANTS };
            text += &format!("kept({}, {}).\n", self.shape(2, leaves), self.shape(1, leaves));
        }
        for _ in 0..2 + self.choices.below(4) {
            let (change, key) = (self.update(), self.shape(2, CONSTANTS));
            text += &format!("?- ignore({change}), findall(V, kept({key}, V), Vs).\n");
        }
        text += "?- findall(K-V, kept(K, V), All).\n";
        text += &format!("?- {}.\n", self.calculation("X"));
        match self.choices.below(3) {
            0 => text + &self.tables(),
            1 => text + &self.differences(),
            _ => text,
        }
    }

    fn update(&mut self) -> String {
        let leaves = self.choices.pick(&[CONSTANTS, CONSTANTS, VARIABLES]);
        let fact = format!("kept({}, {})", self.shape(2, leaves), self.term());
        match self.choices.below(7) {
            0 | 1 => format!("assertz({fact})"),
            2 => format!("asserta({fact})"),
            3 => format!(
                "assertz(({fact} :- member(_, [1, 2]), {}))",
                self.choices.pick(&["!", "true"])
            ),
            4 => format!("retractall({fact})"),
            _ => format!("retract({fact})"),
        }
    }

    /// Unifies `result` with a value, or with an atom if its expression has none.
    fn calculation(&mut self, result: &str) -> String {
        let expression = self.real_expression(2);
        format!(
            "catch({result} is {expression}, error(evaluation_error(_), _), {result} = undefined)"
        )
    }

    fn real_expression(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.choices.below(if depth == 0 { 1 } else { 6 }) {
            0 => format!("({})", self.choices.pick(FLOATS)),
            1 => {
                let function =
                    self.choices.pick(&["abs", "sqrt", "float", "-", "sign", "float_integer_part"]);
                format!("{function}({})", self.real_expression(inner))
            }
            2 => {
                let function = self.choices.pick(&["truncate", "round", "floor", "ceiling"]);
                format!("{function}({} / 3)", self.choices.pick(&FLOATS[..7]))
            }
            _ => {
                let operator = self.choices.pick(&["+", "-", "*", "/"]);
                format!(
                    "({} {operator} {})",
                    self.real_expression(inner),
                    self.real_expression(inner)
                )
            }
        }
    }

    fn tables(&mut self) -> String {
        let mut text = String::from(":- table path/2, onward/2.\n");
        for _ in 0..=self.choices.below(7) {
            text += &format!("edge({}, {}).\n", self.choices.pick(NODES), self.choices.pick(NODES));
        }
        let mut clauses = [
            format!("path(X, Z) :- {}.\n", self.choices.pick(RECURSIONS)),
            "path(X, Y) :- edge(X, Y).\n".into(),
        ];
        clauses.rotate_left(self.choices.below(2));
        text += &(clauses.concat() + "onward(X, Y) :- path(X, Y).\n");
        for _ in 0..3 {
            let [from, to] = ["X", "Y"]
                .map(|it| if self.choices.one_in(2) { it } else { self.choices.pick(NODES) });
            text += &format!(
                "?- findall(X-Y, path({from}, {to}), _Found), maplist(numbervars, _Found), msort(_Found, Sorted).\n"
            );
        }
        text
    }

    fn differences(&mut self) -> String {
        let mut goals = Vec::new();
        for _ in 0..2 + self.choices.below(4) {
            let [left, right] = [(); 2].map(|()| self.shape(1, &["X", "Y", "Z", "a"]));
            goals.push(match self.choices.below(4) {
                0 => format!("({left} = {right} -> true ; true)"),
                1 => format!("ignore(fact({left}, _))"),
                _ => format!("dif({left}, {right})"),
            });
        }
        format!(
            "?- {}, member(X, [a, b]), member(Y, [a, b]), member(Z, [a, f(a)]).\n",
            goals.join(", ")
        )
    }
}
