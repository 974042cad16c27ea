(* Between numbers and their texts, and the other conversions of Printf. *)

(* These two write a float with so many places after the point: [fixed] without
   an exponent, and [scientific] with one. *)
external fixed : float -> int -> string = "%float_fixed"

external scientific : float -> int -> string = "%float_exponent"

(* Gives nan for a text that is no number. *)
external read_float : string -> float = "%parse_float"

(* ---- Padding and signs ---- *)

(* What is left of [text] without its first [count] characters. *)
let after text count = String.sub text count (String.length text - count)

(* Widens [text] to [width] characters. Zeros go between sign and digits. *)
let pad on_right with_zeros width text =
  let missing = max 0 (width - String.length text) in
  let sign_length =
    if text <> "" && (text.[0] = '-' || text.[0] = '+') then 1 else 0
  in
  if on_right then text ^ String.make missing ' '
  else if with_zeros then
    String.sub text 0 sign_length
    ^ String.make missing '0'
    ^ after text sign_length
  else String.make missing ' ' ^ text

let signed with_plus text =
  if with_plus && text.[0] <> '-' then "+" ^ text else text

(* ---- Writing integers ---- *)

(* Writes [n] in a base where each digit stands for [bits] bits. *)
let rec unsigned bits digits n =
  (if n lsr bits = 0 then "" else unsigned bits digits (n lsr bits))
  ^ Machine.of_char digits.[n land (1 lsl bits - 1)]

(* [conversion] is the letter of the format, such as the x of %x. A sign, which
   is below the digits in ASCII, does not count towards [least_digits]. *)
let integer conversion with_plus least_digits n =
  let text =
    match conversion with
    | 'x' -> unsigned 4 "0123456789abcdef" n
    | 'X' -> unsigned 4 "0123456789ABCDEF" n
    | 'o' -> unsigned 3 "01234567" n
    | _ -> signed with_plus (string_of_int n)
  in
  pad false true (least_digits + (if text.[0] < '0' then 1 else 0)) text

(* ---- Writing floats ---- *)

(* [digits_and_power 1250. 2] is [("1.25", 3)]. *)
let digits_and_power x places =
  let text = scientific x places in
  let e_index = String.index text 'e' in
  (String.sub text 0 e_index, truncate (read_float (after text (e_index + 1))))

(* [exponent 3] is ["e+03"]. *)
let exponent power =
  (if power < 0 then "e-" else "e+")
  ^ pad false true 2 (string_of_int (abs power))

(* Drops the zeros that end a fraction, and the point if nothing follows it. *)
let without_zeros text =
  let rec trimmed length =
    match text.[length - 1] with
    | '0' -> trimmed (length - 1)
    | '.' -> length - 1
    | _ -> length
  in
  if String.contains text '.' then
    String.sub text 0 (trimmed (String.length text))
  else text

(* The conversions %f, %e and %g. For %g the precision counts all significant
   digits, and for the others those after the point. Only nan differs from
   itself, and of the rest only an infinity minus itself is not 0. *)
let float conversion with_plus precision x =
  signed with_plus
    (if x <> x then "nan"
     else if x -. x <> 0. then (if x > 0. then "inf" else "-inf")
     else if conversion = 'f' then fixed x precision
     else if conversion = 'e' then
       let digits, power = digits_and_power x precision in
       digits ^ exponent power
     else
       let significant = max precision 1 in
       let digits, power = digits_and_power x (significant - 1) in
       if power < -4 || power >= significant then
         without_zeros digits ^ exponent power
       else without_zeros (fixed x (significant - 1 - power)))

(* Adds a point to a text that would otherwise read as an integer. The letter n
   is in both inf and nan. *)
let with_point text =
  if String.contains text '.'
  || String.contains text 'e'
  || String.contains text 'n'
  then text
  else text ^ "."

(* ---- Writing characters and strings ---- *)

(* A character as it is spelled in a literal that [quote] delimits. With
   [keeps_high], the bytes above ASCII stay as they are. *)
let escape quote keeps_high = function
  | '\n' -> "\\n"
  | '\t' -> "\\t"
  | '\r' -> "\\r"
  | '\b' -> "\\b"
  | c when c = quote || c = '\\' -> "\\" ^ Machine.of_char c
  | c when (c >= ' ' && c <= '~') || (keeps_high && c > '\127') ->
    Machine.of_char c
  | c -> "\\" ^ integer 'd' false 3 (Char.code c)

let quoted keeps_high text =
  "\""
  ^ String.concat ""
    (List.init (String.length text) (fun i -> escape '"' keeps_high text.[i]))
  ^ "\""

(* ---- Reading numbers ---- *)

(* Reads an optional sign, an optional 0x, 0o or 0b, and then digits, with
   underscores anywhere after the first. The number is gathered below zero,
   where there is room for [min_int]. A decimal number must fit in an [int]; in
   the other bases it may take all 63 bits, and so wrap around. *)
let parse_int text =
  let sign_length =
    if text <> "" && (text.[0] = '-' || text.[0] = '+') then 1 else 0
  in
  let base_letter =
    if String.length text > sign_length + 1 && text.[sign_length] = '0' then
      Char.lowercase_ascii text.[sign_length + 1]
    else ' '
  in
  (* How many bits a digit stands for, or 0 for a decimal digit. *)
  let bits =
    match base_letter with
    | 'x' -> 4
    | 'o' -> 3
    | 'b' -> 1
    | _ -> 0
  in
  let base, digits_start =
    if bits = 0 then (10, sign_length) else (1 lsl bits, sign_length + 2)
  in
  let rec gather i negated =
    if i = String.length text then
      if i > digits_start then Some negated else None
    else if text.[i] = '_' && i > digits_start then gather (i + 1) negated
    else
      match
        String.index_opt "0123456789abcdef" (Char.lowercase_ascii text.[i])
      with
      | Some digit
        when digit < base
          && (if bits = 0 then negated >= (min_int + digit) / 10
              else (-negated) lsr (63 - bits) = 0) ->
        gather (i + 1) (negated * base - digit)
      | _ -> None
  in
  match gather digits_start 0 with
  | Some negated when text.[0] = '-' -> Some negated
  | Some negated when bits > 0 || negated <> min_int -> Some (-negated)
  | _ -> None

(* A nan from [read_float] is a failure unless the text says nan. The text may
   then still be an integer in another base. *)
let parse_float text =
  let plain = String.concat "" (String.split_on_char '_' text) in
  let x = read_float plain in
  if x = x || String.lowercase_ascii plain = "nan" then Some x
  else
    match parse_int plain with
    | Some n -> Some (float_of_int n)
    | None -> None
