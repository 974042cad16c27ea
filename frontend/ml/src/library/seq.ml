(* Sequences: lists whose items are computed on demand, and again at each
   demand. A function that makes one takes a last argument [()], so that it
   does nothing until the first item is wanted. *)

type 'a t = unit -> 'a node

and 'a node =
  | Nil
  | Cons of 'a * 'a t

exception Forced_twice

(* ---- Making sequences ---- *)

let empty : 'a t = fun () -> Nil

let cons (first : 'a) (rest : 'a t) : 'a t = fun () -> Cons (first, rest)

let return (item : 'a) : 'a t = fun () -> Cons (item, empty)

let init (count : int) (f : int -> 'a) : 'a t =
  let rec from i () = if i < count then Cons (f i, from (i + 1)) else Nil in
  if count < 0 then invalid_arg "Seq.init" else from 0

(* [step] gives an item and the next state, or [None] to end. *)
let rec unfold (step : 'b -> ('a * 'b) option) (state : 'b) : 'a t = fun () ->
  match step state with
  | None -> Nil
  | Some (item, state) -> Cons (item, unfold step state)

let rec ints (first : int) : int t = fun () -> Cons (first, ints (first + 1))

let rec repeat (item : 'a) : 'a t = fun () -> Cons (item, repeat item)

let rec forever (f : unit -> 'a) : 'a t = fun () -> Cons (f (), forever f)

(* [first], [f first], [f (f first)] and so on. *)
let iterate (f : 'a -> 'a) (first : 'a) : 'a t =
  let rec after previous () =
    let item = f previous in
    Cons (item, after item)
  in
  cons first (after first)

let rec append (front : 'a t) (back : 'a t) : 'a t = fun () ->
  match front () with
  | Nil -> back ()
  | Cons (item, rest) -> Cons (item, append rest back)

let cycle (items : 'a t) : 'a t = fun () ->
  let rec again () = append items again () in
  match items () with
  | Nil -> Nil
  | Cons (item, rest) -> Cons (item, append rest again)

(* ---- Consuming a sequence ---- *)

let uncons (items : 'a t) : ('a * 'a t) option =
  match items () with
  | Nil -> None
  | Cons (item, rest) -> Some (item, rest)

let is_empty (items : 'a t) : bool = Option.is_none (uncons items)

let rec fold_left (f : 'a -> 'b -> 'a) (total : 'a) (items : 'b t) : 'a =
  match items () with
  | Nil -> total
  | Cons (item, rest) -> fold_left f (f total item) rest

let fold_lefti (f : 'a -> int -> 'b -> 'a) (initial : 'a) (items : 'b t) : 'a =
  let rec fold_from i total items =
    match items () with
    | Nil -> total
    | Cons (item, rest) -> fold_from (i + 1) (f total i item) rest
  in
  fold_from 0 initial items

let rec iter (f : 'a -> unit) (items : 'a t) : unit =
  match items () with
  | Nil -> ()
  | Cons (item, rest) ->
    f item;
    iter f rest

let iteri (f : int -> 'a -> unit) (items : 'a t) : unit =
  fold_lefti (fun () i item -> f i item) () items

let length (items : 'a t) : int = fold_left (fun count _ -> count + 1) 0 items

let rec exists (holds : 'a -> bool) (items : 'a t) : bool =
  match items () with
  | Nil -> false
  | Cons (item, rest) -> holds item || exists holds rest

let for_all (holds : 'a -> bool) (items : 'a t) : bool =
  not (exists (fun item -> not (holds item)) items)

let find_mapi (f : int -> 'a -> 'b option) (items : 'a t) : 'b option =
  let rec find_from i items =
    match items () with
    | Nil -> None
    | Cons (item, rest) ->
      match f i item with
      | None -> find_from (i + 1) rest
      | found -> found
  in
  find_from 0 items

let find_map (f : 'a -> 'b option) (items : 'a t) : 'b option =
  find_mapi (fun _ item -> f item) items

let find (holds : 'a -> bool) (items : 'a t) : 'a option =
  find_mapi (fun _ item -> if holds item then Some item else None) items

let find_index (holds : 'a -> bool) (items : 'a t) : int option =
  find_mapi (fun i item -> if holds item then Some i else None) items

(* ---- Transforming a sequence ---- *)

let rec map (f : 'a -> 'b) (items : 'a t) : 'b t = fun () ->
  match items () with
  | Nil -> Nil
  | Cons (item, rest) -> Cons (f item, map f rest)

let rec filter (holds : 'a -> bool) (items : 'a t) : 'a t = fun () ->
  match items () with
  | Nil -> Nil
  | Cons (item, rest) when holds item -> Cons (item, filter holds rest)
  | Cons (_, rest) -> filter holds rest ()

let rec filter_map (f : 'a -> 'b option) (items : 'a t) : 'b t = fun () ->
  match items () with
  | Nil -> Nil
  | Cons (item, rest) ->
    match f item with
    | None -> filter_map f rest ()
    | Some result -> Cons (result, filter_map f rest)

let rec flat_map (f : 'a -> 'b t) (items : 'a t) : 'b t = fun () ->
  match items () with
  | Nil -> Nil
  | Cons (item, rest) -> append (f item) (flat_map f rest) ()

let concat_map = flat_map

let concat (sequences : 'a t t) : 'a t = flat_map (fun items -> items) sequences

(* All the totals that [fold_left] would go through. *)
let scan (f : 'b -> 'a -> 'b) (initial : 'b) (items : 'a t) : 'b t =
  let rec after total items () =
    match items () with
    | Nil -> Nil
    | Cons (item, rest) ->
      let total = f total item in
      Cons (total, after total rest)
  in
  cons initial (after initial items)

let take (count : int) (items : 'a t) : 'a t =
  let rec first count items () =
    match if count = 0 then Nil else items () with
    | Nil -> Nil
    | Cons (item, rest) -> Cons (item, first (count - 1) rest)
  in
  if count < 0 then invalid_arg "Seq.take" else first count items

let drop (count : int) (items : 'a t) : 'a t =
  let rec after count items () =
    match items () with
    | Cons (_, rest) when count > 0 -> after (count - 1) rest ()
    | node -> node
  in
  if count < 0 then invalid_arg "Seq.drop" else after count items

let rec take_while (holds : 'a -> bool) (items : 'a t) : 'a t = fun () ->
  match items () with
  | Cons (item, rest) when holds item -> Cons (item, take_while holds rest)
  | _ -> Nil

let rec drop_while (holds : 'a -> bool) (items : 'a t) : 'a t = fun () ->
  match items () with
  | Cons (item, rest) when holds item -> drop_while holds rest ()
  | node -> node

(* The runs of neighbours that are the [same] as the first of their run. *)
let rec group (same : 'a -> 'a -> bool) (items : 'a t) : 'a t t = fun () ->
  match items () with
  | Nil -> Nil
  | Cons (first, rest) ->
    let run = cons first (take_while (same first) rest) in
    Cons (run, group same (drop_while (same first) rest))

let partition (holds : 'a -> bool) (items : 'a t) : 'a t * 'a t =
  (filter holds items, filter (fun item -> not (holds item)) items)

let partition_map (f : 'a -> ('b, 'c) Either.t) (items : 'a t) : 'b t * 'c t =
  let results = map f items in
  (filter_map Either.find_left results, filter_map Either.find_right results)

let unzip (pairs : ('a * 'b) t) : 'a t * 'b t = (map fst pairs, map snd pairs)

let split = unzip

(* The first items of all the rows, then their second items, and so on. *)
let rec transpose (rows : 'a t t) : 'a t t = fun () ->
  let firsts, rests = unzip (filter_map uncons rows) in
  if is_empty firsts then Nil else Cons (firsts, transpose rests)

(* ---- How often an item is computed ---- *)

open struct
  let rec map_rests (f : 'a t -> 'a t) (items : 'a t) : 'a t =
    f (fun () ->
        match items () with
        | Nil -> Nil
        | Cons (item, rest) -> Cons (item, map_rests f rest))
end

(* Computes each item only at the first demand. *)
let memoize (items : 'a t) : 'a t =
  let remembered rest =
    let node = lazy (rest ()) in
    fun () -> Lazy.force node
  in
  map_rests remembered items

(* Refuses a second demand for an item. *)
let once (items : 'a t) : 'a t =
  let guarded rest =
    let is_used = ref false in
    fun () ->
      if !is_used then raise Forced_twice;
      is_used := true;
      rest ()
  in
  map_rests guarded items

let of_dispenser (next : unit -> 'a option) : 'a t =
  unfold (fun () -> Option.map (fun item -> (item, ())) (next ())) ()

let to_dispenser (items : 'a t) : unit -> 'a option =
  let remaining = ref items in
  fun () ->
    match !remaining () with
    | Nil -> None
    | Cons (item, rest) ->
      remaining := rest;
      Some item

(* ---- Two sequences in step, as far as the shorter one goes ---- *)

let rec map2 (f : 'a -> 'b -> 'c) (xs : 'a t) (ys : 'b t) : 'c t = fun () ->
  match xs () with
  | Nil -> Nil
  | Cons (x, xs) ->
    match ys () with
    | Nil -> Nil
    | Cons (y, ys) -> Cons (f x y, map2 f xs ys)

let zip (xs : 'a t) (ys : 'b t) : ('a * 'b) t = map2 (fun x y -> (x, y)) xs ys

let mapi (f : int -> 'a -> 'b) (items : 'a t) : 'b t = map2 f (ints 0) items

let iter2 (f : 'a -> 'b -> unit) (xs : 'a t) (ys : 'b t) : unit =
  iter ignore (map2 f xs ys)

let fold_left2 (f : 'a -> 'b -> 'c -> 'a) (initial : 'a) (xs : 'b t)
    (ys : 'c t) : 'a =
  fold_left (fun total (x, y) -> f total x y) initial (zip xs ys)

let for_all2 (holds : 'a -> 'b -> bool) (xs : 'a t) (ys : 'b t) : bool =
  for_all Fun.id (map2 holds xs ys)

let exists2 (holds : 'a -> 'b -> bool) (xs : 'a t) (ys : 'b t) : bool =
  exists Fun.id (map2 holds xs ys)

(* ---- Two sequences, each to its end ---- *)

let rec compare (order : 'a -> 'b -> int) (xs : 'a t) (ys : 'b t) : int =
  let x_node = xs () in
  match x_node, ys () with
  | Nil, Nil -> 0
  | Nil, Cons _ -> -1
  | Cons _, Nil -> 1
  | Cons (x, xs), Cons (y, ys) ->
    match order x y with
    | 0 -> compare order xs ys
    | difference -> difference

let equal (same : 'a -> 'b -> bool) (xs : 'a t) (ys : 'b t) : bool =
  compare (fun x y -> if same x y then 0 else 1) xs ys = 0

let rec interleave (xs : 'a t) (ys : 'a t) : 'a t = fun () ->
  match xs () with
  | Nil -> ys ()
  | Cons (x, xs) -> Cons (x, interleave ys xs)

let sorted_merge (order : 'a -> 'a -> int) (xs : 'a t) (ys : 'a t) : 'a t =
  let rec merge left right =
    match left, right with
    | Nil, rest | rest, Nil -> rest
    | Cons (x, xs), Cons (y, ys) ->
      if order x y <= 0 then Cons (x, fun () -> merge (xs ()) right)
      else Cons (y, fun () -> merge left (ys ()))
  in
  fun () ->
    let left = xs () in
    merge left (ys ())

(* There is a row of results for each [x]. Each round starts one more row and
   takes an item from all that have started, so even with endless sequences
   every pair has its turn. *)
let map_product (f : 'a -> 'b -> 'c) (xs : 'a t) (ys : 'b t) : 'c t =
  let rec round xs rows () =
    match xs (), rows with
    | Nil, [] -> Nil
    | Nil, _ -> visit empty rows [] ()
    | Cons (x, xs), _ -> visit xs (map (f x) ys :: rows) [] ()
  and visit xs rows visited () =
    match rows with
    | [] -> round xs (List.rev visited) ()
    | row :: rows ->
      match row () with
      | Nil -> visit xs rows visited ()
      | Cons (item, rest) -> Cons (item, visit xs rows (rest :: visited))
  in
  fun () -> if is_empty ys then Nil else round xs [] ()

let product (xs : 'a t) (ys : 'b t) : ('a * 'b) t =
  map_product (fun x y -> (x, y)) xs ys
