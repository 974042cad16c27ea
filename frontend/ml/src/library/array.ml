(* Arrays. An array is a block, with one field for each item. Loops that keep
   within it by themselves use [Machine.item], which checks no index. *)

external length : 'a array -> int = "%length"

external get : 'a array -> int -> 'a = "%array_get"

external set : 'a array -> int -> 'a -> unit = "%array_set"

(* ---- Making arrays ---- *)

let make count item =
  if count < 0 || count >= 1 lsl 54 then invalid_arg "Array.make"
  else if Machine.is_float item then Machine.repeat_floats count item
  else Machine.repeat count item

(* [make] needs an item to fill the array with, so [f 0] is computed first. *)
let init count f =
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
let make_matrix rows columns item =
  let matrix = make rows [||] in
  for row = 0 to rows - 1 do
    matrix.(row) <- make columns item
  done;
  matrix

(* ---- New arrays from old ---- *)

let map f items = init (length items) (fun i -> f (Machine.item items i))

let mapi f items = init (length items) (fun i -> f i (Machine.item items i))

let copy items = Machine.slice items 0 (length items)

external append : 'a array -> 'a array -> 'a array = "%join_blocks"

let sub items start count =
  if Machine.is_outside start count (length items) then invalid_arg "Array.sub"
  else Machine.slice items start count

(* ---- Changing a range of items ---- *)

let fill items start count item =
  if Machine.is_outside start count (length items) then invalid_arg "Array.fill"
  else
    for i = start to start + count - 1 do
      Machine.set_item items i item
    done

(* Copies [count] items from [source] to [target]. The ranges may overlap. *)
let blit source source_start target target_start count =
  if Machine.is_outside source_start count (length source)
  || Machine.is_outside target_start count (length target)
  then invalid_arg "Array.blit"
  else Machine.copy_fields source source_start target target_start count

(* ---- Iterating ---- *)

let iter (f : 'a -> unit) items =
  for i = 0 to length items - 1 do
    f (Machine.item items i)
  done

let iteri (f : int -> 'a -> unit) items =
  for i = 0 to length items - 1 do
    f i (Machine.item items i)
  done

(* [fold_left f initial [|a; b|]] is [f (f initial a) b]. *)
let fold_left f initial items =
  let total = ref initial in
  for i = 0 to length items - 1 do
    total := f !total (Machine.item items i)
  done;
  !total

(* [fold_right f [|a; b|] initial] is [f a (f b initial)]. *)
let fold_right f items initial =
  let total = ref initial in
  for i = length items - 1 downto 0 do
    total := f (Machine.item items i) !total
  done;
  !total

(* ---- Arrays and lists ---- *)

let of_list = function
  | [] -> [||]
  | first :: _ as list ->
    let items = make (List.length list) first in
    List.iteri (set items) list;
    items

let to_list items =
  let rec gather i later =
    if i < 0 then later else gather (i - 1) (Machine.item items i :: later)
  in
  gather (length items - 1) []

(* ---- Searching and sorting ---- *)

let exists holds items =
  let rec exists_from i =
    i < length items && (holds (Machine.item items i) || exists_from (i + 1))
  in
  exists_from 0

let for_all holds items =
  let rec holds_from i =
    i >= length items || (holds (Machine.item items i) && holds_from (i + 1))
  in
  holds_from 0

let mem wanted items = exists (fun item -> compare item wanted = 0) items

(* Sorts the items as a list, and writes them back into the same array. *)
let sort order items = List.iteri (set items) (List.sort order (to_list items))
