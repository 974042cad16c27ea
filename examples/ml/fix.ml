(* Recursion as a fixed point, first with let rec, then through a recursive type. *)
let rec fix f x = f (fix f) x

type 'a self = Self of ('a self -> 'a)
let y f = let half (Self g as self) x = f (g self) x in half (Self half)

let factorial again n = if n = 0 then 1 else n * again (n - 1)
let () = Printf.printf "%d %d\n" (fix factorial 5) (y factorial 10)
