(* Prints values as the toplevel does. A value does not carry its type at run
   time, so it comes with a description of it, which `lower/shapes.rs` makes. *)

(* ---- Descriptions of types ---- *)

type shape =
  | Int
  | Int32
  | Int64
  | Char
  | Float
  | String
  | Bytes
  | Function
  | Poly (* a type variable *)
  | Abstract
  | Param of int (* a parameter of the declaration that this is a part of *)
  | Tuple of shape list
  | Array of shape
  | Lazy of shape
  | List of shape
  | Tags of constructor list (* polymorphic variants *)
  | Named of int * shape list (* an index into [declarations ()]; arguments *)

and constructor = {
  name : string;
  number : int; (* its value if it is constant, and else its tag *)
  is_constant : bool;
  is_flat : bool; (* whether its value is the record that is its argument *)
  arguments : shape list;
}

type declaration =
  | Variant of constructor list
  | Record of (string * shape) list
  | Same of shape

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
let rec fill (given : shape list) : shape -> shape = function
  | Param index -> List.nth given index
  | Tuple parts -> Tuple (List.map (fill given) parts)
  | Array item -> Array (fill given item)
  | Lazy inner -> Lazy (fill given inner)
  | List item -> List (fill given item)
  | Named (index, arguments) -> Named (index, List.map (fill given) arguments)
  | Tags tags ->
    let fill_tag tag =
      { tag with arguments = List.map (fill given) tag.arguments }
    in
    Tags (List.map fill_tag tags)
  | plain -> plain

(* Writes 12 or 15 digits if they read back as the same float, or else 18. *)
let float (x : float) : string =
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
let is_cyclic (list : 'a list) : bool =
  let rec race slow = function
    | _ :: _ :: fast -> fast == slow || race (List.tl slow) fast
    | _ -> false
  in
  match list with
  | [] -> false
  | _ :: rest -> race rest list

(* Looks for the very same value. [List.mem] might never end on a cyclic one. *)
let rec is_among (wanted : 'a) : 'a list -> bool = function
  | [] -> false
  | item :: rest -> wanted == item || is_among wanted rest

let has_made (x : unit) ({ number; is_constant; _ } : constructor) : bool =
  if Machine.is_small x then is_constant && x == Machine.cast number
  else not is_constant && (Machine.is_pair x || Machine.tag x = number)

(* ---- Writing a value ---- *)

(* The pieces of the text so far, last first. *)
let pieces : string list ref = ref []

let put (text : string) : unit = pieces := text :: !pieces

(* How many more values may be written, and how deep they may lie. *)
let room : int ref = ref 0

let deepest : int ref = ref 0

(* Leaves the innermost brackets, once there is no more room. *)
exception Full

(* Puts an ellipsis in the place of what there is no room for. *)
let within (opening : string) (closing : string) (write : unit -> unit) : unit =
  put opening;
  (try write () with Full -> put "...");
  put closing

let bracketed (is_needed : bool) (write : unit -> unit) : unit =
  if is_needed then within "(" ")" write else write ()

let put_each (separator : string) (write : int -> 'a -> unit) : 'a list -> unit =
  List.iteri (fun i item ->
      if i > 0 then put separator;
      write i item)

(* At the prompt, a string takes up room too. *)
let put_string (text : string) : unit =
  let length = String.length text in
  if length <= max 8 !room || !deepest = max_int then
    put (Numerals.quoted true text)
  else begin
    put (Numerals.quoted true (String.sub text 0 (max 8 !room)));
    put ("... (* string length " ^ string_of_int length ^ "; truncated *)")
  end

(* Puts the text of [x], whose real type is the one that [shape] describes.
   [enclosing] has the [depth] values that [x] is within, so that a cycle is
   noticed. An argument of a constructor may need brackets. *)
let rec value (depth : int) (enclosing : unit list) (is_argument : bool)
    (shape : shape) (x : unit) : unit =
  let put_inner = value (depth + 1) (x :: enclosing) in
  let put_number text =
    bracketed (is_argument && text.[0] = '-') (fun () -> put text)
  in
  let put_parts shapes part =
    within "(" ")" (fun () ->
        put_each ", " (fun i shape -> put_inner false shape (part i)) shapes)
  in
  let put_constructed name arguments part =
    bracketed (is_argument && arguments <> []) (fun () ->
        put name;
        if arguments <> [] then put " ";
        match arguments with
        | [] -> ()
        | [only] -> put_inner true only (part 0)
        | several -> put_parts several part)
  in
  decr room;
  if !room < 0 || depth > !deepest then raise Full;
  match shape with
  | Int -> put_number (string_of_int (Machine.cast x))
  | Int32 -> put_number (string_of_int (Machine.field x 0) ^ "l")
  | Int64 -> put_number (Numerals.of_halves (Machine.part x 0) (Machine.part x 1) ^ "L")
  | Float -> put_number (float (Machine.cast x))
  | Char ->
    put (Numerals.between '\'' false (Machine.of_char (Machine.cast x)))
  | String -> put_string (Machine.cast x)
  | Bytes ->
    bracketed is_argument (fun () ->
        put "Bytes.of_string ";
        put_string (Machine.cast x))
  | Function -> put "<fun>"
  | Poly | Param _ -> put "<poly>"
  | Abstract -> put "<abstr>"
  | _ when not (Machine.is_small x) && is_among x enclosing -> put "<cycle>"
  | Tuple parts -> put_parts parts (Machine.part x)
  | Array item_shape ->
    within "[|" "|]" (fun () ->
        for i = 0 to Machine.size x - 1 do
          if i > 0 then put "; ";
          put_inner false item_shape (Machine.part x i)
        done)
  | Lazy _ when Machine.field x 0 <> 0 -> put "<lazy>"
  | Lazy forced -> put_constructed "lazy" [forced] (fun _ -> Machine.field x 1)
  | List item_shape ->
    (* Looking among all earlier cells takes quadratic time, so they are kept
       only when one of them is sure to come again. *)
    let keeps_cells = is_cyclic (Machine.cast x) in
    let rec put_items seen separator = function
      | [] -> ()
      | cell when is_among (Machine.cast cell) seen -> put "; <cycle>"
      | first :: rest as cell ->
        put separator;
        put_inner false item_shape first;
        put_items
          (if keeps_cells then Machine.cast cell :: seen else seen)
          "; " rest
    in
    within "[" "]" (fun () -> put_items enclosing "" (Machine.cast x))
  | Tags tags ->
    (* A tag is its number, or a pair of that and its argument. *)
    let number =
      if Machine.is_small x then Machine.cast x else Machine.part x 0
    in
    (match List.find_opt (fun tag -> tag.number = number) tags with
     | Some tag ->
       put_constructed tag.name tag.arguments (fun _ -> Machine.part x 1)
     | None -> put "<variant>")
  | Named (index, given) ->
    match (declarations ()).(index) with
    | Same meaning ->
      incr room;
      value depth enclosing is_argument (fill given meaning) x
    | Record fields ->
      let put_field i (name, field_shape) =
        put name;
        put " = ";
        try put_inner false (fill given field_shape) (Machine.part x i)
        with Full -> put "..."
      in
      within "{" "}" (fun () -> put_each "; " put_field fields)
    | Variant constructors ->
      match List.find (has_made x) constructors with
      | { name; is_flat = true; arguments = [record]; _ } ->
        bracketed is_argument (fun () ->
            put (name ^ " ");
            value depth enclosing false (fill given record) x)
      | { name; arguments; _ } ->
        put_constructed name (List.map (fill given) arguments) (Machine.part x)

let limited_text (most : int) (depth : int) (shape : shape) (x : 'a) : string =
  pieces := [];
  room := most;
  deepest := depth;
  within "" "" (fun () -> value 0 [] false shape (Machine.cast x));
  String.concat "" (List.rev !pieces)

(* A value whose cycles are dense has a text of no practical end. *)
let text (shape : shape) (x : 'a) : string =
  limited_text 1_000_000 max_int shape x

(* ---- For the toplevel ---- *)

(* Prints the answer to a phrase, such as [val n : int = 3]. *)
let respond (heading : string) (shape : shape) (x : 'a) : unit =
  print_endline (heading ^ " = " ^ text shape x)

(* The same at the prompt, within the limits that OCaml's has. *)
let respond_briefly (heading : string) (shape : shape) (x : 'a) : unit =
  print_endline (heading ^ " = " ^ limited_text 300 100 shape x)

(* ---- For an exception that nothing handled ---- *)

(* Ends the program, at the place that raised it. *)
let give_up (exception_text : string) : 'a =
  blame (raised_at ());
  fail (decode ("uncaught exception " ^ exception_text))

let uncaught (shape : shape) (raised : exn) : 'a = give_up (text shape raised)

(* Most programs' exceptions hold only integers, strings and tuples of them.
   What follows spares such a program from compiling all of [value]. *)

let rec plain_text (shape : shape) (x : unit) : string =
  match shape with
  | Int -> string_of_int (Machine.cast x)
  | String -> Numerals.quoted true (Machine.cast x)
  | Tuple parts -> "(" ^ plain_parts parts x 0 ^ ")"
  | _ -> "_"

and plain_parts (shapes : shape list) (x : unit) (index : int) : string =
  match shapes with
  | [] -> ""
  | shape :: rest ->
    (if index > 0 then ", " else "")
    ^ plain_text shape (Machine.part x index)
    ^ plain_parts rest x (index + 1)

let rec plain_exception (constructors : constructor list) (x : unit) : string =
  match constructors with
  | [] -> "_"
  | first :: rest when not (has_made x first) -> plain_exception rest x
  | { name; arguments = []; _ } :: _ -> name
  | { name; arguments = [Int]; _ } :: _ when Machine.part x 0 < 0 ->
    name ^ " (" ^ plain_text Int (Machine.part x 0) ^ ")"
  | { name; arguments = [only]; _ } :: _ ->
    name ^ " " ^ plain_text only (Machine.part x 0)
  | { name; arguments; _ } :: _ -> name ^ " " ^ plain_text (Tuple arguments) x

let uncaught_plain (shape : shape) (raised : exn) : 'a =
  let constructors =
    match shape with
    | Named (index, _) ->
      (match (declarations ()).(index) with
       | Variant all -> all
       | Record _ | Same _ -> [])
    | _ -> []
  in
  give_up (plain_exception constructors (Machine.cast raised))

(* ---- For `trace` ---- *)

(* How many traced calls are under way. *)
let depth : int ref = ref 0

let report (line : string) : unit =
  print_endline (String.make (2 * !depth) ' ' ^ line)

let enter (name : string) (arguments : string list) : unit =
  report (name ^ " <-- " ^ String.concat ", " arguments);
  incr depth

(* [how] tells whether the call returned [outcome] or raised it. *)
let leave (name : string) (how : string) (outcome : string) : unit =
  decr depth;
  report (name ^ how ^ outcome)
