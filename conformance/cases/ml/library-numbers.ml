(* cmd: run --echo {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, toplevel *)
let outcome f = try Ok (f ()) with e -> Error e;;
let wide = [0L; 1L; -1L; 7L; -4294967296L; 0xFFFFFFFFL; 0x123456789ABCDEFL; Int64.max_int; Int64.min_int];;
let digest values = List.fold_left (fun total n -> Hashtbl.hash (total, Int64.to_string n)) 0 values;;
let table f = digest (List.concat_map (fun a -> List.map (fun b -> try f a b with Division_by_zero -> 99L) wide) wide);;
List.map table Int64.[add; sub; mul; div; rem; unsigned_div; unsigned_rem; logand; logor; logxor; min; max; (fun a b -> of_int (unsigned_compare a b))];;
List.map (fun f -> digest (List.concat_map (fun a -> List.init 64 (f a)) wide)) Int64.[shift_left; shift_right; shift_right_logical];;
List.map (fun f -> table (fun a b -> Int64.(of_int32 (f (to_int32 a) (to_int32 b))))) Int32.[add; sub; mul; div; rem; unsigned_div; unsigned_rem; logxor; min; (fun a b -> of_int (unsigned_compare a b)); (fun a b -> shift_right_logical a (to_int b land 31)); (fun a b -> shift_left a (to_int b land 31))];;
List.map Int64.to_float wide, List.map Int64.to_int wide, List.map Int64.unsigned_to_int wide;;
List.map Int64.of_float [-2.5; 5e18; -9e18], Int32.of_float (-7.9), Int32.(abs min_int, succ max_int, lognot 0l, unsigned_to_int (-1l));;
List.map (fun s -> Int32.of_string_opt s, Int64.of_string_opt s) [""; "-"; "0x"; "1_0"; "_1"; "+5"; "2147483648"; "-2147483648"; "0xFFFFFFFF"; "0x100000000"; "0u4294967295"; "-0b11"; "0o8"; "9223372036854775808"; "-9223372036854775808"; "0xFFFFFFFFFFFFFFFF"; "0u18446744073709551616"];;
outcome (fun () -> Int32.of_string "x"), outcome (fun () -> Int64.of_string "x"), Int32.format "%08x" (-2l), Int64.format "%d" 5L;;
let floats = [0.; -0.; 0.1; -2.5; 1e-40; 1e-46; 5e-324; 3.4028235677973366e38; 16777217.; max_float; infinity];;
List.map Int32.bits_of_float floats, List.map (fun x -> Int32.(float_of_bits (bits_of_float x))) floats, Int64.(bits_of_float 0.1, float_of_bits 1L);;
List.map frexp floats, List.map modf floats, List.map classify_float (nan :: floats);;
[ldexp 1. 1023; ldexp 1. 1024; ldexp 1.5 (-1074); ldexp 5e-324 2000; ldexp 1. (-9999); copysign 2. (-0.); hypot 3. 4.; tanh 0.; expm1 0.; ~+. 1.];;
Float.(List.map round [0.5; -0.5; 0.49999999999999994; -0.2; 2.5; 1e300], List.map succ [0.; -5e-324; 1.; max_float; neg_infinity], pred 1., trunc (-0.7));;
Float.([min 0. (-0.); max (-0.) 0.; min nan 1.; max 1. nan; min_num nan 1.; max_num 1. nan; fma 2. 3. 4.; cbrt 8.; log2 8.; exp2 3.; pi], min_max 2. 1., compare nan nan, equal nan nan, is_integer infinity, sign_bit (-0.));;
Int.(abs (-3), shift_left 1 4, compare 1 2, to_string max_int, rem (-7) 2, outcome (fun () -> div 1 0)), Bool.(to_int true, compare true false, to_string false), Unit.to_string ();;
(true & false) or true, ~+ 3, bool_of_string_opt "True", valid_float_lexem "12";;
Random.init 7; let first = List.init 20 (fun _ -> Random.int 1000) in Random.init 7; first = List.init 20 (fun _ -> Random.int 1000), List.length (List.sort_uniq compare first) > 10;;
List.sort_uniq compare (List.init 300 (fun _ -> Random.int 5)), List.sort_uniq compare (List.init 300 (fun _ -> Random.int64 3L)), List.sort_uniq compare (List.init 99 (fun _ -> Random.bool ()));;
List.for_all (fun x -> x >= 0. && x <= 2.) (List.init 300 (fun _ -> Random.float 2.)), (let saved = Random.get_state () in Random.bits () = Random.State.bits saved);;
List.map outcome [(fun () -> Random.int 0); (fun () -> Random.int (1 lsl 30)); (fun () -> Random.full_int 0); (fun () -> Int32.to_int (Random.int32 0l)); (fun () -> Random.State.(int (make [|1|]) 1))];;
