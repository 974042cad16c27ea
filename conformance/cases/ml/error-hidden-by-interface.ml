(* exit: 1 *)
(* stderr: unbound record field side *)
(* oracle: OCaml 4.13.1, which rejects it *)
let side = (Shapes.square 3).side
