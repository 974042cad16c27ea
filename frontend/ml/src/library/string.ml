(* Strings. A string is bytes that never change, so most of the work is done by
   [Bytes], whose results are new and can be taken as strings. *)

type t = string

open struct
  external as_bytes : string -> bytes = "%identity"

  external as_string : bytes -> string = "%identity"
end

external length : string -> int = "%text_length"

external get : string -> int -> char = "%string_get"

external unsafe_get : string -> int -> char = "%string_get"

(* ---- Making strings ---- *)

let empty : string = ""

let make (count : int) (character : char) : string =
  as_string (Bytes.make count character)

let init (count : int) (f : int -> char) : string =
  as_string (Bytes.init count f)

let sub (text : string) (start : int) (count : int) : string =
  Bytes.sub_string (as_bytes text) start count

external cat : string -> string -> string = "%join_texts"

let concat (separator : string) (pieces : string list) : string =
  as_string (Bytes.concat (as_bytes separator) (Machine.cast pieces))

let of_bytes = Bytes.to_string

let to_bytes = Bytes.of_string

let copy (text : string) : string = Bytes.to_string (as_bytes text)

(* ---- Iterating ---- *)

let iter (f : char -> unit) (text : string) : unit =
  Bytes.iter f (as_bytes text)

let iteri (f : int -> char -> unit) (text : string) : unit =
  Bytes.iteri f (as_bytes text)

let map (f : char -> char) (text : string) : string =
  as_string (Bytes.map f (as_bytes text))

let mapi (f : int -> char -> char) (text : string) : string =
  as_string (Bytes.mapi f (as_bytes text))

let fold_left (f : 'a -> char -> 'a) (initial : 'a) (text : string) : 'a =
  Bytes.fold_left f initial (as_bytes text)

let fold_right (f : char -> 'a -> 'a) (text : string) (initial : 'a) : 'a =
  Bytes.fold_right f (as_bytes text) initial

let exists (holds : char -> bool) (text : string) : bool =
  Bytes.exists holds (as_bytes text)

let for_all (holds : char -> bool) (text : string) : bool =
  Bytes.for_all holds (as_bytes text)

(* ---- Searching ---- *)

let index (text : string) (wanted : char) : int =
  Bytes.index (as_bytes text) wanted

let index_opt (text : string) (wanted : char) : int option =
  Bytes.index_opt (as_bytes text) wanted

let rindex (text : string) (wanted : char) : int =
  Bytes.rindex (as_bytes text) wanted

let rindex_opt (text : string) (wanted : char) : int option =
  Bytes.rindex_opt (as_bytes text) wanted

let contains (text : string) (wanted : char) : bool =
  Bytes.contains (as_bytes text) wanted

let index_from (text : string) (start : int) (wanted : char) : int =
  Bytes.index_from (as_bytes text) start wanted

let index_from_opt (text : string) (start : int) (wanted : char) : int option =
  Bytes.index_from_opt (as_bytes text) start wanted

let rindex_from (text : string) (start : int) (wanted : char) : int =
  Bytes.rindex_from (as_bytes text) start wanted

let rindex_from_opt (text : string) (start : int) (wanted : char) : int option =
  Bytes.rindex_from_opt (as_bytes text) start wanted

let contains_from (text : string) (start : int) (wanted : char) : bool =
  Bytes.contains_from (as_bytes text) start wanted

let rcontains_from (text : string) (start : int) (wanted : char) : bool =
  Bytes.rcontains_from (as_bytes text) start wanted

let starts_with ~(prefix : string) (text : string) : bool =
  Bytes.starts_with ~prefix:(as_bytes prefix) (as_bytes text)

let ends_with ~(suffix : string) (text : string) : bool =
  Bytes.ends_with ~suffix:(as_bytes suffix) (as_bytes text)

(* ---- Splitting, trimming, escaping and case ---- *)

let split_on_char (separator : char) (text : string) : string list =
  Machine.cast (Bytes.split_on_char separator (as_bytes text))

(* These two give back the very same string if they have nothing to change. *)
open struct
  let unless_as_long (text : string) (changed : bytes) : string =
    if Bytes.length changed = length text then text else as_string changed
end

let trim (text : string) : string =
  unless_as_long text (Bytes.trim (as_bytes text))

let escaped (text : string) : string =
  unless_as_long text (Bytes.escaped (as_bytes text))

let uppercase_ascii (text : string) : string =
  as_string (Bytes.uppercase_ascii (as_bytes text))

let lowercase_ascii (text : string) : string =
  as_string (Bytes.lowercase_ascii (as_bytes text))

let capitalize_ascii (text : string) : string =
  as_string (Bytes.capitalize_ascii (as_bytes text))

let uncapitalize_ascii (text : string) : string =
  as_string (Bytes.uncapitalize_ascii (as_bytes text))

let uppercase (text : string) : string =
  as_string (Bytes.uppercase (as_bytes text))

let lowercase (text : string) : string =
  as_string (Bytes.lowercase (as_bytes text))

let capitalize (text : string) : string =
  as_string (Bytes.capitalize (as_bytes text))

let uncapitalize (text : string) : string =
  as_string (Bytes.uncapitalize (as_bytes text))

(* ---- Comparison ---- *)

let equal (a : t) (b : t) : bool = a = b

external compare : t -> t -> int = "%compare_text"

let seeded_hash (seed : int) (text : t) : int = Hash.seeded seed text

let hash (text : t) : int = seeded_hash 0 text

(* ---- Sequences ---- *)

let to_seq (text : t) : char Seq.t = Bytes.to_seq (as_bytes text)

let to_seqi (text : t) : (int * char) Seq.t = Bytes.to_seqi (as_bytes text)

let of_seq (characters : char Seq.t) : t = as_string (Bytes.of_seq characters)

(* ---- Writing into bytes ---- *)

let create = Bytes.create

let set = Bytes.set

let fill = Bytes.fill

let blit = Bytes.blit_string

let unsafe_set = Bytes.set

let unsafe_fill = Bytes.fill

let unsafe_blit = Bytes.blit_string

(* ---- Integers in binary ---- *)

let get_uint8 (text : string) (i : int) : int =
  Bytes.get_uint8 (as_bytes text) i

let get_int8 (text : string) (i : int) : int = Bytes.get_int8 (as_bytes text) i

let get_uint16_le (text : string) (i : int) : int =
  Bytes.get_uint16_le (as_bytes text) i

let get_uint16_be (text : string) (i : int) : int =
  Bytes.get_uint16_be (as_bytes text) i

let get_uint16_ne (text : string) (i : int) : int =
  Bytes.get_uint16_ne (as_bytes text) i

let get_int16_le (text : string) (i : int) : int =
  Bytes.get_int16_le (as_bytes text) i

let get_int16_be (text : string) (i : int) : int =
  Bytes.get_int16_be (as_bytes text) i

let get_int16_ne (text : string) (i : int) : int =
  Bytes.get_int16_ne (as_bytes text) i

let get_int32_le (text : string) (i : int) : int32 =
  Bytes.get_int32_le (as_bytes text) i

let get_int32_be (text : string) (i : int) : int32 =
  Bytes.get_int32_be (as_bytes text) i

let get_int32_ne (text : string) (i : int) : int32 =
  Bytes.get_int32_ne (as_bytes text) i

let get_int64_le (text : string) (i : int) : int64 =
  Bytes.get_int64_le (as_bytes text) i

let get_int64_be (text : string) (i : int) : int64 =
  Bytes.get_int64_be (as_bytes text) i

let get_int64_ne (text : string) (i : int) : int64 =
  Bytes.get_int64_ne (as_bytes text) i
