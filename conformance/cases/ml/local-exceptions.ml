(* oracle: OCaml 4.13.1, ocaml FILE *)
(* Each run of a declaration makes an exception of its own. *)
let rec nest depth escape =
  let exception Here of int in
  try if depth = 0 then escape () else nest (depth - 1) (if depth = 2 then fun () -> raise (Here depth) else escape)
  with Here n -> Printf.printf "raised for %d, caught at %d\n" n depth

let () = nest 4 ignore

let make () =
  let exception Mine in
  (Mine, function Mine -> "mine" | _ -> "another")

let () =
  let first, test = make () and second, _ = make () in
  print_endline (test first ^ " " ^ test second)

exception Missing = Not_found
let () = try List.assoc 1 [] with Missing -> print_endline "the same exception"
