//! Well-typed ML programs, built from the type downward. Their only recursion is on lists and trees,
//! so they end, and their effects show the order of evaluation.

use super::Sample;
use crate::choices::Choices;

const PRELUDE: &str = "\
type tree = Leaf | Tip of int | Node of tree * float * tree
exception Stop of int
let say n = print_int n; print_char ' '; n
let rec fold leaf node = function Leaf -> leaf 0 | Tip n -> leaf n | Node (l, _, r) -> node (fold leaf node l) (fold leaf node r)
";

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Float,
    Bool,
    Tree,
    List(Box<Type>),
    Pair(Box<[Type; 2]>),
    Arrow(Box<[Type; 2]>),
}

pub(super) fn ml(choices: &mut Choices) -> Sample {
    let (mut program, mut text) = (Program { choices, scope: Vec::new() }, PRELUDE.to_owned());
    for _ in 0..=program.choices.below(5) {
        let ty = program.any_type(2);
        let (value, name) = (program.expr(&ty, 4), format!("x{}", program.scope.len()));
        program.scope.push(ty);
        let shown = program.expr(&Type::Int, 3);
        text += &format!(
            "let {name} = {value}\nlet () = print_endline (try string_of_int {shown} with Stop _ -> \"stop\")\n"
        );
    }
    Sample { text, arguments: Vec::new() }
}

struct Program<'c> {
    choices: &'c mut Choices,
    /// The type of `x0`, `x1` and so on.
    scope: Vec<Type>,
}

impl Program<'_> {
    fn any_type(&mut self, depth: usize) -> Type {
        match self.choices.below(if depth == 0 { 4 } else { 8 }) {
            kind @ ..4 => [Type::Int, Type::Float, Type::Bool, Type::Tree][kind].clone(),
            4 => Type::List(self.any_type(depth - 1).into()),
            5 => Type::Pair([self.any_type(depth - 1), self.any_type(depth - 1)].into()),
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
        let text = match self.choices.below(if depth == 0 { 3 } else { 14 }) {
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
            _ => self.value(ty, depth),
        };
        format!("({text})")
    }

    fn value(&mut self, ty: &Type, depth: usize) -> String {
        let below = depth.saturating_sub(1);
        let mut operation = |operand: &Type, operators: &[&str]| {
            format!(
                "{} {} {}",
                self.expr(operand, below),
                self.choices.pick(operators),
                self.expr(operand, below)
            )
        };
        match (ty, depth) {
            (Type::Int, 0) => {
                self.choices.pick(&["0", "1", "-7", "say 3", "say 12", "max_int"]).to_owned()
            }
            (Type::Float, 0) => self.choices.pick(&["0.5", "-2.25", "3."]).to_owned(),
            (Type::Bool, 0) => self.choices.pick(&["true", "false"]).to_owned(),
            (Type::Tree, 0) => self.choices.pick(&["Leaf", "Tip 4"]).to_owned(),
            (Type::Int, 1) => {
                format!("({}) mod 1000", operation(&Type::Int, &["+", "-", "*", "land", "lxor"]))
            }
            (Type::Int, 2) => {
                format!("truncate (mod_float ({}) 1e6)", operation(&Type::Float, &["+.", "-."]))
            }
            (Type::Int, _) => format!(
                "fold say ( - ) {} + {}",
                self.expr(&Type::Tree, below),
                self.expr(ty, below)
            ),
            (Type::Float, _) => operation(ty, &["+.", "-."]),
            (Type::Bool, 1) => operation(&Type::Int, &["=", "<", ">="]),
            (Type::Bool, 2) => operation(&Type::Tree, &["=", "<", ">=", "<>"]),
            (Type::Bool, _) => operation(ty, &["&&", "||"]),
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
