(* cmd: run --echo {} *)
(* compare: words *)
(* oracle: OCaml 4.13.1, toplevel *)
let raised f = try ignore (f ()); None with e -> Some e;;
let l = [3; 1; 2] and odd n = n mod 2 = 1 and pairs = [1, "a"; 2, "b"];;
(List.length l, List.hd l, List.tl l, List.nth l 1, List.nth_opt l 3, List.rev l, List.append l l, List.rev_append l [0], List.concat [l; l], List.flatten [l], List.init 3 succ);;
List.iter print_int l; List.iteri (fun i x -> print_int (i * x)) l; List.iter2 (fun a b -> print_int (a + b)) l l; print_newline ();;
(List.map succ l, List.mapi ( + ) l, List.map2 ( * ) l l, List.rev_map succ l, List.filter_map (fun x -> if odd x then Some (-x) else None) l, List.concat_map (fun x -> [x; x]) l);;
(List.fold_left ( - ) 0 l, List.fold_right ( - ) l 0, List.fold_left2 (fun a x y -> a + x * y) 0 l l, List.for_all odd l, List.for_all2 ( = ) l l, List.exists odd l, List.mem 2 l);;
(List.find odd l, List.find_opt (( = ) 9) l, List.filter odd l, List.partition odd l, List.assoc 2 pairs, List.assoc_opt 3 pairs, List.mem_assoc 1 pairs, List.remove_assoc 1 pairs);;
(List.split pairs, List.combine l l, List.sort compare l, List.stable_sort (fun a b -> compare (odd a) (odd b)) l, List.sort_uniq compare (l @ l));;
[raised (fun () -> List.hd []); raised (fun () -> List.tl []); raised (fun () -> List.nth l 3); raised (fun () -> List.nth l (-1)); raised (fun () -> List.init (-1) succ); raised (fun () -> List.find odd []); raised (fun () -> List.assoc 0 pairs)];;
[raised (fun () -> List.iter2 (fun _ _ -> ()) l []); raised (fun () -> List.map2 max l []); raised (fun () -> List.fold_left2 (fun a _ _ -> a) 0 l []); raised (fun () -> List.for_all2 ( = ) l []); raised (fun () -> List.combine l [])];;
let a = Array.of_list l;;
(Array.length a, Array.get a 0, Array.make 2 'x', Array.init 3 succ, Array.make_matrix 2 1 0, Array.copy a, Array.append a a, Array.sub a 1 2, Array.to_list a, Array.map succ a, Array.mapi ( + ) a);;
Array.iter print_int a; Array.iteri (fun i x -> print_int (i * x)) a; print_newline ();;
(Array.fold_left ( - ) 0 a, Array.fold_right ( - ) a 0, Array.for_all odd a, Array.exists odd a, Array.mem 2 a);;
let b = Array.init 6 succ in Array.set b 0 9; Array.fill b 4 2 0; Array.blit b 0 b 1 3; let c = Array.copy b in Array.sort compare c; (b, c);;
[raised (fun () -> a.(3)); raised (fun () -> Array.set a (-1) 0); raised (fun () -> Array.make (-1) 0); raised (fun () -> Array.init (-1) succ); raised (fun () -> Array.sub a 2 2); raised (fun () -> Array.fill a 1 3 0); raised (fun () -> Array.blit a 0 a 1 3)];;
(String.length "ab", String.get "ab" 1, String.make 2 'x', String.init 2 (fun i -> Char.chr (97 + i)), String.sub "hello" 1 3, String.concat ", " ["a"; "b"], String.map Char.uppercase_ascii "ab");;
String.iter print_char "ab"; String.iteri (fun i _ -> print_int i) "ab"; print_newline ();;
(String.contains "ab" 'b', String.index "ab" 'b', String.index_opt "ab" 'c', String.split_on_char ',' ",a,,b", String.trim " \ta b\n", String.uppercase_ascii "aB", String.lowercase_ascii "aB", String.capitalize_ascii "ab", String.compare "a" "ab", String.equal "a" "a");;
[raised (fun () -> "a".[1]); raised (fun () -> String.make (-1) 'x'); raised (fun () -> String.sub "a" 1 1); raised (fun () -> String.index "a" 'b')];;
