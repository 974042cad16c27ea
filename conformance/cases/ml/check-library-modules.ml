(* cmd: check {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, ocamlc -i *)
module Letters = struct include Char end
module Keys = Map.Make (Char)
