(* Formatted output. The types here only hold a place: the checker gives each
   use its type from its format. *)

(* Writes to the standard output. *)
external printf : string -> unit = "%printf"

(* Writes to the standard error. *)
external eprintf : string -> unit = "%eprintf"

(* Returns the text as a string. *)
external sprintf : string -> string = "%sprintf"
