(* oracle: OCaml 4.13.1, ocaml FILE *)
(* Text takes a precision for a missing width. A number ignores the sign of one. *)
let () =
  Printf.printf "[%.5s][%.-5s][%-.5S][%.6b][%7.-3s][%8.-5d]\n" "ab" "ab" "ab" true "ab" 3;
  Printf.fprintf stdout "[%.5s][%.-5s][%-.5S][%.6b][%7.-3s][%8.-5d]\n" "ab" "ab" "ab" true "ab" 3;
  Printf.printf "[%.*s][%.*s][%*.*s][%.*d][%.*f]\n" 4 "ab" (-4) "ab" 3 "ab" (-4) 3 (-2) 1.5
