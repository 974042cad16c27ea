(* Integers that wrap around at 32 bits. Each is kept in an ordinary integer. *)

type t = int32

(* Shifting up and down again copies bit 31 into all the higher ones. *)
let of_int (n : int) : int32 = Int32 ((n lsl 31) asr 31)

let to_int (Int32 n : int32) : int = n

open struct
  let unsigned (Int32 n : int32) : int = n land 0xFFFF_FFFF
end

let zero : int32 = 0l

let one : int32 = 1l

let minus_one : int32 = -1l

let max_int : int32 = Int32 0x7FFF_FFFF

let min_int : int32 = Int32 (-0x8000_0000)

(* ---- Arithmetic ---- *)

let neg (Int32 n : int32) : int32 = of_int (-n)

let add (Int32 a : int32) (Int32 b : int32) : int32 = of_int (a + b)

let sub (Int32 a : int32) (Int32 b : int32) : int32 = of_int (a - b)

let mul (Int32 a : int32) (Int32 b : int32) : int32 = of_int (a * b)

let div (Int32 a : int32) (Int32 b : int32) : int32 = of_int (a / b)

let rem (Int32 a : int32) (Int32 b : int32) : int32 = Int32 (a mod b)

let unsigned_div (a : int32) (b : int32) : int32 =
  of_int (unsigned a / unsigned b)

let unsigned_rem (a : int32) (b : int32) : int32 =
  of_int (unsigned a mod unsigned b)

let succ (n : int32) : int32 = add n one

let pred (n : int32) : int32 = sub n one

let abs (Int32 n : int32) : int32 = of_int (abs n)

(* ---- Bits ---- *)

let logand (Int32 a : int32) (Int32 b : int32) : int32 = Int32 (a land b)

let logor (Int32 a : int32) (Int32 b : int32) : int32 = Int32 (a lor b)

let logxor (Int32 a : int32) (Int32 b : int32) : int32 = Int32 (a lxor b)

let lognot (Int32 n : int32) : int32 = Int32 (lnot n)

let shift_left (Int32 n : int32) (places : int) : int32 = of_int (n lsl places)

let shift_right (Int32 n : int32) (places : int) : int32 = Int32 (n asr places)

let shift_right_logical (n : int32) (places : int) : int32 =
  of_int (unsigned n lsr places)

(* ---- Conversions ---- *)

let unsigned_to_int (n : int32) : int option = Some (unsigned n)

let of_float (x : float) : int32 =
  if abs_float x < 0x1p31 then Int32 (int_of_float x) else min_int

let to_float (Int32 n : int32) : float = float_of_int n

let to_string (Int32 n : int32) : string = string_of_int n

let of_string_opt (text : string) : int32 option =
  Option.map Int64.to_int32 (Sized_numerals.parse 32 text)

let of_string (text : string) : int32 =
  match of_string_opt text with
  | Some n -> n
  | None -> failwith "Int32.of_string"

let format (conversion : string) (n : int32) : string =
  Sized_numerals.format "l" conversion n

(* ---- Floats of single precision ---- *)

(* Such a float is a sign, 8 bits of exponent and 23 of fraction. Adding a 24th
   bit of fraction to the exponent's field counts as 1 more in the exponent. *)
let bits_of_float (x : float) : int32 =
  let size = abs_float x in
  let bits =
    if x <> x then
      let payload = (Math.high x lsl 3) lor (Math.low x lsr 29) in
      0x7FC0_0000 lor (payload land 0x7F_FFFF)
    else if size >= 0x1p128 then 0x7F80_0000
    else
      let power = if size < 0x1p-126 then -125 else snd (frexp size) in
      (* At 2 to the 52 a float has no room for a fraction, so this rounds. *)
      let fraction = ldexp size (24 - power) +. 0x1p52 -. 0x1p52 in
      ((power + 125) lsl 23) + int_of_float fraction
  in
  of_int (if Math.sign_bit x then bits lor 0x8000_0000 else bits)

let float_of_bits (Int32 bits : int32) : float =
  let fraction = bits land 0x7F_FFFF in
  let size =
    match (bits lsr 23) land 0xFF with
    | 0 -> ldexp (float_of_int fraction) (-149)
    | 0xFF when fraction = 0 -> infinity
    | 0xFF ->
      Math.of_halves (0x7FF8_0000 lor (fraction lsr 3)) (fraction lsl 29)
    | exponent -> ldexp (float_of_int (fraction + 0x80_0000)) (exponent - 150)
  in
  copysign size (float_of_int bits)

(* ---- Comparison ---- *)

let unsigned_compare (a : t) (b : t) : int = compare (unsigned a) (unsigned b)

let compare (Int32 a : t) (Int32 b : t) : int = compare a b

let equal (Int32 a : t) (Int32 b : t) : bool = a = b

let min (a : t) (b : t) : t = if compare a b <= 0 then a else b

let max (a : t) (b : t) : t = if compare a b >= 0 then a else b

let seeded_hash (seed : int) (Int32 n : t) : int =
  Hash.finish (Hash.mix (Hash.low_32 seed) n)

let hash (n : t) : int = seeded_hash 0 n
