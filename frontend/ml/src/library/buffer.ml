(* Strings that grow at their end. *)

(* The first [length] bytes of the store are in use. *)
type t = {
  mutable store : bytes;
  mutable length : int;
  first_size : int;
} [@@abstract]

let create (size : int) : t =
  let first_size = max 1 (min size Sys.max_string_length) in
  { store = Bytes.create first_size; length = 0; first_size }

(* ---- Reading ---- *)

let length (buffer : t) : int = buffer.length

let to_bytes (buffer : t) : bytes =
  Machine.slice_bytes buffer.store 0 buffer.length

let contents (buffer : t) : string = Machine.as_string (to_bytes buffer)

let sub (buffer : t) (start : int) (count : int) : string =
  if Machine.is_outside start count buffer.length then invalid_arg "Buffer.sub"
  else Bytes.sub_string buffer.store start count

let blit (buffer : t) (start : int) (target : bytes) (target_start : int)
    (count : int) : unit =
  if Machine.is_outside start count buffer.length
  || Machine.is_outside target_start count (Bytes.length target)
  then invalid_arg "Buffer.blit"
  else Bytes.blit buffer.store start target target_start count

let nth (buffer : t) (i : int) : char =
  if i < 0 || i >= buffer.length then invalid_arg "Buffer.nth"
  else Machine.byte buffer.store i

let output_buffer (channel : out_channel) (buffer : t) : unit =
  output channel buffer.store 0 buffer.length

(* ---- Shortening ---- *)

let clear (buffer : t) : unit = buffer.length <- 0

(* Also gives back the memory that the buffer has grown to. *)
let reset (buffer : t) : unit =
  clear buffer;
  buffer.store <- Bytes.create buffer.first_size

let truncate (buffer : t) (count : int) : unit =
  if count < 0 || count > buffer.length then invalid_arg "Buffer.truncate"
  else buffer.length <- count

(* ---- Adding ---- *)

open struct
  (* Doubling makes the copying cost a constant for each byte added. *)
  let grow (buffer : t) (needed : int) : unit =
    let store = Bytes.create (max needed (2 * Bytes.length buffer.store)) in
    Machine.copy_bytes buffer.store 0 store 0 buffer.length;
    buffer.store <- store

  (* Makes the buffer longer, and gives the index of its first new byte. *)
  let extend (buffer : t) (count : int) : int =
    let start = buffer.length in
    if start + count > Bytes.length buffer.store then
      grow buffer (start + count);
    buffer.length <- start + count;
    start

  (* A call to copy costs more than a few single bytes do. *)
  let add_range (buffer : t) (source : bytes) (start : int) (count : int) :
    unit =
    let target = extend buffer count in
    let store = buffer.store in
    if count > 8 then Machine.copy_bytes source start store target count
    else
      for i = 0 to count - 1 do
        Machine.set_byte store (target + i) (Machine.byte source (start + i))
      done
end

let add_char (buffer : t) (character : char) : unit =
  let i = extend buffer 1 in
  Machine.set_byte buffer.store i character

let add_bytes (buffer : t) (bytes : bytes) : unit =
  add_range buffer bytes 0 (Bytes.length bytes)

let add_string (buffer : t) (text : string) : unit =
  add_bytes buffer (Machine.as_bytes text)

let add_subbytes (buffer : t) (bytes : bytes) (start : int) (count : int) :
  unit =
  if Machine.is_outside start count (Bytes.length bytes) then
    invalid_arg "Buffer.add_substring/add_subbytes"
  else add_range buffer bytes start count

let add_substring (buffer : t) (text : string) (start : int) (count : int) :
  unit =
  add_subbytes buffer (Machine.as_bytes text) start count

let add_buffer (buffer : t) (other : t) : unit =
  add_range buffer other.store 0 other.length

(* If the input ends early, what there was of it is still added. *)
let add_channel (buffer : t) (channel : in_channel) (count : int) : unit =
  if count < 0 || count > Sys.max_string_length then
    invalid_arg "Buffer.add_channel";
  let text = Channel.read_up_to channel count in
  add_string buffer text;
  if String.length text < count then raise End_of_file

(* Adds [text] with the [meaning] of each name in the place of $name, $(name)
   and ${name}. A backslash before the dollar makes it an ordinary one. *)
let add_substitute (buffer : t) (meaning : string -> string) (text : string) :
  unit =
  let length = String.length text in
  let rec name_end i =
    match if i < length then text.[i] else ' ' with
    | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> name_end (i + 1)
    | _ -> i
  in
  let rec bracket_end opening closing depth i =
    if i = length then raise Not_found
    else if text.[i] = opening then
      bracket_end opening closing (depth + 1) (i + 1)
    else if text.[i] <> closing then bracket_end opening closing depth (i + 1)
    else if depth > 0 then bracket_end opening closing (depth - 1) (i + 1)
    else i
  in
  let add_meaning start stop =
    add_string buffer (meaning (String.sub text start (stop - start)))
  in
  (* Gives the index after the variable. *)
  let add_variable start =
    if start = length then raise Not_found;
    match text.[start] with
    | '(' | '{' as opening ->
      let closing = if opening = '(' then ')' else '}' in
      let stop = bracket_end opening closing 0 (start + 1) in
      add_meaning (start + 1) stop;
      stop + 1
    | _ ->
      let stop = name_end (start + 1) in
      add_meaning start stop;
      stop
  in
  let rec add_from i =
    if i < length then
      match text.[i] with
      | '$' -> add_from (add_variable (i + 1))
      | '\\' when i + 1 < length ->
        if text.[i + 1] <> '$' then add_char buffer '\\';
        add_char buffer text.[i + 1];
        add_from (i + 2)
      | other ->
        add_char buffer other;
        add_from (i + 1)
  in
  add_from 0

(* ---- Sequences ---- *)

let to_seqi (buffer : t) : (int * char) Seq.t =
  let rec from i () =
    if i >= buffer.length then Seq.Nil
    else Seq.Cons ((i, nth buffer i), from (i + 1))
  in
  from 0

let to_seq (buffer : t) : char Seq.t = Seq.map snd (to_seqi buffer)

let add_seq (buffer : t) (characters : char Seq.t) : unit =
  Seq.iter (add_char buffer) characters

let of_seq (characters : char Seq.t) : t =
  let buffer = create 32 in
  add_seq buffer characters;
  buffer

(* ---- Integers in binary ---- *)

open struct
  let add_with (set : bytes -> int -> 'a -> unit) (size : int) (buffer : t)
      (n : 'a) : unit =
    let start = extend buffer size in
    set buffer.store start n
end

let add_int8 (buffer : t) (n : int) : unit = add_with Bytes.set_int8 1 buffer n

let add_uint8 = add_int8

let add_int16_le (buffer : t) (n : int) : unit =
  add_with Bytes.set_int16_le 2 buffer n

let add_uint16_le = add_int16_le

let add_int16_be (buffer : t) (n : int) : unit =
  add_with Bytes.set_int16_be 2 buffer n

let add_uint16_be = add_int16_be

let add_int16_ne (buffer : t) (n : int) : unit =
  add_with Bytes.set_int16_ne 2 buffer n

let add_uint16_ne = add_int16_ne

let add_int32_le (buffer : t) (n : int32) : unit =
  add_with Bytes.set_int32_le 4 buffer n

let add_int32_be (buffer : t) (n : int32) : unit =
  add_with Bytes.set_int32_be 4 buffer n

let add_int32_ne (buffer : t) (n : int32) : unit =
  add_with Bytes.set_int32_ne 4 buffer n

let add_int64_le (buffer : t) (n : int64) : unit =
  add_with Bytes.set_int64_le 8 buffer n

let add_int64_be (buffer : t) (n : int64) : unit =
  add_with Bytes.set_int64_be 8 buffer n

let add_int64_ne (buffer : t) (n : int64) : unit =
  add_with Bytes.set_int64_ne 8 buffer n
