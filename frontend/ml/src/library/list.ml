(* Lists. Iterators go from the first item to the last, except for
   [fold_right]. *)

(* ---- Basics ---- *)

(* [fold_left f total [a; b]] is [f (f total a) b]. *)
let rec fold_left f total = function
  | [] -> total
  | item :: rest -> fold_left f (f total item) rest

let length items =
  let rec count so_far = function
    | [] -> so_far
    | _ :: rest -> count (so_far + 1) rest
  in
  count 0 items

let hd = function
  | [] -> failwith "hd"
  | first :: _ -> first

let tl = function
  | [] -> failwith "tl"
  | _ :: rest -> rest

(* The first item has the index 0. *)
let nth_opt items index =
  if index < 0 then invalid_arg "List.nth"
  else
    match Machine.drop index items with
    | [] -> None
    | item :: _ -> Some item

let nth items index =
  match nth_opt items index with
  | Some item -> item
  | None -> failwith "nth"

(* ---- Building lists ---- *)

(* [rev_append [a; b] back] is [b :: a :: back]. *)
let rec rev_append items back =
  match items with
  | [] -> back
  | item :: rest -> rev_append rest (item :: back)

let rev items = rev_append items []

let append front back = front @ back

let rec concat = function
  | [] -> []
  | items :: rest -> items @ concat rest

let flatten lists = concat lists

(* [init 3 f] is [[f 0; f 1; f 2]]. *)
let init count f =
  let rec items_from i =
    if i = count then []
    else
      let item = f i in
      item :: items_from (i + 1)
  in
  if count < 0 then invalid_arg "List.init" else items_from 0

(* ---- Iterating ---- *)

(* [let () = ...] makes the type of [f] end in [unit], which [;] would not. *)
let rec iter f = function
  | [] -> ()
  | item :: rest ->
    let () = f item in
    iter f rest

let iteri f items =
  let rec iter_from i = function
    | [] -> ()
    | item :: rest ->
      let () = f i item in
      iter_from (i + 1) rest
  in
  iter_from 0 items

let rec iter2 f xs ys =
  match xs, ys with
  | [], [] -> ()
  | x :: xs, y :: ys ->
    let () = f x y in
    iter2 f xs ys
  | _ -> invalid_arg "List.iter2"

(* ---- Mapping ---- *)

(* The [let] makes sure that [f] meets this item before the later ones, which
   [f item :: map f rest] would not. *)
let rec map f = function
  | [] -> []
  | item :: rest ->
    let result = f item in
    result :: map f rest

let mapi f items =
  let rec map_from i = function
    | [] -> []
    | item :: rest ->
      let result = f i item in
      result :: map_from (i + 1) rest
  in
  map_from 0 items

let rec map2 f xs ys =
  match xs, ys with
  | [], [] -> []
  | x :: xs, y :: ys ->
    let result = f x y in
    result :: map2 f xs ys
  | _ -> invalid_arg "List.map2"

let rev_map f items =
  let rec map_onto mapped = function
    | [] -> mapped
    | item :: rest -> map_onto (f item :: mapped) rest
  in
  map_onto [] items

let rec filter_map f = function
  | [] -> []
  | item :: rest ->
    match f item with
    | None -> filter_map f rest
    | Some result -> result :: filter_map f rest

let concat_map f items = concat (map f items)

(* ---- Other folds ---- *)

(* [fold_right f [a; b] initial] is [f a (f b initial)]. *)
let rec fold_right f items initial =
  match items with
  | [] -> initial
  | item :: rest -> f item (fold_right f rest initial)

let rec fold_left2 f total xs ys =
  match xs, ys with
  | [], [] -> total
  | x :: xs, y :: ys -> fold_left2 f (f total x y) xs ys
  | _ -> invalid_arg "List.fold_left2"

(* ---- Testing and searching ---- *)

let rec for_all holds = function
  | [] -> true
  | item :: rest -> holds item && for_all holds rest

let rec for_all2 holds xs ys =
  match xs, ys with
  | [], [] -> true
  | x :: xs, y :: ys -> holds x y && for_all2 holds xs ys
  | _ -> invalid_arg "List.for_all2"

let rec exists holds = function
  | [] -> false
  | item :: rest -> holds item || exists holds rest

(* Unlike [=], [compare] finds [nan] equal to itself. *)
let rec mem wanted = function
  | [] -> false
  | item :: rest -> compare item wanted = 0 || mem wanted rest

let rec find_opt holds = function
  | [] -> None
  | item :: rest -> if holds item then Some item else find_opt holds rest

let find holds items =
  match find_opt holds items with
  | Some item -> item
  | None -> raise Not_found

let rec filter holds = function
  | [] -> []
  | item :: rest ->
    if holds item then item :: filter holds rest else filter holds rest

(* The items that pass the test and those that fail it, each in their order. *)
let partition holds items =
  let rec sift passed failed = function
    | [] -> (rev passed, rev failed)
    | item :: rest ->
      if holds item then sift (item :: passed) failed rest
      else sift passed (item :: failed) rest
  in
  sift [] [] items

(* ---- Association lists ---- *)

(* If several pairs have the key, the first one counts. *)
let rec assoc_opt key = function
  | [] -> None
  | (candidate, value) :: rest ->
    if compare candidate key = 0 then Some value else assoc_opt key rest

let rec assoc key = function
  | [] -> raise Not_found
  | (candidate, value) :: rest ->
    if compare candidate key = 0 then value else assoc key rest

let mem_assoc key pairs =
  exists (fun (candidate, _) -> compare candidate key = 0) pairs

let rec remove_assoc key = function
  | [] -> []
  | ((candidate, _) as pair) :: rest ->
    if compare candidate key = 0 then rest else pair :: remove_assoc key rest

(* ---- Lists of pairs ---- *)

let split pairs =
  let rec firsts = function
    | [] -> []
    | (first, _) :: rest -> first :: firsts rest
  in
  let rec seconds = function
    | [] -> []
    | (_, second) :: rest -> second :: seconds rest
  in
  (firsts pairs, seconds pairs)

let rec combine xs ys =
  match xs, ys with
  | [], [] -> []
  | x :: xs, y :: ys -> (x, y) :: combine xs ys
  | _ -> invalid_arg "List.combine"

(* ---- Sorting ---- *)

(* [order a b] is negative if [a] goes first, positive if [b] does, and 0 if
   they are equal. Equal items stay in the order that they had. *)
let stable_sort order items =
  fst (Machine.sort_first order (length items) items)

let sort order items = stable_sort order items

(* Sorts, and keeps only the first of each run of equal items. *)
let sort_uniq order items =
  let rec new_after previous = function
    | [] -> []
    | item :: rest ->
      if order previous item = 0 then new_after previous rest
      else item :: new_after item rest
  in
  match sort order items with
  | [] -> []
  | first :: rest -> first :: new_after first rest
