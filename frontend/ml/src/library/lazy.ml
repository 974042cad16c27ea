(* Values that are computed once, when they are first needed. *)

type 'a t = 'a lazy_t

exception Undefined = Machine.Undefined

(* Field 0 of the cell is 0 once the value is known, and field 1 then has it. *)
let is_val (cell : 'a t) : bool = Machine.field cell 0 = 0

let force (cell : 'a t) : 'a =
  if Machine.field cell 0 = 0 then Machine.field cell 1
  else Machine.evaluate cell

let force_val = force

let from_val (value : 'a) : 'a t = lazy value

let from_fun (compute : unit -> 'a) : 'a t = lazy (compute ())

let map (f : 'a -> 'b) (cell : 'a t) : 'b t = lazy (f (force cell))

(* Applies [f] at once if the value is known already. *)
let map_val (f : 'a -> 'b) (cell : 'a t) : 'b t =
  if is_val cell then from_val (f (force cell)) else map f cell

let lazy_from_fun = from_fun

let lazy_from_val = from_val

let lazy_is_val = is_val
