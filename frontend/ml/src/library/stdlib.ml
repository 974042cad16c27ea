(* The names that every program sees. An [external] is a primitive, which the
   compiler expands in place. *)

type 'a ref = { mutable contents : 'a }

type ('a, 'b) result =
  | Ok of 'a
  | Error of 'b

type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6

type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

type out_channel

(* For a program to raise when it wants to leave a loop early. *)
exception Exit

(* ---- Arithmetic on integers, which wraps around at 63 bits ---- *)

external ( + ) : int -> int -> int = "%wrap_add"

external ( - ) : int -> int -> int = "%wrap_sub"

external ( * ) : int -> int -> int = "%wrap_mul"

external ( / ) : int -> int -> int = "%divide"

external ( mod ) : int -> int -> int = "%modulo"

(* ---- The bits of integers ---- *)

external ( land ) : int -> int -> int = "%bit_and"

external ( lor ) : int -> int -> int = "%bit_or"

external ( lxor ) : int -> int -> int = "%bit_xor"

external ( lsl ) : int -> int -> int = "%wrap_shift_left"

(* [lsr] shifts zeros in from the left, and [asr] copies of the sign bit. *)
external ( lsr ) : int -> int -> int = "%wrap_shift_logical"

external ( asr ) : int -> int -> int = "%wrap_shift_right"

(* ---- Arithmetic on floats ---- *)

external ( +. ) : float -> float -> float = "%float_add"

external ( -. ) : float -> float -> float = "%float_sub"

external ( *. ) : float -> float -> float = "%float_mul"

external ( /. ) : float -> float -> float = "%float_div"

external ( ** ) : float -> float -> float = "%pow"

external atan2 : float -> float -> float = "%atan2"

external mod_float : float -> float -> float = "%float_rem"

(* The function behind the prefix operator in [-. x]. *)
external ( ~-. ) : float -> float = "%float_neg"

external sqrt : float -> float = "%sqrt"

external exp : float -> float = "%exp"

external log : float -> float = "%log"

external log10 : float -> float = "%log10"

external sin : float -> float = "%sin"

external cos : float -> float = "%cos"

external tan : float -> float = "%tan"

external asin : float -> float = "%asin"

external acos : float -> float = "%acos"

external floor : float -> float = "%floor"

(* ---- Comparison ---- *)

(* These look at the contents of values, however deep. *)
external ( = ) : 'a -> 'a -> bool = "%equal"

external ( <> ) : 'a -> 'a -> bool = "%unequal"

external ( < ) : 'a -> 'a -> bool = "%less"

external ( > ) : 'a -> 'a -> bool = "%greater"

external ( <= ) : 'a -> 'a -> bool = "%at_most"

external ( >= ) : 'a -> 'a -> bool = "%at_least"

(* These two ask only whether the operands are the very same value. *)
external ( == ) : 'a -> 'a -> bool = "%identical"

external ( != ) : 'a -> 'a -> bool = "%distinct"

external min : 'a -> 'a -> 'a = "%min"

external max : 'a -> 'a -> 'a = "%max"

(* ---- Conjunction and disjunction ---- *)

(* These evaluate their right operand only if the left one does not decide. *)
external ( && ) : bool -> bool -> bool = "%and_then"

external ( || ) : bool -> bool -> bool = "%or_else"

(* ---- Between integers and floats ---- *)

external float : int -> float = "%small_to_float"

external float_of_int : int -> float = "%small_to_float"

(* Both of these round towards zero. *)
external int_of_float : float -> int = "%float_to_small"

external truncate : float -> int = "%float_to_small"

(* ---- Ordering, negation and application ---- *)

(* -1, 0 or 1, as the first value is below, equal to or above the second. *)
external compare : 'a -> 'a -> int = "%order"

external not : bool -> bool = "%not"

(* [x |> f] and [f @@ x] are both [f x]. *)
external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%pipe"

external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"

(* ---- References ---- *)

external ref : 'a -> 'a ref = "%ref"

external ( ! ) : 'a ref -> 'a = "%deref"

external ( := ) : 'a ref -> 'a -> unit = "%assign"

external incr : int ref -> unit = "%increment"

external decr : int ref -> unit = "%decrement"

(* ---- Raising exceptions, and ending the program ---- *)

external raise : exn -> 'a = "%raise"

external failwith : string -> 'a = "%raise_failure"

external invalid_arg : string -> 'a = "%raise_invalid"

external exit : int -> 'a = "%quit"

(* ---- Pairs and characters ---- *)

external fst : 'a * 'b -> 'a = "%car"

external snd : 'a * 'b -> 'b = "%cdr"

external int_of_char : char -> int = "%identity"

(* ---- Primitive output ---- *)

external print_int : int -> unit = "%write"

external print_string : string -> unit = "%write_bytes"

(* ---- More on integers ---- *)

(* The function behind the prefix operator in [-n]. *)
let ( ~- ) n = 0 - n

let abs n = if n < 0 then 0 - n else n

let succ n = n + 1

let pred n = n - 1

(* Every bit of -1 is set, so this flips them all. *)
let lnot n = n lxor (-1)

(* 2 to the power of 62, less 1. *)
let max_int = 4611686018427387903

let min_int = -4611686018427387904

(* ---- Unit, lists and strings ---- *)

let ignore _ = ()

let rec ( @ ) front back =
  match front with
  | [] -> back
  | item :: rest -> item :: (rest @ back)

external ( ^ ) : string -> string -> string = "%join_texts"

(* ---- More on floats ---- *)

let atan x = atan2 x 1.

let ceil x = -. floor (-. x)

external abs_float : float -> float = "%float_abs"

let infinity = 1. /. 0.

let neg_infinity = -1. /. 0.

let nan = 0. /. 0.

(* The gap between 1 and the next float. *)
let epsilon_float = 2.220446049250313e-16

let max_float = 1.7976931348623157e308

(* The least positive float that has full precision. *)
let min_float = 2.2250738585072014e-308

(* ---- Conversions ---- *)

let char_of_int code =
  if code < 0 || code > 255 then invalid_arg "char_of_int"
  else (Machine.cast code : char)

(* Between [begin_text] and [end_text], what is printed goes into a string. *)
let string_of_int n =
  Machine.begin_text ();
  print_int n;
  Machine.end_text ()

let string_of_float x = Numerals.with_point (Numerals.float 'g' false 12 x)

let string_of_bool truth = if truth then "true" else "false"

let int_of_string_opt text = Numerals.parse_int text

let int_of_string text =
  match int_of_string_opt text with
  | Some n -> n
  | None -> failwith "int_of_string"

let float_of_string_opt text = Numerals.parse_float text

let float_of_string text =
  match float_of_string_opt text with
  | Some x -> x
  | None -> failwith "float_of_string"

let bool_of_string = function
  | "true" -> true
  | "false" -> false
  | _ -> invalid_arg "bool_of_string"

(* ---- Output and input ---- *)

let print_float x = print_string (string_of_float x)

(* [write_char] would encode a byte above ASCII as a Unicode character. *)
let print_char character =
  if character < '\128' then Machine.write_char character
  else print_string (Machine.of_char character)

let print_newline () = print_string "\n"

let print_endline text =
  print_string text;
  print_string "\n"

let prerr_endline text = Machine.write_error (text ^ "\n")

(* At the end of the input, the primitive gives a small value and no string. *)
let read_line () =
  let line = Machine.read_line () in
  if Machine.is_small line then raise End_of_file else line

let read_int () = int_of_string (read_line ())
