//! Labelled and optional arguments in any order, and polymorphic variants.

use super::{Program, Type};

pub(super) const PRELUDE: &str = "\
let choose ?(bias = say 5) ~left ~right n = if (n + bias) land 1 = 0 then left else right
";

impl Program<'_> {
    /// Where a parameter is left for later, the arguments are evaluated first: OCaml's compilers differ on when
    /// that would be.
    pub(super) fn through_labels(&mut self, ty: &Type, depth: usize) -> String {
        let (left, right, n) = (self.expr(ty, depth), self.expr(ty, 0), self.expr(&Type::Int, 0));
        let bias = self.choices.pick(&["", "~bias:1", "?bias:None", "?bias:(Some 2)"]);
        // OCaml drops an optional parameter from an argument only if it knows all of the result's type.
        let named = format!("let left : {ty} = {left} and right = {right} and n = {n} in");
        match self.choices.below(5) {
            0 => format!("choose {bias} ~left:{left} ~right:{right} {n}"),
            1 => format!("choose ~right:{right} {bias} {n} ~left:{left}"),
            2 => format!("{named} let later = choose ~right in later {bias} ~left n"),
            3 => format!("{named} let later = choose n {bias} ~left in later ~right"),
            _ => format!("{named} List.hd (List.map (choose ~left ~right) [n])"),
        }
    }

    pub(super) fn through_tags(&mut self, ty: &Type, other: &Type, depth: usize) -> String {
        let (test, item, empty) =
            (self.expr(&Type::Bool, depth), self.expr(other, depth), self.expr(ty, 0));
        let otherwise = self.choices.pick(&["`Empty", "`Count 3", "`Zero"]);
        let ([name], body) = self.under([other], ty, depth);
        format!(
            "match if {test} then `Item {item} else {otherwise} with `Item {name} -> {body} | `Empty | `Zero | `Count _ -> {empty}"
        )
    }
}
