(* oracle: OCaml 4.13.1, ocamlc shapes.mli shapes.ml FILE *)
let () = print_endline "the program starts"
let () = print_int (Shapes.area (Shapes.square 3))
