//! Writes an expression of a given type.

use super::Dialect;
use super::scope::{Scope, Variable};
use super::templates::{self, Templates};
use super::types::Type;
use crate::choices::Choices;

/// Around 2^62 an integer no longer fits in a word. At 2^64 it needs two, and at 2^128 three.
const LARGE: [&str; 12] = [
    "4611686018427387903",
    "4611686018427387904",
    "-4611686018427387904",
    "-4611686018427387905",
    "2147483648",
    "9007199254740993",
    "18446744073709551616",
    "-18446744073709551615",
    "170141183460469231731687303715884105727",
    "340282366920938463463374607431768211455",
    "-340282366920938463463374607431768211456",
    "6277101735386680763835789423207666416102355444464034512895",
];
const DOUBLES: [&str; 8] = ["0.5", "2.0", "-1.25", "0.1", "3", "1e21", "1e-7", "-0.0"];
/// A double fits in a word if it is 0 or not finite, or its magnitude is from 2^-63 to below 2^65.
/// These are the neighbours on each side of both ends, some that are far outside, and the special ones.
const EDGES: [&str; 14] = [
    "1.0842021724855044e-19",
    "1.0842021724855043e-19",
    "-1.0842021724855044e-19",
    "-1.0842021724855043e-19",
    "3.68934881474191e19",
    "3.6893488147419103e19",
    "-3.68934881474191e19",
    "-3.6893488147419103e19",
    "5e-324",
    "1.7976931348623157e308",
    "0.0",
    "(* 1e200 1e200)",
    "(* -1e200 1e200)",
    "(* 0.0 (* 1e200 1e200))",
];
/// A text has one byte a character up to `ÿ`, whose capital is beyond that.
const STRINGS: [&str; 9] = [
    r#""""#,
    r#""a""#,
    r#""two words""#,
    r#""λé""#,
    r#""say \"hi\"""#,
    r#""éÿ""#,
    r#""Āa""#,
    r#""eight ch""#,
    r#""a long text, then 𝄞""#,
];

pub(super) struct Writer<'a> {
    pub(super) choices: &'a mut Choices,
    pub(super) dialect: Dialect,
    pub(super) scope: Scope,
    /// How many names have been made up.
    pub(super) names: usize,
    may_fail: bool,
}

impl<'a> Writer<'a> {
    pub(super) fn new(choices: &'a mut Choices, dialect: Dialect) -> Self {
        let may_fail = choices.one_in(4);
        Writer { choices, dialect, scope: Scope::default(), names: 0, may_fail }
    }

    pub(super) fn expr(&mut self, wanted: &Type, depth: usize) -> String {
        if self.may_fail && self.choices.one_in(80) {
            return self.template(&templates::FAULTS, wanted, 0);
        }
        if depth == 0 || *wanted == Type::Count {
            return self.leaf(wanted);
        }
        let depth = depth - 1;
        match (self.choices.below(12), wanted) {
            (0, _) => self.leaf(wanted),
            (1..=6, Type::Procedure(params, result)) => self.lambda(params, result, depth + 1),
            (1..=3, Type::Void) => self.assignment(depth),
            (1..=5, _) => self.template(templates::of_type(wanted), wanted.item(), depth),
            (6 | 7, _) => self.call_of_variable(wanted, depth),
            (8 | 9, _) => self.template(&templates::ANY, wanted, depth),
            _ => self.binding_form(wanted, depth),
        }
    }

    fn leaf(&mut self, wanted: &Type) -> String {
        match self.variable(|of| of == wanted) {
            Some(variable) => variable.name,
            None if *wanted == Type::Void => self.assignment(0),
            None => self.constant(wanted),
        }
    }

    /// Mostly one whose type suits, if there is any.
    fn variable(&mut self, suits: impl Fn(&Type) -> bool) -> Option<Variable> {
        let suitable: Vec<&Variable> =
            self.scope.visible().filter(|each| suits(&each.of)).collect();
        (!suitable.is_empty() && self.choices.more(5)).then(|| self.choices.pick(&suitable).clone())
    }

    fn constant(&mut self, wanted: &Type) -> String {
        match wanted {
            Type::Integer if self.choices.one_in(5) => self.choices.pick(&LARGE).to_owned(),
            Type::Integer => self.choices.pick(&[0, 1, 2, 3, -1, 7, -12, 100]).to_string(),
            Type::Count => self.choices.below(5).to_string(),
            Type::Number if self.choices.one_in(3) => self.choices.pick(&EDGES).to_owned(),
            Type::Number => self.choices.pick(&DOUBLES).to_owned(),
            Type::Boolean => self.choices.pick(&["#f", "#t"]).to_owned(),
            Type::String => self.choices.pick(&STRINGS).to_owned(),
            Type::Symbol => self.choices.pick(&["'red", "'green", "'blue", "'a->b"]).to_owned(),
            Type::Void => "(newline)".to_owned(),
            Type::List(item) => match self.choices.below(4) {
                0 => "'()".to_owned(),
                1 if **item == Type::Integer => "'(3 1 2)".to_owned(),
                length => self.call("list", &vec![(**item).clone(); length], 0),
            },
            Type::Vector(item) => self.fill("(vector {t} {t})", item, 0),
            Type::Box(item) => self.fill("(box {t})", item, 0),
            Type::Procedure(params, result) => match primitives(params, result) {
                names @ [_, ..] if self.choices.more(1) => self.choices.pick(names).to_owned(),
                _ => self.lambda(params, result, 0),
            },
        }
    }

    fn call_of_variable(&mut self, wanted: &Type, depth: usize) -> String {
        let gives_it = |of: &Type| matches!(of, Type::Procedure(_, result) if **result == *wanted);
        match self.variable(gives_it) {
            Some(Variable { name, of: Type::Procedure(params, _) }) => {
                self.call(&name, &params, depth)
            }
            _ => self.template(templates::of_type(wanted), wanted.item(), depth),
        }
    }

    pub(super) fn call(&mut self, operator: &str, params: &[Type], depth: usize) -> String {
        let operands = params.iter().map(|param| format!(" {}", self.expr(param, depth)));
        format!("({operator}{})", operands.collect::<String>())
    }

    /// What is stored names no procedure, lest that one come to call itself without fuel.
    pub(super) fn assignment(&mut self, depth: usize) -> String {
        let Some(Variable { name, of }) = self.variable(|of| *of != Type::Count) else {
            return self.fill("(display {=int})", &Type::Void, 0);
        };
        let (template, stored) = match &of {
            Type::Box(item) if self.choices.more(3) => {
                (format!("(set-box! {name} {{!t}})"), &**item)
            }
            Type::Vector(item) if self.choices.more(3) => {
                let index = format!("(modulo {{int}} (vector-length {name}))");
                (format!("(vector-set! {name} {index} {{!t}})"), &**item)
            }
            _ => (format!("(set! {name} {{!t}})"), &of),
        };
        self.fill(&template, stored, depth)
    }

    fn template(&mut self, templates: &Templates, t: &Type, depth: usize) -> String {
        let template = match self.dialect {
            Dialect::L4 => self.choices.pick(templates.l4),
            Dialect::Scheme => self.choices.pick(&[templates.l4, templates.scheme].concat()),
        };
        self.fill(template, t, depth)
    }

    /// Puts an expression in each hole of a template.
    pub(super) fn fill(&mut self, template: &str, t: &Type, depth: usize) -> String {
        let a = self.data_type(1);
        let (mut text, mut rest) = (String::new(), template);
        while let Some((before, after)) = rest.split_once('{') {
            let (hole, after) = after.split_once('}').expect("a hole is closed");
            let wanted = Type::parse(hole.trim_start_matches(['=', '!']), t, &a);
            text += before;
            text += &match hole.chars().next() {
                Some('=') => self.constant(&wanted),
                Some('!') => self.without_procedures(&wanted, depth),
                _ => self.expr(&wanted, depth),
            };
            rest = after;
        }
        text + rest
    }

    fn without_procedures(&mut self, wanted: &Type, depth: usize) -> String {
        let before = std::mem::replace(&mut self.scope.data_only, self.scope.variables.len());
        let text = self.expr(wanted, depth);
        self.scope.data_only = before;
        text
    }

    /// A type that holds no procedure.
    pub(super) fn data_type(&mut self, depth: usize) -> Type {
        match self.choices.below(if depth == 0 { 8 } else { 12 }) {
            0..=3 => Type::Integer,
            4 => Type::Boolean,
            5 => Type::Number,
            6 => Type::String,
            7 => Type::Symbol,
            _ => {
                let item = self.data_type(depth - 1);
                self.container(item)
            }
        }
    }

    pub(super) fn any_type(&mut self, depth: usize) -> Type {
        match self.choices.below(if depth == 0 { 1 } else { 10 }) {
            0..=6 => self.data_type(depth),
            7 | 8 => self.procedure_type(depth - 1),
            _ => {
                let item = self.procedure_type(0);
                self.container(item)
            }
        }
    }

    pub(super) fn procedure_type(&mut self, depth: usize) -> Type {
        // Ten are more than any machine passes in registers.
        let arity = self.choices.pick(&[0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 10]);
        let params = (0..arity).map(|_| self.any_type(depth)).collect();
        let result = if self.choices.one_in(8) { Type::Void } else { self.any_type(depth) };
        Type::Procedure(params, Box::new(result))
    }

    fn container(&mut self, item: Type) -> Type {
        let kinds: &[fn(Box<Type>) -> Type] = match self.dialect {
            Dialect::L4 => &[Type::List],
            Dialect::Scheme => &[Type::List, Type::List, Type::Vector, Type::Box],
        };
        self.choices.pick(kinds)(Box::new(item))
    }
}

/// The primitives that can stand for a procedure of this type.
fn primitives(params: &[Type], result: &Type) -> &'static [&'static str] {
    match (params, result) {
        ([Type::Integer] | [Type::Integer, Type::Integer], Type::Integer) => &["+", "-"],
        ([Type::Number] | [Type::Number, Type::Number], Type::Number) => &["+", "-"],
        ([Type::Integer, Type::Integer, Type::Integer], Type::Integer) => &["+", "-"],
        ([Type::String, Type::String], Type::Boolean) => &["string=?", "equal?"],
        ([Type::Integer, Type::Integer], Type::Boolean) => &["<", "=", "eq?"],
        ([_], Type::Boolean) => &["not", "pair?", "number?"],
        ([item], Type::List(of)) if *item == **of => &["list"],
        ([item, list], Type::List(of)) if *item == **of && list == result => &["cons"],
        _ => &[],
    }
}
