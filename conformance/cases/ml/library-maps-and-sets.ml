(* oracle: OCaml 4.13.1, ocaml FILE *)
(* Prints the order in which functions meet the keys, which also shows the shape of a tree. *)
module S = Set.Make (Int)
module M = Map.Make (Int)
let state = ref 1
let next () = state := (!state * 1103515245 + 12345) land 0xFFFFFFF; (!state lsr 8) mod 60
let numbers count = List.init count (fun _ -> next ())
let see n = print_int n; print_char ' '
let line name f = print_string (name ^ ": "); (try f () with Not_found -> print_string "Not_found"); print_newline ()
let set name s = line name (fun () -> ignore (S.for_all (fun n -> see n; true) s))
let map name m = line name (fun () -> ignore (M.exists (fun k v -> see k; see v; false) m))
let truth b = print_string (string_of_bool b ^ " ")

let sets a b =
  set "a" a; set "union" (S.union a b); set "inter" (S.inter a b); set "diff" (S.diff a b);
  set "remove" (List.fold_right S.remove (numbers 30) a);
  set "filter" (S.filter (fun n -> see n; n mod 3 > 0) a);
  set "partition" (snd (S.partition (fun n -> see n; n mod 2 = 0) a));
  set "map" (S.map (fun n -> see n; n * 7 mod 20) a);
  set "filter_map" (S.filter_map (fun n -> if n mod 4 = 0 then None else Some (n / 2)) a);
  let below, _, above = S.split 30 a in
  set "below" below; set "above" above;
  line "tests" (fun () ->
      List.iter truth S.[subset a b; subset (inter a b) b; disjoint a b; disjoint below above; equal a b; map Fun.id a == a; remove 99 a == a];
      see (S.compare a b); see (S.cardinal a));
  line "ends" (fun () -> List.iter see S.[min_elt a; max_elt a; choose a; find_first (fun n -> n > 20) a; find_last (fun n -> n < 40) a]);
  line "seq" (fun () -> Seq.iter see (S.to_seq_from 40 a); Seq.iter see (S.to_rev_seq below); List.iter see (S.elements above))

let maps a b =
  map "a" a;
  map "merge" (M.merge (fun k x y -> see k; if x = None then y else if y = None then x else None) a b);
  map "union" (M.union (fun k x y -> see k; if k mod 2 = 0 then Some (x - y) else None) a b);
  map "mapi" (M.mapi (fun k v -> see k; v + 1) a);
  map "filter_map" (M.filter_map (fun k v -> see k; if v > 20 then Some k else None) a);
  map "update" (List.fold_left (fun m k -> M.update k (function None -> Some 0 | Some _ -> None) m) a (numbers 20));
  line "tests" (fun () -> truth (M.equal ( = ) a b); truth (M.equal ( = ) a (M.of_seq (M.to_rev_seq a))); see (M.compare compare a b));
  line "find" (fun () -> see (fst (M.max_binding a)); see (M.find (fst (M.choose a)) a); see (M.find 99 a))

let () =
  let make count = List.fold_left (fun m k -> M.add k (next ()) m) M.empty (numbers count) in
  List.iter (fun (m, n) ->
      let a = S.of_list (numbers m) in
      sets a (S.of_seq (List.to_seq (numbers n)));
      let a = make m in
      maps a (make n))
    [0, 3; 1, 1; 5, 30; 40, 4; 30, 30]

module L = MoreLabels.Map.Make (String)
let () = L.iter (L.add L.empty ~key:"k" ~data:"v") ~f:(fun ~key ~data -> print_endline (key ^ data))

(* A labelled set is of the same type as a plain one. *)
module Labelled = MoreLabels.Set.Make (Int)
let () = Labelled.iter (S.of_list [2; 1]) ~f:see
