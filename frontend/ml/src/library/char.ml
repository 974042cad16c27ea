(* Characters. A character is a byte, and is represented by its code. *)

type t = char

external code : char -> int = "%identity"

(* The character whose code is the lowest 8 bits of the number. *)
let unsafe_chr (number : int) : char = Machine.cast (number land 255)

let chr (number : int) : char =
  if number < 0 || number > 255 then invalid_arg "Char.chr"
  else Machine.cast number

(* The character as it is spelled between single quotes. *)
let escaped (character : char) : string =
  Machine.begin_text ();
  Numerals.write_escaped '\'' false character;
  Machine.end_text ()

(* ---- Case: in ASCII, a small letter comes 32 after its capital ---- *)

let uppercase_ascii : char -> char = function
  | 'a' .. 'z' as letter -> Machine.cast (code letter - 32)
  | other -> other

let lowercase_ascii : char -> char = function
  | 'A' .. 'Z' as letter -> Machine.cast (code letter + 32)
  | other -> other

(* These two also change the accented letters of Latin-1. *)
let uppercase : char -> char = function
  | '\224' .. '\246' | '\248' .. '\254' as letter -> chr (code letter - 32)
  | other -> uppercase_ascii other

let lowercase : char -> char = function
  | '\192' .. '\214' | '\216' .. '\222' as letter -> chr (code letter + 32)
  | other -> lowercase_ascii other

(* ---- Comparison ---- *)

let compare (a : t) (b : t) : int = code a - code b

let equal (a : t) (b : t) : bool = a = b

let seeded_hash (seed : int) (character : t) : int = Hash.seeded seed character

let hash (character : t) : int = seeded_hash 0 character
