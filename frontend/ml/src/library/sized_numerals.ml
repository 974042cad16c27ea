(* The texts of integers of 32 and 64 bits. *)

(* The digits from [start] on as a number without a sign, unless that is above
   [limit]. Underscores may come anywhere after the first digit. *)
let magnitude (text : string) (start : int) (base : int) (limit : int64) :
  int64 option =
  let wide_base = Int64.of_int base in
  let last_safe = Int64.unsigned_div limit wide_base in
  let is_above a b = Int64.unsigned_compare a b > 0 in
  let rec gather i total =
    if i = String.length text then if i > start then Some total else None
    else if text.[i] = '_' && i > start then gather (i + 1) total
    else
      let digit = Numerals.digit_value text.[i] in
      let shifted = Int64.mul total wide_base in
      if digit >= base
      || is_above total last_safe
      || is_above (Int64.of_int digit) (Int64.sub limit shifted)
      then None
      else gather (i + 1) (Int64.add shifted (Int64.of_int digit))
  in
  gather start Int64.zero

(* A plain decimal number must fit in so many [bits] with its sign. After 0x,
   0o, 0b or 0u it may take them all, and so wrap around. *)
let parse (bits : int) (text : string) : int64 option =
  let at i = if i < String.length text then text.[i] else ' ' in
  let is_negative = at 0 = '-' in
  let start = if is_negative || at 0 = '+' then 1 else 0 in
  let all_bits = Int64.shift_right_logical Int64.minus_one (64 - bits) in
  let size =
    match at start, Char.lowercase_ascii (at (start + 1)) with
    | '0', 'x' -> magnitude text (start + 2) 16 all_bits
    | '0', 'o' -> magnitude text (start + 2) 8 all_bits
    | '0', 'b' -> magnitude text (start + 2) 2 all_bits
    | '0', 'u' -> magnitude text (start + 2) 10 all_bits
    | _ ->
      let highest = Int64.shift_right_logical all_bits 1 in
      magnitude text start 10
        (if is_negative then Int64.succ highest else highest)
  in
  if is_negative then Option.map Int64.neg size else size

(* Prints [n] by one conversion such as %08x, into which this puts the letter
   for its [size]. No type checker has seen that text, so it is checked here. *)
let format (size : string) (conversion : string) (n : 'a) : string =
  let last = String.length conversion - 1 in
  let is_flag = String.contains "-+ #.0123456789" in
  if last >= 1
  && conversion.[0] = '%'
  && String.for_all is_flag (String.sub conversion 1 (last - 1))
  && String.contains "diuxXo" conversion.[last]
  then
    let letter = String.sub conversion last 1 in
    let sized = String.sub conversion 0 last ^ size ^ letter in
    Printf.sprintf (Machine.cast sized : ('a -> string, unit, string) format) n
  else invalid_arg ("not a conversion of an integer: " ^ conversion)
