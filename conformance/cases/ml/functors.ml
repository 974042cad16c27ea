(* oracle: OCaml 4.13.1, ocaml FILE *)
(* Each application has its own state and its own exceptions. *)
module Counter (Step : sig val by : int end) = struct
  exception Over of int
  let count = ref 0
  let () = Printf.printf "made for %d\n" Step.by
  let next () =
    count := !count + Step.by;
    if !count > 4 then raise (Over !count) else !count
end

module One = Counter (struct let by = 1 end)
module Three = Counter (struct let by = 3 end)

let () =
  try while true do Printf.printf "%d %d\n" (One.next ()) (Three.next ()) done with
  | One.Over n -> Printf.printf "one %d\n" n
  | Three.Over n -> Printf.printf "three %d\n" n

(* A parameter shows only what its signature has. *)
let extra = "outer"
module Opens (X : sig val shown : string end) = struct
  open X
  let both = shown ^ " " ^ extra
end
module Opened = Opens (struct let shown = "shown" let extra = "inner" end)
let () = print_endline Opened.both

(* A functor as an argument, and behind a signature. *)
module type NUMBER = sig type t val one : t val add : t -> t -> t val show : t -> string end
module Double : functor (N : NUMBER) -> NUMBER = functor (N : NUMBER) -> struct
  include N
  let one = add one one
end
module Twice (F : functor (N : NUMBER) -> NUMBER) (N : NUMBER) = F (F (N))
module Four = Twice (Double) (struct type t = float let one = 1. let add = ( +. ) let show = string_of_float end)
type pair = { first : Four.t; mutable second : Four.t }
let () =
  let items = Array.make 2 Four.one and pair = { first = Four.one; second = Four.one } in
  pair.second <- Four.add items.(1) pair.first;
  items.(0) <- pair.second;
  print_endline (Four.show items.(0));
  print_endline (string_of_bool (items.(0) > items.(1)))

(* A module within a function sees that call's arguments. *)
let sorted order items =
  let module Items = Set.Make (struct type t = int let compare = order end) in
  Items.(elements (of_list items))
let () = List.iter print_int (sorted compare [2; 3; 1] @ sorted (Fun.flip compare) [2; 3; 1])

(* A functor that is an argument keeps the equalities of its result. *)
module Sets (Item : Set.S) (Order : functor (S : Set.S) -> Set.OrderedType) = Set.Make (Order (Item))
module Ints = Set.Make (Int)
module Families = Sets (Ints) (functor (S : Set.S) -> S)
let () = print_int (Families.cardinal (Families.of_list [Ints.empty; Ints.singleton 1; Ints.empty]))
