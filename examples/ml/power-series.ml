(* The exponential is the series that is its own integral, starting from 1. *)
type series = { coefficient : float; rest : series Lazy.t }

let rec integral n s = { coefficient = s.coefficient /. float n; rest = lazy (integral (n + 1) (Lazy.force s.rest)) }
let rec exponential = { coefficient = 1.; rest = lazy (integral 1 exponential) }
let rec at x terms s = if terms = 0 then 0. else s.coefficient +. x *. at x (terms - 1) (Lazy.force s.rest)

let () = Printf.printf "%.10f\n" (at 1. 20 exponential)
