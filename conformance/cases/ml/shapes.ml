(* oracle: OCaml 4.13.1, ocaml FILE *)
type t = { side : int }

let square side = { side }
let area { side } = side * side
let () = print_endline "shapes is ready"
