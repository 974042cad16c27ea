(* Truth values. *)

type t = bool =
  | false
  | true

external not : bool -> bool = "%not"

external ( && ) : bool -> bool -> bool = "%and_then"

external ( || ) : bool -> bool -> bool = "%or_else"

let equal (a : bool) (b : bool) : bool = a = b

let compare (a : bool) (b : bool) : int = compare a b

let to_int (truth : bool) : int = if truth then 1 else 0

let to_float (truth : bool) : float = if truth then 1. else 0.

let to_string = Stdlib.string_of_bool

let seeded_hash (seed : int) (truth : bool) : int = Hash.seeded seed truth

let hash (truth : bool) : int = seeded_hash 0 truth
