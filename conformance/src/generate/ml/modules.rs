//! Values that pass through structures, signatures and functors. A type that is hidden there may be `float`, whose
//! arrays and records are laid out differently.

use super::{Program, Type};

pub(super) const PRELUDE: &str = "\
module type ITEM = sig type t val item : t end
module type CELL = sig type item type t exception Full of item val make : item -> t val set : t -> item -> unit val get : t -> item end
module Cell (X : ITEM) : CELL with type item = X.t = struct
  type item = X.t
  type t = { mutable now : item; before : item }
  exception Full of item
  let history = [| X.item; X.item |]
  let make now = { now; before = history.(say 1) }
  let set cell item = history.(1) <- cell.now; cell.now <- item
  let get cell = if say 0 = 0 then cell.now else cell.before
end
";

impl Program<'_> {
    /// Phrases that give `name` this value.
    pub(super) fn definition(&mut self, name: &str, ty: &Type, value: &str) -> String {
        let module = name.to_uppercase();
        let structure = format!("struct type t = {ty} let item : t = {value} end");
        match self.choices.below(8) {
            0 => format!("module {module} = struct let {name} = {value} end\nopen {module}"),
            1 => format!("include struct let {name} = {value} end"),
            2 => format!(
                "module {module} : ITEM with type t = {ty} = {structure}\nlet {name} = {module}.item"
            ),
            3 => format!(
                "module {module} = {structure}\nmodule C{module} = Cell ({module})\nlet {name} = C{module}.(get (make {module}.item))"
            ),
            _ => format!("let {name} = {value}"),
        }
    }

    pub(super) fn through_module(&mut self, ty: &Type, depth: usize) -> String {
        let (first, second) = (self.expr(ty, depth), self.expr(ty, 0));
        let cell = format!("let module C = Cell (struct type t = {ty} let item = {first} end) in");
        match self.choices.below(4) {
            0 => format!("{cell} let c = C.make {second} in C.set c (C.get c); C.get c"),
            1 => format!("{cell} try raise (C.Full {second}) with C.Full item -> item"),
            2 => format!(
                "let module H : sig type t val both : t array val reveal : t -> {ty} end = \
                 struct type t = {ty} let both = [| {first}; {second} |] let reveal x = x end in \
                 H.both.(0) <- H.both.({}); H.reveal H.both.(0)",
                self.choices.below(2)
            ),
            _ => format!(
                "let escape (type a) (x : a) y = let exception Found of a in \
                 try if say 2 = 2 then raise (Found [| x; y |].(1)) else x with Found z -> z in escape {first} {second}"
            ),
        }
    }
}
