(* oracle: OCaml 4.13.1, ocaml FILE *)
let () =
  List.iter
    (fun x -> Printf.printf "%s %g %.5g %.11g %.15g %.17g %+.1f\n" (string_of_float x) x x x x x x)
    [0.; -0.; 0.001; -0.001; 0.0005; 0.1; 0.1 +. 0.2; 2.75; -2.05; 100.; 999.999; 999.9995; 1000.001;
     999999999.999; 1e9; infinity; neg_infinity]
