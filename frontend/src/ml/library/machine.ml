(* What compiled code and the library need of the IR. These types are not safe. *)
external cast : 'a -> 'b = "%identity"
external both_small : 'a -> 'a -> bool = "%both_small"
external is_pair : 'a -> bool = "%is_pair"
external is_text : 'a -> bool = "%is_text"
external is_float : 'a -> bool = "%is_float"
external arity : 'a -> int = "%arity"
external tag : 'a -> int = "%block_tag"
external size : 'a -> int = "%length"
external field : 'a -> int -> 'b = "%field"
external set_field : 'a -> int -> 'b -> unit = "%set_field"
external repeat : int -> 'a -> 'a array = "%repeat"
external begin_text : unit -> unit = "%begin_text"
external end_text : unit -> string = "%end_text"
external write_char : char -> unit = "%write_char"
external write_error : string -> unit = "%write_error"
external read_line : unit -> string = "%read_line"
external compare_text : string -> string -> int = "%compare_text"
external text_char : string -> int -> char = "%text_char"
external reraise : exn -> 'a = "%reraise"
let is_small x = both_small x x
let part x index =
  if is_pair x then (if index = 0 then fst (cast x) else snd (cast x)) else field x index
let of_char c = begin_text (); write_char c; end_text ()
let same_string a b =
  let rec from at = at < 0 || (text_char a at = text_char b at && from (at - 1)) in
  a == b || (String.length a = String.length b && from (String.length a - 1))
let order_of_floats (a : float) b =
  if a < b then -1 else if a > b then 1 else if a = b then 0 else if a = a then 1
    else if b = b then -1 else 0

(* -1, 0 or 1. Unless the order is to be total, it is 2 where a nan is met. *)
let rec structural total a b =
  if both_small a b then compare (cast a : int) (cast b)
  else if total && a == b then 0
  else if is_small a then -1
  else if is_small b then 1
  else if is_pair a then
    let first = structural total (fst (cast a)) (fst (cast b)) in
    if first <> 0 then first else structural total (snd (cast a)) (snd (cast b))
  else if is_text a then compare_text (cast a) (cast b)
  else if is_float a then
    let x : float = cast a and y : float = cast b in
    if total || (x = x && y = y) then order_of_floats x y else 2
  else if arity a > 0 then invalid_arg "compare: functional value"
  else if tag a <> tag b then compare (tag a) (tag b)
  else if size a <> size b then compare (size a) (size b)
  else
    let rec from at =
      if at + 1 = size a then structural total (field a at) (field b at)
      else match structural total (field a at) (field b at) with 0 -> from (at + 1) | order -> order
    in
    if size a = 0 then 0 else from 0
let order total a b =
  if both_small a b then compare (cast a : int) (cast b) else structural total a b

(* A lazy value is a block of 0 and its value, or of 1 and a function that gives it. *)
exception Undefined
let undefined () = raise Undefined
let evaluate cell =
  let delayed = field cell 1 in
  set_field cell 1 undefined;
  match delayed () with
  | value -> set_field cell 0 0; set_field cell 1 value; value
  | exception e -> set_field cell 1 (fun () -> raise e); reraise e

(* A stable merge sort. *)
let rec merge order left right merged =
  match left, right with
  | [], rest | rest, [] -> List.rev_append merged rest
  | x :: xs, y :: ys ->
    if order x y <= 0 then merge order xs right (x :: merged) else merge order left ys (y :: merged)
let rec drop n = function _ :: rest when n > 0 -> drop (n - 1) rest | items -> items
let rec sort_first order n items =
  match items with
  | [] -> []
  | first :: _ when n = 1 -> [first]
  | _ -> merge order (sort_first order (n / 2) items) (sort_first order (n - n / 2) (drop (n / 2) items)) []
let is_outside start count length = start < 0 || count < 0 || start > length - count
