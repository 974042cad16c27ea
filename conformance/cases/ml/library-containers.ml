(* cmd: run --echo {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, toplevel *)
let outcome f = try Ok (f ()) with e -> Error e;;
let l = [3; 1; 2] and a = [|3; 1; 2|] and odd n = n mod 2 = 1;;
List.(compare_lengths l [], compare_length_with l 3, compare_length_with [] (-1), filteri (fun i _ -> i > 0) l, find_map (fun n -> if odd n then None else Some (-n)) l, fold_left_map (fun s n -> s + n, s) 0 l);;
List.(partition_map (fun n -> if odd n then Either.Left n else Either.Right (-n)) l, merge Int.compare [1; 4] [2; 3], equal ( = ) l l, compare Int.compare l [3; 2], rev_map2 ( + ) l l, assq 1 [1, 2], remove_assq 1 [0, 0; 1, 2], memq 2 l);;
List.map outcome List.[(fun () -> exists2 ( = ) [1] []); (fun () -> rev_map2 ( = ) l [] = []); (fun () -> fold_right2 (fun _ _ b -> b) l [] true); (fun () -> assq 1 [])];;
Array.(concat [[||]; a; [|9|]], concat [[|1.5|]; [|2.|]], map2 ( + ) a a, split (combine a [|'a'; 'b'; 'c'|]), fold_left_map (fun s n -> s + n, float s) 0 a, find_opt odd a, of_seq (to_seqi a), length (create_float 2));;
List.map outcome Array.[(fun () -> iter2 (fun _ _ -> ()) a [||]); (fun () -> ignore (map2 ( + ) a [||])); (fun () -> ignore (for_all2 ( = ) a [||])); (fun () -> ignore (exists2 ( = ) a [||])); (fun () -> ignore (combine a [||]))];;
List.for_all (fun n ->
    let pairs = Array.init n (fun i -> i * 37 mod 11, i) and floats = Array.init n (fun i -> sin (float i)) in
    let expected = List.sort compare (Array.to_list pairs), List.sort compare (Array.to_list floats) in
    Array.stable_sort (fun (a, _) (b, _) -> a - b) pairs; Array.sort compare floats;
    (Array.to_list pairs, Array.to_list floats) = expected) (List.init 70 Fun.id);;
let q = Queue.of_seq (List.to_seq l) and s = Stack.of_seq (List.to_seq l);;
let other = Queue.copy q in Queue.transfer other q; Queue.add 7 q; let first = Queue.pop q in first, Queue.is_empty other, Queue.length q, List.of_seq (Queue.to_seq q), Queue.peek_opt other;;
Queue.(clear q; add 1 q; ignore (take q); add 2 q; fold ( + ) 0 q);;
let copy = Stack.copy s in let top = Stack.pop s in top, Stack.top_opt s, Stack.length copy, Stack.fold (fun l n -> n :: l) [] copy;;
List.map (fun f -> try f () with e -> Printexc.to_string e) [(fun () -> Queue.pop (Queue.create ())); (fun () -> Stack.top (Stack.create ())); (fun () -> raise Exit); (fun () -> let rec x = lazy (Lazy.force x) in Lazy.force x); (fun () -> Fun.protect ~finally:(fun () -> raise Not_found) (fun () -> ""))];;
exception Mixed of int * string * float * bool * int list;;
exception Pair of (int * int);;
exception Two of int * int;;
exception Real of float;;
List.map Printexc.to_string [Mixed (-1, "a\"\n", 1., true, [1]); Pair (1, 2); Two (1, 2); Real 0.5; Failure "x"; Match_failure ("f", 1, 2); Assert_failure ("f", 1, 2); Stack_overflow; Division_by_zero];;
Printexc.register_printer (function Two (a, _) -> Some (string_of_int a) | _ -> None); Printexc.(to_string (Two (5, 6)), to_string_default (Two (5, 6)));;
List.of_seq Seq.(flat_map (fun n -> cons n (return 0)) (filter odd (append (unfold (fun n -> if n > 3 then None else Some (n, n + 1)) 0) (concat (return (return 9))))));;
Option.(value None ~default:1, bind (Some 1) some, join (Some None), fold ~none:0 ~some:succ (Some 1), compare Int.compare None (Some 1), to_result ~none:"no" None, outcome (fun () -> get None));;
Result.(map succ (Ok 1), map_error succ (Error 1), to_list (Ok 1), compare ~ok:Int.compare ~error:Int.compare (Ok 2) (Error 1), outcome (fun () -> get_ok (Error 1)), outcome (fun () -> get_error (Ok 1)));;
Either.(map_left succ (left 1), find_right (right 2), fold ~left:succ ~right:pred (right 1), compare ~left:Int.compare ~right:Int.compare (left 5) (right 1));;
let cell = Lazy.from_fun (fun () -> 1) in let mapped = Lazy.map succ cell in let before = Lazy.is_val cell in let value = Lazy.force mapped in before, value, Lazy.is_val (Lazy.map_val succ cell);;
let log = ref [] in let raised = outcome (fun () -> Fun.protect ~finally:(fun () -> log := [1]) (fun () -> failwith "work")) in raised = Error (Failure "work"), !log, Fun.(flip ( - ) 1 3, const 1 2, negate odd 2);;
StdLabels.(List.fold_left l ~init:0 ~f:( + ), List.mem 1 ~set:l, Array.sub a ~len:1 ~pos:2, List.length l);;
Gc.compact (); Sys.opaque_identity 1.5, Sys.word_size, Sys.time () >= 0., Array.length Sys.argv > 0;;
