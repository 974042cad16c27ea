(* Floats. *)

type t = float

type fpclass = Stdlib.fpclass =
  | FP_normal
  | FP_subnormal
  | FP_zero
  | FP_infinite
  | FP_nan

(* ---- Constants ---- *)

let zero : float = 0.

let one : float = 1.

let minus_one : float = -1.

let pi : float = 3.141592653589793

let quiet_nan : float = Math.of_halves 0x7FF8_0000 1

let signaling_nan : float = Math.of_halves 0x7FF0_0000 1

let infinity = Stdlib.infinity

let neg_infinity = Stdlib.neg_infinity

let nan = Stdlib.nan

let max_float = Stdlib.max_float

let min_float = Stdlib.min_float

let epsilon = Stdlib.epsilon_float

(* ---- Arithmetic and the usual functions ---- *)

external add : float -> float -> float = "%float_add"

external sub : float -> float -> float = "%float_sub"

external mul : float -> float -> float = "%float_mul"

external div : float -> float -> float = "%float_div"

external rem : float -> float -> float = "%float_rem"

external pow : float -> float -> float = "%pow"

external atan2 : float -> float -> float = "%atan2"

external neg : float -> float = "%float_neg"

external abs : float -> float = "%float_abs"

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

let ceil = Stdlib.ceil

let atan = Math.atan

let sinh = Math.sinh

let cosh = Math.cosh

let tanh = Math.tanh

let asinh = Math.asinh

let acosh = Math.acosh

let atanh = Math.atanh

let expm1 = Math.expm1

let log1p = Math.log1p

let exp2 = Math.exp2

let log2 = Math.log2

let cbrt = Math.cbrt

let erf = Math.erf

let erfc = Math.erfc

let hypot = Math.hypot

let fma = Math.fma

let trunc = Math.trunc

let modf = Math.modf

let frexp = Math.frexp

let ldexp = Math.ldexp

let copy_sign = Math.copysign

let sign_bit = Math.sign_bit

(* A half goes away from zero. *)
let round (x : float) : float =
  let whole = trunc x in
  if abs (x -. whole) >= 0.5 then whole +. copy_sign 1. x else whole

(* Floats of one sign are in the same order as their bits. *)
let next_after (x : float) (goal : float) : float =
  if x <> x || goal <> goal then x +. goal
  else if x = goal then goal
  else if x = 0. then copy_sign (Math.of_halves 0 1) goal
  else
    let low = Math.low x + (if (x < goal) = (x > 0.) then 1 else -1) in
    Math.of_halves (Math.high x + (low asr 32)) low

let succ (x : float) : float = next_after x infinity

let pred (x : float) : float = next_after x neg_infinity

(* ---- Kinds of float ---- *)

let is_nan (x : float) : bool = x <> x

let is_finite = Math.is_finite

let is_infinite (x : float) : bool = abs x = infinity

let is_integer (x : float) : bool = is_finite x && x = floor x

let classify_float (x : float) : fpclass = classify_float x

(* ---- Conversions ---- *)

external of_int : int -> float = "%small_to_float"

external to_int : float -> int = "%float_to_small"

let of_string = Stdlib.float_of_string

let of_string_opt = Stdlib.float_of_string_opt

let to_string = Stdlib.string_of_float

(* ---- Comparison ---- *)

let compare (a : t) (b : t) : int = compare a b

let equal (a : t) (b : t) : bool = compare a b = 0

open struct
  (* Takes minus zero to be below zero. *)
  let is_below (a : float) (b : float) : bool =
    a < b || (a = b && sign_bit a && not (sign_bit b))
end

(* These three give nan if either operand is. *)
let min (a : t) (b : t) : t = if is_nan a || is_below a b then a else b

let max (a : float) (b : float) : float =
  if is_nan a || is_below b a then a else b

let min_max (a : float) (b : float) : float * float = (min a b, max a b)

(* These three take nan for a missing operand. *)
let min_num (a : t) (b : t) : t = if is_nan b || is_below a b then a else b

let max_num (a : t) (b : t) : t = if is_nan b || is_below b a then a else b

let min_max_num (a : float) (b : float) : float * float =
  (min_num a b, max_num a b)

let seeded_hash (seed : int) (x : t) : int = Hash.seeded seed x

let hash (x : t) : int = seeded_hash 0 x
