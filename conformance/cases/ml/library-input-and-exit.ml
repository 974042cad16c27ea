(* exit: 7 *)
(* stderr: to the other stream *)
(* oracle: OCaml 4.13.1, ocaml FILE *)
let () =
  (try print_string (read_line ()) with End_of_file -> print_endline "no line");
  (try print_int (read_int ()) with End_of_file -> print_endline "no number");
  prerr_endline "to the other stream";
  print_string "unfinished";
  exit 7
