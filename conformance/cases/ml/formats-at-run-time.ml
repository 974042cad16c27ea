(* oracle: OCaml 4.13.1, ocaml FILE *)
let show format = Printf.ksprintf (Printf.printf "[%s]\n") format

let () =
  show "%3c|%4C|%04s|%05b|%.2s|%-6S|" 'a' '\n' "ab" true "long" "q";
  show "%#d|%#o|%#X|%+x|%08.3d|% d|%-4d|%u|%#010x" 1234567 8 255 255 7 7 7 (-1) 255;
  show "%ld|%lx|%lu|%Ld|%Lx|%Lu|%Lo" (-1l) (-1l) (-1l) Int64.min_int (-2L) (-1L) 8L;
  show "%F|%F|%.3F|%#F|%E|%G|%08.2f|%+.1e" 1. 1e20 3.14159 1.5 1234.5 1e-7 (-1.5) 2.;
  show "%h|%.1h|%.0h|%H|%h|%h" 1.5 1.03125 1.5 255. 0. 5e-324;
  show "%f|%f|%F|%f" nan (-.nan) neg_infinity infinity;
  show "%*d|%*d|%.*f|%%|%@|%," 4 1 (-4) 2 1 0.25;
  show ("%s and " ^^ "%a") "one" (fun () -> string_of_int) 2

(* Nothing is printed until the last argument has come. *)
let partial = Printf.fprintf stdout "%s %s\n" "first"
let () = print_endline "before"; partial "second"; partial "third"

let () =
  List.iter
    (fun text -> print_endline (Option.fold ~none:"none" ~some:string_of_float (float_of_string_opt text)))
    [" 1.5"; "1.5 "; "0x1.8p1"; "-0x.8"; "1_0.2_5"; "0b11"; "-nan"; ""; "0x"];
  List.iter
    (fun text -> print_endline (Option.fold ~none:"none" ~some:string_of_int (int_of_string_opt text)))
    ["0u17"; "0u9223372036854775807"; "0u9223372036854775808"; "0x7fffffffffffffff"; "0x8000000000000000";
     "4611686018427387904"; "-4611686018427387904"; "-4611686018427387905"; "_1"; "+0o17"]
