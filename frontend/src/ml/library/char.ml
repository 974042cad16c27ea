(* A character is a byte. *)
external code : char -> int = "%identity"
let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else (Machine.cast n : char)
let uppercase_ascii = function 'a'..'z' as c -> chr (code c - 32) | c -> c
let lowercase_ascii = function 'A'..'Z' as c -> chr (code c + 32) | c -> c
