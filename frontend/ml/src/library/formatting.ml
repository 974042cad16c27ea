(* Formats that are read at run time. The checker has read the same text, and
   has given the arguments the types that the casts here assume. *)

(* ---- Reading a conversion ---- *)

type size =
  | Unstated
  | Stated of int
  | Starred (* it is an argument *)

type conversion = {
  flags : string;
  width : size;
  precision : size;
  kind : char; (* the l of an int32, the L of an int64, or else a space *)
  letter : char;
  next : int; (* the index of what follows the letter *)
}

let has_flag (flag : char) (conversion : conversion) : bool =
  String.contains conversion.flags flag

(* A size, and the index after it. *)
let read_size (format : string) (start : int) : size * int =
  let rec read_digits i value =
    match format.[i] with
    | '0' .. '9' as digit ->
      read_digits (i + 1) ((10 * value) + Numerals.digit_value digit)
    | _ -> ((if i = start then Unstated else Stated value), i)
  in
  if format.[start] = '*' then (Starred, start + 1) else read_digits start 0

(* The conversion that follows the percent sign before [start]. *)
let read_conversion (format : string) (start : int) : conversion =
  let rec skip_flags i =
    match format.[i] with
    | '-' | '0' | '+' | ' ' | '#' | '_' -> skip_flags (i + 1)
    | _ -> i
  in
  let after_flags = skip_flags start in
  let flags =
    if after_flags = start then ""
    else String.sub format start (after_flags - start)
  in
  let width, point = read_size format after_flags in
  let precision, i =
    if format.[point] <> '.' then (Unstated, point)
    else
      let has_sign = format.[point + 1] = '-' || format.[point + 1] = '+' in
      match read_size format (if has_sign then point + 2 else point + 1) with
      | Unstated, i -> (Stated 0, i)
      | stated -> stated
  in
  let has_kind =
    (format.[i] = 'l' || format.[i] = 'L')
    && i + 1 < String.length format
    && String.contains "diuxXo" format.[i + 1]
  in
  let kind, i = if has_kind then (format.[i], i + 1) else (' ', i) in
  let written =
    { flags; width; precision; kind; letter = format.[i]; next = i + 1 }
  in
  (* Text has no precision, so one that is written stands in for a missing
     width. *)
  match (written.letter, width, precision) with
  | ('s' | 'S' | 'b' | 'B'), Unstated, (Stated _ | Starred) ->
    let flags = if format.[point + 1] = '-' then "-" ^ flags else flags in
    { written with flags; width = precision; precision = Unstated }
  | ('s' | 'S' | 'b' | 'B'), _, (Stated _ | Starred) ->
    { written with precision = Unstated }
  | _ -> written

(* ---- Integers ---- *)

(* Puts an underscore before every [group] digits, counting from the right. *)
let rec grouped (group : int) (digits : string) : string =
  let rest = String.length digits - group in
  if rest <= Numerals.sign_length digits then digits
  else grouped group (String.sub digits 0 rest) ^ "_" ^ Numerals.after digits rest

(* The digits of an integer of any kind, with a sign only for %d and %i. *)
let digits (conversion : conversion) (value : 'a) : string =
  let high, low =
    match conversion.kind with
    | 'L' -> (Machine.part value 0, Machine.part value 1)
    | 'l' -> (Machine.field value 0 asr 32, Machine.field value 0 land 0xffffffff)
    | _ -> (Machine.cast value asr 32, Machine.cast value land 0xffffffff)
  in
  let unsigned_high =
    match conversion.kind with
    | 'L' -> high land 0xffffffff
    | 'l' -> 0
    | _ -> high land 0x7fffffff
  in
  match conversion.letter with
  | 'd' | 'i' -> Numerals.of_halves high low
  | 'x' -> Numerals.halves_in_base 16 unsigned_high low
  | 'X' -> String.uppercase_ascii (Numerals.halves_in_base 16 unsigned_high low)
  | 'o' -> Numerals.halves_in_base 8 unsigned_high low
  | _ -> Numerals.halves_in_base 10 unsigned_high low

let with_sign (conversion : conversion) (text : string) : string =
  if text.[0] = '-' then text
  else if has_flag '+' conversion then "+" ^ text
  else if has_flag ' ' conversion then " " ^ text
  else text

let integer (conversion : conversion) (precision : int) (value : 'a) : string =
  let bare = digits conversion value in
  let text =
    Numerals.pad false true (precision + Numerals.sign_length bare) bare
  in
  let is_alternate = has_flag '#' conversion in
  match conversion.letter with
  | 'd' | 'i' when is_alternate -> with_sign conversion (grouped 3 text)
  | 'd' | 'i' -> with_sign conversion text
  | 'u' when is_alternate -> grouped 3 text
  | 'x' when is_alternate && bare <> "0" -> "0x" ^ text
  | 'X' when is_alternate && bare <> "0" -> "0X" ^ text
  | 'o' when is_alternate && text.[0] <> '0' -> "0" ^ text
  | _ -> text

(* ---- Floats ---- *)

(* A negative [precision] is none. *)
let float (conversion : conversion) (precision : int) (x : float) : string =
  let usual letter default =
    Numerals.float letter false (if precision < 0 then default else precision) x
  in
  with_sign conversion
    (match conversion.letter with
     | 'E' -> String.uppercase_ascii (usual 'e' 6)
     | 'G' -> String.uppercase_ascii (usual 'g' 6)
     | 'h' -> Numerals.hexadecimal precision x
     | 'H' -> String.uppercase_ascii (Numerals.hexadecimal precision x)
     | 'F' when x <> x -> "nan"
     | 'F' when x -. x <> 0. -> if x > 0. then "infinity" else "neg_infinity"
     | 'F' when has_flag '#' conversion -> Numerals.hexadecimal precision x
     | 'F' -> Numerals.with_point (usual 'g' 12)
     | letter -> usual letter 6)

(* ---- Any value ---- *)

(* Zeros go after a sign, and after the 0x of a hexadecimal number. *)
let padded_number (conversion : conversion) (takes_zeros : bool) (width : int)
    (text : string) : string =
  let on_right = width < 0 || has_flag '-' conversion in
  if on_right || not (takes_zeros && has_flag '0' conversion) then
    Numerals.pad on_right false (abs width) text
  else
    let length =
      if text.[0] = ' ' then 1
      else if String.length text > 1 && Char.lowercase_ascii text.[1] = 'x' then 2
      else 0
    in
    String.sub text 0 length
    ^ Numerals.pad false true (width - length) (Numerals.after text length)

let converted (conversion : conversion) (width : int) (precision : int)
    (value : 'a) : string =
  let padded text = padded_number conversion false width text in
  match conversion.letter with
  | 's' -> padded (Machine.cast value)
  | 'S' -> padded (Numerals.quoted false (Machine.cast value))
  | 'c' -> Machine.of_char (Machine.cast value)
  | 'C' -> Numerals.between '\'' false (Machine.of_char (Machine.cast value))
  | 'b' | 'B' -> padded (string_of_bool (Machine.cast value))
  | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' ->
    padded_number conversion true width
      (float conversion precision (Machine.cast value))
  | _ ->
    padded_number conversion (precision < 0) width
      (integer conversion (max precision 0) value)

(* ---- Gathering the arguments ---- *)

(* A part of what is to be printed to a ['channel]. *)
type ('channel, 'printed) piece =
  | Literal of string (* a stretch of the format itself *)
  | Data of string
  | Action of ('channel -> 'printed) (* from %a or %t *)
  | Flush

(* Gives a function of the format's next argument, or if it has no more, what
   [finish] makes of its pieces. So nothing is printed before all have come. *)
let rec gather_from (start : int) (format : string)
    (earlier : ('channel, 'printed) piece list)
    (finish : ('channel, 'printed) piece list -> 'result) : 'result =
  let rec find_percent i =
    if i < String.length format && format.[i] <> '%' then find_percent (i + 1)
    else i
  in
  let stop = find_percent start in
  if stop > start then
    let literal = Literal (String.sub format start (stop - start)) in
    gather_from stop format (literal :: earlier) finish
  else if stop = String.length format then finish (List.rev earlier)
  else
    let conversion = read_conversion format (stop + 1) in
    let add piece = gather_from conversion.next format (piece :: earlier) finish in
    let with_size size default continue =
      match size with
      | Unstated -> continue default
      | Stated size -> continue size
      | Starred -> Machine.cast continue
    in
    match conversion.letter with
    | ',' -> gather_from conversion.next format earlier finish
    | '!' -> add Flush
    | ('%' | '@') as sign -> add (Data (Machine.of_char sign))
    | 't' -> Machine.cast (fun action -> add (Action action))
    | 'a' ->
      Machine.cast (fun print value ->
          add (Action (fun channel -> print channel value)))
    | letter when letter = '[' || letter = 'r' || has_flag '_' conversion ->
      invalid_arg ("Printf: bad conversion %" ^ Machine.of_char letter)
    | _ ->
      with_size conversion.width 0 (fun width ->
          with_size conversion.precision (-1) (fun precision ->
              let precision =
                match conversion.precision with
                | Starred -> abs precision
                | Unstated | Stated _ -> precision
              in
              Machine.cast (fun value ->
                  add (Data (converted conversion width precision value)))))

let gather (format : ('values, 'channel, 'printed, _, _, 'result) format6)
    (finish : ('channel, 'printed) piece list -> 'result) : 'values =
  Machine.cast (gather_from 0 (Machine.cast format) [] finish)

(* ---- Where the pieces go ---- *)

let output (channel : out_channel) : (out_channel, unit) piece list -> unit =
  List.iter (function
      | Literal text | Data text -> output_string channel text
      | Action action -> action channel
      | Flush -> flush channel)

let concatenate (pieces : (unit, string) piece list) : string =
  let text_of = function
    | Literal text | Data text -> text
    | Action action -> action ()
    | Flush -> ""
  in
  String.concat "" (List.map text_of pieces)

(* Compiled code calls these three for a format that is not a simple literal. *)

let to_output (format : ('a, out_channel, unit) format) : 'a =
  gather format (output stdout)

let to_error (format : ('a, out_channel, unit) format) : 'a =
  gather format (output stderr)

let to_string (format : ('a, unit, string) format) : 'a =
  gather format concatenate
