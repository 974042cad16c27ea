//! Well-typed ML programs, built from the type downward. Their only recursion is on lists and trees,
//! so they end, and their effects show the order of evaluation. Floats lie on both sides of the range in which
//! they need no box, and exceptions leave calls that have allocated.

mod containers;
mod labels;
mod modules;

use std::fmt;

use super::Sample;
use crate::choices::Choices;

const PRELUDE: &str = "\
type tree = Leaf | Tip of int | Node of tree * float * tree
exception Stop of int
let say n = print_int n; print_char ' '; n
let rec fold leaf node = function Leaf -> leaf 0 | Tip n -> leaf n | Node (l, _, r) -> node (fold leaf node l) (fold leaf node r)
type point = { mutable across : float; up : float }
let twice x = [| x; x |]
let rec unwind depth kept n = if depth = 0 then raise (Stop n) else List.length kept + unwind (depth - 1) ((float n, kept <> []) :: kept) n
let rec swap count (a, b) = if count = 0 then (a, b) else swap (count - 1) (b, a)
let unsigned_nan x = if x <> x then nan else x
let shown x = print_float (unsigned_nan x); print_char ' '; x
";

const FLOATS: &[&str] = &[
    "0.5",
    "-2.25",
    "3.",
    "0.",
    "-0.",
    "nan",
    "infinity",
    "max_float",
    "min_float",
    "5e-324",
    "1e300",
    "2. ** 65.",
    "3.6893488147419095e19",
    "2. ** 64.",
    "2. ** (-63.)",
    "-1.0842021724855043e-19",
    "2. ** (-62.)",
];

const STRINGS: &[&str] =
    &["\"\"", "\"a\"", "\"eight by\"", "\"nine byte\"", "\"caf\\233\\n\"", "\"λ→x\""];

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Float,
    Bool,
    Tree,
    String,
    Point,
    /// It has at least two items.
    Array(Box<Type>),
    List(Box<Type>),
    Pair(Box<[Type; 2]>),
    Arrow(Box<[Type; 2]>),
}

pub(super) fn ml(choices: &mut Choices) -> Sample {
    let (mut program, mut text) = (
        Program { choices, scope: Vec::new() },
        [PRELUDE, modules::PRELUDE, labels::PRELUDE, containers::PRELUDE].concat(),
    );
    for _ in 0..=program.choices.below(5) {
        let ty = program.any_type(2);
        let (value, name) = (program.expr(&ty, 4), format!("x{}", program.scope.len()));
        let definition = program.definition(&name, &ty, &value);
        program.scope.push(ty);
        let shown = program.expr(&Type::Int, 3);
        text += &format!(
            "{definition}\nlet () = print_endline (try string_of_int {shown} with Stop _ -> \"stop\")\n"
        );
    }
    Sample { text, arguments: Vec::new() }
}

/// As OCaml writes it.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Int => f.write_str("int"),
            Type::Float => f.write_str("float"),
            Type::Bool => f.write_str("bool"),
            Type::Tree => f.write_str("tree"),
            Type::String => f.write_str("string"),
            Type::Point => f.write_str("point"),
            Type::Array(item) => write!(f, "{item} array"),
            Type::List(item) => write!(f, "{item} list"),
            Type::Pair(parts) => write!(f, "({} * {})", parts[0], parts[1]),
            Type::Arrow(parts) => write!(f, "({} -> {})", parts[0], parts[1]),
        }
    }
}

struct Program<'c> {
    choices: &'c mut Choices,
    /// The type of `x0`, `x1` and so on.
    scope: Vec<Type>,
}

impl Program<'_> {
    fn any_type(&mut self, depth: usize) -> Type {
        use Type::{Bool, Float, Int, Point, Tree};
        match self.choices.below(if depth == 0 { 6 } else { 12 }) {
            kind @ ..6 => [Int, Float, Bool, Tree, Type::String, Point][kind].clone(),
            6 => Type::List(self.any_type(depth - 1).into()),
            7 => Type::Pair([self.any_type(depth - 1), self.any_type(depth - 1)].into()),
            8 => Type::Array(Float.into()),
            9 => Type::Array(self.any_type(depth - 1).into()),
            _ => Type::Arrow([self.any_type(depth - 1), self.any_type(depth - 1)].into()),
        }
    }

    /// The names of new variables of these types, and an expression in their scope.
    fn under<const N: usize>(
        &mut self,
        bound: [&Type; N],
        ty: &Type,
        depth: usize,
    ) -> ([String; N], String) {
        let outer = self.scope.len();
        self.scope.extend(bound.map(Type::clone));
        let body = self.expr(ty, depth);
        self.scope.truncate(outer);
        (std::array::from_fn(|index| format!("x{}", outer + index)), body)
    }

    fn expr(&mut self, ty: &Type, depth: usize) -> String {
        let variables: Vec<usize> =
            (0..self.scope.len()).filter(|&at| self.scope[at] == *ty).collect();
        let (other, below) = (self.any_type(1), depth.saturating_sub(1));
        let text = match self.choices.below(if depth == 0 { 3 } else { 23 }) {
            1..4 if !variables.is_empty() => return format!("x{}", self.choices.pick(&variables)),
            4 => format!(
                "if {} then {} else {}",
                self.expr(&Type::Bool, below),
                self.expr(ty, below),
                self.expr(ty, below)
            ),
            5 | 6 => {
                let function = self.expr(&Type::Arrow([other.clone(), ty.clone()].into()), below);
                let argument = self.expr(&other, below);
                format!("{function} {argument}")
            }
            7 => {
                let list = Type::List(other.clone().into());
                let (subject, empty, guard) =
                    (self.expr(&list, below), self.expr(ty, below), self.expr(&Type::Bool, 0));
                let ([head, tail], body) = self.under([&other, &list], ty, below);
                format!(
                    "match {subject} with _ :: {head} :: {tail} | {head} :: {tail} when {guard} -> {body} | _ -> {empty}"
                )
            }
            8 => {
                let (subject, otherwise) = (self.expr(&Type::Tree, below), self.expr(ty, 0));
                let ([n], body) = self.under([&Type::Int], ty, below);
                format!(
                    "match {subject} with Tip {n} | Node (Tip {n}, _, _) | Node (_, _, Tip {n}) \
                     -> {body} | _ -> {otherwise} | exception Stop _ -> {otherwise}"
                )
            }
            9 => {
                let (test, n, value) =
                    (self.expr(&Type::Bool, below), self.expr(&Type::Int, 0), self.expr(ty, below));
                let ([caught], handler) = self.under([&Type::Int], ty, below);
                format!(
                    "try if {test} then raise (Stop {n}) else {value} with Stop {caught} -> {handler}"
                )
            }
            10 => {
                let (first, ([old, i], next)) =
                    (self.expr(ty, below), self.under([ty, &Type::Int], ty, below));
                format!(
                    "let r = ref {first} in for {i} = 1 to 3 do let {old} = !r in r := {next} done; !r"
                )
            }
            11 => {
                let (n, kept) = (self.expr(&Type::Int, 0), self.expr(&other, below));
                let ([held, caught], handler) = self.under([&other, &Type::Int], ty, below);
                format!(
                    "let {held} = {kept} in match unwind 5 [] {n} with _ -> exit 9 | exception Stop {caught} -> {handler}"
                )
            }
            12 => {
                let (array, item) =
                    (self.expr(&Type::Array(ty.clone().into()), below), self.expr(ty, below));
                let change = self.choices.pick(&[
                    "a.(1) <- item",
                    "Array.fill a 0 1 item",
                    "Array.blit (twice item) 0 a 1 1",
                    "Array.blit a 0 a 1 1",
                ]);
                format!(
                    "let a = {array} and item = {item} in {change}; a.({})",
                    self.choices.below(2)
                )
            }
            13 => {
                let pair = self.expr(&Type::Pair([ty.clone(), ty.clone()].into()), below);
                format!("fst (swap {} {pair})", self.choices.below(4))
            }
            14 => self.through_module(ty, below),
            15 => self.through_labels(ty, below),
            16 => self.through_tags(ty, &other, below),
            17 => self.through_container(ty, below),
            _ => self.value(ty, depth),
        };
        format!("({text})")
    }

    fn operation(&mut self, operand: &Type, operators: &[&str], depth: usize) -> String {
        let (left, right) = (self.expr(operand, depth), self.expr(operand, depth));
        format!("{left} {} {right}", self.choices.pick(operators))
    }

    fn value(&mut self, ty: &Type, depth: usize) -> String {
        let below = depth.saturating_sub(1);
        match (ty, depth) {
            (Type::Int, 0) => {
                self.choices.pick(&["0", "1", "-7", "say 3", "say 12", "max_int"]).to_owned()
            }
            (Type::Float, 0) => self.choices.pick(FLOATS).to_owned(),
            (Type::String, 0) => self.choices.pick(STRINGS).to_owned(),
            (Type::Bool, 0) => self.choices.pick(&["true", "false"]).to_owned(),
            (Type::Tree, 0) => self.choices.pick(&["Leaf", "Tip 4"]).to_owned(),
            (Type::Int, 1) => {
                format!(
                    "({}) mod 1000",
                    self.operation(&Type::Int, &["+", "-", "*", "land", "lxor"], below)
                )
            }
            (Type::Int, 2) => {
                let x = self.expr(&Type::Float, depth);
                format!(
                    "let x = shown {x} in if abs_float x < 1e9 then truncate x else compare x 0."
                )
            }
            (Type::Int, _) => format!(
                "fold say ( - ) {} + {}",
                self.expr(&Type::Tree, below),
                self.expr(ty, below)
            ),
            (Type::Float, 2) => {
                let (point, x) = (self.expr(&Type::Point, below), self.expr(ty, below));
                format!("let p = {point} in p.across <- p.across *. {x}; p.across -. p.up")
            }
            (Type::Float, _) => self.operation(ty, &["+.", "-.", "*.", "/."], below),
            (Type::String, 1) => self.operation(ty, &["^"], below),
            (Type::String, 2) => format!(
                "Printf.sprintf \"%S %g %5s\" {} (unsigned_nan {}) {}",
                self.expr(ty, below),
                self.expr(&Type::Float, below),
                self.expr(ty, below)
            ),
            (Type::String, _) => format!(
                "let s = {} in print_string s; String.sub s (String.length s / 3) (String.length s / 2)",
                self.expr(ty, below)
            ),
            (Type::Point, _) => format!(
                "{{ across = {}; up = {} }}",
                self.expr(&Type::Float, below),
                self.expr(&Type::Float, below)
            ),
            (Type::Array(item), 0 | 1) => {
                let maker = self.choices.pick(&[
                    "twice",
                    "Array.make 3",
                    "(fun x -> Array.of_list [x; x])",
                ]);
                format!("{maker} {}", self.expr(item, below))
            }
            (Type::Array(item), 2) => {
                format!("[| {}; {} |]", self.expr(item, below), self.expr(item, below))
            }
            (Type::Array(_), _) => format!(
                "Array.append (Array.sub {} 1 {}) (Array.map (fun x -> x) {})",
                self.expr(ty, below),
                self.choices.below(2),
                self.expr(ty, below)
            ),
            (Type::Bool, 1 | 2) => {
                let floats = Type::Array(Type::Float.into());
                let compared =
                    [Type::Int, Type::Float, Type::Tree, Type::String, Type::Point, floats];
                let operand = &compared[self.choices.below(compared.len())];
                self.operation(operand, &["=", "<", ">=", "<>"], below)
            }
            (Type::Bool, _) => self.operation(ty, &["&&", "||"], below),
            (Type::Tree, _) => format!(
                "Node ({}, {}, {})",
                self.expr(ty, below),
                self.expr(&Type::Float, below),
                self.expr(ty, below)
            ),
            (Type::List(_), 0) => "[]".to_owned(),
            (Type::List(item), _) => {
                format!("{} :: {}", self.expr(item, below), self.expr(ty, below))
            }
            (Type::Pair(parts), _) => {
                format!("{}, {}", self.expr(&parts[0], below), self.expr(&parts[1], below))
            }
            (Type::Arrow(parts), _) => {
                let ([parameter], body) = self.under([&parts[0]], &parts[1], below);
                format!("fun {parameter} -> {body}")
            }
        }
    }
}
