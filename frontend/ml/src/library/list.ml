(* Lists. Iterators go from the first item to the last, except for
   [fold_right]. *)

(* ---- Basics ---- *)

(* [fold_left f total [a; b]] is [f (f total a) b]. *)
let rec fold_left (f : 'a -> 'b -> 'a) (total : 'a) : 'b list -> 'a = function
  | [] -> total
  | item :: rest -> fold_left f (f total item) rest

let length (items : 'a list) : int =
  let rec count so_far = function
    | [] -> so_far
    | _ :: rest -> count (so_far + 1) rest
  in
  count 0 items

let hd : 'a list -> 'a = function
  | [] -> failwith "hd"
  | first :: _ -> first

let tl : 'a list -> 'a list = function
  | [] -> failwith "tl"
  | _ :: rest -> rest

(* The first item has the index 0. *)
let nth_opt (items : 'a list) (index : int) : 'a option =
  if index < 0 then invalid_arg "List.nth"
  else
    match Machine.drop index items with
    | [] -> None
    | item :: _ -> Some item

let nth (items : 'a list) (index : int) : 'a =
  match nth_opt items index with
  | Some item -> item
  | None -> failwith "nth"

let is_empty : 'a list -> bool = function
  | [] -> true
  | _ :: _ -> false

(* These two stop as soon as the answer is known. *)
let rec compare_lengths (xs : 'a list) (ys : 'b list) : int =
  match xs, ys with
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
  | _ :: xs, _ :: ys -> compare_lengths xs ys

let rec compare_length_with (items : 'a list) (count : int) : int =
  match items with
  | [] -> compare 0 count
  | _ when count <= 0 -> 1
  | _ :: rest -> compare_length_with rest (count - 1)

(* ---- Building lists ---- *)

(* [rev_append [a; b] back] is [b :: a :: back]. *)
let rec rev_append (items : 'a list) (back : 'a list) : 'a list =
  match items with
  | [] -> back
  | item :: rest -> rev_append rest (item :: back)

let rev (items : 'a list) : 'a list = rev_append items []

let append (front : 'a list) (back : 'a list) : 'a list = front @ back

let rec concat : 'a list list -> 'a list = function
  | [] -> []
  | items :: rest -> items @ concat rest

let flatten (lists : 'a list list) : 'a list = concat lists

(* [init 3 f] is [[f 0; f 1; f 2]]. *)
let init (count : int) (f : int -> 'a) : 'a list =
  let rec items_from i =
    if i = count then []
    else
      let item = f i in
      item :: items_from (i + 1)
  in
  if count < 0 then invalid_arg "List.init" else items_from 0

let cons (first : 'a) (rest : 'a list) : 'a list = first :: rest

(* ---- Beginnings and ends ---- *)

let rec take (count : int) : 'a list -> 'a list = function
  | _ when count < 0 -> invalid_arg "List.take"
  | item :: rest when count > 0 -> item :: take (count - 1) rest
  | _ -> []

let drop (count : int) (items : 'a list) : 'a list =
  if count < 0 then invalid_arg "List.drop" else Machine.drop count items

let rec take_while (holds : 'a -> bool) : 'a list -> 'a list = function
  | item :: rest when holds item -> item :: take_while holds rest
  | _ -> []

let rec drop_while (holds : 'a -> bool) : 'a list -> 'a list = function
  | item :: rest when holds item -> drop_while holds rest
  | items -> items

(* ---- Iterating ---- *)

let rec iter (f : 'a -> unit) : 'a list -> unit = function
  | [] -> ()
  | item :: rest ->
    f item;
    iter f rest

let iteri (f : int -> 'a -> unit) (items : 'a list) : unit =
  let rec iter_from i = function
    | [] -> ()
    | item :: rest ->
      f i item;
      iter_from (i + 1) rest
  in
  iter_from 0 items

let rec iter2 (f : 'a -> 'b -> unit) (xs : 'a list) (ys : 'b list) : unit =
  match xs, ys with
  | [], [] -> ()
  | x :: xs, y :: ys ->
    f x y;
    iter2 f xs ys
  | _ -> invalid_arg "List.iter2"

(* ---- Mapping ---- *)

(* The [let] makes sure that [f] meets this item before the later ones, which
   [f item :: map f rest] would not. *)
let rec map (f : 'a -> 'b) : 'a list -> 'b list = function
  | [] -> []
  | item :: rest ->
    let result = f item in
    result :: map f rest

let mapi (f : int -> 'a -> 'b) (items : 'a list) : 'b list =
  let rec map_from i = function
    | [] -> []
    | item :: rest ->
      let result = f i item in
      result :: map_from (i + 1) rest
  in
  map_from 0 items

let rec map2 (f : 'a -> 'b -> 'c) (xs : 'a list) (ys : 'b list) : 'c list =
  match xs, ys with
  | [], [] -> []
  | x :: xs, y :: ys ->
    let result = f x y in
    result :: map2 f xs ys
  | _ -> invalid_arg "List.map2"

let rev_map (f : 'a -> 'b) (items : 'a list) : 'b list =
  let rec map_onto mapped = function
    | [] -> mapped
    | item :: rest -> map_onto (f item :: mapped) rest
  in
  map_onto [] items

let rec filter_map (f : 'a -> 'b option) : 'a list -> 'b list = function
  | [] -> []
  | item :: rest ->
    match f item with
    | None -> filter_map f rest
    | Some result -> result :: filter_map f rest

let concat_map (f : 'a -> 'b list) (items : 'a list) : 'b list =
  concat (map f items)

let rev_map2 (f : 'a -> 'b -> 'c) (xs : 'a list) (ys : 'b list) : 'c list =
  let rec map_onto mapped xs ys =
    match xs, ys with
    | [], [] -> mapped
    | x :: xs, y :: ys -> map_onto (f x y :: mapped) xs ys
    | _ -> invalid_arg "List.rev_map2"
  in
  map_onto [] xs ys

(* ---- Other folds ---- *)

(* [fold_right f [a; b] initial] is [f a (f b initial)]. *)
let rec fold_right (f : 'a -> 'b -> 'b) (items : 'a list) (initial : 'b) : 'b =
  match items with
  | [] -> initial
  | item :: rest -> f item (fold_right f rest initial)

let rec fold_left2 (f : 'a -> 'b -> 'c -> 'a) (total : 'a) (xs : 'b list)
    (ys : 'c list) : 'a =
  match xs, ys with
  | [], [] -> total
  | x :: xs, y :: ys -> fold_left2 f (f total x y) xs ys
  | _ -> invalid_arg "List.fold_left2"

let rec fold_right2 (f : 'a -> 'b -> 'c -> 'c) (xs : 'a list) (ys : 'b list)
    (initial : 'c) : 'c =
  match xs, ys with
  | [], [] -> initial
  | x :: xs, y :: ys -> f x y (fold_right2 f xs ys initial)
  | _ -> invalid_arg "List.fold_right2"

(* A [map] that also carries a total from each item to the next. *)
let fold_left_map (f : 'a -> 'b -> 'a * 'c) (initial : 'a) (items : 'b list) :
  'a * 'c list =
  let rec carry total mapped = function
    | [] -> (total, rev mapped)
    | item :: rest ->
      let total, result = f total item in
      carry total (result :: mapped) rest
  in
  carry initial [] items

(* ---- Testing and searching ---- *)

let rec for_all (holds : 'a -> bool) : 'a list -> bool = function
  | [] -> true
  | item :: rest -> holds item && for_all holds rest

let rec for_all2 (holds : 'a -> 'b -> bool) (xs : 'a list) (ys : 'b list) :
  bool =
  match xs, ys with
  | [], [] -> true
  | x :: xs, y :: ys -> holds x y && for_all2 holds xs ys
  | _ -> invalid_arg "List.for_all2"

let rec exists (holds : 'a -> bool) : 'a list -> bool = function
  | [] -> false
  | item :: rest -> holds item || exists holds rest

(* Unlike [=], [compare] finds [nan] equal to itself. *)
let rec mem (wanted : 'a) : 'a list -> bool = function
  | [] -> false
  | item :: rest -> compare item wanted = 0 || mem wanted rest

let rec find_opt (holds : 'a -> bool) : 'a list -> 'a option = function
  | [] -> None
  | item :: rest -> if holds item then Some item else find_opt holds rest

let find (holds : 'a -> bool) (items : 'a list) : 'a =
  match find_opt holds items with
  | Some item -> item
  | None -> raise Not_found

let rec filter (holds : 'a -> bool) : 'a list -> 'a list = function
  | [] -> []
  | item :: rest ->
    if holds item then item :: filter holds rest else filter holds rest

(* The items that pass the test and those that fail it, each in their order. *)
let partition (holds : 'a -> bool) (items : 'a list) : 'a list * 'a list =
  let rec sift passed failed = function
    | [] -> (rev passed, rev failed)
    | item :: rest ->
      if holds item then sift (item :: passed) failed rest
      else sift passed (item :: failed) rest
  in
  sift [] [] items

let partition_map (f : 'a -> ('b, 'c) Either.t) (items : 'a list) :
  'b list * 'c list =
  let rec sift lefts rights = function
    | [] -> (rev lefts, rev rights)
    | item :: rest ->
      match f item with
      | Either.Left left -> sift (left :: lefts) rights rest
      | Either.Right right -> sift lefts (right :: rights) rest
  in
  sift [] [] items

let find_all = filter

let filteri (holds : int -> 'a -> bool) (items : 'a list) : 'a list =
  let rec filter_from i = function
    | [] -> []
    | item :: rest when holds i item -> item :: filter_from (i + 1) rest
    | _ :: rest -> filter_from (i + 1) rest
  in
  filter_from 0 items

let rec exists2 (holds : 'a -> 'b -> bool) (xs : 'a list) (ys : 'b list) :
  bool =
  match xs, ys with
  | [], [] -> false
  | x :: xs, y :: ys -> holds x y || exists2 holds xs ys
  | _ -> invalid_arg "List.exists2"

let rec memq (wanted : 'a) : 'a list -> bool = function
  | [] -> false
  | item :: rest -> item == wanted || memq wanted rest

(* The first result of [f] that is not [None]. *)
let find_mapi (f : int -> 'a -> 'b option) (items : 'a list) : 'b option =
  let rec find_from i = function
    | [] -> None
    | item :: rest ->
      match f i item with
      | None -> find_from (i + 1) rest
      | found -> found
  in
  find_from 0 items

let find_map (f : 'a -> 'b option) (items : 'a list) : 'b option =
  find_mapi (fun _ item -> f item) items

let find_index (holds : 'a -> bool) (items : 'a list) : int option =
  find_mapi (fun i item -> if holds item then Some i else None) items

(* ---- Association lists ---- *)

(* If several pairs have the key, the first one counts. *)
let rec assoc_opt (key : 'a) : ('a * 'b) list -> 'b option = function
  | [] -> None
  | (candidate, value) :: rest ->
    if compare candidate key = 0 then Some value else assoc_opt key rest

let rec assoc (key : 'a) : ('a * 'b) list -> 'b = function
  | [] -> raise Not_found
  | (candidate, value) :: rest ->
    if compare candidate key = 0 then value else assoc key rest

let mem_assoc (key : 'a) (pairs : ('a * 'b) list) : bool =
  exists (fun (candidate, _) -> compare candidate key = 0) pairs

let rec remove_assoc (key : 'a) : ('a * 'b) list -> ('a * 'b) list = function
  | [] -> []
  | ((candidate, _) as pair) :: rest ->
    if compare candidate key = 0 then rest else pair :: remove_assoc key rest

(* These four look for the very same key, where those above take an equal. *)
let rec assq_opt (key : 'a) : ('a * 'b) list -> 'b option = function
  | [] -> None
  | (candidate, value) :: _ when candidate == key -> Some value
  | _ :: rest -> assq_opt key rest

let assq (key : 'a) (pairs : ('a * 'b) list) : 'b =
  match assq_opt key pairs with
  | Some value -> value
  | None -> raise Not_found

let mem_assq (key : 'a) (pairs : ('a * 'b) list) : bool =
  exists (fun (candidate, _) -> candidate == key) pairs

let rec remove_assq (key : 'a) : ('a * 'b) list -> ('a * 'b) list = function
  | [] -> []
  | (candidate, _) :: rest when candidate == key -> rest
  | pair :: rest -> pair :: remove_assq key rest

(* ---- Lists of pairs ---- *)

let split (pairs : ('a * 'b) list) : 'a list * 'b list =
  let rec firsts = function
    | [] -> []
    | (first, _) :: rest -> first :: firsts rest
  in
  let rec seconds = function
    | [] -> []
    | (_, second) :: rest -> second :: seconds rest
  in
  (firsts pairs, seconds pairs)

let rec combine (xs : 'a list) (ys : 'b list) : ('a * 'b) list =
  match xs, ys with
  | [], [] -> []
  | x :: xs, y :: ys -> (x, y) :: combine xs ys
  | _ -> invalid_arg "List.combine"

(* ---- Sorting ---- *)

(* [order a b] is negative if [a] goes first, positive if [b] does, and 0 if
   they are equal. Equal items stay in the order that they had. *)
let stable_sort (order : 'a -> 'a -> int) (items : 'a list) : 'a list =
  fst (Machine.sort_first order (length items) items)

let sort (order : 'a -> 'a -> int) (items : 'a list) : 'a list =
  stable_sort order items

(* Sorts, and keeps only the first of each run of equal items. *)
let sort_uniq (order : 'a -> 'a -> int) (items : 'a list) : 'a list =
  let rec new_after previous = function
    | [] -> []
    | item :: rest ->
      if order previous item = 0 then new_after previous rest
      else item :: new_after item rest
  in
  match sort order items with
  | [] -> []
  | first :: rest -> first :: new_after first rest

let fast_sort = stable_sort

let merge = Machine.merge

(* ---- Sequences ---- *)

let to_seq (items : 'a list) : 'a Seq.t =
  let rec from items () =
    match items with
    | [] -> Seq.Nil
    | item :: rest -> Seq.Cons (item, from rest)
  in
  from items

let of_seq (items : 'a Seq.t) : 'a list =
  rev (Seq.fold_left (fun earlier item -> item :: earlier) [] items)

(* ---- Comparison ---- *)

let rec equal (same : 'a -> 'a -> bool) (xs : 'a list) (ys : 'a list) : bool =
  match xs, ys with
  | [], [] -> true
  | x :: xs, y :: ys -> same x y && equal same xs ys
  | _ -> false

(* As in a dictionary: the first difference decides. *)
let rec compare (order : 'a -> 'a -> int) (xs : 'a list) (ys : 'a list) : int =
  match xs, ys with
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
  | x :: xs, y :: ys ->
    match order x y with
    | 0 -> compare order xs ys
    | difference -> difference

(* This comes last, so that the definitions above use the type's usual name. *)
type 'a t = 'a list =
  | []
  | ( :: ) of 'a * 'a list
