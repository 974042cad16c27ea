(* Between numbers and their texts, and the other conversions of Printf. *)
external fixed : float -> int -> string = "%float_fixed"
external scientific : float -> int -> string = "%float_exponent"
external read_float : string -> float = "%parse_float"
let after text at = String.sub text at (String.length text - at)
let pad on_right with_zeros width text =
  let missing = max 0 (width - String.length text) in
  let sign = if text <> "" && (text.[0] = '-' || text.[0] = '+') then 1 else 0 in
  if on_right then text ^ String.make missing ' '
  else if with_zeros then String.sub text 0 sign ^ String.make missing '0' ^ after text sign
  else String.make missing ' ' ^ text
let signed plus text = if plus && text.[0] <> '-' then "+" ^ text else text
let rec unsigned bits digits n =
  (if n lsr bits = 0 then "" else unsigned bits digits (n lsr bits))
    ^ Machine.of_char digits.[n land (1 lsl bits - 1)]
let integer letter plus least_digits n =
  let text =
    match letter with
    | 'x' -> unsigned 4 "0123456789abcdef" n
    | 'X' -> unsigned 4 "0123456789ABCDEF" n
    | 'o' -> unsigned 3 "01234567" n
    | _ -> signed plus (string_of_int n)
  in
  pad false true (least_digits + if text.[0] < '0' then 1 else 0) text

(* The digits of x, and its power of ten. *)
let digits_and_power x places =
  let text = scientific x places in
  let at = String.index text 'e' in
  (String.sub text 0 at, truncate (read_float (after text (at + 1))))
let exponent power =
  (if power < 0 then "e-" else "e+") ^ pad false true 2 (string_of_int (abs power))
let without_zeros text =
  let rec stop n = match text.[n - 1] with '0' -> stop (n - 1) | '.' -> n - 1 | _ -> n in
  if String.contains text '.' then String.sub text 0 (stop (String.length text)) else text
let float letter plus places x =
  signed plus
    (if x <> x then "nan"
     else if x -. x <> 0. then (if x > 0. then "inf" else "-inf")
     else if letter = 'f' then fixed x places
     else if letter = 'e' then let digits, power = digits_and_power x places in digits
       ^ exponent power
     else
       let count = max places 1 in
       let digits, power = digits_and_power x (count - 1) in
       if power < -4 || power >= count then without_zeros digits ^ exponent power
       else without_zeros (fixed x (count - 1 - power)))
let with_point text =
  if String.contains text '.' || String.contains text 'e' || String.contains text 'n'
    then text else text ^ "."

let escape quote keeps_high = function
  | '\n' -> "\\n"
  | '\t' -> "\\t"
  | '\r' -> "\\r"
  | '\b' -> "\\b"
  | c when c = quote || c = '\\' -> "\\" ^ Machine.of_char c
  | c when (c >= ' ' && c <= '~') || (keeps_high && c > '\127') -> Machine.of_char c
  | c -> "\\" ^ integer 'd' false 3 (Char.code c)
let quoted keeps_high text =
  "\"" ^ String.concat "" (List.init (String.length text)
    (fun i -> escape '"' keeps_high text.[i])) ^ "\""

(* Digits are gathered below zero, where there is room for min_int. Other bases may wrap around. *)
let parse_int text =
  let start = if text <> "" && (text.[0] = '-' || text.[0] = '+') then 1 else 0 in
  let prefix = if String.length text > start + 1 && text.[start] = '0'
    then Char.lowercase_ascii text.[start + 1] else ' ' in
  let bits = match prefix with 'x' -> 4 | 'o' -> 3 | 'b' -> 1 | _ -> 0 in
  let base, first = if bits = 0 then (10, start) else (1 lsl bits, start + 2) in
  let rec from at n =
    if at = String.length text then (if at > first then Some n else None)
    else if text.[at] = '_' && at > first then from (at + 1) n
    else
      match String.index_opt "0123456789abcdef" (Char.lowercase_ascii text.[at]) with
      | Some digit when digit < base && (if bits = 0 then n >= (min_int + digit) / 10
        else (-n) lsr (63 - bits) = 0) ->
        from (at + 1) (n * base - digit)
      | _ -> None
  in
  match from first 0 with
  | Some n when text.[0] = '-' -> Some n
  | Some n when bits > 0 || n <> min_int -> Some (-n)
  | _ -> None
let parse_float text =
  let plain = String.concat "" (String.split_on_char '_' text) in
  let x = read_float plain in
  if x = x || String.lowercase_ascii plain = "nan" then Some x
  else match parse_int plain with Some n -> Some (float_of_int n) | None -> None
