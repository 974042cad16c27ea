(* What compiled code and the library need of the IR. These types are not safe,
   so a program cannot name this module. *)

(* ---- How values are represented ---- *)

external cast : 'a -> 'b = "%identity"

(* A small value is no pointer: an integer, a character, or a constructor
   without arguments. *)
external both_small : 'a -> 'a -> bool = "%both_small"

external is_pair : 'a -> bool = "%is_pair"

external is_text : 'a -> bool = "%is_text"

external is_float : 'a -> bool = "%is_float"

(* Positive only for a function. *)
external arity : 'a -> int = "%arity"

(* ---- Blocks ---- *)

external tag : 'a -> int = "%block_tag"

external size : 'a -> int = "%length"

external field : 'a -> int -> 'b = "%field"

external set_field : 'a -> int -> 'b -> unit = "%set_field"

external repeat : int -> 'a -> 'a array = "%repeat"

(* These do not check their ranges. *)
external slice : 'a array -> int -> int -> 'a array = "%slice_block"

external copy_fields : 'a array -> int -> 'a array -> int -> int -> unit
  = "%copy_fields"

(* ---- Texts, input and output ---- *)

(* What is written between [begin_text ()] and [end_text ()] is not printed: it
   becomes the string that [end_text] returns. *)
external begin_text : unit -> unit = "%begin_text"

external end_text : unit -> string = "%end_text"

external write_char : char -> unit = "%write_char"

external write_error : string -> unit = "%write_error"

(* At the end of the input, the result is a small value and not a string. *)
external read_line : unit -> string = "%read_line"

external compare_text : string -> string -> int = "%compare_text"

(* These three do not check their indices. *)
external text_char : string -> int -> char = "%text_char"

external slice_text : string -> int -> int -> string = "%slice_text"

(* Fills in a new string from [repeat_char], before anything reads it. *)
external set_text_char : string -> int -> char -> unit = "%set_text_char"

external repeat_char : int -> char -> string = "%repeat_char"

(* ---- Exceptions ---- *)

(* Raises an exception again, keeping the place where it was first raised. *)
external reraise : exn -> 'a = "%reraise"

(* ---- Helpers over the primitives ---- *)

let is_small value = both_small value value

(* A component of a value that may be either a pair or a block. *)
let part value index =
  if is_pair value then
    if index = 0 then fst (cast value) else snd (cast value)
  else field value index

(* The string of one character. *)
let of_char character = repeat_char 1 character

(* ---- Comparison ---- *)

(* A total order, in which nan equals itself and is below every other float.
   Only nan fails the test [a = a]. *)
let order_of_floats (a : float) b =
  if a < b then -1
  else if a > b then 1
  else if a = b then 0
  else if a = a then 1
  else if b = b then -1
  else 0

(* Compares two values part by part, from the left, and gives -1, 0 or 1. Unless
   the order is to be total, it gives 2 where it meets a nan. The last parts are
   compared by a tail call, so a long list needs no stack. *)
let rec structural is_total a b =
  if both_small a b then compare (cast a : int) (cast b)
  else if is_total && a == b then 0
  else if is_small a then -1
  else if is_small b then 1
  else if is_pair a then
    let order = structural is_total (fst (cast a)) (fst (cast b)) in
    if order <> 0 then order
    else structural is_total (snd (cast a)) (snd (cast b))
  else if is_text a then compare_text (cast a) (cast b)
  else if is_float a then
    let x : float = cast a
    and y : float = cast b in
    if is_total || (x = x && y = y) then order_of_floats x y else 2
  else if arity a > 0 then invalid_arg "compare: functional value"
  else if tag a <> tag b then compare (tag a) (tag b)
  else if size a <> size b then compare (size a) (size b)
  else
    let rec fields_from i =
      if i + 1 = size a then structural is_total (field a i) (field b i)
      else
        match structural is_total (field a i) (field b i) with
        | 0 -> fields_from (i + 1)
        | order -> order
    in
    if size a = 0 then 0 else fields_from 0

(* The same as [structural], but not recursive, so that the test for small
   values can be inlined. *)
let order is_total a b =
  if both_small a b then compare (cast a : int) (cast b)
  else structural is_total a b

(* ---- Lazy values ---- *)

(* A lazy value is a block of 0 and its value, or of 1 and a function that
   gives it. *)

exception Undefined

(* Stands in for the function while it runs, to stop a value that needs
   itself. *)
let undefined () = raise Undefined

(* Runs the function of a cell and remembers the outcome, even an exception. *)
let evaluate cell =
  let delayed = field cell 1 in
  set_field cell 1 undefined;
  match delayed () with
  | value ->
    set_field cell 0 0;
    set_field cell 1 value;
    value
  | exception failure ->
    set_field cell 1 (fun () -> raise failure);
    reraise failure

(* ---- A stable merge sort ---- *)

(* [merged] has the items taken so far, last first. Of two equal items the left
   one is taken, which makes the sort stable. *)
let rec merge order left right merged =
  match left, right with
  | [], rest | rest, [] -> List.rev_append merged rest
  | x :: left_rest, y :: right_rest ->
    if order x y <= 0 then merge order left_rest right (x :: merged)
    else merge order left right_rest (y :: merged)

(* What follows the first [count] items, or nothing if there are fewer. *)
let rec drop count = function
  | _ :: rest when count > 0 -> drop (count - 1) rest
  | items -> items

(* The first [count] items, sorted. Counting saves copying the two halves. *)
let rec sort_first order count items =
  match items with
  | [] -> []
  | first :: _ when count = 1 -> [first]
  | _ ->
    merge order
      (sort_first order (count / 2) items)
      (sort_first order (count - count / 2) (drop (count / 2) items))
      []

(* ---- Ranges ---- *)

(* Whether [count] items from [start] are no range of an array or a string of
   this length. It subtracts because [start + count] could overflow. *)
let is_outside start count length =
  start < 0 || count < 0 || start > length - count
