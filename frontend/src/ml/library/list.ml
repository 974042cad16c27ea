(* Iterators go from the first item to the last, except for fold_right. *)
let rec fold_left f total = function [] -> total | x :: rest -> fold_left f (f total x) rest
let length items =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in count 0 items
let hd = function [] -> failwith "hd" | x :: _ -> x
let tl = function [] -> failwith "tl" | _ :: rest -> rest
let nth_opt items n =
  if n < 0 then invalid_arg "List.nth" else match Machine.drop n items with [] -> None
    | x :: _ -> Some x
let nth items n = match nth_opt items n with Some x -> x | None -> failwith "nth"
let rec rev_append items back =
  match items with [] -> back | x :: rest -> rev_append rest (x :: back)
let rev items = rev_append items []
let append front back = front @ back
let rec concat = function [] -> [] | items :: rest -> items @ concat rest
let flatten lists = concat lists
let init n f =
  let rec from i = if i = n then [] else let x = f i in x :: from (i + 1) in
  if n < 0 then invalid_arg "List.init" else from 0
let rec iter f = function [] -> () | x :: rest -> let () = f x in iter f rest
let iteri f items = let rec from i = function [] -> ()
  | x :: rest -> let () = f i x in from (i + 1) rest in from 0 items
let rec iter2 f xs ys =
  match xs, ys with
  | [], [] -> ()
  | x :: xs, y :: ys -> let () = f x y in iter2 f xs ys
  | _ -> invalid_arg "List.iter2"
let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest
let mapi f items = let rec from i = function [] -> []
  | x :: rest -> let y = f i x in y :: from (i + 1) rest in from 0 items
let rec map2 f xs ys =
  match xs, ys with
  | [], [] -> []
  | x :: xs, y :: ys -> let z = f x y in z :: map2 f xs ys
  | _ -> invalid_arg "List.map2"
let rev_map f items = fold_left (fun mapped x -> f x :: mapped) [] items
let rec filter_map f = function
  | [] -> []
  | x :: rest -> match f x with None -> filter_map f rest | Some y -> y :: filter_map f rest
let concat_map f items = concat (map f items)
let rec fold_right f items last =
  match items with [] -> last | x :: rest -> f x (fold_right f rest last)
let rec fold_left2 f total xs ys =
  match xs, ys with
  | [], [] -> total
  | x :: xs, y :: ys -> fold_left2 f (f total x y) xs ys
  | _ -> invalid_arg "List.fold_left2"
let rec for_all holds = function [] -> true | x :: rest -> holds x && for_all holds rest
let rec for_all2 holds xs ys =
  match xs, ys with
  | [], [] -> true
  | x :: xs, y :: ys -> holds x y && for_all2 holds xs ys
  | _ -> invalid_arg "List.for_all2"
let rec exists holds = function [] -> false | x :: rest -> holds x || exists holds rest
let rec mem wanted = function [] -> false | x :: rest -> compare x wanted = 0 || mem wanted rest
let rec find_opt holds =
  function [] -> None | x :: rest -> if holds x then Some x else find_opt holds rest
let find holds items = match find_opt holds items with Some x -> x | None -> raise Not_found
let rec filter holds = function [] -> [] | x :: rest -> if holds x then x :: filter holds rest
  else filter holds rest
let partition holds items =
  let yes, no = fold_left (fun (yes, no) x -> if holds x then (x :: yes, no)
    else (yes, x :: no)) ([], []) items in
  (rev yes, rev no)
let rec assoc_opt key = function [] -> None | (k, v) :: rest -> if compare k key = 0
  then Some v else assoc_opt key rest
let rec assoc key = function [] -> raise Not_found | (k, v) :: rest -> if compare k key = 0
  then v else assoc key rest
let mem_assoc key pairs = exists (fun (k, _) -> compare k key = 0) pairs
let rec remove_assoc key = function
  | [] -> []
  | (k, _) as pair :: rest -> if compare k key = 0 then rest else pair :: remove_assoc key rest
let split pairs = (map fst pairs, map snd pairs)
let combine xs ys = if length xs <> length ys then invalid_arg "List.combine" else map2
  (fun x y -> (x, y)) xs ys
let stable_sort order items = Machine.sort_first order (length items) items
let sort order items = stable_sort order items
let sort_uniq order items =
  let keep kept x = match kept with last :: _ when order last x = 0 -> kept | _ -> x :: kept in
  rev (fold_left keep [] (sort order items))
