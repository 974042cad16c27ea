(* Characters. A character is a byte, and is represented by its code. *)

external code : char -> int = "%identity"

(* The character that has this code. *)
let chr number =
  if number < 0 || number > 255 then invalid_arg "Char.chr"
  else (Machine.cast number : char)

(* ---- Case: in ASCII, a small letter comes 32 after its capital ---- *)

let uppercase_ascii = function
  | 'a' .. 'z' as letter -> Machine.cast (code letter - 32)
  | other -> other

let lowercase_ascii = function
  | 'A' .. 'Z' as letter -> Machine.cast (code letter + 32)
  | other -> other
