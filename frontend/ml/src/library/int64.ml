(* Integers that wrap around at 64 bits. An ordinary integer has only 63, so
   each is kept in two halves: the upper with a sign, and the lower without. *)

type t = int64

open struct
  let low_32 (n : int) : int = n land 0xFFFF_FFFF

  (* Keeps 32 bits of each half. *)
  let join (high : int) (low : int) : int64 =
    Int64 ((high lsl 31) asr 31, low_32 low)

  let is_negative (Int64 (high, _) : int64) : bool = high < 0

  (* Whether an ordinary integer holds it with a bit to spare. *)
  let is_short (Int64 (high, _) : int64) : bool = abs high < 1 lsl 29
end

let of_int (n : int) : int64 = Int64 (n asr 32, low_32 n)

let to_int (Int64 (high, low) : int64) : int = (high lsl 32) lor low

let zero : int64 = Int64 (0, 0)

let one : int64 = Int64 (0, 1)

let minus_one : int64 = Int64 (-1, 0xFFFF_FFFF)

let max_int : int64 = Int64 (0x7FFF_FFFF, 0xFFFF_FFFF)

let min_int : int64 = Int64 (-0x8000_0000, 0)

(* ---- Comparison ---- *)

let unsigned_compare (Int64 (a_high, a_low) : t) (Int64 (b_high, b_low) : t) :
  int =
  if a_high = b_high then compare a_low b_low
  else compare (low_32 a_high) (low_32 b_high)

let compare (Int64 (a_high, a_low) : t) (Int64 (b_high, b_low) : t) : int =
  if a_high = b_high then compare a_low b_low else compare a_high b_high

let equal (a : t) (b : t) : bool = compare a b = 0

let min (a : t) (b : t) : t = if compare a b <= 0 then a else b

let max (a : t) (b : t) : t = if compare a b >= 0 then a else b

let seeded_hash (seed : int) (Int64 (high, low) : t) : int =
  Hash.finish (Hash.mix (low_32 seed) (high lxor low))

let hash (n : t) : int = seeded_hash 0 n

(* ---- Bits ---- *)

let logand (Int64 (a_high, a_low) : int64) (Int64 (b_high, b_low) : int64) :
  int64 =
  Int64 (a_high land b_high, a_low land b_low)

let logor (Int64 (a_high, a_low) : int64) (Int64 (b_high, b_low) : int64) :
  int64 =
  Int64 (a_high lor b_high, a_low lor b_low)

let logxor (Int64 (a_high, a_low) : int64) (Int64 (b_high, b_low) : int64) :
  int64 =
  Int64 (a_high lxor b_high, a_low lxor b_low)

let lognot (n : int64) : int64 = logxor n minus_one

let shift_left (Int64 (high, low) : int64) (places : int) : int64 =
  let places = places land 63 in
  if places >= 32 then join (low lsl (places - 32)) 0
  else join ((high lsl places) lor (low lsr (32 - places))) (low lsl places)

open struct
  let shift_halves_right (high : int) (low : int) (places : int) : int64 =
    if places >= 32 then join (high asr 32) (high asr (places - 32))
    else join (high asr places) ((high lsl (32 - places)) lor (low lsr places))
end

let shift_right (Int64 (high, low) : int64) (places : int) : int64 =
  shift_halves_right high low (places land 63)

let shift_right_logical (Int64 (high, low) : int64) (places : int) : int64 =
  shift_halves_right (low_32 high) low (places land 63)

(* ---- Arithmetic ---- *)

let add (Int64 (a_high, a_low) : int64) (Int64 (b_high, b_low) : int64) :
  int64 =
  let low = a_low + b_low in
  join (a_high + b_high + (low asr 32)) low

let sub (Int64 (a_high, a_low) : int64) (Int64 (b_high, b_low) : int64) :
  int64 =
  let low = a_low - b_low in
  join (a_high - b_high + (low asr 32)) low

let neg (n : int64) : int64 = sub zero n

let succ (n : int64) : int64 = add n one

let pred (n : int64) : int64 = sub n one

let abs (n : int64) : int64 = if is_negative n then neg n else n

(* The product of the lower halves needs 64 bits, so its carry is found from
   16 bits of [b_low] at a time. *)
let mul (Int64 (a_high, a_low) : int64) (Int64 (b_high, b_low) : int64) :
  int64 =
  let lower = a_low * (b_low land 0xFFFF)
  and upper = a_low * (b_low lsr 16) in
  let carry = (upper + (lower lsr 16)) lsr 16 in
  join (a_high * b_low + a_low * b_high + carry) (a_low * b_low)

(* Long division, a bit at a time. *)
let unsigned_div (a : int64) (b : int64) : int64 =
  let rec divide place quotient rest =
    if place < 0 then quotient
    else if unsigned_compare (shift_right_logical rest place) b < 0 then
      divide (place - 1) quotient rest
    else
      divide (place - 1)
        (logor quotient (shift_left one place))
        (sub rest (shift_left b place))
  in
  if equal b zero then raise Division_by_zero else divide 63 zero a

let unsigned_rem (a : int64) (b : int64) : int64 =
  sub a (mul (unsigned_div a b) b)

let div (a : int64) (b : int64) : int64 =
  if is_short a && is_short b then of_int (to_int a / to_int b)
  else
    let quotient = unsigned_div (abs a) (abs b) in
    if is_negative a = is_negative b then quotient else neg quotient

let rem (a : int64) (b : int64) : int64 =
  if is_short a && is_short b then of_int (to_int a mod to_int b)
  else sub a (mul (div a b) b)

(* ---- Conversions ---- *)

let unsigned_to_int (Int64 (high, _) as n : int64) : int option =
  if high >= 0 && high < 1 lsl 30 then Some (to_int n) else None

let of_int32 (Int32 n : int32) : int64 = of_int n

let to_int32 (Int64 (_, low) : int64) : int32 = Int32.of_int low

let of_float (x : float) : int64 =
  if abs_float x < 0x1p62 then of_int (int_of_float x)
  else if abs_float x < 0x1p63 then
    shift_left (of_int (int_of_float (x /. 2.))) 1
  else min_int

let to_float (Int64 (high, low) : int64) : float =
  float_of_int high *. 0x1p32 +. float_of_int low

let bits_of_float (x : float) : int64 = join (Math.high x) (Math.low x)

let float_of_bits (Int64 (high, low) : int64) : float = Math.of_halves high low

let to_string (Int64 (high, low) : int64) : string = Numerals.of_halves high low

let of_string_opt (text : string) : int64 option = Sized_numerals.parse 64 text

let of_string (text : string) : int64 =
  match of_string_opt text with
  | Some n -> n
  | None -> failwith "Int64.of_string"

let format (conversion : string) (n : int64) : string =
  Sized_numerals.format "L" conversion n
