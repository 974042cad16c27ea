(* oracle: OCaml 4.13.1, ocaml FILE *)
let floats =
  [0.; -0.; 1.; 10.; 100000.; 999999.5; 1e6; 0.5; -0.0001; 0.00009999999;
   0.00001234; 123.456; -1250.; 1e15; 1e100; 1.5e-100; 5e-324; max_float]

let () =
  List.iter
    (fun x ->
       Printf.printf "%g %.1g %.3g %.17g %e %.0e %+010.2g %s\n" x x x x x x x
         (string_of_float x))
    floats;
  List.iter
    (fun n -> Printf.printf "%x %X %o %06d %-4d|\n" n n n n n)
    [0; 9; 255; -1; min_int];
  Printf.printf "%S\n" "a\"b\\c\n\t\000\031\127\200'";
  List.iter
    (fun text ->
       match int_of_string_opt text with
       | Some n -> Printf.printf "%d " n
       | None -> print_string "none ")
    [""; "-"; "+7"; "1_0"; "_1"; "0xfF"; "0b2"; "1a"; "4611686018427387903";
     "4611686018427387904"; "-4611686018427387904"; "-4611686018427387905";
     "46116860184273879030"; "0x7fffffffffffffff"];
  Printf.printf "%b\n" (float_of_string_opt "-nan" <> None)
