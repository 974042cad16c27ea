(* cmd: run --echo {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, toplevel *)
let outcome f = try Ok (f ()) with e -> Error e;;
[7 + 2; 7 - 9; 7 * 3; -7 / 2; -7 mod 2; 6 land 3; 6 lor 3; 6 lxor 3; 1 lsl 62; -1 lsr 1; -8 asr 1; ~- 3];;
[abs (-3); succ max_int; pred min_int; lnot 5; compare "b" "a"; min 1 2; max 1 2; fst (1, 2); snd (1, 2); min_int / -1];;
[1. +. 2.; 1. -. 2.; 1.5 *. 2.; 1. /. 3.; 2. ** 10.; ~-. 1.; float 2; float_of_int 3; sqrt 2.; exp 1.; log 2.; log10 1000.];;
[sin 1.; cos 1.; tan 1.; asin 1.; acos 0.5; atan 1.; atan2 1. 2.; floor (-1.5); ceil 1.2; abs_float (-2.); mod_float 7. 2.5];;
[infinity; neg_infinity; nan; epsilon_float; max_float; min_float; -0.; 1e100; 0.1 +. 0.2];;
[[1] = [1]; "a" <> "a"; (1, 2.) < (1, 3.); [|1|] > [||]; None <= Some 0; nan >= nan; [nan] = [nan]; 1 == 1; ref 1 != ref 1; true && not true; false || true];;
("a" ^ "b", [1] @ [2], 3 |> succ, succ @@ 4, ignore 1, (let r = ref 1 in incr r; incr r; decr r; r := !r * 5; !r));;
(int_of_float 2.9, truncate (-2.9), int_of_char 'a', char_of_int 66, string_of_int (-5), string_of_bool true, bool_of_string "false");;
List.map string_of_float [1.; 0.1; 1e20; 1e-5; 123456789012345.; infinity];;
List.map int_of_string_opt ["12"; "-0x1F"; "0b101"; "0o17"; "1_000"; "+4"; ""; "-"; "1a"; "4611686018427387904"; "-4611686018427387904"; "0x7fffffffffffffff"];;
List.map float_of_string_opt ["1.5"; "1e3"; "-.5"; "1_0."; "x"; ""; "inf"];;
List.map outcome [(fun () -> int_of_string "x"); (fun () -> 1 / 0); (fun () -> 1 mod 0); (fun () -> failwith "a"); (fun () -> invalid_arg "b"); (fun () -> raise Exit); (fun () -> compare succ pred); (fun () -> int_of_string "7")];;
(outcome (fun () -> float_of_string "x"), outcome (fun () -> bool_of_string ""), outcome (fun () -> char_of_int 256));;
print_int 1; print_float 2.; print_char 'c'; print_string "s"; print_endline "e"; print_newline (); prerr_endline "";;
(Char.code 'a', Char.chr 98, Char.uppercase_ascii 'a', Char.lowercase_ascii 'Z', outcome (fun () -> Char.chr (-1)));;
let z = lazy (print_endline "once"; failwith "no");;
(outcome (fun () -> Lazy.force z + 1), outcome (fun () -> Lazy.force z + 1), Lazy.force (Lazy.from_val 3));;
Printf.printf "%5d|%-5d|%05d|%+i|%x|%X|%o|%8.3f|%e|%g|%g|%S|%c|%b|%-4s|%%%!\n" 1 2 (-3) 4 255 255 8 3.14159 1234.5 0.0001 1e10 "a\n" 'c' true "x"; Printf.eprintf "";;
List.map (Printf.sprintf "%s=%d" "n") [1; 2];;
if false then exit 1 else ();;
