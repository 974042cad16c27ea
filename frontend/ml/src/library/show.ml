(* Prints values as the toplevel does. A value does not carry its type at run
   time, so it comes with a description of it, which `lower/shapes.rs` makes. *)

(* ---- Descriptions of types ---- *)

type shape =
  | Int
  | Char
  | Float
  | String
  | Function
  | Poly (* a type variable *)
  | Abstract
  | Param of int (* a parameter of the declaration that this is a part of *)
  | Tuple of shape list
  | Array of shape
  | Lazy of shape
  | List of shape
  | Named of int * shape list (* an index into [declarations ()]; arguments *)

(* A constructor has a name, the number that represents it, and the shapes of
   its arguments. A field has a name and a shape. *)
type declaration =
  | Variant of (string * (int * shape list)) list
  | Record of (string * shape) list

external declarations : unit -> declaration array = "%declarations"

(* ---- Primitives for reporting an error ---- *)

(* The place in the program where the latest exception was raised. *)
external raised_at : unit -> int = "%raised_at"

(* Makes a place the one that [fail] reports. *)
external blame : int -> unit = "%blame"

(* Reads the bytes of a string as UTF-8. *)
external decode : string -> string = "%decode_bytes"

(* Ends the program with an error message. *)
external fail : string -> 'a = "%fail"

(* ---- Helpers ---- *)

(* Replaces each parameter in a shape by the one that is given for it. *)
let rec fill given = function
  | Param index -> List.nth given index
  | Tuple parts -> Tuple (List.map (fill given) parts)
  | Array item -> Array (fill given item)
  | Lazy inner -> Lazy (fill given inner)
  | List item -> List (fill given item)
  | Named (index, arguments) -> Named (index, List.map (fill given) arguments)
  | plain -> plain

(* Writes 12 or 15 digits if they read back as the same float, or else 18. *)
let float x =
  let with_digits count = Numerals.float 'g' false count x in
  if x <> x then "nan"
  else if x -. x <> 0. then (if x > 0. then "infinity" else "neg_infinity")
  else
    Numerals.with_point
      (with_digits
         (List.find
            (fun count ->
               count = 18 || Numerals.read_float (with_digits count) = x)
            [12; 15; 18]))

(* One runner takes two cells for each that the other takes. They meet only if
   the list goes round in a circle. *)
let is_cyclic list =
  let rec race slow = function
    | _ :: _ :: fast -> fast == slow || race (List.tl slow) fast
    | _ -> false
  in
  match list with
  | [] -> false
  | _ :: rest -> race rest list

(* Looks for the very same value. [List.mem] might never end on a cyclic one. *)
let rec is_among wanted = function
  | [] -> false
  | item :: rest -> wanted == item || is_among wanted rest

(* ---- Writing a value ---- *)

(* The pieces of the text so far, last first. *)
let pieces : string list ref = ref []

let put text = pieces := text :: !pieces

(* Puts the text of [x], whose real type is the one that [shape] describes.
   [enclosing] has the values that [x] is within, so that a cycle is noticed. An
   argument of a constructor may need brackets. *)
let rec value enclosing is_argument shape (x : unit) =
  let put_inner = value (x :: enclosing) in
  let bracketed is_needed write =
    if is_needed then put "(";
    write ();
    if is_needed then put ")"
  in
  let put_number text =
    bracketed (is_argument && text.[0] = '-') (fun () -> put text)
  in
  let put_each separator write items =
    List.iteri
      (fun i item ->
         if i > 0 then put separator;
         write i item)
      items
  in
  let put_tuple parts =
    bracketed true (fun () ->
        put_each ", "
          (fun i part -> put_inner false part (Machine.part x i))
          parts)
  in
  match shape with
  | Int -> put_number (string_of_int (Machine.cast x))
  | Float -> put_number (float (Machine.cast x))
  | Char ->
    put (Numerals.between '\'' false (Machine.of_char (Machine.cast x)))
  | String -> put (Numerals.quoted true (Machine.cast x))
  | Function -> put "<fun>"
  | Poly | Param _ -> put "<poly>"
  | Abstract -> put "<abstr>"
  | _ when not (Machine.is_small x) && is_among x enclosing -> put "<cycle>"
  | Tuple parts -> put_tuple parts
  | Array item_shape ->
    put "[|";
    put_each "; "
      (fun _ -> put_inner false item_shape)
      (Array.to_list (Machine.cast x));
    put "|]"
  | Lazy _ when Machine.field x 0 <> 0 -> put "<lazy>"
  | Lazy forced_shape ->
    bracketed is_argument (fun () ->
        put "lazy ";
        put_inner true forced_shape (Machine.field x 1))
  | List item_shape ->
    (* Looking among all earlier cells takes quadratic time, so they are kept
       only when one of them is sure to come again. *)
    let keeps_cells = is_cyclic (Machine.cast x) in
    let rec put_items seen separator = function
      | [] -> put "]"
      | cell when is_among (Machine.cast cell) seen -> put "; <cycle>]"
      | first :: rest as cell ->
        put separator;
        put_inner false item_shape first;
        put_items
          (if keeps_cells then Machine.cast cell :: seen else seen)
          "; " rest
    in
    put "[";
    put_items enclosing "" (Machine.cast x)
  | Named (index, given) ->
    match (declarations ()).(index) with
    | Record fields ->
      put "{";
      put_each "; "
        (fun i (name, field_shape) ->
           put name;
           put " = ";
           put_inner false (fill given field_shape) (Machine.part x i))
        fields;
      put "}"
    | Variant constructors ->
      (* A constructor without arguments is its number. The others make a pair,
         or a block with their number as its tag. *)
      let made_x (_, (number, arguments)) =
        match arguments with
        | [] -> x == Machine.cast number
        | _ ->
          not (Machine.is_small x)
          && (Machine.is_pair x || Machine.tag x = number)
      in
      match List.find made_x constructors with
      | name, (_, []) -> put name
      | name, (_, arguments) ->
        bracketed is_argument (fun () ->
            put name;
            put " ";
            match List.map (fill given) arguments with
            | [only] -> put_inner true only (Machine.field x 0)
            | several -> put_tuple several)

let text shape x =
  pieces := [];
  value [] false shape (Machine.cast x);
  String.concat "" (List.rev !pieces)

(* ---- For the toplevel ---- *)

(* Prints the answer to a phrase, such as [val n : int = 3]. *)
let respond heading shape x = print_endline (heading ^ " = " ^ text shape x)

(* Ends the program, at the place that raised an exception nothing handled. *)
let uncaught shape raised =
  blame (raised_at ());
  fail (decode ("uncaught exception " ^ text shape raised))

(* ---- For `trace` ---- *)

(* How many traced calls are under way. *)
let depth = ref 0

let report line = print_endline (String.make (2 * !depth) ' ' ^ line)

let enter name arguments =
  report (name ^ " <-- " ^ String.concat ", " arguments);
  incr depth

(* [how] tells whether the call returned [outcome] or raised it. *)
let leave name how outcome =
  decr depth;
  report (name ^ how ^ outcome)
