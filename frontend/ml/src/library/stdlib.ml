(* The names that every program sees. An [external] is a primitive, which the
   compiler expands in place. *)

type 'a ref = { mutable contents : 'a }

type ('a, 'b) result =
  | Ok of 'a
  | Error of 'b

type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6

type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

(* A channel is one of the handles that [Channel] works with. *)
type in_channel = Reading of int [@@abstract]

type out_channel = Writing of int [@@abstract]

type open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock

type fpclass =
  | FP_normal
  | FP_subnormal
  | FP_zero
  | FP_infinite
  | FP_nan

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

(* Their older spellings. *)
external ( & ) : bool -> bool -> bool = "%and_then"

external ( or ) : bool -> bool -> bool = "%or_else"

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

(* ---- Raising exceptions ---- *)

external raise : exn -> 'a = "%raise"

external failwith : string -> 'a = "%raise_failure"

external invalid_arg : string -> 'a = "%raise_invalid"

external raise_notrace : exn -> 'a = "%raise"

(* ---- The place in the program ---- *)

external __FILE__ : string = "%file"

external __LINE__ : int = "%line"

(* ---- Pairs and characters ---- *)

external fst : 'a * 'b -> 'a = "%car"

external snd : 'a * 'b -> 'b = "%cdr"

external int_of_char : char -> int = "%identity"

(* ---- Primitive output ---- *)

external print_int : int -> unit = "%write"

external print_string : string -> unit = "%write_bytes"

external print_bytes : bytes -> unit = "%write_bytes"

(* ---- More on integers ---- *)

(* The function behind the prefix operator in [-n]. *)
let ( ~- ) (n : int) : int = 0 - n

external ( ~+ ) : int -> int = "%identity"

let abs (n : int) : int = if n < 0 then 0 - n else n

let succ (n : int) : int = n + 1

let pred (n : int) : int = n - 1

(* Every bit of -1 is set, so this flips them all. *)
let lnot (n : int) : int = n lxor (-1)

(* 2 to the power of 62, less 1. *)
let max_int : int = 4611686018427387903

let min_int : int = -4611686018427387904

(* ---- Unit, lists and strings ---- *)

let ignore (_ : 'a) : unit = ()

let rec ( @ ) (front : 'a list) (back : 'a list) : 'a list =
  match front with
  | [] -> back
  | item :: rest -> item :: (rest @ back)

external ( ^ ) : string -> string -> string = "%join_texts"

(* ---- More on floats ---- *)

external ( ~+. ) : float -> float = "%identity"

external abs_float : float -> float = "%float_abs"

let ceil (x : float) : float = -. floor (-. x)

let infinity : float = 1. /. 0.

let neg_infinity : float = -1. /. 0.

let nan : float = Math.of_halves 0x7FF0_0000 1

(* The gap between 1 and the next float. *)
let epsilon_float : float = 2.220446049250313e-16

let max_float : float = 1.7976931348623157e308

(* The least positive float that has full precision. *)
let min_float : float = 2.2250738585072014e-308

let classify_float (x : float) : fpclass =
  if x <> x then FP_nan
  else if x = 0. then FP_zero
  else if abs_float x < min_float then FP_subnormal
  else if abs_float x > max_float then FP_infinite
  else FP_normal

let atan = Math.atan

let sinh = Math.sinh

let cosh = Math.cosh

let tanh = Math.tanh

let asinh = Math.asinh

let acosh = Math.acosh

let atanh = Math.atanh

let expm1 = Math.expm1

let log1p = Math.log1p

let hypot = Math.hypot

let copysign = Math.copysign

let frexp = Math.frexp

let ldexp = Math.ldexp

let modf = Math.modf

(* ---- Conversions ---- *)

let char_of_int (code : int) : char =
  if code < 0 || code > 255 then invalid_arg "char_of_int"
  else Machine.cast code

(* Between [begin_text] and [end_text], what is printed goes into a string. *)
let string_of_int (n : int) : string =
  Machine.begin_text ();
  print_int n;
  Machine.end_text ()

let valid_float_lexem (text : string) : string = Numerals.with_point text

let string_of_float (x : float) : string =
  Numerals.with_point (Numerals.float 'g' false 12 x)

let string_of_bool (truth : bool) : string = if truth then "true" else "false"

let int_of_string_opt (text : string) : int option = Numerals.parse_int text

let int_of_string (text : string) : int =
  match int_of_string_opt text with
  | Some n -> n
  | None -> failwith "int_of_string"

let float_of_string_opt (text : string) : float option =
  Numerals.parse_float text

let float_of_string (text : string) : float =
  match float_of_string_opt text with
  | Some x -> x
  | None -> failwith "float_of_string"

let bool_of_string_opt : string -> bool option = function
  | "true" -> Some true
  | "false" -> Some false
  | _ -> None

let bool_of_string (text : string) : bool =
  match bool_of_string_opt text with
  | Some truth -> truth
  | None -> invalid_arg "bool_of_string"

(* ---- Formats, which at run time are their own text ---- *)

external string_of_format : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string
  = "%identity"

external format_of_string :
  ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6
  = "%identity"

(* The conversion between the two prints nothing, and keeps them apart. *)
let ( ^^ ) (first : ('a, 'b, 'c, 'd, 'e, 'f) format6)
    (second : ('f, 'b, 'c, 'e, 'g, 'h) format6) :
  ('a, 'b, 'c, 'd, 'g, 'h) format6 =
  Machine.cast (string_of_format first ^ "%," ^ string_of_format second)

(* ---- Standard output ---- *)

let print_float (x : float) : unit = print_string (string_of_float x)

(* [write_char] would encode a byte above ASCII as a Unicode character. *)
let print_char (character : char) : unit =
  if character < '\128' then Machine.write_char character
  else print_string (Machine.of_char character)

let print_newline (() : unit) : unit = print_string "\n"

let print_endline (text : string) : unit =
  print_string text;
  print_string "\n"

(* ---- Standard error ---- *)

external prerr_string : string -> unit = "%write_error"

external prerr_bytes : bytes -> unit = "%write_error"

let prerr_char (character : char) : unit =
  prerr_string (Machine.of_char character)

let prerr_int (n : int) : unit = prerr_string (string_of_int n)

let prerr_float (x : float) : unit = prerr_string (string_of_float x)

let prerr_newline (() : unit) : unit = prerr_string "\n"

let prerr_endline (text : string) : unit = prerr_string (text ^ "\n")

(* ---- Standard input ---- *)

(* At the end of the input, the primitive gives a small value and no string. *)
let read_line (() : unit) : string =
  let line = Machine.read_line () in
  if Machine.is_small line then raise End_of_file else line

let read_int (() : unit) : int = int_of_string (read_line ())

let read_int_opt (() : unit) : int option = int_of_string_opt (read_line ())

let read_float (() : unit) : float = float_of_string (read_line ())

let read_float_opt (() : unit) : float option =
  float_of_string_opt (read_line ())

(* ---- Channels for output ---- *)

let stdout : out_channel = Writing 1

let stderr : out_channel = Writing 2

let open_out = Channel.open_out

let open_out_bin = Channel.open_out

let open_out_gen = Channel.open_out_gen

let flush = Channel.flush

let flush_all = Channel.flush_all

let output_char = Channel.output_char

let output_string = Channel.output_string

let output_bytes = Channel.output_bytes

let output = Channel.output

let output_substring = Channel.output_substring

let output_byte = Channel.output_byte

let output_binary_int = Channel.output_binary_int

let seek_out = Channel.seek_out

let pos_out = Channel.pos_out

let out_channel_length = Channel.out_channel_length

let close_out = Channel.close_out

let close_out_noerr = Channel.close_out_noerr

(* Unix makes no difference between text and binary files. *)
let set_binary_mode_out (_ : out_channel) (_ : bool) : unit = ()

(* ---- Channels for input ---- *)

let stdin : in_channel = Reading 0

let open_in = Channel.open_in

let open_in_bin = Channel.open_in

let open_in_gen = Channel.open_in_gen

let input_char = Channel.input_char

let input_line = Channel.input_line

let input = Channel.input

let really_input = Channel.really_input

let unsafe_really_input = Channel.really_input

let really_input_string = Channel.really_input_string

let input_byte = Channel.input_byte

let input_binary_int = Channel.input_binary_int

let seek_in = Channel.seek_in

let pos_in = Channel.pos_in

let in_channel_length = Channel.in_channel_length

let close_in = Channel.close_in

let close_in_noerr = Channel.close_in_noerr

let set_binary_mode_in (_ : in_channel) (_ : bool) : unit = ()

(* ---- Positions as integers of 64 bits ---- *)

module LargeFile = struct
  let seek_out = Out_channel.seek

  let pos_out = Out_channel.pos

  let out_channel_length = Out_channel.length

  let seek_in = In_channel.seek

  let pos_in = In_channel.pos

  let in_channel_length = In_channel.length
end

(* ---- Ending the program ---- *)

(* The latest action runs first. Each takes itself off before it runs, so that
   it runs only once even if it calls [exit]. *)
let at_exit (action : unit -> unit) : unit =
  let earlier = !Machine.last_action in
  Machine.last_action :=
    fun () ->
      Machine.last_action := earlier;
      action ();
      earlier ()

let do_at_exit (() : unit) : unit = Machine.finish ()

let exit (status : int) : 'a =
  do_at_exit ();
  Machine.quit (status land 255)
