(* exit: 1 *)
(* stderr: cycle of files *)
(* oracle: OCaml 4.13.1, which rejects it *)
#use "error-use-of-itself.ml"
