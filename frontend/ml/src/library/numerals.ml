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

let sign_length text =
  if String.length text > 0 && (text.[0] = '-' || text.[0] = '+') then 1 else 0

(* Widens [text] to [width] characters. Zeros go between sign and digits. *)
let pad on_right with_zeros width text =
  let missing = width - String.length text in
  if missing <= 0 then text
  else if on_right then text ^ String.make missing ' '
  else if not with_zeros then String.make missing ' ' ^ text
  else if sign_length text = 0 then String.make missing '0' ^ text
  else String.sub text 0 1 ^ String.make missing '0' ^ after text 1

let signed with_plus text =
  if with_plus && text.[0] <> '-' then "+" ^ text else text

(* ---- Writing integers ---- *)

(* Writes [n] in a base where each digit stands for [bits] bits. *)
let unsigned bits digits n =
  let rec write n =
    if n lsr bits <> 0 then write (n lsr bits);
    Machine.write_char (Machine.text_char digits (n land (1 lsl bits - 1)))
  in
  Machine.begin_text ();
  write n;
  Machine.end_text ()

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

(* The decimal text of [high] times 2 to the power of 32, plus [low]. That is
   divided by ten in two steps, so that no step leaves the range of an [int]. *)
let of_halves (high : int) (low : int) : string =
  if abs high < 1 lsl 29 then string_of_int ((high lsl 32) + low)
  else
    let sign, high, low =
      if high < 0 then ("-", -high - 1, (1 lsl 32) - low) else ("", high, low)
    in
    let rest = ((high mod 10) lsl 32) + low in
    sign
    ^ string_of_int (((high / 10) lsl 32) + (rest / 10))
    ^ string_of_int (rest mod 10)

(* ---- Writing floats ---- *)

(* Prints the characters of [text] from [start] to just before [stop]. *)
let write_range text start stop =
  for i = start to stop - 1 do
    Machine.write_char (Machine.text_char text i)
  done

(* [write_exponent 3] prints e+03. *)
let write_exponent power =
  print_string (if power < 0 then "e-" else "e+");
  if abs power < 10 then Machine.write_char '0';
  print_int (abs power)

(* [scientific 1250. 3] is ["1.250e3"]. This is the power of such a text, whose
   e is at [e_index]. *)
let power_of text e_index =
  let is_negative = text.[e_index + 1] = '-' in
  let size = ref 0 in
  for i = e_index + (if is_negative then 2 else 1) to String.length text - 1 do
    size := 10 * !size + Char.code text.[i] - Char.code '0'
  done;
  if is_negative then - !size else !size

(* The conversion %e. *)
let with_exponent x places =
  let text = scientific x places in
  let e_index = String.index text 'e' in
  Machine.begin_text ();
  write_range text 0 e_index;
  write_exponent (power_of text e_index);
  Machine.end_text ()

(* The conversion %g, which drops the zeros that end a fraction. It rounds once,
   and moves the point of that text where no exponent is called for. *)
let general x significant =
  let text = scientific x (significant - 1) in
  let e_index = String.index text 'e' in
  let power = power_of text e_index in
  let first = sign_length text in
  let fraction = first + 2 in
  let rec without_zeros stop =
    if stop <= fraction then first + 1
    else if text.[stop - 1] = '0' then without_zeros (stop - 1)
    else stop
  in
  let stop = without_zeros e_index in
  Machine.begin_text ();
  if power < -4 || power >= significant then begin
    write_range text 0 stop;
    write_exponent power
  end
  else if power < 0 then begin
    write_range text 0 first;
    write_range "0.000" 0 (1 - power);
    Machine.write_char text.[first];
    write_range text fraction stop
  end
  else begin
    write_range text 0 (first + 1);
    write_range text fraction (fraction + power);
    if stop > fraction + power then Machine.write_char '.';
    write_range text (fraction + power) stop
  end;
  Machine.end_text ()

(* The conversions %f, %e and %g. For %g the precision counts all significant
   digits, and for the others those after the point. Only nan differs from
   itself, and of the rest only an infinity minus itself is not 0. *)
let float conversion with_plus precision x =
  signed with_plus
    (if x <> x then "nan"
     else if x -. x <> 0. then (if x > 0. then "inf" else "-inf")
     else if conversion = 'f' then fixed x precision
     else if conversion = 'e' then with_exponent x precision
     else general x (max precision 1))

(* Adds a point to a text that would otherwise read as an integer. *)
let with_point text =
  let rec is_digits_from i =
    i = String.length text
    || (text.[i] >= '0' && text.[i] <= '9' && is_digits_from (i + 1))
  in
  if is_digits_from (sign_length text) then text ^ "." else text

(* ---- Writing characters and strings ---- *)

(* Prints a character as it is spelled in a literal that [quote] delimits. With
   [keeps_high], the bytes above ASCII stay as they are. *)
let write_escaped quote keeps_high = function
  | '\n' -> print_string "\\n"
  | '\t' -> print_string "\\t"
  | '\r' -> print_string "\\r"
  | '\b' -> print_string "\\b"
  | c when c = quote || c = '\\' ->
    print_char '\\';
    print_char c
  | c when (c >= ' ' && c <= '~') || (keeps_high && c > '\127') -> print_char c
  | c ->
    print_char '\\';
    if c < '\100' then print_char '0';
    if c < '\010' then print_char '0';
    print_int (Char.code c)

let between quote keeps_high text =
  Machine.begin_text ();
  print_char quote;
  for i = 0 to String.length text - 1 do
    write_escaped quote keeps_high text.[i]
  done;
  print_char quote;
  Machine.end_text ()

let quoted keeps_high text = between '"' keeps_high text

(* ---- Reading numbers ---- *)

(* The value of a digit in any base up to 16, and 16 for anything else. *)
let digit_value = function
  | '0' .. '9' as digit -> Char.code digit - Char.code '0'
  | 'a' .. 'f' as letter -> Char.code letter - Char.code 'a' + 10
  | 'A' .. 'F' as letter -> Char.code letter - Char.code 'A' + 10
  | _ -> 16

(* Reads an optional sign, an optional 0x, 0o or 0b, and then digits, with
   underscores anywhere after the first. The number is gathered below zero,
   where there is room for [min_int]. A decimal number must fit in an [int]; in
   the other bases it may take all 63 bits, and so wrap around. *)
let parse_int text =
  let sign_length = sign_length text in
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
      let digit = digit_value text.[i] in
      let has_room =
        if bits > 0 then (-negated) lsr (63 - bits) = 0
        else negated > min_int / 10 || negated >= (min_int + digit) / 10
      in
      if digit < base && has_room then gather (i + 1) (negated * base - digit)
      else None
  in
  match gather digits_start 0 with
  | Some negated when text.[0] = '-' -> Some negated
  | Some negated when bits > 0 || negated <> min_int -> Some (-negated)
  | _ -> None

(* A nan from [read_float] is a failure unless the text says nan. The text may
   then still be an integer in another base. *)
let parse_float text =
  let plain =
    if String.contains text '_' then
      String.concat "" (String.split_on_char '_' text)
    else text
  in
  let x = read_float plain in
  if x = x || String.lowercase_ascii (after plain (sign_length plain)) = "nan"
  then Some x
  else
    match parse_int plain with
    | Some n -> Some (float_of_int n)
    | None -> None
