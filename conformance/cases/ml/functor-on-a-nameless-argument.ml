(* cmd: run --echo {} *)
(* oracle: OCaml 4.13.1, the toplevel *)
module Make (X : sig end) : sig type t end = struct type t = int end
module Again (X : sig end) : sig type t = Make(X).t end = Make (X)
module M = Again (struct end)
module Shapes = struct type t = Dot of { size : int } exception Odd of { size : int } end;;
(Shapes.Dot { size = 2 }, Shapes.Odd { size = 3 });;
