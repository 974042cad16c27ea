(* cmd: run --echo {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, toplevel *)
let outcome f = try Ok (f ()) with e -> Error e;;
type shape = Dot | Line | Circle of float | Box of int * int;;
type point = { x : float; y : float } and tree = Leaf | Fork of tree * tree;;
let h = Hashtbl.hash;;
List.map h [0; 1; -1; 1 lsl 31; -1 lsl 31; 1 lsl 40; max_int; min_int], h 'a', h true, h ();;
List.map h [""; "a"; "ab"; "abc"; "abcd"; "abcde\255"; String.make 300 'x'], h (Bytes.of_string "a"), List.map h [0.; -0.; 1.5; nan; infinity];;
h (1, 2), h (fun () -> ()) >= 0, h (1, 2, "x"), h (Array.make 10 1), h (Array.make 11 1), h ("a", 2), h (1, 2, 3), h ((1, 2), (3., "x")), h (Some 1), h (Ok 1), h (Error 1), h (ref 1), h `A, h (`B 1);;
List.map h [Dot; Line; Circle 1.; Box (1, 2)], h { x = 1.; y = 2. }, h (Fork (Leaf, Fork (Leaf, Leaf)));;
List.map (fun n -> h (List.init n succ)) [0; 1; 9; 10; 11; 200], List.map (fun n -> h (Array.init n succ)) [0; 1; 2; 300], h (Array.init 20 float), h (List.init 200 (fun _ -> [[[]]]));;
Hashtbl.(seeded_hash 5 "a", seeded_hash (-1) (1, 2), hash_param 2 100 [1; 2; 3], hash_param 100 3 [1; 2; 3], seeded_hash_param 100 1000 7 (List.init 500 succ));;
let bindings table = Hashtbl.fold (fun key value rest -> (key, value) :: rest) table [];;
let table = Hashtbl.create 1;;
for i = 1 to 70 do Hashtbl.add table (i mod 50) i done; bindings table;;
Hashtbl.(remove table 3; remove table 99; replace table 4 0; replace table 99 0; find table 3, find_all table 4, find_opt table 77, mem table 99, length table, outcome (fun () -> find table 77));;
Hashtbl.stats table;;
let kept = Hashtbl.copy table;;
Hashtbl.filter_map_inplace (fun key value -> if key mod 7 = 0 then Some (-value) else None) table; List.of_seq (Hashtbl.to_seq table), Hashtbl.length table, Hashtbl.length kept;;
Hashtbl.(clear kept; reset table; (stats kept).num_buckets, (stats table).num_buckets, length kept, (stats (create 100)).num_buckets);;
let words = Hashtbl.of_seq (List.to_seq ["one", 1; "two", 2; "three", 3; "one", 4]) in bindings words, bindings (Hashtbl.rebuild words), List.of_seq (Hashtbl.to_seq_keys words);;
let module T = Hashtbl.Make (struct type t = string let equal a b = String.lowercase_ascii a = String.lowercase_ascii b let hash = String.length end) in
let t = T.create 4 in
T.add t "ab" 1; T.add t "cd" 2; T.add t "x" 3; T.replace t "AB" 4; T.remove t "X"; T.find t "Cd", List.of_seq (T.to_seq t);;
let open MoreLabels in
let t = Hashtbl.create 1 in
Hashtbl.add t ~key:1 ~data:2; Hashtbl.fold t ~init:0 ~f:(fun ~key ~data total -> key + data + total);;
