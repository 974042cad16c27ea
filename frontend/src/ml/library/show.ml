(* Prints values as the toplevel does, by descriptions of their types that `lower/shapes.rs` makes. *)
type shape =
  | Int | Char | Float | String | Function | Poly | Abstract
  | Param of int
  | Tuple of shape list
  | Array of shape
  | Lazy of shape
  | List of shape
  | Named of int * shape list
type declaration =
  | Variant of (string * (int * shape list)) list
  | Record of (string * shape) list
external declarations : unit -> declaration array = "%declarations"
external raised_at : unit -> int = "%raised_at"
external blame : int -> unit = "%blame"
external decode : string -> string = "%decode_bytes"
external fail : string -> 'a = "%fail"

let rec fill given = function
  | Param n -> List.nth given n
  | Tuple parts -> Tuple (List.map (fill given) parts)
  | Array item -> Array (fill given item)
  | Lazy inner -> Lazy (fill given inner)
  | List item -> List (fill given item)
  | Named (number, arguments) -> Named (number, List.map (fill given) arguments)
  | plain -> plain
let float x =
  let with_digits n = Numerals.float 'g' false n x in
  if x <> x then "nan"
  else if x -. x <> 0. then (if x > 0. then "infinity" else "neg_infinity")
  else
    Numerals.with_point
      (with_digits (List.find
        (fun n -> n = 18 || Numerals.read_float (with_digits n) = x) [12; 15; 18]))
let is_cyclic list =
  let rec race slow = function
    | _ :: _ :: fast -> fast == slow || race (List.tl slow) fast
    | _ -> false
  in
  match list with [] -> false | _ :: rest -> race rest list
let rec is_among x = function [] -> false | y :: rest -> x == y || is_among x rest

(* The pieces of the text so far, last first. *)
let pieces : string list ref = ref []
let put text = pieces := text :: !pieces

(* `around` has the values that this one is within. An argument of a constructor may need brackets. *)
let rec value around is_argument shape (x : unit) =
  let inner = value (x :: around) in
  let bracketed needed write = if needed then put "("; write (); if needed then put ")" in
  let number text = bracketed (is_argument && text.[0] = '-') (fun () -> put text) in
  let each separator write items =
    List.iteri (fun i item -> if i > 0 then put separator; write i item) items in
  let tuple parts = bracketed true (fun () -> each ", "
    (fun i part -> inner false part (Machine.part x i)) parts) in
  match shape with
  | Int -> number (string_of_int (Machine.cast x))
  | Float -> number (float (Machine.cast x))
  | Char -> put ("'" ^ Numerals.escape '\'' false (Machine.cast x) ^ "'")
  | String -> put (Numerals.quoted true (Machine.cast x))
  | Function -> put "<fun>"
  | Poly | Param _ -> put "<poly>"
  | Abstract -> put "<abstr>"
  | _ when not (Machine.is_small x) && is_among x around -> put "<cycle>"
  | Tuple parts -> tuple parts
  | Array item -> put "[|"; each "; "
    (fun _ -> inner false item) (Array.to_list (Machine.cast x)); put "|]"
  | Lazy _ when Machine.field x 0 <> 0 -> put "<lazy>"
  | Lazy held -> bracketed is_argument (fun () -> put "lazy "; inner true held (Machine.field x 1))
  | List item ->
    let keeps_cells = is_cyclic (Machine.cast x) in
    let rec items seen separator = function
      | [] -> put "]"
      | cell when is_among (Machine.cast cell) seen -> put "; <cycle>]"
      | first :: rest as cell ->
        put separator;
        inner false item first;
        items (if keeps_cells then Machine.cast cell :: seen else seen) "; " rest
    in
    put "["; items around "" (Machine.cast x)
  | Named (index, given) ->
    match (declarations ()).(index) with
    | Record fields ->
      put "{";
      each "; " (fun i (name, field) -> put name; put " = "; inner false (fill given field) (Machine.part x i)) fields;
      put "}"
    | Variant constructors ->
      let is_it (_, (number, arguments)) =
        match arguments with
        | [] -> x == Machine.cast number
        | _ -> not (Machine.is_small x) && (Machine.is_pair x || Machine.tag x = number)
      in
      match List.find is_it constructors with
      | name, (_, []) -> put name
      | name, (_, arguments) ->
        bracketed is_argument (fun () ->
            put name; put " ";
            match List.map (fill given) arguments with
            | [only] -> inner true only (Machine.field x 0)
            | several -> tuple several)
let text shape x =
  pieces := []; value [] false shape (Machine.cast x); String.concat "" (List.rev !pieces)

let respond heading shape x = print_endline (heading ^ " = " ^ text shape x)
let uncaught shape e =
  blame (raised_at ());
  fail (decode ("uncaught exception " ^ text shape e))

(* For `trace`. *)
let depth = ref 0
let report line = print_endline (String.make (2 * !depth) ' ' ^ line)
let enter name arguments = report (name ^ " <-- " ^ String.concat ", " arguments); incr depth
let leave name how outcome = decr depth; report (name ^ how ^ outcome)
