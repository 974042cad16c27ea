(* Strings whose characters can be changed. Most of [String] is built on this
   module, and so some messages name both. *)

type t = bytes

external length : bytes -> int = "%text_length"

let get (bytes : bytes) (i : int) : char =
  if i < 0 || i >= length bytes then invalid_arg "index out of bounds"
  else Machine.byte bytes i

let set (bytes : bytes) (i : int) (character : char) : unit =
  if i < 0 || i >= length bytes then invalid_arg "index out of bounds"
  else Machine.set_byte bytes i character

(* ---- Making bytes ---- *)

let make (count : int) (character : char) : bytes =
  if count < 0 || count > Sys.max_string_length then invalid_arg "Bytes.create"
  else Machine.as_bytes (Machine.repeat_char count character)

let create (count : int) : bytes = make count '\000'

let init (count : int) (f : int -> char) : bytes =
  let bytes = create count in
  for i = 0 to count - 1 do
    Machine.set_byte bytes i (f i)
  done;
  bytes

let empty : bytes = Machine.as_bytes ""

let copy (bytes : bytes) : bytes = Machine.slice_bytes bytes 0 (length bytes)

let of_string (text : string) : bytes = copy (Machine.as_bytes text)

let to_string (bytes : bytes) : string = Machine.as_string (copy bytes)

let sub (bytes : bytes) (start : int) (count : int) : bytes =
  if Machine.is_outside start count (length bytes) then
    invalid_arg "String.sub / Bytes.sub"
  else Machine.slice_bytes bytes start count

let sub_string (bytes : bytes) (start : int) (count : int) : string =
  Machine.as_string (sub bytes start count)

(* Adds so many bytes at each end, or cuts them off if the number is below 0. *)
let extend (bytes : bytes) (left : int) (right : int) : bytes =
  let add a b =
    if (a < 0) = (b < 0) && (a + b < 0) <> (a < 0) then
      invalid_arg "Bytes.extend"
    else a + b
  in
  let extended = create (add (add (length bytes) left) right) in
  if left > -length bytes && left < length extended then begin
    let start = max 0 (-left)
    and target = max 0 left in
    let count = min (length bytes - start) (length extended - target) in
    Machine.copy_bytes bytes start extended target count
  end;
  extended

external cat : bytes -> bytes -> bytes = "%join_texts"

let concat (separator : bytes) (pieces : bytes list) : bytes =
  let gap = length separator in
  let rec measure total = function
    | [] -> total
    | piece :: rest -> measure (total + gap + length piece) rest
  in
  let joined = create (max 0 (measure (-gap) pieces)) in
  (* A call to copy costs more than a few single bytes do. *)
  let put piece start =
    if length piece > 8 then
      Machine.copy_bytes piece 0 joined start (length piece)
    else
      for i = 0 to length piece - 1 do
        Machine.set_byte joined (start + i) (Machine.byte piece i)
      done
  in
  let rec put_from start = function
    | [] -> ()
    | [last] -> put last start
    | piece :: rest ->
      put piece start;
      put separator (start + length piece);
      put_from (start + length piece + gap) rest
  in
  put_from 0 pieces;
  joined

(* ---- Changing a range ---- *)

let fill (bytes : bytes) (start : int) (count : int) (character : char) : unit =
  if Machine.is_outside start count (length bytes) then
    invalid_arg "String.fill / Bytes.fill"
  else
    for i = start to start + count - 1 do
      Machine.set_byte bytes i character
    done

(* Copies [count] bytes from [source] to [target]. The ranges may overlap. *)
let blit (source : bytes) (source_start : int) (target : bytes)
    (target_start : int) (count : int) : unit =
  if Machine.is_outside source_start count (length source)
  || Machine.is_outside target_start count (length target)
  then invalid_arg "Bytes.blit"
  else if count > 0 then
    Machine.copy_bytes source source_start target target_start count

let blit_string (source : string) (source_start : int) (target : bytes)
    (target_start : int) (count : int) : unit =
  if Machine.is_outside source_start count (String.length source)
  || Machine.is_outside target_start count (length target)
  then invalid_arg "String.blit / Bytes.blit_string"
  else blit (Machine.as_bytes source) source_start target target_start count

(* ---- Iterating ---- *)

let iter (f : char -> unit) (bytes : bytes) : unit =
  for i = 0 to length bytes - 1 do
    f (Machine.byte bytes i)
  done

let iteri (f : int -> char -> unit) (bytes : bytes) : unit =
  for i = 0 to length bytes - 1 do
    f i (Machine.byte bytes i)
  done

let map (f : char -> char) (bytes : bytes) : bytes =
  let mapped = create (length bytes) in
  for i = 0 to length bytes - 1 do
    Machine.set_byte mapped i (f (Machine.byte bytes i))
  done;
  mapped

let mapi (f : int -> char -> char) (bytes : bytes) : bytes =
  init (length bytes) (fun i -> f i (Machine.byte bytes i))

let fold_left (f : 'a -> char -> 'a) (initial : 'a) (bytes : bytes) : 'a =
  let total = ref initial in
  for i = 0 to length bytes - 1 do
    total := f !total (Machine.byte bytes i)
  done;
  !total

let fold_right (f : char -> 'a -> 'a) (bytes : bytes) (initial : 'a) : 'a =
  let total = ref initial in
  for i = length bytes - 1 downto 0 do
    total := f (Machine.byte bytes i) !total
  done;
  !total

let exists (holds : char -> bool) (bytes : bytes) : bool =
  let rec exists_from i =
    i < length bytes && (holds (Machine.byte bytes i) || exists_from (i + 1))
  in
  exists_from 0

let for_all (holds : char -> bool) (bytes : bytes) : bool =
  let rec holds_from i =
    i >= length bytes || (holds (Machine.byte bytes i) && holds_from (i + 1))
  in
  holds_from 0

(* ---- Searching ---- *)

open struct
  (* These searches give an index, or -1 if the character is not there. *)
  let rec search (bytes : bytes) (i : int) (wanted : char) : int =
    if i >= length bytes then -1
    else if Machine.byte bytes i = wanted then i
    else search bytes (i + 1) wanted

  let rec search_back (bytes : bytes) (i : int) (wanted : char) : int =
    if i < 0 || Machine.byte bytes i = wanted then i
    else search_back bytes (i - 1) wanted

  let reject (name : string) : 'a =
    invalid_arg ("String." ^ name ^ " / Bytes." ^ name)

  let search_from (name : string) (bytes : bytes) (i : int) (wanted : char) :
    int =
    if i < 0 || i > length bytes then reject name else search bytes i wanted

  let search_back_from (name : string) (bytes : bytes) (i : int)
      (wanted : char) : int =
    if i < -1 || i >= length bytes then reject name
    else search_back bytes i wanted

  let found (i : int) : int = if i < 0 then raise Not_found else i

  let found_opt (i : int) : int option = if i < 0 then None else Some i
end

let index (bytes : bytes) (wanted : char) : int = found (search bytes 0 wanted)

let index_opt (bytes : bytes) (wanted : char) : int option =
  found_opt (search bytes 0 wanted)

let rindex (bytes : bytes) (wanted : char) : int =
  found (search_back bytes (length bytes - 1) wanted)

let rindex_opt (bytes : bytes) (wanted : char) : int option =
  found_opt (search_back bytes (length bytes - 1) wanted)

let index_from (bytes : bytes) (start : int) (wanted : char) : int =
  found (search_from "index_from" bytes start wanted)

let index_from_opt (bytes : bytes) (start : int) (wanted : char) : int option =
  found_opt (search_from "index_from_opt" bytes start wanted)

let rindex_from (bytes : bytes) (start : int) (wanted : char) : int =
  found (search_back_from "rindex_from" bytes start wanted)

let rindex_from_opt (bytes : bytes) (start : int) (wanted : char) : int option =
  found_opt (search_back_from "rindex_from_opt" bytes start wanted)

let contains (bytes : bytes) (wanted : char) : bool = search bytes 0 wanted >= 0

let contains_from (bytes : bytes) (start : int) (wanted : char) : bool =
  search_from "contains_from" bytes start wanted >= 0

let rcontains_from (bytes : bytes) (start : int) (wanted : char) : bool =
  if start < 0 then reject "rcontains_from"
  else search_back_from "rcontains_from" bytes start wanted >= 0

open struct
  let occurs_at (start : int) (part : bytes) (bytes : bytes) : bool =
    let rec agree_from i =
      i = length part
      || (Machine.byte part i = Machine.byte bytes (start + i)
          && agree_from (i + 1))
    in
    length part <= length bytes && agree_from 0
end

let starts_with ~(prefix : bytes) (bytes : bytes) : bool =
  occurs_at 0 prefix bytes

let ends_with ~(suffix : bytes) (bytes : bytes) : bool =
  occurs_at (length bytes - length suffix) suffix bytes

(* ---- Splitting, trimming and escaping ---- *)

(* Scans from the right, so that the list is built in order. The piece that is
   being scanned ends just before [stop], and [pieces] has those after it. *)
let split_on_char (separator : char) (bytes : bytes) : bytes list =
  let rec scan i stop pieces =
    if i < 0 then Machine.slice_bytes bytes 0 stop :: pieces
    else if Machine.byte bytes i = separator then
      let piece = Machine.slice_bytes bytes (i + 1) (stop - i - 1) in
      scan (i - 1) i (piece :: pieces)
    else scan (i - 1) stop pieces
  in
  scan (length bytes - 1) (length bytes) []

(* Drops the white space at both ends. *)
let trim (bytes : bytes) : bytes =
  let is_blank i =
    match Machine.byte bytes i with
    | ' ' | '\t' | '\n' | '\r' | '\012' -> true
    | _ -> false
  in
  let rec skip_forward i =
    if i < length bytes && is_blank i then skip_forward (i + 1) else i
  in
  let start = skip_forward 0 in
  let rec skip_back i =
    if i > start && is_blank (i - 1) then skip_back (i - 1) else i
  in
  Machine.slice_bytes bytes start (skip_back (length bytes) - start)

(* The characters as they are spelled between double quotes. *)
let escaped (bytes : bytes) : bytes =
  Machine.begin_text ();
  iter (Numerals.write_escaped '"' false) bytes;
  of_string (Machine.end_text ())

(* ---- Case ---- *)

open struct
  let map_first (f : char -> char) (bytes : bytes) : bytes =
    let changed = copy bytes in
    if length bytes > 0 then
      Machine.set_byte changed 0 (f (Machine.byte bytes 0));
    changed
end

let uppercase_ascii (bytes : bytes) : bytes = map Char.uppercase_ascii bytes

let lowercase_ascii (bytes : bytes) : bytes = map Char.lowercase_ascii bytes

let capitalize_ascii (bytes : bytes) : bytes =
  map_first Char.uppercase_ascii bytes

let uncapitalize_ascii (bytes : bytes) : bytes =
  map_first Char.lowercase_ascii bytes

let uppercase (bytes : bytes) : bytes = map Char.uppercase bytes

let lowercase (bytes : bytes) : bytes = map Char.lowercase bytes

let capitalize (bytes : bytes) : bytes = map_first Char.uppercase bytes

let uncapitalize (bytes : bytes) : bytes = map_first Char.lowercase bytes

(* ---- Comparison ---- *)

external compare : t -> t -> int = "%compare_text"

let equal (a : t) (b : t) : bool = compare a b = 0

(* ---- Sequences ---- *)

let to_seqi (bytes : t) : (int * char) Seq.t =
  Seq.init (length bytes) (fun i -> (i, Machine.byte bytes i))

let to_seq (bytes : t) : char Seq.t =
  Seq.init (length bytes) (fun i -> Machine.byte bytes i)

let of_seq (characters : char Seq.t) : t =
  Buffer.to_bytes (Buffer.of_seq characters)

(* ---- What OCaml leaves unchecked, and is safe here ---- *)

let unsafe_get = get

let unsafe_set = set

let unsafe_blit = blit

let unsafe_blit_string = blit_string

let unsafe_fill = fill

let unsafe_to_string = to_string

let unsafe_of_string = of_string

(* ---- Integers in binary ---- *)

(* The lowest byte comes first in [le] and last in [be]. [ne] is the order of
   the machine, which is [le]. *)
open struct
  let check_range (bytes : bytes) (start : int) (count : int) : unit =
    if Machine.is_outside start count (length bytes) then
      invalid_arg "index out of bounds"

  let read_le (count : int) (bytes : bytes) (start : int) : int =
    check_range bytes start count;
    let number = ref 0 in
    for i = start + count - 1 downto start do
      number := (!number lsl 8) lor Char.code (Machine.byte bytes i)
    done;
    !number

  let read_be (count : int) (bytes : bytes) (start : int) : int =
    check_range bytes start count;
    let number = ref 0 in
    for i = start to start + count - 1 do
      number := (!number lsl 8) lor Char.code (Machine.byte bytes i)
    done;
    !number

  let byte_of (n : int) (place : int) : char =
    Char.unsafe_chr (n asr (8 * place))

  let write_le (count : int) (bytes : bytes) (start : int) (n : int) : unit =
    check_range bytes start count;
    for place = 0 to count - 1 do
      Machine.set_byte bytes (start + place) (byte_of n place)
    done

  let write_be (count : int) (bytes : bytes) (start : int) (n : int) : unit =
    check_range bytes start count;
    let last = start + count - 1 in
    for place = 0 to count - 1 do
      Machine.set_byte bytes (last - place) (byte_of n place)
    done

  (* Takes the highest of so many bits as the sign. *)
  let signed (bits : int) (n : int) : int = (n lsl (63 - bits)) asr (63 - bits)
end

let get_uint8 (bytes : bytes) (i : int) : int = Char.code (get bytes i)

let get_int8 (bytes : bytes) (i : int) : int = signed 8 (get_uint8 bytes i)

let set_int8 (bytes : bytes) (i : int) (n : int) : unit =
  set bytes i (Char.unsafe_chr n)

let set_uint8 = set_int8

let get_uint16_le (bytes : bytes) (i : int) : int = read_le 2 bytes i

let get_int16_le (bytes : bytes) (i : int) : int = signed 16 (read_le 2 bytes i)

let get_int32_le (bytes : bytes) (i : int) : int32 =
  Int32.of_int (read_le 4 bytes i)

let get_int64_le (bytes : bytes) (i : int) : int64 =
  Int64 (signed 32 (read_le 4 bytes (i + 4)), read_le 4 bytes i)

let set_int16_le (bytes : bytes) (i : int) (n : int) : unit =
  write_le 2 bytes i n

let set_uint16_le = set_int16_le

let set_int32_le (bytes : bytes) (i : int) (Int32 n : int32) : unit =
  write_le 4 bytes i n

let set_int64_le (bytes : bytes) (i : int) (Int64 (high, low) : int64) : unit =
  check_range bytes i 8;
  write_le 4 bytes (i + 4) high;
  write_le 4 bytes i low

let get_uint16_be (bytes : bytes) (i : int) : int = read_be 2 bytes i

let get_int16_be (bytes : bytes) (i : int) : int = signed 16 (read_be 2 bytes i)

let get_int32_be (bytes : bytes) (i : int) : int32 =
  Int32.of_int (read_be 4 bytes i)

let get_int64_be (bytes : bytes) (i : int) : int64 =
  Int64 (signed 32 (read_be 4 bytes i), read_be 4 bytes (i + 4))

let set_int16_be (bytes : bytes) (i : int) (n : int) : unit =
  write_be 2 bytes i n

let set_uint16_be = set_int16_be

let set_int32_be (bytes : bytes) (i : int) (Int32 n : int32) : unit =
  write_be 4 bytes i n

let set_int64_be (bytes : bytes) (i : int) (Int64 (high, low) : int64) : unit =
  check_range bytes i 8;
  write_be 4 bytes i high;
  write_be 4 bytes (i + 4) low

let get_uint16_ne = get_uint16_le

let get_int16_ne = get_int16_le

let get_int32_ne = get_int32_le

let get_int64_ne = get_int64_le

let set_uint16_ne = set_uint16_le

let set_int16_ne = set_int16_le

let set_int32_ne = set_int32_le

let set_int64_ne = set_int64_le
