(* exit: 1 *)
(* stderr: cannot find the file absent.ml *)
(* oracle: OCaml 4.13.1, which rejects it *)
#use "absent.ml"
