(* oracle: OCaml 4.13.1, ocaml FILE *)
let () =
  Scanf.scanf "%d\n" (Printf.printf "%d\n");
  for _ = 1 to 2 do Scanf.scanf " %s %i %f" (Printf.printf "%s %d %g\n") done;
  Scanf.scanf " %S %C %B" (Printf.printf "%S %C %B\n");
  Scanf.scanf " %[a-z]=%s@;%_c%n%s%!" (Printf.printf "%s|%s|%d|%s\n")

let attempt text format =
  try Scanf.sscanf text format (fun _ -> print_endline "read") with
  | Scanf.Scan_failure why | Failure why -> print_endline why
  | End_of_file -> print_endline "the end"

let () =
  attempt "x" "%d";
  attempt "" "%d";
  attempt "1,2" "%d;";
  attempt "1 2" "%d%!";
  attempt "99999999999999999999" "%d";
  Scanf.sscanf "12345 ff" "%2d%Ld %lx" (Printf.printf "%d %Ld %ld\n");
  Scanf.sscanf "(4)" "(%r)" (fun source -> Scanf.bscanf source "%d" succ) print_int
