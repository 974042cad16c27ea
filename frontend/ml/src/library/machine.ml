(* What compiled code and the library need of the IR. These types are not safe,
   so a program cannot name this module. *)

(* ---- How values are represented ---- *)

external cast : 'a -> 'b = "%identity"

(* A small value is no pointer: an integer, a character, or a constructor
   without arguments. *)
external both_small : 'a -> 'a -> bool = "%both_small"

external is_pair : 'a -> bool = "%is_pair"

(* Whether it is a block that has this tag. *)
external is_block : 'a -> int -> bool = "%is_block"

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

(* An array or a record of nothing but floats has operations of its own. *)
external holds_floats : 'a -> bool = "%holds_floats"

external float_field : 'a -> int -> float = "%float_field"

external repeat_floats : int -> 'a -> 'a array = "%repeat_floats"

(* These four do not check their indices. *)
external item : 'a array -> int -> 'a = "%unchecked_get"

external set_item : 'a array -> int -> 'a -> unit = "%unchecked_set"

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

(* ---- Bytes ---- *)

(* Bytes and strings are the same at run time. A string may be read as bytes at
   any time, but bytes become a string only once they will change no more. *)
external as_bytes : string -> bytes = "%identity"

external as_string : bytes -> string = "%identity"

(* These four do not check their indices. *)
external byte : bytes -> int -> char = "%byte_at"

external set_byte : bytes -> int -> char -> unit = "%set_byte"

external slice_bytes : bytes -> int -> int -> bytes = "%slice_text"

external copy_bytes : bytes -> int -> bytes -> int -> int -> unit
  = "%copy_bytes"

(* ---- Chance ---- *)

(* 62 bits that differ from call to call, and from run to run. *)
external entropy : unit -> int = "%entropy"

(* ---- Exceptions ---- *)

(* Raises an exception again, keeping the place where it was first raised. *)
external reraise : exn -> 'a = "%reraise"

(* ---- The end of the run ---- *)

external quit : int -> 'a = "%quit"

(* If a program reaches this, compiled code calls it after the last phrase, and
   before it reports an uncaught exception. *)
let last_action : (unit -> unit) ref = ref (fun () -> ())

let finish (() : unit) : unit = !last_action ()

(* At the prompt, compiled code calls this one instead, after each phrase. *)
let phrase_action : (unit -> unit) ref = ref (fun () -> ())

let finish_phrase (() : unit) : unit = !phrase_action ()

(* ---- Helpers over the primitives ---- *)

let is_small (value : 'a) : bool = both_small value value

(* A component of a value that may be either a pair or a block. *)
let part (value : 'a) (index : int) : 'b =
  if is_pair value then
    if index = 0 then fst (cast value) else snd (cast value)
  else if holds_floats value then cast (float_field value index)
  else field value index

(* The string of one character. *)
let of_char (character : char) : string = repeat_char 1 character

(* ---- Comparison ---- *)

(* A total order, in which nan equals itself and is below every other float.
   Only nan fails the test [a = a]. *)
let order_of_floats (a : float) (b : float) : int =
  if a < b then -1
  else if a > b then 1
  else if a = b then 0
  else if a = a then 1
  else if b = b then -1
  else 0

(* The same, but unless the order is to be total, it gives 2 for a nan. *)
let compare_floats (is_total : bool) (a : float) (b : float) : int =
  if is_total || (a = a && b = b) then order_of_floats a b else 2

let rec compare_floats_from (i : int) (is_total : bool) (a : 'a) (b : 'a) :
  int =
  if i = size a then 0
  else
    match compare_floats is_total (float_field a i) (float_field b i) with
    | 0 -> compare_floats_from (i + 1) is_total a b
    | order -> order

(* Compares two values part by part, from the left, and gives -1, 0 or 1, or
   else 2 as above. The last parts are compared by a tail call, so a long list
   needs no stack. An empty array may have either tag. *)
let rec structural (is_total : bool) (a : 'a) (b : 'a) : int =
  if both_small a b then compare (cast a : int) (cast b)
  else if is_small a then -1
  else if is_small b then 1
  else if is_total && a == b then 0
  else if is_pair a then
    let x = fst (cast a)
    and y = fst (cast b) in
    let order = if x == y && is_small x then 0 else structural is_total x y in
    if order <> 0 then order
    else structural is_total (snd (cast a)) (snd (cast b))
  else if is_float a then compare_floats is_total (cast a) (cast b)
  else if is_text a then compare_text (cast a) (cast b)
  else if arity a > 0 then invalid_arg "compare: functional value"
  else if size a = 0 || size b = 0 then compare (size a) (size b)
  else if tag a <> tag b then compare (tag a) (tag b)
  else if size a <> size b then compare (size a) (size b)
  else if holds_floats a then compare_floats_from 0 is_total a b
  else
    let rec fields_from i =
      let x = field a i
      and y = field b i in
      if i + 1 = size a then structural is_total x y
      else if x == y && is_small x then fields_from (i + 1)
      else
        match structural is_total x y with
        | 0 -> fields_from (i + 1)
        | order -> order
    in
    fields_from 0

(* The same as [structural], but not recursive, so that the test for small
   values can be inlined. *)
let order (is_total : bool) (a : 'a) (b : 'a) : int =
  if both_small a b then compare (cast a : int) (cast b)
  else structural is_total a b

(* ---- Lazy values ---- *)

(* A lazy value is a block of 0 and its value, or of 1 and a function that
   gives it. *)

exception Undefined

(* Stands in for the function while it runs, to stop a value that needs
   itself. *)
let undefined (() : unit) : 'a = raise Undefined

(* Runs the function of a cell and remembers the outcome, even an exception. *)
let evaluate (cell : 'a lazy_t) : 'a =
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

(* ---- Lists ---- *)

(* What follows the first [count] items, or nothing if there are fewer. *)
let rec drop (count : int) : 'a list -> 'a list = function
  | _ :: rest when count > 0 -> drop (count - 1) rest
  | items -> items

(* Of two equal items the left one is taken, which makes the sort stable. *)
let rec merge (order : 'a -> 'a -> int) (left : 'a list) (right : 'a list) :
  'a list =
  match left, right with
  | [], rest | rest, [] -> rest
  | x :: left_rest, y :: right_rest ->
    if order x y <= 0 then x :: merge order left_rest right
    else y :: merge order left right_rest

(* The first [count] items, sorted, and the items after them. Counting saves
   copying the two halves. *)
let rec sort_first (order : 'a -> 'a -> int) (count : int) (items : 'a list) :
  'a list * 'a list =
  match items with
  | [] -> ([], [])
  | x :: rest when count = 1 -> ([x], rest)
  | x :: y :: rest when count = 2 ->
    ((if order x y <= 0 then [x; y] else [y; x]), rest)
  | _ ->
    let left, rest = sort_first order (count / 2) items in
    let right, rest = sort_first order (count - count / 2) rest in
    (merge order left right, rest)

(* ---- Ranges ---- *)

(* Whether [count] items from [start] are no range of an array or a string of
   this length. It subtracts because [start + count] could overflow. *)
let is_outside (start : int) (count : int) (length : int) : bool =
  start < 0 || count < 0 || start > length - count
