(* The functions on floats that need the C library, or the bits of a float. *)

(* ---- From the C library, where each has a number ---- *)

external call : int -> float -> float -> float -> float = "%math"

let atan (x : float) : float = call 0 x 0. 0.

let sinh (x : float) : float = call 1 x 0. 0.

let cosh (x : float) : float = call 2 x 0. 0.

let tanh (x : float) : float = call 3 x 0. 0.

let asinh (x : float) : float = call 4 x 0. 0.

let acosh (x : float) : float = call 5 x 0. 0.

let atanh (x : float) : float = call 6 x 0. 0.

let expm1 (x : float) : float = call 7 x 0. 0.

let log1p (x : float) : float = call 8 x 0. 0.

let exp2 (x : float) : float = call 9 x 0. 0.

let log2 (x : float) : float = call 10 x 0. 0.

let cbrt (x : float) : float = call 11 x 0. 0.

let erf (x : float) : float = call 12 x 0. 0.

let erfc (x : float) : float = call 13 x 0. 0.

let hypot (x : float) (y : float) : float = call 14 x y 0.

let fma (x : float) (y : float) (z : float) : float = call 15 x y z

(* ---- The parts of a float ---- *)

(* The upper 32 bits are the sign, 11 of the exponent and 20 of the fraction.
   The lower 32 are the rest of the fraction. *)
external high : float -> int = "%float_high"

external low : float -> int = "%float_low"

external of_halves : int -> int -> float = "%join_float"

let sign_bit (x : float) : bool = high x >= 0x8000_0000

let is_finite (x : float) : bool = x -. x = 0.

let copysign (size : float) (sign : float) : float =
  let sign_bit = high sign land 0x8000_0000 in
  of_halves (high size land 0x7FFF_FFFF lor sign_bit) (low size)

let trunc (x : float) : float = if x < 0. then ceil x else floor x

(* The fraction and the whole part, each with the sign of [x]. *)
let modf (x : float) : float * float =
  let whole = trunc x in
  (copysign (if x = whole then 0. else x -. whole) x, whole)

(* [x] as a fraction from a half up to 1, and the power of 2 that scales it. *)
let rec frexp (x : float) : float * int =
  if x = 0. || not (is_finite x) then (x, 0)
  else
    match (high x lsr 20) land 0x7FF with
    | 0 ->
      let fraction, power = frexp (x *. 0x1p64) in
      (fraction, power - 64)
    | exponent ->
      let fraction_high = high x land 0x800F_FFFF lor (1022 lsl 20) in
      (of_halves fraction_high (low x), exponent - 1022)

(* [x] times 2 to the [power]. That factor may itself be out of range, so it is
   applied in two halves, of which only the second can round. *)
let ldexp (x : float) (power : int) : float =
  let two_to n = of_halves ((n + 1023) lsl 20) 0 in
  let fraction, own = frexp x in
  let total = max (-2000) (min 2000 (own + max (-4000) (min 4000 power))) in
  fraction *. two_to (total / 2) *. two_to (total - total / 2)
