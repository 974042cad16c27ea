(* cmd: check {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, ocamlc -i *)
let f ?(a = 1) ~b c = a + b + c
let g = f ~b:2
let g2 = f 3
let g3 = List.map (f ~b:1) [1]
let app h = h ~x:1 ~y:2
let opt ?x () = match x with None -> 0 | Some y -> y
let v = function `A -> 1 | `B x -> x
let w = function `A -> 1 | _ -> 2
let l = [`A; `B 2]
let idv = function `A as x -> x | `B -> `C
let same x = match x with `A -> x | _ -> x
type color = [`R | `G]
type more = [color | `B of int]
let c (x : color) = (x :> more)
let d = function #color -> 1 | `B n -> n
let rec len = function `Nil -> 0 | `Cons (_, r) -> 1 + len r
type 'a tr = [`Leaf | `Node of 'a tr * 'a]
let rec size : 'a tr -> int = function `Leaf -> 0 | `Node (t, _) -> 1 + size t
let e (x : [< color]) = x
let tup = function (`A, _) -> 1 | (`B, `C) -> 2
