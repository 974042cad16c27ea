(* Arrays. An array is a block, with one field for each item. Loops that keep
   within it by themselves use [Machine.item], which checks no index. *)

type 'a t = 'a array

external length : 'a array -> int = "%length"

external get : 'a array -> int -> 'a = "%array_get"

external set : 'a array -> int -> 'a -> unit = "%array_set"

(* OCaml leaves these two unchecked, but here they are safe. *)
external unsafe_get : 'a array -> int -> 'a = "%array_get"

external unsafe_set : 'a array -> int -> 'a -> unit = "%array_set"

(* ---- Making arrays ---- *)

let make (count : int) (item : 'a) : 'a array =
  if count < 0 || count >= 1 lsl 54 then invalid_arg "Array.make"
  else if Machine.is_float item then Machine.repeat_floats count item
  else Machine.repeat count item

(* [make] needs an item to fill the array with, so [f 0] is computed first. *)
let init (count : int) (f : int -> 'a) : 'a array =
  if count < 0 then invalid_arg "Array.init"
  else if count = 0 then [||]
  else begin
    let items = make count (f 0) in
    for i = 1 to count - 1 do
      Machine.set_item items i (f i)
    done;
    items
  end

(* Each row is made separately, or all of them would be the same array. *)
let make_matrix (rows : int) (columns : int) (item : 'a) : 'a array array =
  let matrix = make rows [||] in
  for row = 0 to rows - 1 do
    matrix.(row) <- make columns item
  done;
  matrix

let init_matrix (rows : int) (columns : int) (f : int -> int -> 'a) :
  'a array array =
  if rows < 0 || columns < 0 then invalid_arg "Array.init_matrix"
  else init rows (fun row -> init columns (f row))

let create_float (count : int) : float array = make count 0.

let make_float = create_float

let create = make

let create_matrix = make_matrix

(* ---- New arrays from old ---- *)

let map (f : 'a -> 'b) (items : 'a array) : 'b array =
  init (length items) (fun i -> f (Machine.item items i))

let mapi (f : int -> 'a -> 'b) (items : 'a array) : 'b array =
  init (length items) (fun i -> f i (Machine.item items i))

let copy (items : 'a array) : 'a array = Machine.slice items 0 (length items)

external append : 'a array -> 'a array -> 'a array = "%join_blocks"

let sub (items : 'a array) (start : int) (count : int) : 'a array =
  if Machine.is_outside start count (length items) then invalid_arg "Array.sub"
  else Machine.slice items start count

let concat (arrays : 'a array list) : 'a array =
  match List.filter (fun items -> length items > 0) arrays with
  | [] -> [||]
  | first :: _ as arrays ->
    let count = List.fold_left (fun sum items -> sum + length items) 0 arrays in
    let joined = make count first.(0) in
    let put start items =
      Machine.copy_fields items 0 joined start (length items);
      start + length items
    in
    ignore (List.fold_left put 0 arrays);
    joined

(* ---- Changing a range of items ---- *)

let fill (items : 'a array) (start : int) (count : int) (item : 'a) : unit =
  if Machine.is_outside start count (length items) then invalid_arg "Array.fill"
  else
    for i = start to start + count - 1 do
      Machine.set_item items i item
    done

(* Copies [count] items from [source] to [target]. The ranges may overlap. *)
let blit (source : 'a array) (source_start : int) (target : 'a array)
    (target_start : int) (count : int) : unit =
  if Machine.is_outside source_start count (length source)
  || Machine.is_outside target_start count (length target)
  then invalid_arg "Array.blit"
  else Machine.copy_fields source source_start target target_start count

let mapi_inplace (f : int -> 'a -> 'a) (items : 'a array) : unit =
  for i = 0 to length items - 1 do
    Machine.set_item items i (f i (Machine.item items i))
  done

let map_inplace (f : 'a -> 'a) (items : 'a array) : unit =
  mapi_inplace (fun _ item -> f item) items

(* Fisher and Yates's shuffle. [rand n] must give a number below [n]. *)
let shuffle ~(rand : int -> int) (items : 'a array) : unit =
  for i = length items - 1 downto 1 do
    let j = rand (i + 1) in
    if j < 0 || j > i then
      invalid_arg
        ("Array.shuffle: 'rand " ^ string_of_int (i + 1) ^ "' returned "
         ^ string_of_int j ^ ", out of expected range [0; " ^ string_of_int i
         ^ "]");
    let item = items.(i) in
    items.(i) <- items.(j);
    items.(j) <- item
  done

(* ---- Iterating ---- *)

let iter (f : 'a -> unit) (items : 'a array) : unit =
  for i = 0 to length items - 1 do
    f (Machine.item items i)
  done

let iteri (f : int -> 'a -> unit) (items : 'a array) : unit =
  for i = 0 to length items - 1 do
    f i (Machine.item items i)
  done

(* [fold_left f initial [|a; b|]] is [f (f initial a) b]. *)
let fold_left (f : 'a -> 'b -> 'a) (initial : 'a) (items : 'b array) : 'a =
  let total = ref initial in
  for i = 0 to length items - 1 do
    total := f !total (Machine.item items i)
  done;
  !total

(* [fold_right f [|a; b|] initial] is [f a (f b initial)]. *)
let fold_right (f : 'b -> 'a -> 'a) (items : 'b array) (initial : 'a) : 'a =
  let total = ref initial in
  for i = length items - 1 downto 0 do
    total := f (Machine.item items i) !total
  done;
  !total

(* A [map] that also carries a total from each item to the next. *)
let fold_left_map (f : 'a -> 'b -> 'a * 'c) (initial : 'a) (items : 'b array) :
  'a * 'c array =
  let total = ref initial in
  let step item =
    let next, result = f !total item in
    total := next;
    result
  in
  let results = map step items in
  (!total, results)

(* ---- Arrays and lists ---- *)

let of_list : 'a list -> 'a array = function
  | [] -> [||]
  | first :: _ as list ->
    let items = make (List.length list) first in
    List.iteri (set items) list;
    items

let to_list (items : 'a array) : 'a list =
  let rec gather i later =
    if i < 0 then later else gather (i - 1) (Machine.item items i :: later)
  in
  gather (length items - 1) []

let to_seqi (items : 'a array) : (int * 'a) Seq.t =
  Seq.init (length items) (fun i -> (i, Machine.item items i))

let to_seq (items : 'a array) : 'a Seq.t =
  Seq.init (length items) (fun i -> Machine.item items i)

let of_seq (items : 'a Seq.t) : 'a array = of_list (List.of_seq items)

(* ---- Searching ---- *)

let exists (holds : 'a -> bool) (items : 'a array) : bool =
  let rec exists_from i =
    i < length items && (holds (Machine.item items i) || exists_from (i + 1))
  in
  exists_from 0

let for_all (holds : 'a -> bool) (items : 'a array) : bool =
  let rec holds_from i =
    i >= length items || (holds (Machine.item items i) && holds_from (i + 1))
  in
  holds_from 0

let mem (wanted : 'a) (items : 'a array) : bool =
  exists (fun item -> compare item wanted = 0) items

let memq (wanted : 'a) (items : 'a array) : bool =
  exists (fun item -> item == wanted) items

(* The first result of [f] that is not [None]. *)
let find_mapi (f : int -> 'a -> 'b option) (items : 'a array) : 'b option =
  let rec find_from i =
    if i = length items then None
    else
      match f i (Machine.item items i) with
      | None -> find_from (i + 1)
      | found -> found
  in
  find_from 0

let find_map (f : 'a -> 'b option) (items : 'a array) : 'b option =
  find_mapi (fun _ item -> f item) items

let find_opt (holds : 'a -> bool) (items : 'a array) : 'a option =
  find_mapi (fun _ item -> if holds item then Some item else None) items

let find_index (holds : 'a -> bool) (items : 'a array) : int option =
  find_mapi (fun i item -> if holds item then Some i else None) items

(* ---- Two arrays of the same length ---- *)

let iter2 (f : 'a -> 'b -> unit) (xs : 'a array) (ys : 'b array) : unit =
  if length xs <> length ys then
    invalid_arg "Array.iter2: arrays must have the same length"
  else iteri (fun i x -> f x (Machine.item ys i)) xs

let map2 (f : 'a -> 'b -> 'c) (xs : 'a array) (ys : 'b array) : 'c array =
  if length xs <> length ys then
    invalid_arg "Array.map2: arrays must have the same length"
  else mapi (fun i x -> f x (Machine.item ys i)) xs

let for_all2 (holds : 'a -> 'b -> bool) (xs : 'a array) (ys : 'b array) : bool =
  let rec holds_from i =
    i = length xs || (holds xs.(i) ys.(i) && holds_from (i + 1))
  in
  if length xs <> length ys then invalid_arg "Array.for_all2" else holds_from 0

let exists2 (holds : 'a -> 'b -> bool) (xs : 'a array) (ys : 'b array) : bool =
  if length xs <> length ys then invalid_arg "Array.exists2"
  else not (for_all2 (fun x y -> not (holds x y)) xs ys)

let split (pairs : ('a * 'b) array) : 'a array * 'b array =
  (map fst pairs, map snd pairs)

let combine (xs : 'a array) (ys : 'b array) : ('a * 'b) array =
  if length xs <> length ys then invalid_arg "Array.combine"
  else map2 (fun x y -> (x, y)) xs ys

(* ---- Sorting, which keeps equal items in the order that they had ---- *)

let stable_sort = Merge_sort.sort

let sort = stable_sort

let fast_sort = stable_sort
