(* oracle: worked out from the documented behaviour of OCaml 5.3 *)
let list items = print_endline (String.concat " " (List.map string_of_int items))
let seq items = list (List.of_seq items)
let array items = list (Array.to_list items)
let truths items = list (List.map Bool.to_int items)
let attempt f = try ignore (f ()); print_endline "done" with Invalid_argument message -> print_endline message
let l = [1; 2; 3; 4] and small n = n < 3
let upto n = Seq.init n Fun.id

let () =
  list List.(take 2 l @ take 9 l @ drop 3 l @ drop 9 l);
  list List.(take_while small l @ drop_while small l @ Option.to_list (find_index (( = ) 3) l));
  truths [List.is_empty []; List.is_empty l; Seq.is_empty Seq.empty; Seq.(equal ( = ) (upto 2) (upto 3))];
  attempt (fun () -> List.take (-1) l);
  attempt (fun () -> Seq.drop (-1) Seq.empty);
  let a = Array.of_list l in
  Array.map_inplace succ a; Array.mapi_inplace ( * ) a; array a;
  Array.shuffle ~rand:(fun _ -> 0) a; array a;
  array (Array.concat (Array.to_list (Array.init_matrix 2 2 (fun i j -> 10 * i + j))));
  seq Seq.(take 4 (iterate (( * ) 2) 1));
  seq Seq.(take 5 (drop 1 (cycle (upto 3))));
  seq Seq.(scan ( + ) 0 (take_while small (ints 1)));
  seq Seq.(mapi ( + ) (map2 ( * ) (ints 1) (take 3 (repeat 10))));
  seq Seq.(interleave (upto 1) (upto 3));
  seq Seq.(sorted_merge Int.compare (upto 3) (List.to_seq l));
  seq Seq.(map length (group ( = ) (List.to_seq [1; 1; 2; 1])));
  seq Seq.(concat (transpose (List.to_seq [upto 3; List.to_seq [7]])));
  list (List.sort compare (List.of_seq (Seq.map_product (fun a b -> 10 * a + b) (upto 2) (upto 3))));
  truths Seq.[exists (( = ) (3, 4)) (product (ints 0) (ints 0)); for_all2 ( < ) (upto 3) (ints 1); compare Int.compare (upto 2) (upto 3) < 0];
  let calls = ref 0 in
  let counted = Seq.(memoize (take 3 (forever (fun () -> incr calls; !calls)))) in
  seq (Seq.append counted counted);
  let single = Seq.once (upto 2) in
  seq single;
  (try seq single with Seq.Forced_twice -> print_endline "twice");
  seq (Seq.of_dispenser (Seq.to_dispenser (fst (Seq.partition small (upto 9)))));
  let module M = Map.Make (Int) in
  list (List.concat_map snd M.(to_list (add_to_list 1 5 (of_list [2, [7]; 1, [6]]))));
  list (List.sort_uniq compare (List.init 200 (fun _ -> Random.int_in_range ~min:(-1) ~max:1)));
  truths [String.hash "a" = Hashtbl.hash "a"; Int.hash 5 = Hashtbl.hash 5; Fun.compose not small 3];
  let path = "library-later-functions.tmp" in
  Out_channel.with_open_text path (fun out -> Out_channel.output_string out "a\nb\nc");
  In_channel.with_open_bin path (fun channel ->
      print_endline (Option.get (In_channel.input_line channel));
      print_endline (String.concat "," (In_channel.input_lines channel));
      truths In_channel.[input_char channel = None; really_input_string channel 1 = None; length channel = 5L];
      In_channel.seek channel 2L;
      print_endline (In_channel.input_all channel));
  Sys.remove path
