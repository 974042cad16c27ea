(* Values that are computed once, when they are first needed. *)

type 'a t = 'a lazy_t

(* Field 0 of the cell is 0 once the value is known, and field 1 then has it. *)
let force (cell : 'a t) : 'a =
  if Machine.field cell 0 = 0 then Machine.field cell 1
  else Machine.evaluate cell

let from_val (value : 'a) : 'a t = lazy value
