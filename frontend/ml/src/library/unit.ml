(* The type that has only one value. *)

type t = unit =
  | ()

let equal (() : t) (() : t) : bool = true

let compare (() : t) (() : t) : int = 0

let to_string (() : t) : string = "()"
