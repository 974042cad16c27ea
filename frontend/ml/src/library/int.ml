(* Integers, which wrap around at 63 bits. *)

type t = int

let zero : int = 0

let one : int = 1

let minus_one : int = -1

let max_int = Stdlib.max_int

let min_int = Stdlib.min_int

(* ---- Arithmetic and bits ---- *)

let neg (n : int) : int = -n

let succ = Stdlib.succ

let pred = Stdlib.pred

let abs = Stdlib.abs

let lognot = Stdlib.lnot

external add : int -> int -> int = "%wrap_add"

external sub : int -> int -> int = "%wrap_sub"

external mul : int -> int -> int = "%wrap_mul"

external div : int -> int -> int = "%divide"

external rem : int -> int -> int = "%modulo"

external logand : int -> int -> int = "%bit_and"

external logor : int -> int -> int = "%bit_or"

external logxor : int -> int -> int = "%bit_xor"

external shift_left : int -> int -> int = "%wrap_shift_left"

external shift_right : int -> int -> int = "%wrap_shift_right"

external shift_right_logical : int -> int -> int = "%wrap_shift_logical"

(* ---- Comparison ---- *)

let equal (a : int) (b : int) : bool = a = b

let compare (a : int) (b : int) : int = compare a b

let min (a : int) (b : int) : int = min a b

let max (a : int) (b : int) : int = max a b

let seeded_hash (seed : int) (n : int) : int = Hash.seeded seed n

let hash (n : int) : int = seeded_hash 0 n

(* ---- Conversions ---- *)

external to_float : int -> float = "%small_to_float"

external of_float : float -> int = "%float_to_small"

let to_string = Stdlib.string_of_int
