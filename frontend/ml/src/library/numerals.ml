(* Between numbers and their texts, and the other conversions of Printf. *)

(* These two write a float with so many places after the point: [fixed] without
   an exponent, and [scientific] with one. *)
external fixed : float -> int -> string = "%float_fixed"

external scientific : float -> int -> string = "%float_exponent"

(* Gives nan for a text that is no number. *)
external read_float : string -> float = "%parse_float"

(* The upper 32 bits of a float, and the lower. *)
external high_bits : float -> int = "%float_high"

external low_bits : float -> int = "%float_low"

external of_bits : int -> int -> float = "%join_float"

(* ---- Padding and signs ---- *)

(* What is left of [text] without its first [count] characters. *)
let after (text : string) (count : int) : string =
  String.sub text count (String.length text - count)

let sign_length (text : string) : int =
  if String.length text > 0 && (text.[0] = '-' || text.[0] = '+') then 1 else 0

(* Widens [text] to [width] characters. Zeros go between sign and digits. *)
let pad (on_right : bool) (with_zeros : bool) (width : int) (text : string)
  : string =
  let missing = width - String.length text in
  if missing <= 0 then text
  else if on_right then text ^ String.make missing ' '
  else if not with_zeros then String.make missing ' ' ^ text
  else if sign_length text = 0 then String.make missing '0' ^ text
  else String.sub text 0 1 ^ String.make missing '0' ^ after text 1

let signed (with_plus : bool) (text : string) : string =
  if with_plus && text.[0] <> '-' then "+" ^ text else text

(* ---- Writing integers ---- *)

(* Writes [n] in a base where each digit stands for [bits] bits. *)
let unsigned (bits : int) (digits : string) (n : int) : string =
  let rec write n =
    if n lsr bits <> 0 then write (n lsr bits);
    Machine.write_char (Machine.text_char digits (n land (1 lsl bits - 1)))
  in
  Machine.begin_text ();
  write n;
  Machine.end_text ()

(* [conversion] is the letter of the format, such as the x of %x. A sign, which
   is below the digits in ASCII, does not count towards [least_digits]. *)
let integer (conversion : char) (with_plus : bool) (least_digits : int)
    (n : int) : string =
  let text =
    match conversion with
    | 'x' -> unsigned 4 "0123456789abcdef" n
    | 'X' -> unsigned 4 "0123456789ABCDEF" n
    | 'o' -> unsigned 3 "01234567" n
    | _ -> signed with_plus (string_of_int n)
  in
  pad false true (least_digits + (if text.[0] < '0' then 1 else 0)) text

(* The digits of [high] times 2 to the power of 32, plus [low]. Neither is
   negative. Each division takes two steps, so that no step overflows. *)
let rec halves_in_base (base : int) (high : int) (low : int) : string =
  let rest = ((high mod base) lsl 32) + low in
  let last = Machine.of_char "0123456789abcdef".[rest mod base] in
  if high = 0 && low < base then last
  else halves_in_base base (high / base) (rest / base) ^ last

(* The same in decimal, where [high] has a sign. *)
let of_halves (high : int) (low : int) : string =
  if abs high <= 1 lsl 29 then string_of_int ((high lsl 32) + low)
  else if high > 0 then halves_in_base 10 high low
  else if low = 0 then "-" ^ halves_in_base 10 (-high) 0
  else "-" ^ halves_in_base 10 (-high - 1) ((1 lsl 32) - low)

(* ---- Writing floats ---- *)

(* Whether its sign is set, as that of a zero or a nan may be too. *)
let is_negative (x : float) : bool = high_bits x lsr 31 = 1

(* Prints the characters of [text] from [start] to just before [stop]. *)
let write_range (text : string) (start : int) (stop : int) : unit =
  for i = start to stop - 1 do
    Machine.write_char (Machine.text_char text i)
  done

(* [write_exponent 3] prints e+03. *)
let write_exponent (power : int) : unit =
  print_string (if power < 0 then "e-" else "e+");
  if abs power < 10 then Machine.write_char '0';
  print_int (abs power)

(* [scientific 1250. 3] is ["1.250e3"]. This is the power of such a text, whose
   e is at [e_index]. *)
let power_of (text : string) (e_index : int) : int =
  let has_minus = text.[e_index + 1] = '-' in
  let size = ref 0 in
  for i = e_index + (if has_minus then 2 else 1) to String.length text - 1 do
    size := 10 * !size + Char.code text.[i] - Char.code '0'
  done;
  if has_minus then - !size else !size

(* The conversion %e. *)
let with_exponent (x : float) (places : int) : string =
  let text = scientific x places in
  let e_index = String.index text 'e' in
  Machine.begin_text ();
  write_range text 0 e_index;
  write_exponent (power_of text e_index);
  Machine.end_text ()

(* The conversion %g, which drops the zeros that end a fraction. It rounds once,
   and moves the point of that text where no exponent is called for. *)
let general (x : float) (significant : int) : string =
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

(* Writes [n] thousandths, with no zero at the end of the fraction. *)
let thousandths (n : int) : string =
  let rec write_fraction rest =
    if rest > 0 then begin
      print_int (rest / 100);
      write_fraction (10 * (rest mod 100))
    end
  in
  Machine.begin_text ();
  if n < 0 then Machine.write_char '-';
  print_int (abs n / 1000);
  if n mod 1000 <> 0 then Machine.write_char '.';
  write_fraction (abs n mod 1000);
  Machine.end_text ()

(* The float nearest to a decimal of up to 15 digits rounds back to it. So a
   short one, such as 2.75, needs no search for its digits. *)
let quick_general (x : float) (significant : int) : string =
  let limit = if significant >= 12 then 1e9 else 1e3 in
  if significant < 6 || significant > 15 || abs_float x >= limit then
    general x significant
  else
    let n = truncate ((x *. 1000.) +. if x < 0. then -0.5 else 0.5) in
    if n <> 0 && float_of_int n /. 1000. = x then thousandths n
    else general x significant

(* Only nan differs from itself, and of the rest only an infinity minus itself
   is not 0. *)
let not_finite (x : float) : string =
  if x <> x then (if is_negative x then "-nan" else "nan")
  else if x > 0. then "inf"
  else "-inf"

(* The conversion %f. *)
let with_places (with_plus : bool) (places : int) (x : float) : string =
  signed with_plus (if x -. x <> 0. then not_finite x else fixed x places)

(* The conversions %f, %e and %g. For %g the precision counts all significant
   digits, and for the others those after the point. *)
let float (conversion : char) (with_plus : bool) (precision : int) (x : float)
  : string =
  if conversion = 'f' then with_places with_plus precision x
  else
    signed with_plus
      (if x -. x <> 0. then not_finite x
       else if conversion = 'e' then with_exponent x precision
       else quick_general x (max precision 1))

(* The conversion %h. With negative [places], it writes all that are needed. *)
let hexadecimal (places : int) (x : float) : string =
  let exponent = (high_bits x lsr 20) land 0x7ff in
  let fraction = ((high_bits x land 0xfffff) lsl 32) lor low_bits x in
  let sign = if is_negative x then "-" else "" in
  if exponent = 0x7ff then sign ^ if fraction = 0 then "infinity" else "nan"
  else
    let whole = if exponent = 0 then fraction else fraction lor (1 lsl 52) in
    let power = if whole = 0 then 0 else max exponent 1 - 1023 in
    let rec needed count =
      if count > 0 && (whole lsr (52 - (4 * count))) land 15 = 0 then
        needed (count - 1)
      else count
    in
    let kept = if places < 0 then needed 13 else min places 13 in
    (* A tie goes to the even neighbour. *)
    let unit = 1 lsl (52 - (4 * kept)) in
    let rounded =
      ((2 * whole) + unit - 1 + ((whole / unit) land 1)) / (2 * unit)
    in
    let digits = integer 'x' false (kept + 1) rounded in
    sign ^ "0x" ^ String.sub digits 0 1
    ^ (if kept > 0 then "." else "")
    ^ after digits 1
    ^ String.make (max 0 (places - 13)) '0'
    ^ "p"
    ^ signed true (string_of_int power)

(* Adds a point to a text that would otherwise read as an integer. *)
let with_point (text : string) : string =
  let rec is_digits_from i =
    i = String.length text
    || (text.[i] >= '0' && text.[i] <= '9' && is_digits_from (i + 1))
  in
  if is_digits_from (sign_length text) then text ^ "." else text

(* ---- Writing characters and strings ---- *)

(* Prints a character as it is spelled in a literal that [quote] delimits. With
   [keeps_high], the bytes above ASCII stay as they are. *)
let write_escaped (quote : char) (keeps_high : bool) : char -> unit = function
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

(* Whether none of the characters from [i] on needs an escape. *)
let rec is_plain_from (i : int) (quote : char) (text : string) : bool =
  i >= String.length text
  ||
  let c = Machine.text_char text i in
  c >= ' ' && c <= '~' && c <> quote && c <> '\\'
  && is_plain_from (i + 1) quote text

let between (quote : char) (keeps_high : bool) (text : string) : string =
  Machine.begin_text ();
  print_char quote;
  if is_plain_from 0 quote text then print_string text
  else
    for i = 0 to String.length text - 1 do
      write_escaped quote keeps_high text.[i]
    done;
  print_char quote;
  Machine.end_text ()

let quoted (keeps_high : bool) (text : string) : string =
  between '"' keeps_high text

(* ---- Reading numbers ---- *)

(* The value of a digit in any base up to 16, and 16 for anything else. *)
let digit_value : char -> int = function
  | '0' .. '9' as digit -> Char.code digit - Char.code '0'
  | 'a' .. 'f' as letter -> Char.code letter - Char.code 'a' + 10
  | 'A' .. 'F' as letter -> Char.code letter - Char.code 'A' + 10
  | _ -> 16

(* Reads an optional sign, an optional 0x, 0o, 0b or 0u, and then digits, with
   underscores anywhere after the first. The number is gathered below zero,
   where there is room for [min_int]. After one of those letters it may take all
   63 bits, and so wrap around. *)
let parse_int (text : string) : int option =
  let length = String.length text in
  let sign_length = sign_length text in
  let has_letter =
    length > sign_length + 1
    && text.[sign_length] = '0'
    && String.contains "xXoObBuU" text.[sign_length + 1]
  in
  let base =
    if not has_letter then 10
    else
      match text.[sign_length + 1] with
      | 'x' | 'X' -> 16
      | 'o' | 'O' -> 8
      | 'b' | 'B' -> 2
      | _ -> 10
  in
  let digits_start = if has_letter then sign_length + 2 else sign_length in
  (* With a letter, half of the number must still fit in an [int]. *)
  let has_room negated digit =
    if negated <= 0 && negated > min_int / 32 then true
    else if has_letter then
      negated <= 0
      && negated <> min_int
      && -negated <= (max_int - (digit / 2)) / (base / 2)
    else negated >= (min_int + digit) / 10
  in
  let rec gather i negated =
    if i = length then
      if i = digits_start then None
      else if text.[0] = '-' then Some negated
      else if has_letter || negated <> min_int then Some (-negated)
      else None
    else
      let digit = digit_value text.[i] in
      if digit < base && has_room negated digit then
        gather (i + 1) ((negated * base) - digit)
      else if text.[i] = '_' && i > digits_start then gather (i + 1) negated
      else None
  in
  gather digits_start 0

(* [x] times 2 to the power of [power], in two steps that cannot overflow. *)
let scaled (x : float) (power : int) : float =
  let two_to power = of_bits ((power + 1023) lsl 20) 0 in
  let power = max (-2000) (min 2000 power) in
  x *. two_to (power / 2) *. two_to (power - (power / 2))

(* What follows 0x: digits, perhaps with a point, and perhaps p and a power of
   two. A digit that finds no room only decides which way a tie is rounded. *)
let parse_hexadecimal (text : string) : float option =
  let rec gather i mantissa power has_point =
    let shift = if has_point then 4 else 0 in
    let has_digits = i > if has_point then 1 else 0 in
    let finish extra = scaled (float_of_int mantissa) (power + extra) in
    if i = String.length text then if has_digits then Some (finish 0) else None
    else
      match text.[i] with
      | '.' when not has_point -> gather (i + 1) mantissa power true
      | ('p' | 'P') when has_digits ->
        Option.map finish (parse_int (after text (i + 1)))
      | other when digit_value other > 15 -> None
      | digit when mantissa lsr 57 = 0 ->
        gather (i + 1) ((16 * mantissa) + digit_value digit) (power - shift)
          has_point
      | digit ->
        gather (i + 1)
          (mantissa lor min 1 (digit_value digit))
          (power + 4 - shift) has_point
  in
  gather 0 0 0 false

(* Blanks may come first, and underscores anywhere. A nan from [read_float] is a
   failure unless the text says nan. *)
let rec parse_float (text : string) : float option =
  let x = read_float text in
  if x = x then Some x
  else if String.contains text '_' then
    parse_float (String.concat "" (String.split_on_char '_' text))
  else if text <> "" && String.contains " \t\n\r\011\012" text.[0] then
    parse_float (after text 1)
  else
    let unsigned = String.lowercase_ascii (after text (sign_length text)) in
    let with_sign x = if text.[0] = '-' then -.x else x in
    if unsigned = "nan" then Some (with_sign (of_bits 0x7ff80000 0))
    else if String.starts_with ~prefix:"0x" unsigned then
      Option.map with_sign (parse_hexadecimal (after unsigned 2))
    else None
