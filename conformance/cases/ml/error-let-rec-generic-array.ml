(* exit: 1 *)
(* stderr: not allowed as right-hand side *)
(* oracle: OCaml 4.13.1, ocamlc rejects it *)
let single x =
  let rec items = [| item |] and item = x in
  items
